import { ByteWriter } from './byte-writer.js';
import { beginRecord, endRecord, FRAME_SIZE } from './frames.js';
import type { RecordFileWriter } from './record-file.js';
import { ShapeTable } from './shapes.js';
import { writeValue } from './values.js';

/** Writes records without keys to a file, in order. */
export class Spool {
  readonly shapes = new ShapeTable();
  private readonly out = new ByteWriter();
  /** The end of the last whole record. One that could not be encoded is overwritten. */
  private filled = 0;

  constructor(readonly file: RecordFileWriter) {
    file.beginRun(0);
  }

  write(record: unknown): void {
    const { out } = this;
    out.position = this.filled;
    const start = beginRecord(out);
    const keyEnd = out.position;
    writeValue(out, record, this.shapes);
    this.complete(start, keyEnd);
  }

  /** Stores records that are text already, as a key with no value. */
  writeLines(lines: Uint8Array): void {
    const { out } = this;
    out.position = this.filled;
    const start = beginRecord(out);
    out.append(lines);
    this.complete(start, out.position);
  }

  end(): void {
    if (this.filled > 0) this.flush();
    this.file.finish(this.shapes.shapes);
  }

  private complete(start: number, keyEnd: number): void {
    endRecord(this.out, start, keyEnd);
    this.filled = this.out.position;
    if (this.filled >= FRAME_SIZE) this.flush();
  }

  private flush(): void {
    this.file.addFrame(this.out.bytes.subarray(0, this.filled));
    this.filled = 0;
  }
}
