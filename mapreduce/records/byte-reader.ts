/** The largest buffer that is worth decoding in one piece. */
const SLICEABLE = 256 * 1024;

// A cache of short non-ASCII strings, such as names, which tend to repeat. Each slot is: [length][bytes].
const SLOT = 32;
const SLOTS = 1024;
const slotBytes = new Uint8Array(SLOTS * SLOT);
const slotTexts: string[] = new Array(SLOTS).fill('');

/** A position in a buffer. */
export class ByteReader {
  position = 0;
  bytes: Buffer = Buffer.alloc(0);
  view: DataView = new DataView(new ArrayBuffer(0));
  private latin1: string | undefined;

  open(bytes: Buffer): this {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.latin1 = undefined;
    this.position = 0;
    return this;
  }

  /** A call into Node for each string is slow, so ASCII, or raw bytes, are sliced from one decoding of the whole buffer. */
  text(start: number, end: number, ascii: boolean): string {
    if (!ascii && end - start < SLOT) return cachedText(this.bytes, start, end);
    if (!ascii || this.bytes.length > SLICEABLE) return this.bytes.toString(ascii ? 'latin1' : 'utf8', start, end);
    this.latin1 ??= this.bytes.toString('latin1');
    return this.latin1.slice(start, end);
  }
}

function cachedText(bytes: Buffer, start: number, end: number): string {
  let hash = 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x9e3779b1);
  const slot = (hash >>> 16) % SLOTS;
  let changes = slotBytes[slot * SLOT] ^ (end - start);
  slotBytes[slot * SLOT] = end - start;
  for (let from = start, to = slot * SLOT + 1; from < end; from++, to++) {
    changes |= slotBytes[to] ^ bytes[from];
    slotBytes[to] = bytes[from];
  }
  if (changes !== 0) slotTexts[slot] = bytes.toString('utf8', start, end);
  return slotTexts[slot];
}
