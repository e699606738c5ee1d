/** The largest buffer that is worth decoding in one piece. */
const SLICEABLE = 256 * 1024;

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

  /** A call into Node for each string is dear, so ASCII is sliced from one decoding of the whole buffer. */
  text(start: number, end: number, ascii: boolean): string {
    if (!ascii || this.bytes.length > SLICEABLE) return this.bytes.toString('utf8', start, end);
    this.latin1 ??= this.bytes.toString('latin1');
    return this.latin1.slice(start, end);
  }
}
