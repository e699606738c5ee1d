// Splits a text of UTF-16 units into words, and gives each short word an id that stays the same from text to text.
//
//   TEXT:    the text, and room for the spaces that are put after it
//   EDGES:   for each word   [start: u32][end: u32], in units
//   KEYS:    for each word   [the word, padded with spaces: 16 bytes]. It has a byte for each unit if all units fit
//   IDS:     for each word   [its hash, and in the end its id or NONE: i32]
//   SLOTS:   an open-addressed hash table of  [bits of the hash: 13][id: 19], 0 where free
//   ENTRIES: for each id     [its key: 16 bytes]
//
// Common words come early, so their entries lie side by side and stay in the cache.
export const MAX_TEXT: i32 = 16 << 10;
const ID_BITS = 19;
const ID_MASK = (1 << ID_BITS) - 1;
const NONE = 0;
/** The top bits of a hash tell what kind of key it has. */
const TOO_LONG: u32 = 1 << 31;
const WIDE: u32 = 1 << 30;

export const TEXT: i32 = 1024;
export const EDGES: i32 = TEXT + 2 * MAX_TEXT + 128;
export const IDS: i32 = EDGES + 4 * MAX_TEXT + 128;
const KEYS = IDS + 2 * MAX_TEXT + 128;
const SLOTS = 320 << 10;
const ENTRIES = SLOTS + (4 << ID_BITS);

const SPACE: i16 = 0x20;
const GOLDEN_RATIO: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

let lastId = 0;

/** Gives the number of words. A new one gets the next id, up to `limit`. */
export function split(length: i32, limit: i32): i32 {
  const count = findEdges(length);
  for (let word = 0; word < count; word++) inline.always(makeKey(word));
  // A lookup's main cost is its two cache misses. In these loops without branches, the misses overlap.
  for (let word = 0; word < count; word++) store<u32>(0, slotAt(load<u32>(4 * word, IDS)));
  for (let word = 0; word < count; word++)
    store<u32>(0, load<u32>(16 * (slotAt(load<u32>(4 * word, IDS)) & ID_MASK), ENTRIES));
  for (let word = 0; word < count; word++) store<i32>(4 * word, inline.always(intern(word, limit)), IDS);
  return count;
}

function findEdges(length: i32): i32 {
  for (let at = 0; at < 64; at += 16) v128.store(2 * length + at, i16x8.splat(SPACE), TEXT);
  let list = EDGES;
  let afterWord: u32 = 0;
  for (let at = 0; at <= length; at += 32) {
    const inWords = ~(inline.always(spacesIn(at)) | (inline.always(spacesIn(at + 16)) << 16));
    let edges = inWords ^ ((inWords << 1) | afterWord);
    afterWord = inWords >> 31;
    const end = list + 4 * <i32>popcnt(edges);
    // Writing four at a time, needed or not, costs less than a branch for each.
    for (; list < end; list += 16) {
      const second = edges & (edges - 1);
      const third = second & (second - 1);
      const fourth = third & (third - 1);
      store<u32>(list, at + ctz(edges));
      store<u32>(list, at + ctz(second), 4);
      store<u32>(list, at + ctz(third), 8);
      store<u32>(list, at + ctz(fourth), 12);
      edges = fourth & (fourth - 1);
    }
    list = end;
  }
  return (list - EDGES) >> 3;
}

/** A bit for each of 16 units: space, tab, LF, form feed or CR. */
function spacesIn(at: i32): u32 {
  const most = i16x8.splat(0xff);
  const bytes = i8x16.narrow_i16x8_u(
    i16x8.min_u(v128.load(2 * at, TEXT), most),
    i16x8.min_u(v128.load(2 * at, TEXT + 16), most),
  );
  const controls = v128.swizzle(i8x16(0, 0, 0, 0, 0, 0, 0, 0, 0, -1, -1, 0, -1, -1, 0, 0), bytes);
  return i8x16.bitmask(v128.or(controls, i8x16.eq(bytes, i8x16.splat(<i8>SPACE))));
}

function makeKey(word: i32): void {
  const start = load<i32>(8 * word, EDGES);
  const length = load<i32>(8 * word, EDGES + 4) - start;
  const lengths = i16x8.splat(<i16>length);
  const spaces = i16x8.splat(SPACE);
  const first = v128.bitselect(v128.load(2 * start, TEXT), spaces, i16x8.lt_s(i16x8(0, 1, 2, 3, 4, 5, 6, 7), lengths));
  const second = v128.bitselect(
    v128.load(2 * start, TEXT + 16),
    spaces,
    i16x8.lt_s(i16x8(8, 9, 10, 11, 12, 13, 14, 15), lengths),
  );
  const isWide = v128.any_true(i16x8.shr_u(v128.or(first, second), 8));
  const key = isWide ? first : i8x16.narrow_i16x8_u(first, second);
  const low = <u64>i64x2.extract_lane(key, 0) * GOLDEN_RATIO;
  const hash = <u32>((((low >> 32) + low + <u64>i64x2.extract_lane(key, 1)) * GOLDEN_RATIO) >> 34);
  v128.store(16 * word, key, KEYS);
  store<u32>(4 * word, hash | (isWide ? WIDE : 0) | (length > (isWide ? 8 : 16) ? TOO_LONG : 0), IDS);
}

function intern(word: i32, limit: i32): i32 {
  const hash = load<u32>(4 * word, IDS);
  if (hash & TOO_LONG) return NONE;
  const key = v128.load(16 * word, KEYS);
  let index = hash;
  for (let slot = slotAt(index); slot != 0; slot = slotAt(++index)) {
    const id = slot & ID_MASK;
    if ((slot ^ hash) >> ID_BITS == 0 && !v128.any_true(v128.xor(key, v128.load(16 * id, ENTRIES)))) return id;
  }
  if (lastId >= limit) return NONE;
  v128.store(16 * ++lastId, key, ENTRIES);
  store<u32>(4 * (index & ID_MASK), (hash & ~ID_MASK) | lastId, SLOTS);
  return lastId;
}

function slotAt(index: u32): u32 {
  return load<u32>(4 * (index & ID_MASK), SLOTS);
}
