import type { ByteSink } from './contract.js';

const CHUNK_SIZE = 256 * 1024;
/** A UTF-16 unit takes at most three bytes of UTF-8. */
const MOST_BYTES_PER_UNIT = 3;

/** Gathers text as UTF-8, and hands it on in large chunks. */
export class TextBuffer {
  private readonly bytes = Buffer.allocUnsafe(CHUNK_SIZE);
  private length = 0;

  constructor(private readonly sink: ByteSink) {}

  text(text: string): void {
    const most = text.length * MOST_BYTES_PER_UNIT;
    if (this.length + most > CHUNK_SIZE) this.flush();
    if (most > CHUNK_SIZE) this.sink(Buffer.from(text));
    else this.length += this.bytes.write(text, this.length);
  }

  line(text: string): void {
    this.text(text);
    this.byte(0x0a);
  }

  byte(byte: number): void {
    if (this.length === CHUNK_SIZE) this.flush();
    this.bytes[this.length++] = byte;
  }

  /**
   * Checks and copies in one pass, which for short text beats a regular expression and a call into Node.
   * Writes nothing, and returns false, unless all of `text` is ASCII that `special` does not mark.
   */
  plainText(text: string, special: Uint8Array): boolean {
    const { bytes, length } = this;
    const count = text.length;
    if (length + count > CHUNK_SIZE) return false;
    for (let index = 0; index < count; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f || special[code] !== 0) return false;
      bytes[length + index] = code;
    }
    this.length = length + count;
    return true;
  }

  flush(): void {
    if (this.length > 0) this.sink(this.bytes.subarray(0, this.length));
    this.length = 0;
  }
}
