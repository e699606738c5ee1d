// A second thread in each worker, as the job's code may keep the first busy for ever. It tells the job tracker that the
// task is moving, and ends the worker if the tracker is gone.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { BEATS, FRACTION } from '../../mapreduce/task/pulse.js';
import { PULSE_DESCRIPTOR } from '../worker/messages.js';

const INTERVAL = 200;

const { pulse, tracker } = workerData as { pulse: Float64Array; tracker: number };
let beats = 0;

setInterval(() => {
  if (process.ppid !== tracker) process.kill(process.pid, 'SIGKILL');
  if (pulse[BEATS] === beats) return;
  beats = pulse[BEATS];
  try {
    writeSync(PULSE_DESCRIPTOR, `${pulse[FRACTION]}\n`);
  } catch {
    // The tracker is paused or dying. The next look at the parent settles which.
  }
}, INTERVAL);
