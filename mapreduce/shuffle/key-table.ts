import { KiB } from '../../dfs/common/sizes.js';
import type { Key } from '../api/keys.js';
import { ARENA_START, type Arena } from '../memory/arena.js';
import { wordTable } from '../memory/word-table.js';
import { ByteReader } from '../records/byte-reader.js';
import { readKey, writeKey } from '../records/keys.js';

const KEY_HEADER = 8;
const SLOT = 8;
const FIRST_CAPACITY = 1024;

const FEW_KEYS = 256;
const QUEUE_LENGTH = 128;
const QUEUE_BYTES = 16 * KiB;
/** Only such keys count as bytes. So a queue fills at the same key in a rerun, whichever words have ids by then. */
const LONGER_THAN_A_WORD = 64;

/** Numbers distinct keys 0, 1, 2… in the order in which they come. Unlike a `Map`, it compares tuples by value. */
export class KeyTable {
  queued = 0;
  /** By place in the queue. From `settled` on the keys are words, and this has their ids for now. */
  private readonly numbers = new Int32Array(QUEUE_LENGTH);
  private settled = 0;
  private hasWords = false;
  /** By the id of a word in the `wordTable`: one more than its number, or 0 until that is known. */
  private numberOfWord = new Int32Array(0);
  // The queued keys that had to be encoded: how many, their places in the queue, their ids as words, and their numbers.
  private encoded = 0;
  private readonly places = new Int32Array(QUEUE_LENGTH);
  private readonly wordIds = new Int32Array(QUEUE_LENGTH);
  private readonly found: Int32Array;
  private longKeyBytes = 0;
  private readonly reader: ByteReader;
  private addresses: number[] = [];
  /** While there are only a few, a `Map` finds a simple key sooner than it can be encoded. */
  private readonly fewKeys = new Map<unknown, number>();
  private capacity = FIRST_CAPACITY;
  private queueStart = 0;
  /** The end of the last whole key. One that could not be encoded is overwritten. */
  private queueEnd = 0;

  constructor(readonly arena: Arena) {
    wordTable.allow(arena.budget);
    this.found = new Int32Array(arena.out.bytes.buffer, 0, QUEUE_LENGTH);
    this.reader = new ByteReader().open(arena.out.bytes);
    this.clear();
  }

  get size(): number {
    return this.addresses.length;
  }

  /** The key's number, or -1. */
  find(key: unknown): number {
    const address = this.write(key, this.arena.out.position);
    this.arena.out.position = address;
    return this.arena.hash.find(address);
  }

  /** The key's number. A new key gets the `size` that the table had before. */
  add(key: unknown): number {
    const isFew = typeof key !== 'object' && this.size < FEW_KEYS;
    const known = isFew ? this.fewKeys.get(key) : undefined;
    if (known !== undefined) return known;
    this.enqueue(key);
    const number = this.addQueued()[0];
    if (isFew) this.fewKeys.set(key, number);
    return number;
  }

  /** Keys are quicker to add many at a time. True if the queue is now full. */
  enqueue(key: unknown): boolean {
    const { current, words } = wordTable;
    // Unlike ===, Object.is does not look into a string that it compares with itself, which saves a cache miss.
    if (current > 0 && Object.is(key, words[current])) this.numbers[this.queued] = current;
    else {
      if (this.settled < this.queued) this.settleWords();
      this.encode(key, 0, this.queued);
      this.settled++;
    }
    return ++this.queued === QUEUE_LENGTH || this.longKeyBytes > QUEUE_BYTES;
  }

  /** Gives the number of each key that was queued. */
  addQueued(): Int32Array {
    if (this.settled < this.queued) this.settleWords();
    const { encoded, found, places, wordIds, numbers, numberOfWord, hasWords } = this;
    this.queued = this.settled = this.encoded = this.longKeyBytes = 0;
    this.hasWords = false;
    if (encoded === 0) return numbers;
    const { out, hash } = this.arena;
    out.position = hash.addAll(this.queueStart, encoded);
    for (let at = 0; hasWords && at < encoded; at++) {
      numbers[places[at]] = found[at];
      numberOfWord[wordIds[at]] = found[at] + 1;
    }
    for (let key = this.queueStart; key < out.position; key = this.keyEnd(this.size - 1)) this.addresses.push(key);
    if (this.size * 2 > this.capacity) {
      this.capacity *= 2;
      hash.grow(this.arena.allocate(this.capacity * SLOT));
    }
    return hasWords ? numbers : found;
  }

  key(index: number): Key {
    this.reader.position = this.keyStart(index);
    return readKey(this.reader);
  }

  /** Where the bytes of a key begin in the arena. */
  keyStart(index: number): number {
    return this.addresses[index] + KEY_HEADER;
  }

  keyEnd(index: number): number {
    return this.keyStart(index) + this.arena.out.view.getInt32(this.addresses[index] + 4, true);
  }

  clear(): void {
    this.numberOfWord.fill(0);
    this.addresses = [];
    this.fewKeys.clear();
    this.arena.out.position = ARENA_START;
    this.arena.hash.clear(this.arena.allocate(this.capacity * SLOT), this.capacity);
  }

  /** Turns the ids of queued words into numbers. A word that has none yet is encoded like any key. */
  private settleWords(): void {
    const known = this.numberOfWord;
    if (known.length < wordTable.words.length) {
      this.numberOfWord = new Int32Array(2 * wordTable.words.length);
      this.numberOfWord.set(known);
    }
    const { numbers, numberOfWord, queued } = this;
    for (let place = this.settled; place < queued; place++) {
      const word = numbers[place];
      numbers[place] = numberOfWord[word] - 1;
      if (numbers[place] < 0) this.encode(wordTable.words[word], word, place);
    }
    this.hasWords = true;
    this.settled = queued;
  }

  private encode(key: unknown, word: number, place: number): void {
    const { out } = this.arena;
    if (this.encoded === 0) this.queueStart = this.queueEnd = out.position;
    this.write(key, this.queueEnd);
    const size = out.position - this.queueEnd;
    if (size > LONGER_THAN_A_WORD) this.longKeyBytes += size;
    this.queueEnd = out.position;
    this.places[this.encoded] = place;
    this.wordIds[this.encoded++] = word;
  }

  private write(key: unknown, address: number): number {
    const { out } = this.arena;
    out.position = address + KEY_HEADER;
    writeKey(out, key);
    out.view.setInt32(address + 4, out.position - address - KEY_HEADER, true);
    return address;
  }
}
