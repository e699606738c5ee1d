// A worker: forked ahead of need by the job tracker, it serves one job and is then killed. It leads a process group, so
// that any program that a task has started ends with it.
import { existsSync } from 'node:fs';
import { Worker as Thread } from 'node:worker_threads';
import { crc32 } from '../../dfs/common/crc32.js';
import { MiB } from '../../dfs/common/sizes.js';
import { TICKS } from '../../mapreduce/attempt/progress.js';
import type { Outcome, TaskAttempt } from '../../mapreduce/attempt/protocol.js';
import { Scanner } from '../../mapreduce/input/csv/scanner.js';
import { Arena } from '../../mapreduce/memory/arena.js';
import { STREAMING_BUNDLE } from '../client/streaming/job.js';
import { Home } from '../home/home.js';
import { JobHistory } from '../home/job-history.js';
import { distPath } from '../home/package-files.js';
import { type Origin, Scratch } from '../home/scratch.js';
import '../mounts/dfs-connection.js';
import { createMount } from '../mounts/mount.js';
import { loadJob } from '../tracker/bundle/load.js';
import type { WorkerSetup } from '../tracker/worker/messages.js';
import { serveJob } from '../tracker/worker/serve-job.js';

const [homePath, memory, tracker] = process.argv.slice(2);
const home = new Home(homePath);
const progress = new Float64Array(new SharedArrayBuffer(16));
// Some libraries use `process.send` if it exists, and their messages would confuse the tracker.
const send = process.send?.bind(process);
process.send = undefined;

/** If it cannot be sent, the tracker is gone, and this process ends soon. */
function tell(message: Outcome | 'loaded'): void {
  send?.(message, undefined, {}, () => {});
}

function enterOrigin({ cwd, env }: Origin): void {
  // The cluster's disk reserve holds unless the command has its own.
  for (const name of Object.keys(process.env)) if (name !== 'CALF_DISK_RESERVE') delete process.env[name];
  Object.assign(process.env, env);
  if (existsSync(cwd)) process.chdir(cwd);
}

process.once('message', ({ jobId, host, origin }: WorkerSetup) => {
  progress[TICKS]++;
  if (origin) enterOrigin(origin);
  const runAttempt = serveJob({
    folder: new JobHistory(home).folder(jobId),
    scratch: new Scratch(home, jobId).path,
    mount: createMount(home, { prefer: host, start: false }),
    progress,
  });
  process.on('message', async (attempt: TaskAttempt) => tell(await runAttempt(attempt)));
});
process.on('disconnect', () => process.kill(-process.pid, 'SIGKILL'));

new Thread(distPath('roles', 'worker-watchdog.cjs'), { workerData: { progress, tracker: Number(tracker) } }).unref();
// Warm up while this is still a spare, so that the first task starts sooner.
for (const arena of Array.from({ length: 3 }, () => Arena.borrow(Number(memory)))) arena.close();
crc32(Buffer.alloc(MiB));
Scanner.prepare();
void loadJob(STREAMING_BUNDLE).then(() => tell('loaded'));
