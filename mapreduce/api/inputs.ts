import type { Geometry } from 'geojson';
import { JobError } from '../common/job-error.js';
import { checkOptions } from '../common/warnings.js';
import type { DateTime } from './date-time.js';
import type { PackedRow } from './packed-row.js';

/** How a job reads one of its inputs. Made by `text()`, `table()` or `geojson()`. */
export interface Input<T> {
  readonly record?: T;
}

/** A column of a `table()`. Made by `column.text()` and its siblings. */
export interface Column<T> {
  readonly value?: T;
}

export type ColumnType = 'text' | 'integer' | 'number' | 'dateTime';

export type DateOrder = 'mdy' | 'dmy' | 'ymd';

export interface ColumnSpec {
  /** The record's property. */
  property: string;
  type: ColumnType;
  /** Spellings to look for in a header. */
  names: string[];
}

export interface TableOptions {
  /**
   * False: columns come in the order declared, and a first row that is plainly a header is skipped. To pass over
   * some, give the next its position as a name: `column.text('_c3')` is the fourth.
   */
  header?: boolean;
  /** How to read 01/02/2020 in a file where no date settles it. */
  dates?: 'mdy' | 'dmy';
  /** In CSV, a line that begins with this, such as `#`, is skipped. */
  comment?: string;
  /** With `header: false`: a row may have any number of further cells, which are ignored. */
  ragged?: boolean;
}

/** What an `Input` really is: plain data for the readers. A table with no `columns` gives every column, untouched. */
export type InputSpec =
  | { kind: 'text'; raw?: boolean } // raw: a character for each byte, as a streaming job's programs get them
  | { kind: 'geojson' }
  | TableSpec;

export type TableSpec = { kind: 'table'; columns?: ColumnSpec[]; packed?: boolean } & TableOptions;

/** A record of a `table()` with the columns `C`. */
export type Row<C> = { [N in keyof C]: (C[N] extends Column<infer T> ? T : never) | null };

/** A record of `geojson()`. */
export interface Feature {
  geometry: Geometry | null;
  properties: Record<string, unknown> | null;
}

/** Lines, without their line ends. */
export function text(): Input<string>;
export function text(options?: never): Input<string> {
  checkOptions('text', options, []);
  return asInput({ kind: 'text' });
}

/**
 * CSV, TSV, JSON Lines or Parquet. Only the declared columns are decoded, to the declared types whatever the format.
 * An empty cell is null, and an unquoted cell is trimmed.
 */
export function table<C extends Record<string, Column<unknown>>>(columns: C, options?: TableOptions): Input<Row<C>>;
/** Every column, untouched, under the file's own names; `_c0`, `_c1`… where it has no header. */
export function table(): Input<Record<string, unknown>>;
export function table(columns?: Record<string, Column<unknown>>, options: TableOptions = {}): Input<unknown> {
  checkOptions('table', options, ['header', 'dates', 'comment', 'ragged']);
  const specs = columns && Object.entries(columns).map(([property, declared]) => columnSpec(property, declared));
  const { header, dates, comment, ragged } = options;
  return asInput({ kind: 'table', columns: specs, header, dates, comment, ragged });
}

/** As `table()`, for a job that moves whole rows and looks into few of their cells. */
export function packedTable(): Input<PackedRow>;
export function packedTable(options?: never): Input<PackedRow> {
  checkOptions('packedTable', options, []);
  return asInput({ kind: 'table', packed: true });
}

/** The features of a FeatureCollection, read as a stream. */
export function geojson(): Input<Feature>;
export function geojson(options?: never): Input<Feature> {
  checkOptions('geojson', options, []);
  return asInput({ kind: 'geojson' });
}

/** `names`: the header's spellings, the property's own by default. Case, spaces and `_` are ignored. */
export const column = {
  text: (...names: string[]): Column<string> => new DeclaredColumn('text', names),
  integer: (...names: string[]): Column<number> => new DeclaredColumn('integer', names),
  number: (...names: string[]): Column<number> => new DeclaredColumn('number', names),
  dateTime: (...names: string[]): Column<DateTime> => new DeclaredColumn('dateTime', names),
};

class DeclaredColumn<T> implements Column<T> {
  declare readonly value?: T;
  constructor(
    readonly type: ColumnType,
    readonly names: string[],
  ) {}
}

export function columnSpec(property: string, declared: Column<unknown>): ColumnSpec {
  if (!(declared instanceof DeclaredColumn)) {
    throw new JobError(
      'BAD_JOB',
      `The column "${property}" has no type. Write ${property}: column.text(), or another.`,
    );
  }
  return { property, type: declared.type, names: declared.names.length > 0 ? declared.names : [property] };
}

function asInput<T>(spec: InputSpec): Input<T> {
  return spec as Input<T>;
}
