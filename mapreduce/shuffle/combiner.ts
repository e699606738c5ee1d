import type { Key } from '../api/keys.js';
import type { TaskContext } from '../attempt/context.js';
import { JobError } from '../common/job-error.js';
import type { AfterCombine } from '../graph/nodes.js';
import { ARENA_START } from '../memory/arena.js';
import { ByteReader } from '../records/byte-reader.js';
import { copyOf, holdsObjects } from '../records/copy.js';
import { KeyTable } from './key-table.js';
import type { MapOutputBuffer } from './map-output-buffer.js';

// Limits, as bytes of the worker's memory for each thing counted. They count rather than ask the heap, so that a rerun
// folds the same values in the same order, and rounds the same way.
const MEMORY_PER_KEY = 1024;
const MEMORY_PER_KEY_BYTE = 8;
const MEMORY_PER_MERGED_OBJECT = 256;
/** So much text counts as one more merged object. */
const CHARACTERS_PER_MERGE = 64;

/** Folds each key's values in a hash table of bounded size, before they are sorted. */
export class Combiner {
  received = 0;
  private readonly keys: KeyTable;
  private values: unknown[] = [];
  /** The values of the keys that are queued. */
  private readonly waiting: unknown[] = [];
  private flushed = 0;
  /** Objects, such as sets, may grow with each merge. */
  private objectMergesLeft: number;
  private readonly maxKeys: number;
  private readonly maxKeyBytes: number;

  constructor(
    private readonly merge: (a: unknown, b: unknown) => unknown,
    private readonly output: Pick<MapOutputBuffer, 'add' | 'addEncoded'>,
    private readonly context: TaskContext,
    private readonly after?: AfterCombine,
  ) {
    this.keys = new KeyTable(context.arena());
    this.maxKeys = Math.ceil(context.memory / MEMORY_PER_KEY);
    this.maxKeyBytes = Math.ceil(Math.min(context.memory / MEMORY_PER_KEY_BYTE, this.keys.arena.budget));
    this.objectMergesLeft = context.memory / MEMORY_PER_MERGED_OBJECT;
  }

  add(key: unknown, value: unknown): void {
    if (typeof value === 'object') this.addAtOnce(key, value);
    else {
      this.waiting[this.keys.queued] = value;
      if (!this.keys.enqueue(key)) return;
      this.fold();
    }
    if (this.isFull()) this.flush();
  }

  flush(): void {
    this.fold();
    const { keys, context } = this;
    const left = this.after ? this.passThrough(this.after) : this.passOn();
    context.count('COMBINE_INPUT_RECORDS', this.received - this.flushed);
    context.count('COMBINE_OUTPUT_RECORDS', left);
    keys.clear();
    this.values = [];
    this.flushed = this.received;
    this.objectMergesLeft = context.memory / MEMORY_PER_MERGED_OBJECT;
  }

  /** Gives the number of pairs. */
  private passOn(): number {
    const { keys, values } = this;
    const source = new ByteReader().open(keys.arena.out.bytes);
    for (let index = 0; index < values.length; index++) {
      try {
        this.output.addEncoded(source, keys.keyStart(index), keys.keyEnd(index), values[index]);
      } catch (error) {
        this.blameKey(index);
        throw error;
      }
    }
    return values.length;
  }

  /** Streaming's combiner program gets the whole table. Gives the number of pairs that it left. */
  private passThrough(after: AfterCombine): number {
    const table = this.values.map((value, index): [Key, unknown] => [this.keys.key(index), value]);
    let left = 0;
    const emit = (key: unknown, value: unknown, partition: number): void => {
      this.output.add(key, value, partition);
      left++;
    };
    try {
      after(table, emit, this.context);
    } catch (error) {
      this.context.failedOn ??= {};
      throw error;
    }
    return left;
  }

  /** An object cannot wait its turn, as the mapper may go on to change it. */
  private addAtOnce(key: unknown, value: object | null): void {
    if (this.keys.queued > 0) this.fold();
    this.received++;
    // `merge` may adopt a part of the value, which the mapper may also have emitted under another key.
    this.mergeInto(this.keys.add(key), holdsObjects(value) ? copyOf(value) : value);
  }

  private fold(): void {
    const { keys, waiting } = this;
    const { queued } = keys;
    const numbers = keys.addQueued();
    this.received += queued;
    for (let place = 0; place < queued; place++) this.mergeInto(numbers[place], waiting[place]);
  }

  private mergeInto(index: number, value: unknown): void {
    const { values, merge } = this;
    if (typeof value === 'string') this.objectMergesLeft -= value.length / CHARACTERS_PER_MERGE;
    if (index === values.length) {
      // `merge` may change the value that is held, so it must not be one that the mapper still has.
      values.push(copyOf(value));
      return;
    }
    try {
      const merged = merge(values[index], value);
      if (typeof merged === 'number') values[index] = merged;
      else this.hold(index, merged === value ? copyOf(value) : merged);
    } catch (error) {
      // Hadoop's form, (key, values, emit), ends up here.
      this.blameKey(index);
      if (error instanceof TypeError) error.message += '. A combiner merges two values: combine((a, b) => a + b).';
      throw error;
    }
  }

  /** Values wait in a queue and in the table, so the record that the mapper has now is not the one at fault. */
  private blameKey(index: number): void {
    this.context.failedOn ??= { key: this.keys.key(index), inCombiner: true };
  }

  private hold(index: number, merged: unknown): void {
    if (merged === undefined && this.values[index] !== undefined) {
      throw new JobError('BAD_JOB', 'The combiner returned nothing. End it with return a, or write (a, b) => a + b.');
    }
    this.values[index] = merged;
    this.objectMergesLeft--;
  }

  private isFull(): boolean {
    const keyBytes = this.keys.arena.out.position - ARENA_START;
    return this.objectMergesLeft <= 0 || this.values.length >= this.maxKeys || keyBytes >= this.maxKeyBytes;
  }
}
