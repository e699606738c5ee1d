import type { ColumnType } from '../../api/inputs.js';
import type { PackedRow } from '../../api/packed-row.js';

export const FORMATS = ['table', 'csv', 'tsv', 'jsonl', 'parquet'] as const;
export type Format = (typeof FORMATS)[number];

/** Of a printed result, the job's history keeps at most this many rows. */
export const PREVIEW_ROWS = 10_000;

export type OutputType = ColumnType | StoredType;

/** The type of a column in an input of Parquet. */
export interface StoredType {
  /** The elements to write, if any are known. */
  schema?: readonly object[];
  /** Why the column does not stay as it was. */
  change?: string;
  hasBytes?: boolean;
}

export interface WriteOptions {
  format: Format;
  /** Where the plan knows them. Else the first record's properties are the columns. */
  columns?: readonly string[];
  /** Of the columns that `select` gives a type, or that come straight from an input. */
  types?: readonly (OutputType | undefined)[];
  /** Compresses each part file as a whole. */
  codec?: 'bzip2' | 'deflate' | 'gzip';
  /** `-D write.spreadsheet=true` */
  spreadsheet?: boolean;
  /** In TSV: each character of a string stands for a byte, as in the lines of a streaming job. */
  raw?: boolean;
  /** The terminal's width, for a table. */
  width?: number;
}

/** Takes the bytes before it returns, so the writer may reuse their memory. */
export type ByteSink = (bytes: Uint8Array) => void;

/** Synchronous, as a reducer's `emit` is. Holds a bounded amount, and keeps no record that it was given. */
export interface RecordWriter {
  write(record: unknown): void;
  /** False if the row must be unpacked, and given to `write`. */
  writePacked?(row: PackedRow): boolean;
  /** In a format of lines: hands on all that has been written so far. */
  flush?(): void;
  end(): void;
}
