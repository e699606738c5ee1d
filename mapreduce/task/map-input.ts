import { statSync } from 'node:fs';
import { showLocation } from '../../dfs/file-system.js';
import type { JobSpec } from '../api/job.js';
import { PackedRow } from '../api/packed-row.js';
import type { TaskContext } from '../attempt/context.js';
import type { Failure, Report } from '../attempt/protocol.js';
import { RecordCounter } from '../attempt/record-counter.js';
import type { Emit } from '../graph/nodes.js';
import { cellsGetter } from '../helpers/columns.js';
import type { InputFile, Submission } from '../plan/submission.js';
import { RecordCursor } from '../records/frames.js';
import { framesOf } from '../records/record-file.js';
import type { MapTracer } from '../trace/map-tracer.js';
import { type ReadSplit, SplitSink } from './read-input.js';

/** Feeds a map task, from a job's input or from an earlier step. */
export class MapInput {
  /** Where its records began and ended, if it read one split of a larger file. */
  split: Report['split'];
  private sink: SplitSink | undefined;
  private reading = false;

  constructor(
    private readonly job: JobSpec,
    private readonly submission: Submission,
    private readonly readSplit: ReadSplit,
    private readonly context: TaskContext,
  ) {}

  async readSplits(input: string, mapper: Emit, trace: MapTracer): Promise<void> {
    const { context, submission } = this;
    const spec = this.job.inputs[input];
    const packedColumns = spec.kind === 'table' && spec.packed ? submission.inputs[input].columns : undefined;
    const push = packedColumns ? packing(packedColumns, mapper) : mapper;
    const { splits = [], firstRecord } = context.attempt;
    context.count('MAP_INPUT_RECORDS', 0);
    context.task.findOffset = () => this.sink?.progress.offset?.();
    for (const [done, [fileNumber, splitNumber]] of splits.entries()) {
      const file = submission.inputs[input].files[fileNumber];
      const { start, end } = file.splits[splitNumber];
      const records = new RecordCounter(
        context,
        () => (done + Math.min(1, this.bytesRead(file, start) / (end - start))) / splits.length,
      );
      context.task.file = showLocation(file.location);
      context.split = { start, end };
      const readerTraces = ['csv', 'parquet'].includes(file.layout?.format) && !file.layout.partition;
      this.sink = new SplitSink(
        context.task.file,
        readerTraces ? push : trace.tapInput(push),
        submission.skipBadRecords,
        records,
        context,
      );
      this.sink.packedColumns = packedColumns;
      if (readerTraces) trace.tapRows(this.sink);
      this.reading = true;
      await this.readSplit(spec, file, { start, end, firstRecord }, this.sink);
      this.reading = false;
      context.count('MAP_INPUT_RECORDS', records.count);
      context.count('BYTES_READ', end - start);
      context.reportProgress((done + 1) / splits.length);
      const { began, ended, lines } = this.sink.progress;
      if (file.splits.length > 1) this.split = { began, ended, lines };
    }
  }

  /** Reads the files that tasks of an earlier step wrote. */
  async readRecords(paths: string[], push: Emit): Promise<void> {
    const records = new RecordCursor(framesOf(paths), this.context.progress);
    const size = (): number =>
      paths.reduce((sum, path) => sum + (statSync(path, { throwIfNoEntry: false })?.size ?? 0), 0);
    const counter = new RecordCounter(this.context, () => Math.min(1, records.bytesPassed / size()));
    let record: unknown;
    try {
      while (records.next()) {
        counter.add();
        record = records.value();
        push(record);
      }
    } catch (error) {
      this.context.failedOn ??= { record };
      throw error;
    }
    this.context.count('MAP_INPUT_RECORDS', records.count);
  }

  /** Where in the input the task was when it failed. */
  failurePosition(): Pick<Failure, 'position' | 'began'> {
    const { sink } = this;
    if (!sink) return {};
    return {
      position: this.reading ? sink.position : undefined,
      began: sink.progress.began < 0 ? undefined : sink.progress.began,
    };
  }

  /** A reader fetches a small file at once, so a record's offset says more. In a compressed file it counts other bytes. */
  private bytesRead({ layout }: InputFile, start: number): number {
    const { offset, bytes } = (this.sink as SplitSink).progress;
    return offset && 'storage' in layout && !layout.storage.codec ? offset() - start : bytes;
  }
}

/** The CSV reader packs most rows itself. This does it for the rest, and for the other formats. */
function packing(columns: readonly string[], push: Emit): Emit {
  const cellsOf = cellsGetter(columns);
  return (row) =>
    push(row instanceof PackedRow ? row : new PackedRow(columns, cellsOf(row as Record<string, unknown>)));
}
