import { type FileStatus, type Mount, type OpenFile, showLocation } from '../../dfs/file-system.js';
import type { InputSpec } from '../api/inputs.js';
import type { TaskContext } from '../attempt/context.js';
import { TICKS } from '../attempt/progress.js';
import type { Position } from '../attempt/protocol.js';
import type { RecordCounter } from '../attempt/record-counter.js';
import { JobError } from '../common/job-error.js';
import type { Emit } from '../graph/nodes.js';
import type { InputSplit, ReadProgress, RecordSink } from '../input/common/contract.js';
import { readSplit } from '../input/index.js';
import type { InputFile } from '../plan/submission.js';

const SKIPPED_SHOWN = 5;

export type ReadSplit = (spec: InputSpec, file: InputFile, split: InputSplit, sink: RecordSink) => Promise<void>;

/** Reads inputs from the file systems that they lie in. */
export function createSplitReader(mount: Mount): ReadSplit {
  // Opening a file lists all its blocks. Doing that for each split would take quadratic time.
  let kept: { input: InputFile; file: OpenFile } | undefined;
  // Blocks never change, but any other file can be rewritten during a read, which also explains any error in it.
  const read = (input: InputFile, file: OpenFile, split: InputSplit, sink: RecordSink): Promise<void> =>
    readSplit(input.layout, file, split, sink).finally(async () => {
      if (input.location.root !== 'hdfs:' && !(await isStillThere(mount, input))) throw changed(input);
    });
  return async (_spec, input, split, sink) => {
    if (input.location.root === 'file:' || input.splits.length === 1) {
      const file = await openInput(mount, input);
      return read(input, file, split, sink).finally(() => file.close());
    }
    if (kept?.input !== input) {
      await kept?.file.close();
      kept = undefined;
      kept = { input, file: await openInput(mount, input) };
    }
    // Asked now and awaited afterwards, so that the task does not stand idle until the namenode answers.
    const check = isStillThere(mount, input);
    check.catch(() => {});
    await read(input, kept.file, split, sink).finally(async () => {
      if (!(await check)) throw changed(input);
    });
  };
}

/** Opens a file, provided that it is still what it was when the job was submitted. */
export async function openInput(mount: Mount, input: InputFile): Promise<OpenFile> {
  const { location } = input;
  const file = await (await mount(location.root)).open(location.path);
  if (isUnchanged(input, file.status)) return file;
  await file.close();
  throw changed(input);
}

function changed({ location }: InputFile): JobError {
  return new JobError('BAD_INPUT', `${showLocation(location)} changed while the job ran. Run the job again.`);
}

async function isStillThere(mount: Mount, input: InputFile): Promise<boolean> {
  return isUnchanged(input, await (await mount(input.location.root)).status(input.location.path));
}

function isUnchanged({ size, modified }: InputFile, now: FileStatus): boolean {
  return now.size === size && now.modified === modified;
}

/** Takes one split's records into a map task, and keeps track of where they came from. */
export class SplitSink implements RecordSink {
  readonly progress: ReadProgress = { began: -1, ended: -1, lines: 0, bytes: 0 };
  tracedRow?: Emit;
  packedColumns?: readonly string[];
  /** True if the error being thrown is about the current record. */
  private atFault = false;
  private readonly warned = new Set<string>();
  private readonly taskProgress: Float64Array;

  constructor(
    private readonly file: string,
    private readonly push: Emit,
    private readonly skipBadRecords: boolean,
    private readonly records: RecordCounter,
    private readonly context: TaskContext,
  ) {
    this.taskProgress = context.progress;
  }

  record(record: unknown): void {
    this.taskProgress[TICKS]++;
    this.records.add();
    try {
      this.push(record);
    } catch (error) {
      this.atFault = this.context.failedOn === undefined;
      this.context.failedOn ??= { record };
      throw error;
    }
  }

  badRecord(problem: string): void {
    const { context } = this;
    if (!this.skipBadRecords) {
      this.atFault = true;
      throw new JobError('BAD_INPUT', problem);
    }
    context.keepAlive();
    context.count('BAD_RECORDS_SKIPPED');
    if (context.skipped.length < SKIPPED_SHOWN)
      context.skipped.push({ file: this.file, lines: this.progress.lines, problem });
  }

  warn(warning: string): void {
    if (this.warned.has(warning)) return;
    this.warned.add(warning);
    this.context.warnings.push(`${this.file}: ${warning}`);
  }

  count(counter: string): void {
    this.context.keepAlive();
    this.context.count(counter);
  }

  /** Where an error belongs: a line, or else just the file. */
  get position(): Position {
    return { file: this.file, lines: this.atFault ? this.progress.lines : -1 };
  }
}
