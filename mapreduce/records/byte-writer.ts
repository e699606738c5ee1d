import { JobError } from '../common/job-error.js';
import { currentLine } from './current-line.js';

/** Below this many characters a loop is faster than a call into Node. */
const SHORT_TEXT = 32;
/** Up to this length, a loop that copies a line's bytes is faster too. */
const LONG_LINE = 256;

/** A buffer that is filled from the front. Call `reserve` before writing to `bytes` or `view`. */
export class ByteWriter {
  position = 0;
  bytes: Buffer;
  view: DataView;

  /** A `fixed` buffer is one that a kernel shares, so it cannot be swapped for a larger one. */
  constructor(
    buffer: ArrayBuffer = new ArrayBuffer(1024),
    private readonly fixed = false,
  ) {
    this.bytes = Buffer.from(buffer);
    this.view = new DataView(buffer);
  }

  reserve(length: number): void {
    if (this.position + length > this.bytes.length) this.grow(this.position + length);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.position++] = value;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.position);
    this.position += bytes.length;
  }

  /** Writes UTF-8, and leaves at least one byte reserved after it. */
  text(text: string): void {
    this.reserve(text.length * 3 + 1);
    if (text.length <= SHORT_TEXT && this.shortText(text)) return;
    const { page, start } = currentLine;
    if (page.bytes && text.length <= LONG_LINE && Object.is(text, currentLine.text))
      this.copy(page.bytes, start, start + text.length);
    else this.position += this.bytes.write(text, this.position);
  }

  /** Writes a byte for each character. */
  latin1(text: string): void {
    this.reserve(text.length);
    if (text.length > SHORT_TEXT) this.bytes.write(text, this.position, 'latin1');
    else for (let at = 0; at < text.length; at++) this.bytes[this.position + at] = text.charCodeAt(at);
    this.position += text.length;
  }

  copy(source: DataView, start: number, end: number): void {
    this.reserve(end - start);
    const { view } = this;
    let to = this.position;
    let from = start;
    for (; from + 4 <= end; from += 4, to += 4) view.setInt32(to, source.getInt32(from, true), true);
    for (; from < end; from++, to++) view.setUint8(to, source.getUint8(from));
    this.position = to;
  }

  /** False if the text has a character from U+D800 up, which Node must encode. */
  private shortText(text: string): boolean {
    const { bytes } = this;
    let at = this.position;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code < 0x80) {
        bytes[at++] = code;
        continue;
      }
      if (code >= 0xd800) return false;
      if (code < 0x800) {
        bytes[at++] = 0xc0 | (code >> 6);
      } else {
        bytes[at++] = 0xe0 | (code >> 12);
        bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
      }
      bytes[at++] = 0x80 | (code & 0x3f);
    }
    this.position = at;
    return true;
  }

  private grow(length: number): void {
    if (this.fixed) {
      throw new JobError('OUT_OF_MEMORY', 'One key and value are too large to shuffle. Emit them in smaller pieces.');
    }
    const bytes = Buffer.from(new ArrayBuffer(Math.max(length, this.bytes.length * 2)));
    bytes.set(this.bytes.subarray(0, this.position));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}
