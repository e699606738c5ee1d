import type { TaskContext } from '../attempt/context.js';
import { ARENA_START, type Arena } from '../memory/arena.js';
import { ByteReader } from '../records/byte-reader.js';
import { MAX_GROUPED_VALUE } from '../records/frames.js';
import { KeyTable } from './key-table.js';
import type { MapOutputBuffer } from './map-output-buffer.js';

/** A small map is done sooner without a table. */
const PAIRS_BEFORE_START = 4096;
/** By then keys must have begun to repeat. If they are far from it, that shows in an eighth of the pairs. */
const PAIRS_BEFORE_VERDICT = 16_384;
const MIN_VALUES_PER_KEY = { atVerdict: 1.3, atFlush: 2 };
const MEMORY_PER_KEY = 1024;
const MEMORY_PER_BYTE = 16;

// The values wait in the order in which they came, each as [its key's number: u32][length: u8][value].
const NUMBER = 4;

/**
 * With no combiner, gathers each key's values in a hash table, so that the key is sorted, spilled and merged once and
 * not once for each value. Values keep their order. Where keys do not repeat, it steps aside.
 */
export class ValueGrouper {
  private state: { keys: KeyTable; values: Arena } | undefined;
  private passedOn = 0;
  private held = 0;
  /** Where the values of the queued keys lie. */
  private readonly waiting: number[] = [];
  /** The end of the last whole value. One that could not be encoded is overwritten. */
  private filled = ARENA_START;

  constructor(
    private readonly output: MapOutputBuffer,
    private readonly context: TaskContext,
  ) {}

  /** Once it has been flushed. */
  get received(): number {
    return this.output.received;
  }

  add(key: unknown, value: unknown): void {
    if (this.state) this.hold(this.state, key, value);
    else {
      this.output.add(key, value);
      if (++this.passedOn === PAIRS_BEFORE_START && this.output.takesGroups)
        this.state = { keys: new KeyTable(this.context.arena()), values: this.context.arena() };
    }
  }

  flush(): void {
    if (!this.state) return;
    const { keys, values } = this.state;
    this.numberQueued(keys, values);
    const { start, ends } = this.sortByNumber(values, keys.size);
    const keySource = new ByteReader().open(keys.arena.out.bytes);
    const valueSource = new ByteReader().open(values.out.bytes);
    try {
      for (let number = 0; number < keys.size; number++) {
        valueSource.position = number === 0 ? start : ends[number - 1];
        this.output.addGroup(keySource, keys.keyStart(number), keys.keyEnd(number), valueSource, ends[number]);
      }
    } catch (error) {
      // The record that the mapper has now is not the one at fault.
      this.context.failedOn ??= {};
      throw error;
    }
    if (this.held < keys.size * MIN_VALUES_PER_KEY.atFlush) this.state = undefined;
    keys.clear();
    this.filled = ARENA_START;
    this.held = 0;
  }

  private hold({ keys, values }: { keys: KeyTable; values: Arena }, key: unknown, value: unknown): void {
    const { out } = values;
    const entry = this.filled;
    out.position = entry + NUMBER + 1;
    this.output.encodeValue(out, value);
    const length = out.position - entry - NUMBER - 1;
    if (length > MAX_GROUPED_VALUE) {
      // Beside such values, keys cost little.
      this.stepAside();
      this.output.add(key, value);
      return;
    }
    out.bytes[entry + NUMBER] = length;
    this.waiting[keys.queued] = entry;
    const isQueueFull = keys.enqueue(key);
    this.filled = out.position;
    this.held++;
    if (isQueueFull) this.check(keys, values);
  }

  private check(keys: KeyTable, values: Arena): void {
    this.numberQueued(keys, values);
    const { memory } = this.context;
    const bytes = this.filled + keys.arena.out.position - 2 * ARENA_START;
    const isFull =
      keys.size * MEMORY_PER_KEY >= memory || bytes >= Math.min(memory / MEMORY_PER_BYTE, values.budget / 4);
    const share = Math.min(1, this.held / PAIRS_BEFORE_VERDICT);
    const expected = 1 + (MIN_VALUES_PER_KEY.atVerdict - 1) * share * share;
    if (share >= 1 / 8 && this.held < keys.size * expected) this.stepAside();
    else if (isFull) this.flush();
  }

  private stepAside(): void {
    this.flush();
    this.state = undefined;
  }

  private numberQueued(keys: KeyTable, { out }: Arena): void {
    const { queued } = keys;
    const numbers = keys.addQueued();
    for (let index = 0; index < queued; index++) out.view.setInt32(this.waiting[index], numbers[index], true);
  }

  /** A counting sort. Copies each [length][value] to behind the entries, and gives where each key's values end. */
  private sortByNumber({ out }: Arena, keyCount: number): { start: number; ends: Int32Array } {
    const { bytes, view } = out;
    const { filled } = this;
    const next = new Int32Array(keyCount);
    for (let entry = ARENA_START; entry < filled; entry += NUMBER + 1 + bytes[entry + NUMBER])
      next[view.getInt32(entry, true)] += 1 + bytes[entry + NUMBER];
    for (let number = 0, at = filled; number < keyCount; number++) {
      const size = next[number];
      next[number] = at;
      at += size;
    }
    for (let entry = ARENA_START; entry < filled; ) {
      const number = view.getInt32(entry, true);
      const end = entry + NUMBER + 1 + bytes[entry + NUMBER];
      out.position = next[number];
      out.copy(view, entry + NUMBER, end);
      next[number] = out.position;
      entry = end;
    }
    return { start: filled, ends: next };
  }
}
