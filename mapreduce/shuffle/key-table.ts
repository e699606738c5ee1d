import { writeKey } from '../records/keys.js';
import { ARENA_START, type Arena } from './arena.js';

const KEY_HEADER = 8;
const SLOT = 8;
const FIRST_CAPACITY = 1024;

/** Numbers distinct keys 0, 1, 2… in the order in which they come. Unlike a `Map`, it compares tuples by value. */
export class KeyTable {
  private addresses: number[] = [];
  private capacity = FIRST_CAPACITY;

  constructor(readonly arena: Arena) {
    this.clear();
  }

  get size(): number {
    return this.addresses.length;
  }

  /** The key's number, or -1. */
  find(key: unknown): number {
    const address = this.stage(key);
    this.arena.out.position = address;
    return this.arena.hash.find(address, 0);
  }

  /** The key's number. A new key gets the `size` that the table had before. */
  add(key: unknown): number {
    const address = this.stage(key);
    const found = this.arena.hash.find(address, 1);
    if (found < 0) return this.keep(address);
    this.arena.out.position = address;
    return found;
  }

  /** Where the bytes of a key begin in the arena. */
  keyStart(index: number): number {
    return this.addresses[index] + KEY_HEADER;
  }

  keyEnd(index: number): number {
    return this.keyStart(index) + this.arena.out.view.getInt32(this.addresses[index] + 4, true);
  }

  clear(): void {
    this.addresses = [];
    this.arena.out.position = ARENA_START;
    this.arena.hash.clear(this.arena.allocate(this.capacity * SLOT), this.capacity);
  }

  /** Writes the key at the arena's end, where it stays if it turns out to be new. */
  private stage(key: unknown): number {
    const { out } = this.arena;
    const address = out.position;
    out.position += KEY_HEADER;
    writeKey(out, key);
    out.view.setInt32(address + 4, out.position - address - KEY_HEADER, true);
    return address;
  }

  private keep(address: number): number {
    const index = this.addresses.push(address) - 1;
    this.arena.out.view.setInt32(address, index, true);
    if (this.size * 2 > this.capacity) {
      this.capacity *= 2;
      this.arena.hash.grow(this.arena.allocate(this.capacity * SLOT));
    }
    return index;
  }
}
