import type { Mount } from '../../dfs/file-system.js';
import type { JobServices } from '../../mapreduce/tracker/job-run.js';
import type { JobFolder } from '../history/job-folder.js';
import { systemClock } from '../system-clock.js';
import type { Scratch } from './scratch.js';

/** What a job needs in order to run in a home, apart from workers. */
export function homeServices(folder: JobFolder, scratch: Scratch, mount: Mount): Omit<JobServices, 'hire'> {
  return {
    clock: systemClock,
    mount,
    record: (event, job) => folder.append(event, job),
    hasOutput: (attempt) => scratch.has(attempt),
    removeScratch: () => scratch.remove(),
  };
}
