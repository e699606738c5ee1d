// A second thread in each worker, as the job's code may keep the first busy for ever. It tells the job tracker how the
// task is doing, and ends the worker if the tracker is gone.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { BEATS, FRACTION } from '../../mapreduce/task/pulse.js';
import { HEARTBEAT_DESCRIPTOR, type Heartbeat } from '../worker/messages.js';

const INTERVAL = 200;

const { pulse, tracker } = workerData as { pulse: Float64Array; tracker: number };

setInterval(() => {
  if (process.ppid !== tracker) process.kill(-process.pid, 'SIGKILL');
  // A spare has nothing to tell.
  if (pulse[BEATS] === 0) return;
  const heartbeat: Heartbeat = { beats: pulse[BEATS], fraction: pulse[FRACTION], resident: process.memoryUsage.rss() };
  try {
    writeSync(HEARTBEAT_DESCRIPTOR, `${JSON.stringify(heartbeat)}\n`);
  } catch {
    // The tracker is paused or dying. The next look at the parent settles which.
  }
}, INTERVAL);
