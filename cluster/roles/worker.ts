// A worker: forked ahead of need by the job tracker, it serves one job and is then killed.
import { Worker as Thread } from 'node:worker_threads';
import { Arena } from '../../mapreduce/shuffle/arena.js';
import { JobHistory } from '../history/job-history.js';
import { Home } from '../home.js';
import { mounter } from '../mount.js';
import { distPath } from '../package-files.js';
import { Scratch } from '../tracker/scratch.js';
import type { Order } from '../worker/messages.js';
import { serveJob } from '../worker/serve-job.js';

const [homePath, memory] = process.argv.slice(2);
const home = new Home(homePath);
const pulse = new Float64Array(new SharedArrayBuffer(16));
let runAttempt: ReturnType<typeof serveJob> | undefined;

function begin({ jobId, host }: Order): ReturnType<typeof serveJob> {
  const scratch = new Scratch(home, jobId);
  scratch.enter();
  const mount = mounter(home, { prefer: host });
  return serveJob({ folder: new JobHistory(home).folder(jobId), scratch: scratch.path, mount, pulse });
}

process.on('message', async (order: Order) => {
  runAttempt ??= begin(order);
  process.send?.(await runAttempt(order.assignment));
});
process.on('disconnect', () => process.exit());

new Thread(distPath('roles', 'worker-watchdog.js'), { workerData: { pulse, tracker: process.ppid } }).unref();
// While nobody waits, do what a first task would have to.
for (const arena of [Arena.borrow(Number(memory)), Arena.borrow(Number(memory))]) arena.close();
