// What the engine and the readers tell each other. All but the sink and its progress is plain data, as it travels to workers.

import type { DateOrder } from '../../api/inputs.js';

/** The `-D read.…` settings that apply to one input. */
export interface ReadSettings {
  header?: boolean;
  encoding?: string;
  separator?: string;
  /** Empty if cells are never quoted. */
  quote?: string;
  escape?: 'double' | 'backslash';
  comment?: string;
  decimal?: '.' | ',';
  dates?: DateOrder;
  zone?: 'utc' | 'drop';
  /** No setting of the user's: only the first records will be read, so no more than the head need be inspected. */
  preview?: boolean;
}

/** What was found out about a file before any task runs. */
export interface Inspection<Layout> {
  /** All that a reader needs in order to start in the middle of the file. */
  layout: Layout;
  /** The columns that the records will have, in order. None for text and GeoJSON. */
  columns: string[];
  /** All the file's own columns, whether the job reads them or not. */
  fileColumns?: string[];
  /** They cover the file in order: a split per block or row group, or just one if it cannot be entered midway. */
  splits: ByteRange[];
  /** For `--explain`, such as `CSV, UTF-8, separated by ";", header on line 1, day first`. */
  description: string;
  warnings: string[];
}

export interface ByteRange {
  start: number;
  end: number;
}

/** The part of a file that one map task reads. */
export interface InputSplit extends ByteRange {
  /** Where its first record begins. Given once the split before it has said where it ended; else the reader guesses. */
  firstRecord?: number;
}

/** The reader updates it for each record, so that an error can name its line. */
export interface ReadProgress {
  /** Where the split's first record began. Equals the `ended` of the split before, unless the guess was wrong. */
  began: number;
  /** Where the next split's first record begins. Set at the end. */
  ended: number;
  /**
   * Lines (for Parquet and GeoJSON, records) passed between `began` and the current record; at the end, `ended`.
   * A file's first split counts from the top of the file, so the sum over splits gives true line numbers.
   */
  lines: number;
  /** Bytes of the split read so far, roughly. */
  bytes: number;
  /** Where the current record begins in the file's bytes, after any decompression. Missing where that is unknown. */
  offset?(): number;
}

/** Takes what a RecordReader reads. In a map task, it calls the mapper. */
export interface RecordSink {
  readonly progress: ReadProgress;
  /** Each record is a fresh value. What this throws passes through the reader unchanged. */
  record(record: unknown): void;
  /**
   * Takes a CSV or Parquet row in place of `record`, while the task's trace keeps rows. Build such a row in code of its
   * own: V8 avoids allocating a row only if none that the same code built was ever kept.
   */
  tracedRow?: (row: unknown) => void;
  /** If set, a record may be a `PackedRow` of these columns. */
  packedColumns?: readonly string[];
  /** A record that cannot be read; `problem` gives its column and value, but no file or line. Throws, or skips it. */
  badRecord(problem: string): void;
  /** For what lies beyond the head of the file, which is all that the inspection sees. */
  warn?(warning: string): void;
  /** Counts a row that was skipped, or a cell that was changed. */
  count?(counter: string): void;
}
