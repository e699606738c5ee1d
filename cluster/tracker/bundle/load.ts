import { isJob, type JobSpec } from '../../../mapreduce/api/job.js';
import { JobError } from '../../../mapreduce/common/job-error.js';
import * as api from '../../../mapreduce/index.js';
import { describeError, type UserFrames } from '../../../mapreduce/task/failure.js';
import { causeOf } from '../../../mapreduce/tracker/cause.js';
import { positionsInSource } from './source-map.js';

export const API_SYMBOL = 'calf.api';
/** What stack traces call a job's bundle. */
export const BUNDLE_NAME = 'calf-job.mjs';

/** A script that is run from its bytecode cannot `import()`, so home/bytecode-script.ts passes it a function that does. */
declare const hostImport: ((url: string) => Promise<unknown>) | undefined;

export interface LoadedJob {
  job: JobSpec;
  bundle: string;
  userFrames: UserFrames;
}

/** Runs a bundle's top level, and gives the job that it exports. */
export async function loadJob(bundle: string): Promise<LoadedJob> {
  Reflect.set(globalThis, Symbol.for(API_SYMBOL), api);
  const userFrames: UserFrames = (stack) => positionsInSource(bundle, BUNDLE_NAME, stack);
  const url = `data:text/javascript;base64,${Buffer.from(bundle).toString('base64')}`;
  const exported = await (typeof hostImport === 'function' ? hostImport(url) : import(url)).catch((error) => {
    throw withJobStack(error, userFrames);
  });
  const job = isJob(exported.default) ? exported.default : exported.default?.default;
  if (isJob(job)) return { job, bundle, userFrames };

  const named = Object.keys(exported).find((name) => isJob(exported[name]));
  const problem =
    'default' in exported ? "The job file's default export is not a job." : 'The job file has no default export.';
  throw new JobError('BAD_JOB', `${problem} Write export default ${named ?? 'job({ name, inputs, steps })'}.`);
}

/** An error that came through the job's own code, with the position in its files. */
export function withJobStack(error: unknown, userFrames: UserFrames): JobError {
  return new JobError('BAD_JOB', causeOf(describeError(error, userFrames)).replace(/^Error: /, ''), { cause: error });
}
