import { isAscii } from 'node:buffer';
import { FULL_PACKET } from '../../../dfs/blocks/packets.js';
import type { OpenFile } from '../../../dfs/file-system.js';
import type { Storage } from '../common/layout.js';
import { MAX_RECORD_BYTES } from '../common/limits.js';
import { BadRecord, quote } from '../common/problems.js';
import { decompress } from '../compression/codecs.js';
import { afterLineEnd, lineEnd } from './ascii.js';
import { detectEncoding } from './detect-encoding.js';
import { type Decode, decoderFor, decodeUtf8, needsRecoding, recoded, UTF8 } from './encodings.js';
import { type Chunks, storedBytes } from './source.js';

/** Small enough to stay in the processor's cache, and for its text to be a cheap, short-lived string. */
const STEP = 64 << 10;
const WINDOW_BYTES = 4 * STEP;
/** A buffer that a kernel shares is [WINDOW_BYTES][room for a packet], so that the file is read straight into it. */
export const SHARED_BYTES = WINDOW_BYTES + FULL_PACKET;

/** A file that is decompressed or recoded is read from its top, and offsets count the bytes that come out. */
export function isSplittable({ codec, encoding }: Storage): boolean {
  return !codec && !needsRecoding(encoding);
}

/**
 * A view that slides over a file. A reader takes whole records from `bytes`, moving `at` towards `end`, and calls
 * `slide` when what is left is only part of one.
 */
export class ByteWindow {
  bytes: Buffer;
  at = 0;
  end = 0;
  /** The offset in the file of `bytes[0]`. */
  offset: number;
  /** True once the file has nothing after `end`. */
  atEnd = false;
  /** How many of the file's own bytes have been fetched. */
  fetched = 0;
  /** Called when `text` replaces bytes that are invalid in an encoding that the user named. */
  onReplaced?: () => void;

  private readonly buffer: Buffer;
  /** The window may grow to this size with bytes that have already been fetched. */
  private readonly reach: number;
  private readonly chunks: AsyncIterator<Uint8Array>;
  private chunk: Uint8Array = new Uint8Array(0);
  private encoding: string | undefined;
  private decode: Decode | undefined;

  /** The window lies in `buffer`, except while a record is too long for that. One that is given has `SHARED_BYTES`. */
  constructor(
    private readonly file: OpenFile,
    private readonly storage: Storage,
    range: { start: number; end: number },
    buffer?: Buffer,
  ) {
    const room = isSplittable(storage) ? buffer?.subarray(WINDOW_BYTES) : undefined;
    let chunks = this.counted(storedBytes(file, range.start, range.end, room));
    if (storage.codec) chunks = decompress(storage.codec, chunks);
    if (needsRecoding(storage.encoding)) chunks = recoded(chunks, storage.encoding);
    this.chunks = chunks[Symbol.asyncIterator]();
    this.encoding = storage.encoding;
    this.buffer = buffer ?? Buffer.allocUnsafe(WINDOW_BYTES);
    this.reach = buffer ? WINDOW_BYTES : 0;
    this.bytes = this.buffer;
    this.offset = range.start;
  }

  /** The offset in the file of the next byte to be read. */
  get position(): number {
    return this.offset + this.at;
  }

  /** True if the unread bytes, which hold no whole record, are more than a record may have. */
  get recordTooLong(): boolean {
    return this.end - this.at > MAX_RECORD_BYTES;
  }

  /** A code page that was guessed only after the inspection, as the file begins in ASCII. */
  get lateGuess(): string | undefined {
    return this.storage.encoding === undefined && this.encoding !== UTF8 ? this.encoding : undefined;
  }

  get isUtf8(): boolean {
    return this.decode === decodeUtf8;
  }

  get unread(): Buffer {
    return this.bytes.subarray(this.at, this.end);
  }

  /** Drops what has been read and adds more. */
  async slide(): Promise<void> {
    const kept = this.end - this.at;
    // The start of a long record might not fit in front of a chunk.
    const isShort = kept < STEP;
    if (isShort && this.chunk.length === 0 && !this.atEnd) {
      // The next chunk may be read into the place where these bytes lie.
      this.moveTo(this.buffer, 0);
      await this.fetch();
    }
    if (isShort && this.chunk.length >= STEP && this.chunk.buffer === this.buffer.buffer) this.takeChunkInPlace();
    else await this.copyChunks();
    if (!this.decode && !isAscii(this.bytes.subarray(this.at + kept, this.end))) await this.chooseDecoder();
  }

  async skipTo(position: number): Promise<void> {
    while (this.offset + this.end < position && !this.atEnd) {
      this.at = this.end;
      await this.slide();
    }
    this.at = Math.min(position - this.offset, this.end);
  }

  /** Moves to the start of the next line, however far that is. */
  async skipLine(): Promise<void> {
    for (;;) {
      this.at = lineEnd(this.bytes, this.at, this.end);
      const next = afterLineEnd(this.bytes, this.at, this.end, this.atEnd);
      if (next >= 0) return this.skipTo(this.offset + next);
      await this.slide();
    }
  }

  /** Nothing, if the bytes are not valid in the file's encoding. */
  tryText(start: number, end: number): string | undefined {
    return this.decode ? this.decode(this.bytes, start, end) : this.bytes.toString('latin1', start, end);
  }

  text(start: number, end: number): string {
    const text = this.tryText(start, end);
    if (text !== undefined) return text;
    if (this.storage.named && this.decode) {
      this.onReplaced?.();
      return this.decode(this.bytes, start, end, true) as string;
    }
    const shown = quote(this.bytes.toString('utf8', start, Math.min(end, start + 400)));
    throw new BadRecord(
      `${shown} is not valid ${this.encoding}. To have such bytes replaced, or to name another encoding, set -D read.encoding=NAME`,
    );
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  /** Puts the unread bytes just before a chunk that was read into the buffer. */
  private takeChunkInPlace(): void {
    const { buffer, chunk } = this;
    this.moveTo(buffer, chunk.byteOffset - buffer.byteOffset - (this.end - this.at));
    this.end += chunk.length;
    this.chunk = chunk.subarray(chunk.length);
    this.atEnd = this.offset + this.end >= this.file.status.size;
  }

  /** A long record doubles the window, so it is not scanned too often. */
  private async copyChunks(): Promise<void> {
    const kept = this.end - this.at;
    const size = Math.max(kept + STEP, Math.min(2 * kept, MAX_RECORD_BYTES + STEP));
    const isLargeEnough = this.bytes !== this.buffer && size <= this.bytes.length;
    this.moveTo(size <= WINDOW_BYTES ? this.buffer : isLargeEnough ? this.bytes : Buffer.allocUnsafe(size), 0);
    while (this.end < size && !this.atEnd) {
      if (this.chunk.length === 0) await this.fetch();
      const piece = this.chunk.subarray(0, Math.max(size, this.reach) - this.end);
      this.bytes.set(piece, this.end);
      this.end += piece.length;
      this.chunk = this.chunk.subarray(piece.length);
    }
  }

  private moveTo(bytes: Buffer, at: number): void {
    this.end = at + this.bytes.copy(bytes, at, this.at, this.end);
    this.offset += this.at - at;
    this.bytes = bytes;
    this.at = at;
  }

  private async fetch(): Promise<void> {
    const { done, value } = await this.chunks.next();
    if (done) this.atEnd = true;
    else this.chunk = value;
  }

  private async *counted(chunks: Chunks): Chunks {
    for await (const chunk of chunks) {
      this.fetched += chunk.length;
      yield chunk;
    }
  }

  private async chooseDecoder(): Promise<void> {
    this.encoding ??= await detectEncoding(this.file, this.storage.codec);
    const isUtf8 = this.encoding === UTF8 || needsRecoding(this.storage.encoding);
    this.decode = isUtf8 ? decodeUtf8 : await decoderFor(this.encoding);
  }
}
