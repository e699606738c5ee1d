import { posix } from 'node:path';
import { JobError } from '../../mapreduce/common/job-error.js';
import type { JobState } from '../../mapreduce/tracker/job-state.js';
import { openResult, type Result } from '../../mapreduce/tracker/result.js';
import type { JobFolder } from '../home/job-folder.js';
import { JobHistory } from '../home/job-history.js';
import { Scratch } from '../home/scratch.js';
import type { Control, Launch, RunJob } from '../tracker/launch.js';
import { cleanUpIfKilled } from './submit/cleaner.js';
import { remakeOnCluster, runOnCluster } from './submit/cluster-runner.js';
import type { Prepared } from './submit/prepare.js';

const KILL_POLL_MS = 200;

/** Each is loaded only when it is used. */
const runners: Record<string, () => Promise<RunJob>> = {
  cluster: async () => runOnCluster,
  inline: async () => (await import('./submit/inline-runner.js')).runInline,
  hadoop: async () => (await import('./engines/run.js')).runOnEngine,
  spark: async () => (await import('./engines/run.js')).runOnEngine,
};

/** Gives the job an id, and stores its submission and code in the home, where the job tracker and workers read them. */
export function register({ submission: prepared, bundle }: Prepared, control: Control): Launch {
  control.home.prepare();
  const folder = new JobHistory(control.home).reserve();
  // A job of another home may have the same id, and its output beside this one's.
  const staging = `.${folder.id}.${Math.random().toString(36).slice(2)}`;
  const output = prepared.output && { ...prepared.output, staging: posix.join(prepared.output.staging, staging) };
  const submission = { id: folder.id, ...prepared, output };
  folder.save(submission, bundle);
  const scratch = new Scratch(control.home, folder.id);
  scratch.create();
  return { ...control, folder, scratch, submission };
}

/** Runs the job, and hands `read` each result unless they went to an output folder. Throws if the job does not succeed. */
export async function execute(
  launch: Launch,
  read: (result: Result, name?: string) => Promise<void>,
): Promise<JobState> {
  const release = await runUntilEnded(launch);
  try {
    let job = requireSuccess(launch.folder);
    // The result lies in the last tasks' local files. If one is lost before it is read, its task runs again.
    const remake = async (attempt: string): Promise<JobState> => {
      await remakeOnCluster(launch, attempt);
      job = requireSuccess(launch.folder);
      return job;
    };
    const { output, runner } = job.submission;
    for (const { step } of output ? [] : job.resultPhases) {
      const result = openResult(job, launch.scratch.path, runner === 'cluster' ? remake : undefined, step);
      await read(result, job.steps[step].outline.result);
    }
    return job;
  } finally {
    await release();
  }
}

/** The caller's signal requests a kill, as `calf job kill` does. The runner gets a signal that follows such requests. */
async function runUntilEnded(launch: Launch): Promise<() => Promise<void>> {
  const { scratch, signal, submission } = launch;
  const killed = new AbortController();
  const poll = (): void => {
    if (signal?.aborted && !killed.signal.aborted) scratch.requestKill(`${signal.reason}`);
    const cause = scratch.killRequest();
    if (cause !== undefined) killed.abort(cause);
  };
  const run = await runners[submission.runner]();
  const cancelCleanUp = cleanUpIfKilled(launch);
  const timer = setInterval(poll, KILL_POLL_MS);
  signal?.addEventListener('abort', poll);
  poll();
  return run({ ...launch, signal: killed.signal }).finally(() => {
    cancelCleanUp();
    clearInterval(timer);
    signal?.removeEventListener('abort', poll);
  });
}

/** The state of a job that has ended. Throws unless it has succeeded. */
export function requireSuccess(folder: JobFolder): JobState {
  const job = folder.state();
  const { ending } = job;
  const { id, name } = job.submission;
  if (ending?.type === 'jobFailed')
    throw new JobError('JOB_FAILED', `${name} failed (calf job logs ${id}):\n${ending.cause}`);
  if (ending?.type === 'jobKilled') throw new JobError('JOB_KILLED', `${name} (${id}) was killed. ${ending.cause}`);
  return job;
}
