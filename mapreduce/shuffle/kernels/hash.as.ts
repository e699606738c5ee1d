// A hash table over encoded keys, with open addressing.
//
//   slot:  [hash: u32][the key's address, or 0: u32]
//   key:   [its number: u32][length: u32][bytes]
import { firstDifference } from './bytes.as';

const SLOT: u32 = 8;
const KEY_HEADER: u32 = 8;
const GOLDEN_RATIO: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

let slots: u32 = 0;
let capacity: u32 = 0;

function hash(start: u32, length: u32): u64 {
  let state = <u64>length;
  for (; length > 8; start += 8, length -= 8) state = mix(state ^ load<u64>(start));
  return mix(mix(state ^ (load<u64>(start) << (<u64>(8 - length) * 8))));
}

function mix(word: u64): u64 {
  const product = (word ^ (word >> 32)) * GOLDEN_RATIO;
  return product ^ (product >> 29);
}

/** Uses the hash's high half and the table its low half, so that the keys of one partition still spread over a table. */
export function partitionOf(start: u32, length: u32, partitions: u32): u32 {
  return <u32>(((hash(start, length) >> 32) * partitions) >> 32);
}

/** The number of an equal key that is in the table, or else -1. Then, with `add`, this one is put in. */
export function find(key: u32, add: bool): i32 {
  const length = load<u32>(key, 4);
  const code = <u32>hash(key + KEY_HEADER, length);
  let index = code & (capacity - 1);
  for (let other = keyIn(index); other != 0; other = keyIn(index)) {
    const alike = load<u32>(slots + index * SLOT) == code && load<u32>(other, 4) == length;
    if (alike && firstDifference(other + KEY_HEADER, key + KEY_HEADER, length) >= length) return load<i32>(other);
    index = (index + 1) & (capacity - 1);
  }
  if (add) store<u64>(slots + index * SLOT, ((<u64>key) << 32) | code);
  return -1;
}

function keyIn(index: u32): u32 {
  return load<u32>(slots + index * SLOT, 4);
}

/** Starts an empty table of `count` slots, a power of two. */
export function clear(address: u32, count: u32): void {
  slots = address;
  capacity = count;
  memory.fill(slots, 0, count * SLOT);
}

/** Moves the keys to a table of twice the size. */
export function grow(address: u32): void {
  const old = slots;
  const oldEnd = slots + capacity * SLOT;
  clear(address, capacity * 2);
  for (let slot = old; slot < oldEnd; slot += SLOT) {
    if (load<u32>(slot, 4) == 0) continue;
    let index = load<u32>(slot) & (capacity - 1);
    while (keyIn(index) != 0) index = (index + 1) & (capacity - 1);
    store<u64>(slots + index * SLOT, load<u64>(slot));
  }
}
