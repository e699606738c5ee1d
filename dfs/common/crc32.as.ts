// Shortens a message without changing its CRC32, by XOR alone, as in Sam Russell's "Chorba".
//
// x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the CRC's polynomial, and so is its 128th power, whose terms lie
// whole words of 16 bytes apart. Adding a multiple leaves the remainder as it is. So a word can be dropped if it is
// XORed into those that come 145, 183, 211 and 300 words later, and only the last 300 words are left.
//
//   [the last REACH bytes that were dropped][PIECE: the next to be dropped][TAIL: the end of the message]
const WORD = 16;

export const REACH: i32 = 300 * WORD;
export const PIECE: i32 = REACH;
export const TAIL: i32 = PIECE + (16 << 10);

/** The CRC of what came before counts as a word that was dropped `REACH` bytes before the message. */
export function begin(crc: i32): void {
  memory.fill(0, 0, REACH);
  store<i32>(0, ~crc);
}

/** Drops the first `length` bytes of PIECE, a whole number of words. */
export function drop(length: i32): void {
  for (let at = 0; at < length; at += WORD) v128.store(at, v128.xor(v128.load(at, PIECE), owedTo(at)), PIECE);
  memory.copy(0, length, REACH);
}

export function settleTail(): void {
  memory.fill(PIECE, 0, REACH);
  for (let at = 0; at < REACH; at += WORD) v128.store(at, v128.xor(v128.load(at, TAIL), owedTo(at)), TAIL);
}

function owedTo(at: i32): v128 {
  const far = v128.xor(v128.load(at), v128.load(at, 89 * WORD));
  return v128.xor(far, v128.xor(v128.load(at, 117 * WORD), v128.load(at, 155 * WORD)));
}
