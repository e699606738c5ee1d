// Records travel in frames: buffers of whole records, each of them
//
//   [key length: u32][value length: u32][key][value]
//
// in little-endian. Between steps the key is empty. An empty value stands for the key itself, which is what a sort of
// lines emits. In a join or a union, the value is followed by a byte that tells which of the step's feeds it came from.
// One record may hold several values of its key, which a cursor gives as so many records:
//
//   [GROUP]([length: u8][value])…
import { KiB } from '../../dfs/common/sizes.js';
import type { Key } from '../api/keys.js';
import { ByteReader } from './byte-reader.js';
import type { ByteWriter } from './byte-writer.js';
import { readAsciiKey, readKey } from './keys.js';
import { GROUP, readValue } from './values.js';

export const RECORD_HEADER = 8;
export const MAX_GROUPED_VALUE = 255;

/** A frame ends with the record that takes it past this size. */
export const FRAME_SIZE = 64 * KiB;

/** A frame is never empty, and is valid only until the next is asked for. */
export type Frames = Iterable<Buffer>;

/** Leaves room for a header, and gives the record's start. */
export function beginRecord(out: ByteWriter): number {
  out.reserve(RECORD_HEADER);
  out.position += RECORD_HEADER;
  return out.position - RECORD_HEADER;
}

export function endRecord(out: ByteWriter, start: number, keyEnd: number): void {
  out.view.setUint32(start, keyEnd - start - RECORD_HEADER, true);
  out.view.setUint32(start + 4, out.position - keyEnd, true);
}

/** Copies about a frame's worth of [length][value] from `source`, as one record's value. Gives how many. */
export function writeGroup(out: ByteWriter, source: ByteReader, end: number): number {
  const { bytes, position: start } = source;
  const limit = Math.min(end, start + FRAME_SIZE / 2);
  let count = 0;
  let at = start;
  for (; at < limit; count++) at += 1 + bytes[at];
  source.position = at;
  if (count > 1) out.byte(GROUP);
  out.copy(source.view, count > 1 ? start : start + 1, at);
  return count;
}

/** Walks records, and decodes only what is asked for. */
export class RecordCursor {
  readonly input = new ByteReader();
  /** Records passed so far. */
  count = 0;
  /** While `forEachGroup` is in a group: the `count` at its first record. Else 0. */
  groupStart = 0;
  hasEnded = false;
  keyStart = 0;
  keyEnd = 0;
  /** Of the current value. */
  end = 0;
  /** True if the key is known to be that of the record before. */
  repeatsKey = false;
  private valueStart = 0;
  private recordEnd = 0;
  private bytesBeforeFrame = 0;
  private readonly frames: Iterator<Buffer>;

  /** `progress[0]` goes up with each record, so that the task does not time out. */
  constructor(
    frames: Frames,
    private readonly progress: Float64Array = new Float64Array(1),
  ) {
    this.frames = frames[Symbol.iterator]();
  }

  get bytesPassed(): number {
    return this.bytesBeforeFrame + this.end;
  }

  get endsFrame(): boolean {
    return this.recordEnd === this.input.bytes.length;
  }

  next(): boolean {
    this.repeatsKey = this.end < this.recordEnd;
    if (this.repeatsKey) this.enterValue(this.end);
    else if (!this.nextRecord()) return false;
    this.count++;
    this.progress[0]++;
    return true;
  }

  /** Leaves `input.position` where the key ends and any secondary sort key begins. */
  key(): Key {
    this.input.position = this.keyStart;
    return readKey(this.input);
  }

  value(): unknown {
    if (this.valueStart === this.end) return readAsciiKey(this.input, this.keyStart, this.keyEnd);
    this.input.position = this.valueStart;
    return readValue(this.input);
  }

  /** Only in a result that is printed: the formatted lines, if `Spool.writeLines` wrote this entry. */
  lines(): Buffer | undefined {
    return this.keyStart < this.keyEnd ? this.input.bytes.subarray(this.keyStart, this.keyEnd) : undefined;
  }

  /** Only in a join or a union. */
  feed(): number {
    return this.input.bytes[this.end - 1];
  }

  private nextRecord(): boolean {
    if (this.end === this.input.bytes.length && !this.nextFrame()) return false;
    const { view, bytes } = this.input;
    this.keyStart = this.end + RECORD_HEADER;
    this.valueStart = this.keyEnd = this.keyStart + view.getInt32(this.end, true);
    this.recordEnd = this.end = this.keyEnd + view.getInt32(this.end + 4, true);
    if (this.keyEnd < this.end && bytes[this.keyEnd] === GROUP) this.enterValue(this.keyEnd + 1);
    return true;
  }

  private enterValue(at: number): void {
    this.valueStart = at + 1;
    this.end = this.valueStart + this.input.bytes[at];
  }

  private nextFrame(): boolean {
    const { done, value } = this.frames.next();
    this.hasEnded = done === true;
    if (done) return false;
    this.bytesBeforeFrame += this.end;
    this.input.open(value);
    this.end = this.recordEnd = 0;
    return true;
  }
}

export function* valuesOf(frames: Frames, progress?: Float64Array): Generator<unknown> {
  for (const cursor = new RecordCursor(frames, progress); cursor.next(); ) yield cursor.value();
}
