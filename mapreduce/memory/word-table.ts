// `forEachWord` makes each distinct word's string once, and gives it an id. A mapper mostly emits the very word that it
// was given, and then a key table finds that key by its id, with no need to encode and hash it.
import { currentLine, type Page } from '../records/current-line.js';
import wasm from './kernels/words.wasm.js';

type Kernel = Record<'MAX_TEXT' | 'TEXT' | 'EDGES' | 'IDS', { value: number }> & {
  split(length: number, limit: number): number;
};

const MEMORY = { initial: 102, maximum: 102 };
const MAX_IDS = 1 << 18;
const MEMORY_PER_WORD = 2048;
/** A small input is done before the kernel could be loaded. */
const TEXTS_BEFORE_START = 1024;
/** A call of the kernel costs more than the plain loop takes for a shorter text. So lines are split many at a time. */
const MIN_TEXT = 64;
const BATCH = 4096;
/** Where few words repeat, the table is given up once it has missed this many more than it has found. */
const MAX_EXCESS_MISSES = 1 << 20;

class WordTable {
  /** By id. The id 0 stands for none. */
  readonly words: string[] = [''];
  /** The id of the word that is being visited, or of an earlier one. */
  current = 0;

  private page: Page | undefined;
  /** The stretch of the page that the kernel has split, and the first of its `count` words that was not visited. */
  private from = 0;
  private to = 0;
  private next = 0;
  private count = 0;
  private limit = 0;
  private kernel: Kernel | undefined;
  private text: Buffer = Buffer.alloc(0);
  private edges: Int32Array = new Int32Array(0);
  private ids: Int32Array = new Int32Array(0);
  private textsSeen = 0;
  private excessMisses = 0;
  private isBusy = false;

  /** Words get no ids until a key table can use them. */
  allow(memory: number): void {
    this.limit = Math.max(this.limit, Math.min(MAX_IDS, Math.floor(memory / MEMORY_PER_WORD)));
  }

  /** False if the text is left to the plain loop, as when `visit` itself asks for words. */
  forEachWord(text: string, visit: (word: string) => void): boolean {
    if (this.isBusy || this.excessMisses > MAX_EXCESS_MISSES || !(this.kernel ?? this.start())) return false;
    if (!(text.length > 0 && 2 * text.length <= this.text.length)) return false;
    let offset = 0;
    if (Object.is(text, currentLine.text)) offset = this.findLine();
    else if (text.length >= MIN_TEXT) this.split(text);
    else return false;

    const { words, ids, edges, count } = this;
    const end = offset + text.length;
    this.isBusy = true;
    try {
      for (let word = this.next; word < count && edges[2 * word] < end; word++) {
        const id = ids[word];
        this.current = id;
        this.excessMisses += id === 0 ? 1 : -1;
        visit(id === 0 ? text.slice(edges[2 * word] - offset, edges[2 * word + 1] - offset) : words[id]);
        this.next = word + 1;
      }
    } finally {
      this.isBusy = false;
      this.excessMisses = Math.max(0, this.excessMisses);
    }
    return true;
  }

  /** Moves `next` to the line's first word. Gives where the line begins in the kernel's text. */
  private findLine(): number {
    const { edges } = this;
    const { page, start: lineStart, text } = currentLine;
    const lineEnd = lineStart + text.length;
    if (page !== this.page || lineEnd > this.to) {
      const to = Math.max(lineEnd, page.text.lastIndexOf('\n', lineStart + BATCH));
      this.split(page.text.slice(lineStart, to));
      this.page = page;
      this.from = lineStart;
      this.to = to;
    }
    const offset = lineStart - this.from;
    while (this.next > 0 && edges[2 * this.next - 2] >= offset) this.next--;
    while (this.next < this.count && edges[2 * this.next] < offset) this.next++;
    return offset;
  }

  private split(text: string): void {
    const { words, ids, edges } = this;
    this.text.write(text, 'utf16le');
    this.count = (this.kernel as Kernel).split(text.length, this.limit);
    this.next = this.to = 0;
    // This loop also brings the known words into the cache, with misses that overlap.
    for (let word = 0; word < this.count; word++) {
      // A slice of the text would keep all of it in memory.
      if (words[ids[word]] === undefined)
        words.push(this.text.toString('utf16le', 2 * edges[2 * word], 2 * edges[2 * word + 1]));
    }
  }

  private start(): Kernel | undefined {
    if (this.limit === 0 || ++this.textsSeen < TEXTS_BEFORE_START) return undefined;
    const memory = new WebAssembly.Memory(MEMORY);
    const kernel = new WebAssembly.Instance(new WebAssembly.Module(wasm), { env: { memory } })
      .exports as unknown as Kernel;
    this.text = Buffer.from(memory.buffer, kernel.TEXT.value, 2 * kernel.MAX_TEXT.value);
    this.edges = new Int32Array(memory.buffer, kernel.EDGES.value);
    this.ids = new Int32Array(memory.buffer, kernel.IDS.value);
    this.kernel = kernel;
    return kernel;
  }
}

export const wordTable = new WordTable();
