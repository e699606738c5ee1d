import { cellText } from './cell-text.js';
import { Columns, hasFields } from './columns.js';
import type { ByteSink, RecordWriter, WriteOptions } from './contract.js';
import { TextBuffer } from './text-buffer.js';

// What needs quotes. A reader trims a bare cell, and takes a quote in the middle of one for an ordinary character.
const QUOTED_IN_CSV = /[",\r\n]|^\s|\s$/;
const QUOTED_IN_TSV = /[\t\r\n]|^["\s]|\s$/;
/** For a header or a lone column, from which a reader might guess another separator or format. */
const QUOTED_IF_IN_DOUBT = /[",;|\t\r\n]|^(?:[\s{[]|sep=|PAR1)|\s$/i;
/** A header of nothing but these could pass for a row of data. */
const NUMBER_OR_DATE = /^[-+.\d][-+.:/\d ]*$/;
const FORMULA = /^(?:\s*[-+=@－＋＝＠]|[\t\r])/;
const SIGNED_NUMBER = /^[-+](?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const SPACE = 0x20;

/** CSV, or TSV, which has no header. A string is a bare line, and an array a row without names. */
export class DelimitedWriter implements RecordWriter {
  private readonly out: TextBuffer;
  private readonly separator: number;
  private readonly quoted: RegExp;
  private readonly spreadsheet: boolean;
  /** Marks the ASCII characters that keep a cell off the quick path. */
  private readonly special: Uint8Array;
  private columns: Columns | undefined;
  private owesHeader: boolean;

  constructor({ format, columns, spreadsheet = false }: WriteOptions, sink: ByteSink) {
    this.out = new TextBuffer(sink);
    this.separator = (format === 'csv' ? ',' : '\t').charCodeAt(0);
    this.quoted = spreadsheet ? QUOTED_IF_IN_DOUBT : format === 'csv' ? QUOTED_IN_CSV : QUOTED_IN_TSV;
    this.spreadsheet = spreadsheet;
    this.special = Uint8Array.from({ length: 128 }, (_, code) => +(code < SPACE || code === this.separator));
    this.special['"'.charCodeAt(0)] = 1;
    this.columns = Columns.planned(columns);
    this.owesHeader = format === 'csv';
    // Without a byte order mark, Excel reads the file in the system's code page.
    if (spreadsheet) this.out.text('\ufeff');
    this.header();
  }

  write(record: unknown): void {
    if (typeof record === 'string' && !this.spreadsheet) {
      this.out.line(record);
    } else if (hasFields(record)) {
      this.columns ??= new Columns(Object.keys(record));
      if (this.owesHeader) this.header();
      this.row(this.columns.valuesOf(record));
    } else {
      this.row(Array.isArray(record) ? record : [record]);
    }
  }

  end(): void {
    this.out.flush();
  }

  private header(): void {
    if (!this.columns || !this.owesHeader) return;
    const { names } = this.columns;
    const quoted = names.every((name) => name === '' || NUMBER_OR_DATE.test(name)) ? /^/ : QUOTED_IF_IN_DOUBT;
    this.out.line(names.map((name) => this.escaped(name, quoted)).join(','));
    this.owesHeader = false;
  }

  private row(values: unknown[]): void {
    const { out, special, separator } = this;
    // Readers skip a blank line, and the `,,,` that a spreadsheet saves for one.
    if (values.every(isEmpty)) out.text('""');
    const careful = this.spreadsheet || values.length === 1;
    for (let index = 0; index < values.length; index++) {
      if (index > 0) out.byte(separator);
      const text = cellText(values[index]);
      if (text.length === 0) continue;
      if (careful) out.text(this.escaped(text, QUOTED_IF_IN_DOUBT));
      else if (hasOuterSpace(text) || !out.plainText(text, special)) out.text(this.escaped(text, this.quoted));
    }
    out.byte(0x0a);
  }

  private escaped(text: string, quoted: RegExp): string {
    const safe = this.spreadsheet && FORMULA.test(text) && !SIGNED_NUMBER.test(text) ? `'${text}` : text;
    return quoted.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  }
}

function isEmpty(value: unknown): boolean {
  return value === null || value === undefined || value === '';
}

function hasOuterSpace(text: string): boolean {
  return text.charCodeAt(0) === SPACE || text.charCodeAt(text.length - 1) === SPACE;
}
