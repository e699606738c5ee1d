// A hash table over encoded keys, with open addressing.
//
//   slot:  [hash: u32][the key's address, or 0: u32]
//   key:   [its number: u32][length: u32][bytes]
import { firstDifference, prefetch } from './bytes.as';

const SLOT: u32 = 8;
const KEY_HEADER: u32 = 8;
const GOLDEN_RATIO: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

let slots: u32 = 0;
let capacity: u32 = 0;
let keys: u32 = 0;

/** Takes 16 bytes at a time, so that most keys cost no branch that depends on their length. */
function hash(start: u32, length: u32): u64 {
  let state = <u64>length;
  for (; length > 16; start += 16, length -= 16) state = inline.always(absorb(state, v128.load(start)));
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const last = v128.and(v128.load(start), i8x16.lt_s(places, i8x16.splat(<i8>length)));
  return mix(inline.always(absorb(state, last)));
}

function absorb(state: u64, bytes: v128): u64 {
  return mix(state ^ i64x2.extract_lane(bytes, 0)) + i64x2.extract_lane(bytes, 1) * GOLDEN_RATIO;
}

function mix(word: u64): u64 {
  const product = (word ^ (word >> 32)) * GOLDEN_RATIO;
  return product ^ (product >> 29);
}

/** Uses the hash's high half and the table its low half, so that the keys of one partition still spread over a table. */
export function partitionOf(start: u32, length: u32, partitions: u32): u32 {
  return <u32>(((hash(start, length) >> 32) * partitions) >> 32);
}

/** The number of an equal key that is in the table, or else -1. */
export function find(key: u32): i32 {
  const other = keyIn(slotFor(key, codeOf(key)));
  return other == 0 ? -1 : load<i32>(other);
}

/**
 * Takes `count` keys that lie side by side from `start`, and leaves their numbers from address 0 up. New keys are put
 * in the table, and moved down to close the gaps. Gives their end.
 */
export function addAll(start: u32, count: u32): u32 {
  for (let at: u32 = 0, key = start; at < count * 4; at += 4, key += sizeOf(key))
    store<u32>(at, inline.always(codeOf(key)));
  // A lookup's main cost is its two cache misses. In these loops without branches, the misses overlap.
  for (let at: u32 = 0; at < count * 4; at += 4) prefetch(slots + (load<u32>(at) & (capacity - 1)) * SLOT);
  for (let at: u32 = 0; at < count * 4; at += 4) prefetch(keyIn(load<u32>(at) & (capacity - 1)));

  let end = start;
  for (let at: u32 = 0, key = start; at < count * 4; at += 4) {
    const code = load<u32>(at);
    const index = inline.always(slotFor(key, code));
    const size = sizeOf(key);
    if (keyIn(index) == 0) {
      if (end != key) memory.copy(end, key, size);
      store<u32>(end, keys++);
      store<u64>(slots + index * SLOT, ((<u64>end) << 32) | code);
      end += size;
    }
    store<u32>(at, load<u32>(keyIn(index)));
    key += size;
  }
  return end;
}

/** The slot that holds an equal key, or else the empty one where it belongs. */
function slotFor(key: u32, code: u32): u32 {
  const length = load<u32>(key, 4);
  let index = code & (capacity - 1);
  for (let other = keyIn(index); other != 0; other = keyIn(index)) {
    const alike = load<u32>(slots + index * SLOT) == code && load<u32>(other, 4) == length;
    if (alike && inline.always(firstDifference(other + KEY_HEADER, key + KEY_HEADER, length)) >= length) break;
    index = (index + 1) & (capacity - 1);
  }
  return index;
}

function codeOf(key: u32): u32 {
  return <u32>inline.always(hash(key + KEY_HEADER, load<u32>(key, 4)));
}

function sizeOf(key: u32): u32 {
  return KEY_HEADER + load<u32>(key, 4);
}

function keyIn(index: u32): u32 {
  return load<u32>(slots + index * SLOT, 4);
}

/** Starts an empty table of `count` slots, a power of two. */
export function clear(address: u32, count: u32): void {
  keys = 0;
  useSlots(address, count);
}

function useSlots(address: u32, count: u32): void {
  slots = address;
  capacity = count;
  memory.fill(slots, 0, count * SLOT);
}

/** Moves the keys to a table of twice the size. */
export function grow(address: u32): void {
  const old = slots;
  const oldEnd = slots + capacity * SLOT;
  useSlots(address, capacity * 2);
  for (let slot = old; slot < oldEnd; slot += SLOT) {
    if (load<u32>(slot, 4) == 0) continue;
    let index = load<u32>(slot) & (capacity - 1);
    while (keyIn(index) != 0) index = (index + 1) & (capacity - 1);
    store<u64>(slots + index * SLOT, load<u64>(slot));
  }
}
