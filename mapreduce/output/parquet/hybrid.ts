import type { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';

/** A multiple of 8, as only the last packed run may be padded. */
const RUN_LENGTH = 256;
const packed = new Uint8Array(4 * RUN_LENGTH);

/**
 * Appends numbers of at most 24 bits, in the layout that ../../input/parquet/hybrid.ts reads. Every cell passes through
 * here twice, and hyparquet's own encoder takes several times as long.
 */
export function writeHybrid(out: ByteWriter, values: Int32Array, width: number): void {
  for (let start = 0; start < values.length; ) {
    let end = start + 1;
    while (end < values.length && values[end] === values[start]) end++;
    if (end - start >= RUN_LENGTH || end === values.length) {
      out.appendVarInt((end - start) << 1);
      for (let bit = 0; bit < width; bit += 8) out.appendUint8((values[start] >>> bit) & 0xff);
    } else {
      end = Math.min(start + RUN_LENGTH, values.length);
      const octets = Math.ceil((end - start) / 8);
      pack(values, start, start + 8 * octets, width);
      out.appendVarInt((octets << 1) | 1);
      out.appendBytes(packed.subarray(0, octets * width));
    }
    start = end;
  }
}

function pack(values: Int32Array, start: number, end: number, width: number): void {
  let length = 0;
  let bits = 0;
  let bitCount = 0;
  for (let at = start; at < end; at++) {
    if (at < values.length) bits |= values[at] << bitCount;
    for (bitCount += width; bitCount >= 8; bitCount -= 8) {
      packed[length++] = bits;
      bits >>>= 8;
    }
  }
}
