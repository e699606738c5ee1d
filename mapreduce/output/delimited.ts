import type { PackedRow } from '../api/packed-row.js';
import { cellText } from '../records/cell-text.js';
import { Columns, hasFields } from './common/columns.js';
import type { ByteSink, RecordWriter, WriteOptions } from './common/contract.js';
import { joinCells, QUOTED_BELOW_NAME, QUOTED_IF_AMBIGUOUS, withoutFormula } from './quoting.js';
import { RowBatch } from './row-batch.js';
import { TextBuffer } from './text-buffer.js';

/** A header of nothing but these could pass for a row of data. */
const NUMBER_OR_DATE = /^(?:[-+.\d][-+.:/\d ]*)?$/;
const ALWAYS = /^/;

/** CSV, or TSV, which has no header. A string is a bare line, and an array a row without names. */
export class DelimitedWriter implements RecordWriter {
  private readonly out: TextBuffer;
  private readonly batch: RowBatch;
  private readonly separator: ',' | '\t';
  private readonly spreadsheet: boolean;
  private hasLoneName = false;
  private columns: Columns | undefined;

  constructor({ format, columns, spreadsheet = false, raw }: WriteOptions, sink: ByteSink) {
    this.out = new TextBuffer(sink, raw ? 'latin1' : 'utf8');
    this.separator = format === 'csv' ? ',' : '\t';
    this.batch = new RowBatch(this.separator, this.out);
    this.spreadsheet = spreadsheet;
    // Without a byte order mark, Excel reads the file in the system's code page.
    if (spreadsheet) this.out.bytes(Buffer.from('\ufeff'));
    if (columns?.length) this.begin(columns);
  }

  write(record: unknown): void {
    if (typeof record === 'string' && !this.spreadsheet) this.line(record);
    else if (hasFields(record)) this.row((this.columns ?? this.begin(Object.keys(record))).valuesOf(record));
    else this.row(Array.isArray(record) ? record : [record]);
  }

  writePacked({ columns, content }: PackedRow): boolean {
    if (typeof content !== 'string' || columns.length < 2 || this.spreadsheet) return false;
    if (!(this.columns ?? this.begin(columns)).are(columns)) return false;
    return this.batch.addPacked(content, columns.length);
  }

  flush(): void {
    this.batch.flush();
    this.out.flush();
  }

  end(): void {
    this.flush();
  }

  private begin(names: readonly string[]): Columns {
    const quoted = names.every((name) => NUMBER_OR_DATE.test(name)) ? ALWAYS : QUOTED_IF_AMBIGUOUS;
    if (this.separator === ',') this.slowRow(names, quoted);
    this.hasLoneName = this.separator === ',' && names.length === 1 && !this.spreadsheet;
    this.columns = new Columns(names);
    return this.columns;
  }

  private row(values: unknown[]): void {
    if (values.length > 1 && !this.spreadsheet) this.batch.add(values);
    else this.slowRow(Array.from(values, cellText), this.hasLoneName ? QUOTED_BELOW_NAME : QUOTED_IF_AMBIGUOUS);
  }

  private slowRow(cells: readonly string[], quoted: RegExp): void {
    this.line(joinCells(this.spreadsheet ? cells.map(withoutFormula) : cells, this.separator, quoted));
  }

  private line(text: string): void {
    this.batch.flush();
    this.out.line(text);
  }
}
