import { CELL_END } from '../api/packed-row.js';
import { cellText } from '../records/cell-text.js';
import kernelBytes from './quote-cells.wasm.js';
import { joinCells, QUOTED_IN_CSV, QUOTED_IN_TSV } from './quoting.js';
import { MAX_BYTES_PER_UNIT, type TextBuffer } from './text-buffer.js';

type QuoteCells = (start: number, end: number, to: number, rows: number, columns: number, separator: number) => number;

const BATCH_CELLS = 1024;
const BATCH_CHARACTERS = 32 * 1024;

// The kernel's memory: [its own 64 KiB][cells][lines]. Lines take at most three times the bytes of their cells.
const CELLS_START = 64 * 1024;
const CELLS_SIZE = 256 * 1024;
const LINES_START = CELLS_START + CELLS_SIZE;
const MEMORY_PAGES = 20;

let kernel: { memory: Buffer; quoteCells: QuoteCells } | undefined;

/**
 * Writes rows of CSV or TSV a batch at a time. Looking at the characters of a string is slow in JavaScript, most of all
 * if it is a slice of another, so V8 joins the cells as they are, and a SIMD kernel finds those that need quotes.
 */
export class RowBatch {
  /** Reused, so only the first `count` are current. */
  private readonly cells: string[] = [];
  private count = 0;
  private columns = 0;
  private characters = 0;
  /** True while each of `cells` is a whole packed row. */
  private isPacked = false;

  constructor(
    private readonly separator: ',' | '\t',
    private readonly out: TextBuffer,
  ) {}

  add(values: unknown[]): void {
    this.expect(values.length, false);
    const { cells } = this;
    let { count, characters } = this;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      const text = typeof value === 'string' ? value : cellText(value);
      cells[count++] = text;
      characters += text.length;
    }
    this.count = count;
    this.characters = characters;
    if (count >= BATCH_CELLS || characters > BATCH_CHARACTERS) this.flush();
  }

  /** Takes the content of a `PackedRow`, which is just what the kernel reads. False if it is too long for that. */
  addPacked(content: string, columns: number): boolean {
    if (content.length > BATCH_CHARACTERS) return false;
    this.expect(columns, true);
    this.cells[this.count++] = content;
    this.characters += content.length;
    if (this.count >= BATCH_CELLS || this.characters > BATCH_CHARACTERS) this.flush();
    return true;
  }

  flush(): void {
    const { cells, count, columns, separator } = this;
    if (count === 0) return;
    cells.length = count;
    const lines = (this.characters + count) * MAX_BYTES_PER_UNIT < CELLS_SIZE ? this.quoteAll() : undefined;
    if (lines) {
      this.out.bytes(lines);
    } else {
      const quoted = separator === ',' ? QUOTED_IN_CSV : QUOTED_IN_TSV;
      for (let at = 0; at < count; at += columns)
        this.out.line(joinCells(cells.slice(at, at + columns), separator, quoted));
    }
    this.count = 0;
    this.characters = 0;
  }

  private expect(columns: number, isPacked: boolean): void {
    if (columns !== this.columns || isPacked !== this.isPacked) this.flush();
    this.columns = columns;
    this.isPacked = isPacked;
  }

  private quoteAll(): Uint8Array | undefined {
    kernel ??= loadKernel();
    const { memory, quoteCells } = kernel;
    let end = CELLS_START + memory.write(this.cells.join(CELL_END), CELLS_START, this.isPacked ? 'latin1' : 'utf8');
    memory[end++] = CELL_END.charCodeAt(0);
    const rows = this.isPacked ? this.count : this.count / this.columns;
    const linesEnd = quoteCells(CELLS_START, end, LINES_START, rows, this.columns, this.separator.charCodeAt(0));
    return linesEnd === 0 ? undefined : memory.subarray(LINES_START, linesEnd);
  }
}

function loadKernel(): NonNullable<typeof kernel> {
  const memory = new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: MEMORY_PAGES });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(kernelBytes), { env: { memory } });
  return { memory: Buffer.from(memory.buffer), quoteCells: exports.quoteCells as QuoteCells };
}
