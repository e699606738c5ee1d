import { fileURLToPath } from 'node:url';
import { CalfError } from '../../dfs/common/errors.js';
import { flagName } from '../../mapreduce/plan/arguments.js';
import type { Result } from '../../mapreduce/tracker/result.js';
import { skippedRecords, summaryOf } from '../../mapreduce/tracker/status.js';
import type { JobFolder } from '../history/job-folder.js';
import { Preview } from '../history/preview.js';
import { type Control, execute, type Launch, register } from '../run/execute.js';
import { prepare, type Request, readRequest } from '../run/prepare.js';
import { TrackerClient } from '../tracker/tracker-client.js';
import type { Flags, Outcome } from './run-types.js';

export async function runJob<R>(job: string | URL, flags: Flags, control: Control): Promise<Outcome<R>> {
  const request = await readRequest(nameOf(job), Object.entries(flags).flatMap(wordsOf), control.mount);
  checkFlags(flags, request);
  const prepared = await prepare(request, control.mount);
  if (control.signal?.aborted) throw new CalfError('JOB_KILLED', `${request.job.name} was killed before it began.`);
  const launch = register(prepared, control);
  const { id } = launch.folder;
  if (request.options.detach) {
    await submit(launch);
    return { id, records: [], counters: {}, warnings: prepared.warnings };
  }

  let records: R[] = [];
  const ended = await execute(launch, async (result) => {
    records = (await collect(result, launch.folder)) as R[];
  });
  const skipped = skippedRecords(ended).map((problem) => `Skipped ${problem}`);
  return { id, records, counters: summaryOf(ended).counters, warnings: [...prepared.warnings, ...skipped] };
}

function nameOf(job: string | URL): string {
  if (typeof job === 'string') return job;
  if (job instanceof URL) return fileURLToPath(job);
  const why = "Workers load a job from its file, so run takes that file's path or URL, or a name in the catalog.";
  throw new CalfError('USAGE', `${why} runInMemory, in calf/testing, takes the job itself.`);
}

/** A flag as it would be typed. The job's history keeps it in that form, ready to be run again. */
function wordsOf([name, value]: [string, Flags[string]]): string[] {
  if (value === undefined) return [];
  if (name === 'D') {
    if (value?.constructor !== Object) throw new CalfError('USAGE', "D takes an object, as { 'read.header': false }.");
    return Object.entries(value).flatMap(([setting, to]) => (to === undefined ? [] : ['-D', `${setting}=${to}`]));
  }
  return [value].flat().map((one) => {
    if (['string', 'number', 'boolean'].includes(typeof one)) return `--${flagName(name)}=${one}`;
    throw new CalfError('USAGE', `${name} takes a string, a number or a boolean.`);
  });
}

function checkFlags(flags: Flags, { given, options }: Request): void {
  const refuse = (problem: string): never => {
    throw new CalfError('USAGE', problem);
  };
  if (given.has('help') || options.explain) refuse('help and explain print text, so they are for the command line.');
  if (options.format && options.output === undefined) refuse('format needs output. Without it, run gives the records.');
  for (const [name, value] of Object.entries(flags)) {
    const kept = given.get(flagName(name))?.length ?? 0;
    if (Array.isArray(value) && value.length > kept) refuse(`${name} takes one value. Only an input takes several.`);
  }
}

async function submit({ home, folder }: Launch): Promise<void> {
  const tracker = new TrackerClient(home);
  await tracker.submit(folder).finally(() => tracker.close());
}

/** The first rows also go to the job's history, as those of a printed result do. */
async function collect({ columns, cursors }: Result, folder: JobFolder): Promise<unknown[]> {
  const all: unknown[] = [];
  const preview = new Preview(columns);
  for await (const records of cursors) {
    while (records.next()) {
      all.push(records.value());
      preview.add(all.at(-1), records.end - records.keyEnd);
    }
  }
  folder.savePreview(preview.lines);
  return all;
}
