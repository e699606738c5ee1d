import { CalfError } from '../../dfs/errors.js';
import type { Home } from '../home.js';
import { reportSuccess, stepBars } from '../run/attend.js';
import { checkSucceeded } from '../run/execute.js';
import { systemClock } from '../system-clock.js';
import { TrackerClient } from '../tracker/tracker-client.js';
import type { JobFolder } from './job-folder.js';

const POLL_INTERVAL = 200;

export async function waitForJob(home: Home, folder: JobFolder): Promise<void> {
  await untilEnded(home, folder);
  const job = folder.state();
  checkSucceeded(job);
  reportSuccess(job, false);
}

export async function killJob(home: Home, folder: JobFolder): Promise<void> {
  const { state, submission } = folder.state();
  if (state !== 'running') throw new CalfError('EINVAL', `${folder.id} is not running: its state is ${state}.`);
  // Any other runner is driven by the command that started it, which kills its job on this signal.
  if (submission.runner !== 'cluster') process.kill(submission.waiter as number, 'SIGTERM');
  else await new TrackerClient(home).kill(folder, 'calf job kill asked for it.');
  await untilEnded(home, folder);
  const after = folder.summary().state;
  if (after !== 'killed') throw new CalfError('EINVAL', `${folder.id} ${after} before it could be killed.`);
  console.log(`Killed job ${folder.id}`);
}

async function untilEnded(home: Home, folder: JobFolder): Promise<void> {
  if (folder.hasEnded) return;
  if (folder.submission().runner !== 'cluster') {
    while (folder.summary().state === 'running') await systemClock.sleep(POLL_INTERVAL);
    return;
  }
  const tracker = new TrackerClient(home);
  const bars = stepBars();
  await tracker.submit(folder);
  await tracker.wait(folder, bars.update).finally(bars.stop);
}
