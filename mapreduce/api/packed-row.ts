import { JobError } from '../common/job-error.js';
import { didYouMean } from '../common/text.js';

/** Stands between the cells of a packed row. It is ASCII's "unit separator". */
export const CELL_END = '\x1f';

type Columns = readonly string[];

/**
 * A row of a `packedTable()`. Its cells stay bytes on their way through the shuffle and into the result, and only
 * those that the job asks for are decoded. It never changes.
 */
export class PackedRow {
  /**
   * calf's own: use `PackedRow.of`. `content` is the cells' UTF-8, a character for each byte, with CELL_END between
   * them and nothing for a null. A row that cannot be written so, such as one with a number, holds an array.
   */
  constructor(
    readonly columns: Columns,
    readonly content: string | readonly unknown[],
  ) {}

  /** Packs these columns of a record. A missing cell is null. */
  static of(columns: Columns, record: Record<string, unknown>): PackedRow {
    const cells = columns.map((name) => (Object.hasOwn(record, name) ? (record[name] ?? null) : null));
    const fits = (cell: unknown): boolean =>
      cell === null || (typeof cell === 'string' && cell !== '' && !cell.includes(CELL_END));
    const isText = cells.length > 0 && cells.every(fits);
    return new PackedRow(columns, isText ? Buffer.from(cells.join(CELL_END)).toString('latin1') : cells);
  }

  /** The cells of `left` and then those of `right`, under new names. */
  static concat(columns: Columns, left: PackedRow, right: PackedRow): PackedRow {
    const count = left.columns.length + right.columns.length;
    if (columns.length !== count)
      throw new JobError('BAD_JOB', `PackedRow.concat got ${columns.length} names for ${count} cells.`);
    if (typeof left.content === 'string' && typeof right.content === 'string')
      return new PackedRow(columns, left.content + CELL_END + right.content);
    return new PackedRow(columns, left.cells().concat(right.cells()));
  }

  /** One cell. An empty one is null. */
  get(column: string): unknown {
    const { columns, content } = this;
    const index = columns.indexOf(column);
    if (index < 0) {
      const hint = didYouMean(`${column}`, [...columns]);
      throw new JobError('BAD_JOB', `There is no column "${column}" among ${columns.join(', ')}.${hint}`);
    }
    if (typeof content !== 'string') return content[index];
    let start = 0;
    for (let passed = 0; passed < index; passed++) start = content.indexOf(CELL_END, start) + 1;
    const end = index === columns.length - 1 ? content.length : content.indexOf(CELL_END, start);
    return start === end ? null : decoded(content.slice(start, end));
  }

  /** Every cell, in the order of the columns. */
  cells(): unknown[] {
    const { content } = this;
    if (typeof content !== 'string') return [...content];
    const text = decoded(content);
    let end = -1;
    return this.columns.map(() => {
      const start = end + 1;
      end = text.indexOf(CELL_END, start);
      return text.slice(start, end < 0 ? text.length : end) || null;
    });
  }

  toJSON(): Record<string, unknown> {
    const cells = this.cells();
    return Object.fromEntries(this.columns.map((name, at) => [name, cells[at]]));
  }
}

// So that `console.log` and errors show cells and not bytes.
Object.defineProperty(PackedRow.prototype, Symbol.for('nodejs.util.inspect.custom'), {
  value: PackedRow.prototype.toJSON,
});

export function sameNames(a: Columns, b: Columns): boolean {
  return a === b || (a.length === b.length && a.every((name, at) => name === b[at]));
}

function decoded(bytes: string): string {
  return /[\x80-\xff]/.test(bytes) ? Buffer.from(bytes, 'latin1').toString() : bytes;
}
