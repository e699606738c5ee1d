import { interned } from '../../common/text.js';
import { ByteWriter } from '../../records/byte-writer.js';
import { sameBytes } from '../../records/keys.js';

const FEW_TEXTS = 1024;
const SHORT_TEXT = 64;
/** A value is hashed a word at a time, so its buffer needs this many bytes after it. */
export const SLACK = 4;

/** The value that is being added, as bytes. */
const scratch = new ByteWriter();

/**
 * Numbers the distinct values of a column, and keeps them back to back in Parquet's plain encoding, which makes them
 * a dictionary page as they lie.
 *   text, bytes: [length: u32][bytes], or the bytes alone where all have one length
 *   numbers:     4 or 8 bytes, little-endian
 */
export class Dictionary {
  count = 0;
  private readonly entries = new ByteWriter(new ArrayBuffer(256));
  /** A hash table with linear probing, four numbers to a slot: [index + 1, or 0][hash][start of the bytes][length]. */
  private slots = new Int32Array(4 * 16);
  /** While there are only a few, a `Map` finds a text sooner than it can be encoded. */
  private readonly fewTexts = new Map<string, number>();

  /** Of all entries, in bytes. */
  get size(): number {
    return this.entries.position;
  }

  get page(): Buffer {
    return this.entries.bytes.subarray(0, this.size);
  }

  addText(text: string): number {
    if (this.count > FEW_TEXTS) return this.encodeText(text);
    let index = this.fewTexts.get(text);
    if (index === undefined) {
      index = this.encodeText(text);
      if (text.length <= SHORT_TEXT) this.fewTexts.set(interned(text), index);
    }
    return index;
  }

  addDouble(number: number): number {
    scratch.view.setFloat64(0, number, true);
    return this.add(scratch.view, 0, 8, false);
  }

  addInteger(number: number | bigint): number {
    if (typeof number === 'bigint') {
      scratch.view.setBigInt64(0, number, true);
    } else {
      scratch.view.setInt32(0, number | 0, true);
      scratch.view.setInt32(4, Math.floor(number / 2 ** 32), true);
    }
    return this.add(scratch.view, 0, 8, false);
  }

  addInt32(number: number): number {
    scratch.view.setInt32(0, number, true);
    return this.add(scratch.view, 0, 4, false);
  }

  addFloat(number: number): number {
    scratch.view.setFloat32(0, number, true);
    return this.add(scratch.view, 0, 4, false);
  }

  addBytes(bytes: Uint8Array, withLength: boolean): number {
    scratch.position = 0;
    scratch.append(bytes);
    scratch.reserve(SLACK);
    return this.add(scratch.view, 0, bytes.length, withLength);
  }

  /** The index of the entry with these bytes, which is made if there is none. */
  add(source: DataView, start: number, length: number, withLength: boolean): number {
    const { slots, entries } = this;
    const hash = hashOf(source, start, length);
    let slot = firstSlot(slots, hash);
    for (; slots[slot] !== 0; slot = (slot + 4) & (slots.length - 1)) {
      const isAlike = slots[slot + 1] === hash && slots[slot + 3] === length;
      if (isAlike && sameBytes(source, start, entries.view, slots[slot + 2], length)) return slots[slot] - 1;
    }
    entries.reserve(4 + length);
    if (withLength) {
      entries.view.setUint32(entries.position, length, true);
      entries.position += 4;
    }
    slots[slot] = ++this.count;
    slots[slot + 1] = hash;
    slots[slot + 2] = entries.position;
    slots[slot + 3] = length;
    entries.copy(source, start, start + length);
    if (this.count * 8 > slots.length) this.growSlots();
    return this.count - 1;
  }

  clear(): void {
    this.count = 0;
    this.entries.position = 0;
    this.slots.fill(0);
    this.fewTexts.clear();
  }

  private encodeText(text: string): number {
    scratch.position = 0;
    scratch.text(text);
    scratch.reserve(SLACK);
    return this.add(scratch.view, 0, scratch.position, true);
  }

  private growSlots(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 4) {
      if (old[from] === 0) continue;
      let to = firstSlot(slots, old[from + 1]);
      while (slots[to] !== 0) to = (to + 4) & (slots.length - 1);
      for (let field = 0; field < 4; field++) slots[to + field] = old[from + field];
    }
    this.slots = slots;
  }
}

const GOLDEN_RATIO = 0x9e3779b1;

function hashOf(source: DataView, start: number, length: number): number {
  let hash = length;
  for (let at = 0; at < length; at += 4)
    hash = Math.imul(hash ^ (hash >>> 15) ^ wordAt(source, start + at, length - at), GOLDEN_RATIO);
  return hash;
}

/** Four bytes, of which at most `left` count. */
function wordAt(source: DataView, at: number, left: number): number {
  return source.getInt32(at, true) << (8 * Math.max(0, 4 - left));
}

/** Fibonacci hashing: the top bits of the product depend on all bits of the hash. */
function firstSlot(slots: Int32Array, hash: number): number {
  return (Math.imul(hash ^ (hash >>> 15), GOLDEN_RATIO) >>> (Math.clz32(slots.length) + 1)) & ~3;
}
