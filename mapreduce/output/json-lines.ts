import { jsonText, printsInFull } from '../records/cell-text.js';
import { type Fields, hasFields } from './common/columns.js';
import type { ByteSink, RecordWriter, WriteOptions } from './common/contract.js';
import { TextBuffer } from './text-buffer.js';

/** A JSON value on each line. Records need not share their properties, but known columns come first, in order. */
export class JsonLinesWriter implements RecordWriter {
  private readonly out: TextBuffer;
  private readonly columns: readonly string[];
  /** Each known column, with the text that goes before its value. */
  private readonly labels: Map<string, string>;

  constructor({ columns = [] }: WriteOptions, sink: ByteSink) {
    this.out = new TextBuffer(sink);
    this.columns = columns;
    this.labels = new Map(columns.map((name) => [name, label(name)]));
  }

  write(record: unknown): void {
    if (typeof record === 'string') this.out.line(record);
    else if (this.isOrdinary(record)) this.out.line(JSON.stringify(record));
    else this.out.line(this.labels.size > 0 && hasFields(record) ? this.inOrder(record) : jsonText(record));
  }

  flush(): void {
    this.out.flush();
  }

  end(): void {
    this.flush();
  }

  /** Whether `JSON.stringify`, which is several times faster, writes it as the rest of this class would. */
  private isOrdinary(record: unknown): boolean {
    if (!hasFields(record) || Object.getPrototypeOf(record) !== Object.prototype) return false;
    const { columns } = this;
    let count = 0;
    for (const name in record) {
      if (count < columns.length && name !== columns[count++]) return false;
      const value = record[name];
      const isPlain = typeof value === 'string' || typeof value === 'boolean' || value === null;
      if (!isPlain && !(typeof value === 'number' && printsInFull(value))) return false;
    }
    return count === columns.length;
  }

  private inOrder(record: Fields): string {
    const members: string[] = [];
    for (const [name, before] of this.labels) {
      members.push(before + jsonText(Object.hasOwn(record, name) ? record[name] : null));
    }
    for (const name in record) {
      if (!this.labels.has(name)) members.push(label(name) + jsonText(record[name]));
    }
    return `{${members.join(',')}}`;
  }
}

function label(name: string): string {
  return `${JSON.stringify(name)}:`;
}
