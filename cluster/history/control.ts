import { CalfError } from '../../dfs/common/errors.js';
import type { Home } from '../home.js';
import { mounter } from '../mount.js';
import { pidOf } from '../processes.js';
import { reportSuccess, stepBars } from '../run/attend.js';
import { succeeded } from '../run/execute.js';
import { systemClock } from '../system-clock.js';
import { KILL_ASKED, Scratch } from '../tracker/scratch.js';
import { Sweeper } from '../tracker/sweeper.js';
import { TrackerClient } from '../tracker/tracker-client.js';
import type { JobFolder } from './job-folder.js';

const POLL_INTERVAL = 200;

export async function waitForJob(home: Home, folder: JobFolder): Promise<void> {
  await untilEnded(home, folder);
  reportSuccess(succeeded(folder), false);
}

export async function killJob(home: Home, folder: JobFolder): Promise<void> {
  const { state, submission } = folder.state();
  if (state !== 'running') throw new CalfError('EINVAL', `${folder.id} is not running: its state is ${state}.`);
  // Any other runner is driven by whoever started the job. A command kills its job on this signal.
  if (submission.runner === 'cluster') await new TrackerClient(home).kill(folder, KILL_ASKED);
  else if (submission.embedded) new Scratch(home, folder.id).askForKill();
  else process.kill(pidOf(submission.waiter as string), 'SIGTERM');
  await untilEnded(home, folder);
  const after = folder.summary().state;
  if (after !== 'killed') throw new CalfError('EINVAL', `${folder.id} ${after} before it could be killed.`);
  // The inline runner has no time to clear up after itself.
  if (submission.runner === 'inline' && !submission.embedded)
    await new Sweeper(home, (origin) => mounter(home, { env: origin?.env })).clear(folder.id);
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
