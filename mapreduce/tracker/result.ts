import { join } from 'node:path';
import { RecordCursor } from '../records/frames.js';
import { framesOf } from '../records/record-file.js';
import { type JobState, outputsOf } from './job-state.js';

export interface Result {
  /** Missing where the records are no objects, or there are none to tell by. */
  columns?: readonly string[];
  records: RecordCursor;
}

/** The result of a job that has succeeded without an output folder. */
export function openResult(job: JobState, scratch: string): Result {
  const tasks = job.lastPhase()?.tasks ?? [];
  const seen = [...new Set(tasks.flatMap(({ committed }) => committed?.report.columns ?? []))];
  // JavaScript puts a property such as `2020` first, so where the records have an input's columns, its order is used.
  const same = ({ columns }: { columns: string[] }): boolean =>
    columns.some((name) => /^\d+$/.test(name)) &&
    columns.length === seen.length &&
    seen.every((name) => columns.includes(name));
  const found = Object.values(job.submission.inputs).find(same)?.columns ?? seen;
  return {
    columns: job.submission.write.columns ?? (found.length > 0 ? found : undefined),
    records: new RecordCursor(framesOf(outputsOf(tasks).map((attempt) => join(scratch, attempt)))),
  };
}
