// The JavaScript side of the kernel. kernel/scanner.as.ts gives the layout of their shared memory.
import { isAscii, isUtf8 } from 'node:buffer';
import { DateTime } from '../../api/date-time.js';
import { PackedRow, sameNames } from '../../api/packed-row.js';
import { interned } from '../../common/text.js';
import { LF } from '../bytes/ascii.js';
import { type ByteWindow, SHARED_BYTES } from '../bytes/window.js';
import { type CsvLayout, WHITESPACE } from '../common/layout.js';
import { recordBuilder } from '../common/record-builder.js';
import { convertText } from '../values/convert.js';
import { mayNeverQuote } from './dialect.js';
import wasm from './kernel/scanner.wasm.js';
import { quoteByte, unescaped } from './rows.js';

type Address = 'WINDOW' | 'COLUMNS' | 'OUTPUT' | 'PACKED';
type Kernel = Record<Address | 'stoppedAt' | 'linesPassed' | 'declined' | 'packedEnd', { value: number }> & {
  setDialect(separator: number, quote: number, comment: number, declines: number): void;
  setHeader(index: number, length: number, firstFour: number, last: number): void;
  setColumns(least: number, most: number, columns: number, trim: boolean, pack: boolean): void;
  scan(start: number, stop: number, end: number): number;
};

const MEMORY = { initial: 112, maximum: 112 };
/** A longer string would be a large object to V8, which is slower to allocate. */
const PAGE_BYTES = 64 << 10;
const TYPES = ['text', 'integer', 'number', 'dateTime'];
const CONVENTIONS: Record<string, number> = { '.': 0x2e, ',': 0x2c, mdy: 1, dmy: 2 };
const ESCAPED = -2;
const QUOTED = { quoted: true };
/** The i32s that a row's head, or a cell, takes in the output. */
const WORDS = 4;

let compiled: WebAssembly.Module | undefined;
const idle: Scanner[] = [];

/** Turns regular rows into records. A `row` or `cell` is an index into the kernel's output, counted in i32s. */
export class Scanner {
  /** Where a window must lie for the kernel to see it. */
  readonly buffer: Buffer;
  /** The distance from one row to the next. */
  stride = 0;
  build: (scanner: Scanner, row: number) => unknown = () => null;

  readonly kernel: Kernel;
  private readonly plan: Int32Array;
  private readonly words: Int32Array;
  private readonly numbers: Float64Array;
  private layout!: CsvLayout;
  /** By the codes of the kernel's dictionary. */
  private texts: (string | null)[] = [];
  private window!: ByteWindow;
  /** A stretch of the batch as Latin-1, once a cell needs it, and where in the window that begins. */
  private page = '';
  private pageStart = 0;
  private pageIsAscii = false;
  /** Set if rows are to be packed. */
  private packedColumns: readonly string[] | undefined;
  private readonly packedBytes: Buffer;
  /** The batch's packed rows, unless their bytes are not UTF-8. */
  private packed: string | undefined;

  /** Scanners are reused, as fresh memory costs page faults. Two reads at once get one each. */
  static borrow(layout: CsvLayout, packedColumns?: readonly string[]): Scanner {
    const scanner = idle.pop() ?? new Scanner();
    const properties = layout.columns.map(({ property }) => property);
    scanner.packedColumns = packedColumns && sameNames(packedColumns, properties) ? packedColumns : undefined;
    scanner.configure(layout);
    return scanner;
  }

  /** Makes one ahead of need. */
  static prepare(): void {
    new Scanner().release();
  }

  private constructor() {
    const memory = new WebAssembly.Memory(MEMORY);
    compiled ??= new WebAssembly.Module(wasm);
    this.kernel = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernel;
    this.buffer = Buffer.from(memory.buffer, this.kernel.WINDOW.value, SHARED_BYTES);
    this.packedBytes = Buffer.from(memory.buffer, this.kernel.PACKED.value);
    this.plan = new Int32Array(memory.buffer, this.kernel.COLUMNS.value);
    this.words = new Int32Array(memory.buffer, this.kernel.OUTPUT.value);
    this.numbers = new Float64Array(memory.buffer, this.kernel.OUTPUT.value);
  }

  release(): void {
    idle.push(this);
  }

  configure(layout: CsvLayout): void {
    const { separator, comment, width, trim, columns } = layout;
    for (const [at, { index, type, convention, zone, units }] of columns.entries()) {
      // The kernel drops a Z unseen, so it may do that only where the Z is known.
      const takesZ = type === 'dateTime' && (zone || units?.includes('Z')) ? 1 : 0;
      this.plan.set([index, TYPES.indexOf(type), CONVENTIONS[convention ?? ''] ?? -1, takesZ], WORDS * at);
    }
    const declines = [layout.escape === 'backslash', separator === WHITESPACE, mayNeverQuote(layout)];
    const bits = declines.reduce((all, is, bit) => all | (+is << bit), 0);
    this.kernel.setDialect(separator.charCodeAt(0) || LF, quoteByte(layout), comment?.charCodeAt(0) || -1, bits);
    const index = layout.header?.cells.findIndex((cell) => cell.trim() !== '') ?? -1;
    const name = Buffer.from(layout.header?.cells[index] ?? '', 'latin1');
    const firstFour = Buffer.concat([name], 4).readInt32LE();
    this.kernel.setHeader(Math.max(0, index), name.length || -1, firstFour, name.at(-1) ?? 0);
    this.kernel.setColumns(width.least, width.most, columns.length, trim, this.packedColumns !== undefined);
    this.layout = layout;
    this.texts = [null];
    this.stride = WORDS * (columns.length + 1);
    const plain = recordBuilder<Scanner['build']>(
      'scanner, row',
      columns.map(({ property, type }, at) => [property, `scanner.${type}(row + ${WORDS * (at + 1)})`]),
    );
    this.build = this.packedColumns ? (scanner, row) => scanner.packedRow(row) ?? plain(scanner, row) : plain;
  }

  /** Scans a batch of the rows that begin before the index `stop`, and returns the end of its output. */
  scan(window: ByteWindow, stop: number): number {
    this.window = window;
    this.page = '';
    const end = this.kernel.scan(window.at, stop, window.end);
    if (this.packedColumns) {
      const bytes = this.packedBytes.subarray(0, this.kernel.packedEnd.value);
      this.packed = (window.isUtf8 ? isUtf8(bytes) : isAscii(bytes)) ? bytes.toString('latin1') : undefined;
    }
    return (end - this.words.byteOffset) >> 2;
  }

  startOf(row: number): number {
    return this.words[row];
  }

  linesBefore(row: number): number {
    return this.words[row + 1];
  }

  // `build` calls these four, each named after a type of column.

  text(cell: number): string | null {
    const code = this.words[cell];
    if (code < 0) return code === ESCAPED ? unescaped(this.slice(cell), QUOTED, this.layout) : this.slice(cell);
    const text = this.texts[code];
    return text === undefined ? this.remember(code, cell) : text;
  }

  integer(cell: number): unknown {
    const value = this.numbers[cell >> 1];
    // Only `| 0` gives V8's small integer, which takes no allocation.
    return (value | 0) === value ? value | 0 : this.number(cell);
  }

  number(cell: number): unknown {
    const value = this.numbers[cell >> 1];
    return Number.isNaN(value) ? this.convert(cell) : value;
  }

  dateTime(cell: number): unknown {
    const seconds = this.numbers[cell >> 1];
    if ((seconds | 0) === seconds) return DateTime.fromSeconds(seconds | 0);
    return Number.isNaN(seconds) ? this.convert(cell) : DateTime.fromSeconds(seconds);
  }

  private packedRow(row: number): PackedRow | undefined {
    const { packed, packedColumns, words } = this;
    if (packed === undefined || words[row + 3] < 0) return undefined;
    return new PackedRow(packedColumns as string[], packed.slice(words[row + 2], words[row + 3]));
  }

  private convert(cell: number): unknown {
    if (this.words[cell + 2] === this.words[cell + 3]) return null;
    return convertText(this.slice(cell), this.layout.columns[(cell % this.stride) / WORDS - 1]);
  }

  private remember(code: number, cell: number): string {
    const text = interned(this.window.text(this.words[cell + 2], this.words[cell + 3]));
    if (!text.includes('\ufffd')) this.texts[code] = text; // each replaced byte is to be counted
    return text;
  }

  private slice(cell: number): string {
    const start = this.words[cell + 2];
    const end = this.words[cell + 3];
    if (end > this.pageStart + this.page.length || this.page === '') this.decodePage(cell);
    if (!this.pageIsAscii && !this.isAscii(start, end)) return this.window.text(start, end);
    return this.page.slice(start - this.pageStart, end - this.pageStart);
  }

  private decodePage(cell: number): void {
    this.pageStart = this.startOf(cell - (cell % this.stride));
    const end = Math.min(this.words[cell + 3] + PAGE_BYTES, this.kernel.stoppedAt.value);
    const bytes = this.buffer.subarray(this.pageStart, end);
    this.page = bytes.toString('latin1');
    this.pageIsAscii = isAscii(bytes);
  }

  private isAscii(start: number, end: number): boolean {
    for (let at = start; at < end; at++) if (this.buffer[at] >= 0x80) return false;
    return true;
  }
}
