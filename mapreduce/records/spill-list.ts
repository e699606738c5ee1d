import { rmSync } from 'node:fs';
import { PackedRow } from '../api/packed-row.js';
import { valuesOf } from './frames.js';
import { framesOf, type RecordFileWriter } from './record-file.js';
import { Spool } from './spool.js';

/** A list may use this share of a task's memory. */
const MEMORY_SHARE = 1 / 16;
const HEAP_PER_VALUE = 24;

interface Owner {
  memory: number;
  temporaryFile(): RecordFileWriter;
  count(counter: string, by: number): void;
}

/** A list that can be walked many times. The values that do not fit in memory are spilled to a temporary file. */
export class SpillingList<T> implements Iterable<T> {
  length = 0;
  private held: T[] = [];
  private heapBytes = 0;
  /** A file cannot grow once it has been read, so a `push` after a walk opens another. */
  private spool: Spool | undefined;
  private files: string[] | undefined;

  constructor(private readonly owner: Owner) {}

  push(value: T): void {
    this.length++;
    this.heapBytes += heapSize(value);
    if (this.heapBytes <= this.owner.memory * MEMORY_SHARE) {
      this.held.push(value);
      return;
    }
    if (!this.spool) {
      this.spool = new Spool(this.owner.temporaryFile());
      this.files = [...(this.files ?? []), this.spool.file.path];
    }
    this.spool.write(value);
    this.owner.count('SPILLED_RECORDS', 1);
  }

  [Symbol.iterator](): Iterator<T> {
    return this.files ? this.heldAndSpilled(this.files) : this.held.values();
  }

  clear(): void {
    this.spool?.file.close();
    if (this.files) for (const path of this.files) rmSync(path);
    this.spool = this.files = undefined;
    this.held = [];
    this.length = this.heapBytes = 0;
  }

  private *heldAndSpilled(files: string[]): Iterator<T> {
    this.spool?.end();
    this.spool = undefined;
    yield* this.held;
    yield* valuesOf(framesOf(files)) as Iterable<T>;
  }
}

/** An estimate. Asking the heap would make a rerun spill at other places. */
function heapSize(value: unknown): number {
  if (typeof value === 'string') return HEAP_PER_VALUE + 2 * value.length;
  if (typeof value !== 'object' || value === null) return HEAP_PER_VALUE;
  if (value instanceof PackedRow) return HEAP_PER_VALUE + heapSize(value.content);
  if (ArrayBuffer.isView(value)) return HEAP_PER_VALUE + value.byteLength;
  let size = HEAP_PER_VALUE;
  for (const part of Symbol.iterator in value ? (value as unknown[]) : Object.values(value)) size += heapSize(part);
  return size;
}
