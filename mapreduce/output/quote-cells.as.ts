// Turns cells into lines of CSV or TSV, by the rules of quoting.ts.

const TAB: u8 = 0x09;
const LINE_FEED: u8 = 0x0a;
const CARRIAGE_RETURN: u8 = 0x0d;
const CELL_END: u8 = 0x1f;
const SPACE: u8 = 0x20;
const QUOTE: u8 = 0x22;
const BYTE_ORDER_MARK: u32 = 0xbfbbef;

/**
 * Reads `rows` rows of `columns` cells from `start`, each cell followed by CELL_END, and writes them at `target`.
 * Returns the end of what it wrote, or 0 if the cells did not end at `end`, as one of them held a CELL_END itself.
 */
export function quoteCells(start: usize, end: usize, target: usize, rows: i32, columns: i32, separator: u8): usize {
  let from = start;
  let to = target;
  for (let row = 0; row < rows; row++) {
    if (isBlank(from, columns)) {
      store<u8>(to++, QUOTE);
      store<u8>(to++, QUOTE);
    }
    for (let column = 1; column <= columns; column++) {
      // Most cells are done once they are copied. The others are written again, with quotes.
      let length = copyOrdinary(from, to, separator);
      let quoted = false;
      for (; load<u8>(from + length) != CELL_END; length++) {
        const byte = load<u8>(from + length);
        store<u8>(to + length, byte);
        if (byte == separator || byte == LINE_FEED || byte == CARRIAGE_RETURN) quoted = true;
        if (byte == QUOTE && (separator != TAB || length == 0)) quoted = true;
      }
      to = quoted || hasBlankEdge(from, length) ? copyQuoted(from, length, to) : to + length;
      from += length + 1;
      store<u8>(to++, column == columns ? LINE_FEED : separator);
    }
  }
  return from == end ? to : 0;
}

/** Copies, 16 bytes at a time, up to the first separator, quote or control character, and returns how far that is. */
function copyOrdinary(from: usize, to: usize, separator: u8): usize {
  let length: usize = 0;
  let found = 0;
  for (; found == 0; length += 16) {
    const bytes = v128.load(from + length);
    v128.store(to + length, bytes);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(separator)), i8x16.eq(bytes, i8x16.splat(QUOTE)));
    found = i8x16.bitmask(v128.or(marks, i8x16.lt_u(bytes, i8x16.splat(SPACE))));
  }
  return length - 16 + ctz(found);
}

function copyQuoted(from: usize, length: usize, target: usize): usize {
  let to = target;
  store<u8>(to++, QUOTE);
  for (let at = from; at < from + length; at++) {
    const byte = load<u8>(at);
    store<u8>(to++, byte);
    if (byte == QUOTE) store<u8>(to++, QUOTE);
  }
  store<u8>(to++, QUOTE);
  return to;
}

function hasBlankEdge(from: usize, length: usize): bool {
  if (length == 0) return false;
  const beginsWithMark = (load<u32>(from) & 0xffffff) == BYTE_ORDER_MARK;
  return load<u8>(from) <= SPACE || load<u8>(from + length - 1) <= SPACE || beginsWithMark;
}

function isBlank(from: usize, columns: i32): bool {
  for (let column = 0; column < columns; column++) if (load<u8>(from + column) != CELL_END) return false;
  return true;
}
