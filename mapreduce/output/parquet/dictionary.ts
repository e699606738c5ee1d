import { interned } from '../../common/text.js';

const FNV_PRIME = 0x01000193;
const FEW_TEXTS = 1024;
const SHORT_TEXT = 64;

/**
 * Numbers the distinct values of a column, and keeps them back to back in Parquet's plain encoding, which makes them
 * a dictionary page as they lie.
 *   text, bytes: [length: u32][bytes], or the bytes alone where all have one length
 *   numbers:     4 or 8 bytes, little-endian
 */
export class Dictionary {
  count = 0;
  /** Of all entries, in bytes. A new value is first written past it, and stays only if no entry equals it. */
  size = 0;
  private bytes = Buffer.alloc(256);
  private view = new DataView(this.bytes.buffer);
  /** A hash table with linear probing, four numbers to a slot: [end of the entry, or 0][start][hash][index]. */
  private slots = new Int32Array(4 * 16);
  /** While there are only a few, a `Map` finds a text sooner than it can be encoded. */
  private readonly fewTexts = new Map<string, number>();

  get page(): Buffer {
    return this.bytes.subarray(0, this.size);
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

  addDouble(value: number): number {
    this.reserve(8);
    this.view.setFloat64(this.size, value, true);
    return this.indexOfLastNumber();
  }

  addInteger(value: number | bigint): number {
    this.reserve(8);
    if (typeof value === 'bigint') {
      this.view.setBigInt64(this.size, value, true);
    } else {
      this.view.setInt32(this.size, value | 0, true);
      this.view.setInt32(this.size + 4, Math.floor(value / 2 ** 32), true);
    }
    return this.indexOfLastNumber();
  }

  addInt32(value: number): number {
    this.reserve(4);
    this.view.setInt32(this.size, value, true);
    return this.indexOfLast(4, value | 0);
  }

  addFloat(value: number): number {
    this.reserve(4);
    this.view.setFloat32(this.size, value, true);
    return this.addInt32(this.view.getInt32(this.size, true));
  }

  addBytes(value: Uint8Array, withLength: boolean): number {
    const start = withLength ? 4 : 0;
    this.reserve(4 + value.length);
    this.view.setUint32(this.size, value.length, true);
    this.bytes.set(value, this.size + start);
    return this.indexOfLast(
      start + value.length,
      value.reduce((hash, byte) => Math.imul(hash ^ byte, FNV_PRIME), 0),
    );
  }

  clear(): void {
    this.count = 0;
    this.size = 0;
    this.slots.fill(0);
    this.fewTexts.clear();
  }

  private encodeText(text: string): number {
    const count = text.length;
    this.reserve(4 + count);
    const { bytes } = this;
    const start = this.size + 4;
    let hash = count;
    let highBits = 0;
    for (let index = 0; index < count; index++) {
      const code = text.charCodeAt(index);
      bytes[start + index] = code;
      hash = Math.imul(hash ^ code, FNV_PRIME);
      highBits |= code;
    }
    const length = highBits < 0x80 ? count : this.writeUtf8(text, start);
    this.view.setUint32(this.size, length, true);
    return this.indexOfLast(4 + length, hash);
  }

  private writeUtf8(text: string, start: number): number {
    this.reserve(4 + Buffer.byteLength(text));
    return this.bytes.write(text, start);
  }

  private indexOfLastNumber(): number {
    const { view, size } = this;
    return this.indexOfLast(8, Math.imul(view.getInt32(size, true), FNV_PRIME) ^ view.getInt32(size + 4, true));
  }

  private indexOfLast(length: number, hash: number): number {
    const { slots, size } = this;
    let slot = firstSlot(slots, hash);
    for (; slots[slot] !== 0; slot = (slot + 4) & (slots.length - 1)) {
      const start = slots[slot + 1];
      if (slots[slot + 2] === hash && slots[slot] - start === length && this.equalsLast(start, length)) {
        return slots[slot + 3];
      }
    }
    this.size += length;
    slots[slot] = this.size;
    slots[slot + 1] = size;
    slots[slot + 2] = hash;
    slots[slot + 3] = this.count++;
    if (this.count * 8 > slots.length) this.growSlots();
    return this.count - 1;
  }

  /** A word at a time. A last, overlapping word covers the tail. */
  private equalsLast(start: number, length: number): boolean {
    const { view, size } = this;
    const last = length - 4;
    if (last < 0) return this.bytes.compare(this.bytes, size, size + length, start, start + length) === 0;
    for (let offset = 0; offset < last; offset += 4) {
      if (view.getInt32(start + offset, true) !== view.getInt32(size + offset, true)) return false;
    }
    return view.getInt32(start + last, true) === view.getInt32(size + last, true);
  }

  private reserve(length: number): void {
    if (this.size + length <= this.bytes.length) return;
    const bytes = Buffer.alloc(2 * this.size + length);
    bytes.set(this.page);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  private growSlots(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 4) {
      if (old[from] === 0) continue;
      let to = firstSlot(slots, old[from + 2]);
      while (slots[to] !== 0) to = (to + 4) & (slots.length - 1);
      for (let field = 0; field < 4; field++) slots[to + field] = old[from + field];
    }
    this.slots = slots;
  }
}

/** Fibonacci hashing: the top bits of the product depend on all bits of the hash. */
function firstSlot(slots: Int32Array, hash: number): number {
  return (Math.imul(hash, 0x9e3779b1) >>> (Math.clz32(slots.length) + 1)) & ~3;
}
