import { mkdirSync } from 'node:fs';
import type { Mount } from '../../dfs/file-system.js';
import { describeError } from '../../mapreduce/task/failure.js';
import type { Assignment, Outcome } from '../../mapreduce/task/protocol.js';
import { splitReader } from '../../mapreduce/task/read-input.js';
import { TaskRunner } from '../../mapreduce/task/task-runner.js';
import { loadJob } from '../bundle/load.js';
import type { JobFolder } from '../history/job-folder.js';
import { TaskLog, withConsole } from './task-log.js';

export interface Workplace {
  folder: JobFolder;
  scratch: string;
  mount: Mount;
  pulse?: Float64Array;
  /** Also gets what the job's code prints. */
  echo?(text: string | Uint8Array): void;
}

/** Runs one job's attempts in this process, each with a log of its own. The job is loaded by the first. */
export function serveJob({
  folder,
  scratch,
  mount,
  pulse,
  echo,
}: Workplace): (assignment: Assignment) => Promise<Outcome> {
  let runner: TaskRunner | undefined;

  async function run(assignment: Assignment): Promise<Outcome> {
    if (!runner) {
      const { job, userFrames } = await loadJob(folder.bundle());
      runner = new TaskRunner(job, folder.submission(), {
        scratch,
        mount,
        readSplit: splitReader(mount),
        userFrames,
        pulse,
      });
    }
    mkdirSync(scratch, { recursive: true });
    return runner.run(assignment);
  }

  return (assignment) => {
    const log = new TaskLog(folder.logPath(assignment.attempt), assignment.peers);
    const write = (text: string | Uint8Array): void => {
      log.write(text);
      echo?.(text);
    };
    return withConsole(write, () => run(assignment)).catch((error) => ({ failure: describeError(error, () => []) }));
  };
}
