// Reads regular CSV rows: finds their cells 64 bytes at a time, and parses those of the wanted columns. It stops at
// any row that is unusual, and leaves it to the plain parser in rows.ts.
//
//   COLUMNS: for each wanted column  [index in the row: i32][type: i32][convention: i32][a tally: i32]
//            The tally of a text column is its distinct texts. That of a date column is 1 if its times may end in Z.
//   OUTPUT:  for each row            [start: i32][lines before it: i32][its start and end in PACKED: 2 × i32],
//            then for each column    [number, seconds or NaN: f64, or a text's code: i32][start: i32][end: i32]
//   PACKED:  if asked for, each row as the content of a PackedRow. A row that cannot be packed has the end -1.
// Other starts and ends count from WINDOW.
import { clearDictionary, DICTIONARY_END, intern, UNLISTED } from './dictionary.as';
import { parseDateTime, parseNumber } from './values.as';

export const WINDOW: i32 = DICTIONARY_END;
const CELL_ENDS: i32 = WINDOW + (1281 << 10);
export const COLUMNS: i32 = CELL_ENDS + (1028 << 10);
export const OUTPUT: i32 = COLUMNS + (1 << 20);
export const PACKED: i32 = OUTPUT + (1060 << 10);
/** For each byte, whether a row that begins with it may be no record. Most rows need no other check. */
const SUSPECT_STARTS = memory.data(256);
const BATCH_BYTES = 32 << 10;

const TEXT = 0;
const INTEGER = 1;
const NUMBER = 2;

const EMPTY = 0;
const ESCAPED = -2;
/** A column with more distinct texts than this gains nothing from the dictionary. */
const FEW_TEXTS = 1024;

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const CELL_END = 0x1f;
const SPACE = 0x20;
const BACKSLASH = 0x5c;
const BYTE_ORDER_MARK = 0xbfbbef;
/** OR-ed with letters, this makes them lower case. */
const LOWER_CASE = 0x20202020;

// Rows that some dialects leave to the plain parser, as bits.
const WITH_BACKSLASHES = 1;
const WITH_RUNS_OF_SPACES = 2;
const WITH_LINE_ENDS = 4;

let separator = 0;
/** These two are -1 where the file has none. */
let quote = 0;
let comment = 0;
let declines = 0;
/** A row may be a copy of the header if its cell at `nameIndex` has the length, start and last byte of that name. */
let nameIndex = 0;
let nameLength = 0;
let nameStart = 0;
let nameLast = 0;
let leastCells = 0;
let mostCells = 0;
let columnsEnd = 0;
/** Cells after the last wanted one are only counted. */
let wantedEnd = 0;
let trims = false;
let packs = false;

// What `findCells` saw in the last row.
let rowEnd = 0;
let hasEscapes = false;
let hasLineEnds = false;

/** Where `scan` stopped, how many lines it passed, and whether it declined a row or only ran out of bytes or room. */
export let stoppedAt = 0;
export let linesPassed = 0;
export let declined = false;
export let packedEnd = 0;

export function setDialect(separatorByte: i32, quoteByte: i32, commentByte: i32, declinedRows: i32): void {
  separator = separatorByte;
  quote = quoteByte;
  comment = commentByte;
  declines = declinedRows;
}

export function setHeader(index: i32, length: i32, firstFour: i32, last: i32): void {
  nameIndex = index;
  nameLength = length;
  nameStart = firstFour | LOWER_CASE;
  nameLast = last | SPACE;
}

/** Call after the two above. */
export function setColumns(least: i32, most: i32, columns: i32, trim: bool, pack: bool): void {
  leastCells = least;
  mostCells = most;
  columnsEnd = COLUMNS + columns * 16;
  wantedEnd = CELL_ENDS + 4 * (nameIndex + 1);
  for (let column = COLUMNS; column < columnsEnd; column += 16) {
    wantedEnd = max(wantedEnd, CELL_ENDS + 4 * (load<i32>(column) + 1));
  }
  trims = trim;
  packs = pack;
  for (let byte = 0; byte < 256; byte++) {
    const blank = byte <= SPACE || byte == separator || byte == quote;
    store<bool>(
      SUSPECT_STARTS + byte,
      blank || byte == (BYTE_ORDER_MARK & 0xff) || (byte | SPACE) == (nameStart & 0xff),
    );
  }
  clearDictionary();
}

/** Reads a batch of the rows that begin before `stop` and end before `end`. Returns the end of its output. */
export function scan(start: i32, stop: i32, end: i32): i32 {
  let output = OUTPUT;
  let at = start;
  let lines = 0;
  declined = false;
  packedEnd = 0;
  while (at < stop && output < OUTPUT + BATCH_BYTES) {
    const first = byteAt(at);
    if (first == comment) {
      declined = true;
      break;
    }
    const count = findCells(at, end);
    if (count == 0) break;
    const last = rowEnd;
    if (last + 1 >= end) break; // a CR here may yet be followed by LF
    store<i32>(CELL_ENDS - 4, at - 1);
    if (
      count < leastCells ||
      !endsInSeparators(last, count - mostCells) ||
      (load<bool>(SUSPECT_STARTS + first) && mayBeNoRecord(at, last)) ||
      (declines != 0 && isDeclined(at, last))
    ) {
      declined = true;
      break;
    }
    const row = output;
    store<i32>(row, at);
    store<i32>(row, lines, 4);
    output += 16;
    for (let column = COLUMNS; column < columnsEnd; column += 16, output += 16) readCell(column, output);
    if (packs) packRow(row, output);
    lines += hasLineEnds ? 1 + countLineEnds(at, last) : 1;
    at = last + (load<u16>(last, WINDOW) == (CR | (LF << 8)) ? 2 : 1);
  }
  stoppedAt = at;
  linesPassed = lines;
  return output;
}

/** Lists where the cells of the row at `start` end, and returns their number; 0 if the row is cut off or declined. */
function findCells(start: i32, end: i32): i32 {
  const separators = i8x16.splat(<i8>separator);
  const quotes = i8x16.splat(<i8>quote);
  const feeds = i8x16.splat(<i8>LF);
  const returns = i8x16.splat(<i8>CR);
  // Each mask has a bit for each of 64 bytes. These three carry a fact about the byte before them.
  let inQuotes: u64 = 0;
  let afterSeparator: u64 = 1;
  let afterClose: u64 = 0;
  let escapes: u64 = 0;
  let quotedLineEnds: u64 = 0;
  let list = CELL_ENDS;

  for (let at = start; at < end; at += 64) {
    const a = v128.load(at, WINDOW);
    const b = v128.load(at, WINDOW + 16);
    const c = v128.load(at, WINDOW + 32);
    const d = v128.load(at, WINDOW + 48);
    let ends = mask(i8x16.eq(a, separators), i8x16.eq(b, separators), i8x16.eq(c, separators), i8x16.eq(d, separators));
    let lineEnds = mask(
      either(a, feeds, returns),
      either(b, feeds, returns),
      either(c, feeds, returns),
      either(d, feeds, returns),
    );
    const marks = mask(i8x16.eq(a, quotes), i8x16.eq(b, quotes), i8x16.eq(c, quotes), i8x16.eq(d, quotes));

    if ((marks | inQuotes | afterClose) != 0 && quote >= 0) {
      const quoted = runningParity(marks) ^ inQuotes;
      const opens = marks & quoted;
      const closes = marks & ~quoted;
      const followsClose = (closes << 1) | afterClose;
      const inRow = throughFirst(lineEnds & ~quoted);
      // Counting quotes is right only if each opens at the start of a cell and closes at its end, or is doubled.
      const strayOpens = opens & ~((ends << 1) | afterSeparator | followsClose);
      const strayCloses = followsClose & ~(ends | lineEnds | marks);
      if ((strayOpens | strayCloses) & inRow) {
        declined = true;
        return 0;
      }
      escapes |= opens & followsClose & inRow;
      quotedLineEnds |= lineEnds & quoted & inRow;
      ends &= ~quoted;
      lineEnds &= ~quoted;
      inQuotes = <u64>(<i64>quoted >> 63);
      afterClose = closes >> 63;
    }
    afterSeparator = ends >> 63;
    ends = (ends | lineEnds) & throughFirst(lineEnds);
    if (list < wantedEnd) listBits(ends, at, list);
    list += 4 * <i32>popcnt(ends);
    if (lineEnds) {
      rowEnd = at + <i32>ctz(lineEnds);
      hasEscapes = escapes != 0;
      hasLineEnds = quotedLineEnds != 0;
      return (list - CELL_ENDS) >> 2;
    }
  }
  return 0;
}

function readCell(column: i32, output: i32): void {
  const index = load<i32>(column);
  const type = load<i32>(column, 4);
  let start = cellEnd(index - 1) + 1;
  let end = cellEnd(index);
  const quoted = byteAt(start) == quote;
  if (quoted) {
    start++;
    end--;
  } else if (trims) {
    while (start < end && isSpace(byteAt(start))) start++;
    while (start < end && isSpace(byteAt(end - 1))) end--;
  }
  store<i32>(output, start, 8);
  store<i32>(output, end, 12);

  if (type == TEXT) {
    let code = UNLISTED;
    if (start == end) code = EMPTY;
    else if (quoted && hasEscapes) code = ESCAPED;
    else if (load<i32>(column, 12) < FEW_TEXTS && !packs) code = intern(WINDOW + start, end - start, column + 12);
    store<i32>(output, code);
  } else if (type == INTEGER || type == NUMBER) {
    store<f64>(output, parseNumber(WINDOW + start, WINDOW + end, load<i32>(column, 8), type == INTEGER));
  } else store<f64>(output, parseDateTime(WINDOW + start, WINDOW + end, load<i32>(column, 8), load<bool>(column, 12)));
}

/** Copies a row's cells to PACKED, 16 bytes at a time. */
function packRow(row: i32, end: i32): void {
  let to = packedEnd;
  store<i32>(row, to, 8);
  store<i32>(row, -1, 12);
  for (let cell = row + 16; cell < end; cell += 16) {
    if (load<i32>(cell) == ESCAPED) return;
    const start = load<i32>(cell, 8);
    const length = load<i32>(cell, 12) - start;
    for (let at = 0; at < length; at += 16) {
      const bytes = v128.load(start + at, WINDOW);
      const cellEnds = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(<i8>CELL_END)));
      if (cellEnds != 0 && at + ctz(cellEnds) < length) return;
      v128.store(to + at, bytes, PACKED);
    }
    to += length;
    store<u8>(to++, CELL_END, PACKED);
  }
  store<i32>(row, to - 1, 12);
  packedEnd = to;
}

function endsInSeparators(end: i32, count: i32): bool {
  for (let at = end - count; at < end; at++) if (byteAt(at) != separator) return false;
  return true;
}

/** True for a blank row, a header, and the top of a file that was joined on. */
function mayBeNoRecord(start: i32, end: i32): bool {
  return looksBlank(start, end) || looksLikeHeader() || (load<i32>(start, WINDOW) & 0xffffff) == BYTE_ORDER_MARK;
}

function looksLikeHeader(): bool {
  const quotes = i32(byteAt(cellEnd(nameIndex - 1) + 1) == quote);
  const start = cellEnd(nameIndex - 1) + 1 + quotes;
  const end = cellEnd(nameIndex) - quotes;
  if (end - start != nameLength || (byteAt(end - 1) | SPACE) != nameLast) return false;
  const unused = 8 * max(0, 4 - nameLength);
  return ((load<i32>(start, WINDOW) | LOWER_CASE) ^ nameStart) << unused == 0;
}

function isDeclined(start: i32, end: i32): bool {
  if (declines & WITH_LINE_ENDS && hasLineEnds) return true;
  if (declines == WITH_LINE_ENDS) return false;
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (declines & WITH_BACKSLASHES && byte == BACKSLASH) return true;
    if (declines & WITH_RUNS_OF_SPACES && isSpace(byte)) {
      if (byte == TAB || at == start || at + 1 == end || byteAt(at + 1) == SPACE) return true;
    }
  }
  return false;
}

function looksBlank(start: i32, end: i32): bool {
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte != separator && byte != quote && !isSpace(byte)) return false;
  }
  return true;
}

function countLineEnds(start: i32, end: i32): i32 {
  let count = 0;
  for (let at = start; at < end; at++) if (byteAt(at) == LF || (byteAt(at) == CR && byteAt(at + 1) != LF)) count++;
  return count;
}

/** Appends the positions of the set bits. Writing eight at a time, needed or not, costs less than a branch for each. */
function listBits(set: u64, base: i32, list: i32): void {
  let bits = set;
  let to = list;
  do {
    bits = inline.always(listFour(inline.always(listFour(bits, base, to)), base, to + 16));
    to += 32;
  } while (bits);
}

function listFour(first: u64, base: i32, to: i32): u64 {
  const second = first & (first - 1);
  const third = second & (second - 1);
  const fourth = third & (third - 1);
  store<i32>(to, base + <i32>ctz(first));
  store<i32>(to, base + <i32>ctz(second), 4);
  store<i32>(to, base + <i32>ctz(third), 8);
  store<i32>(to, base + <i32>ctz(fourth), 12);
  return fourth & (fourth - 1);
}

function mask(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = <u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return <u64>low | ((<u64>high) << 32);
}

function either(bytes: v128, one: v128, other: v128): v128 {
  return v128.or(i8x16.eq(bytes, one), i8x16.eq(bytes, other));
}

/** Sets each bit that has an odd number of set bits at or below it. */
function runningParity(bits: u64): u64 {
  let parity = bits ^ (bits << 1);
  parity ^= parity << 2;
  parity ^= parity << 4;
  parity ^= parity << 8;
  parity ^= parity << 16;
  return parity ^ (parity << 32);
}

/** The bits up to and including the lowest set one; all, if none is set. */
function throughFirst(bits: u64): u64 {
  return bits ^ (bits - 1);
}

function cellEnd(index: i32): i32 {
  return load<i32>(CELL_ENDS + 4 * index);
}

function byteAt(at: i32): i32 {
  return load<u8>(at, WINDOW);
}

function isSpace(byte: i32): bool {
  return byte == SPACE || byte == TAB;
}
