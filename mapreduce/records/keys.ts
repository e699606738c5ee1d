// Keys become bytes that sort in key order, so sorting and merging never decode them.
//
//   null, false, true   [tag]
//   number, DateTime    [tag][big-endian double, its sign bit flipped, or all its bits if it is negative]
//   string              [tag][UTF-8, with 00 as 01 01 and 01 as 01 02][END]
//   tuple               [tag][part]…[END]
//   desc(key)           the key's bytes, inverted
//
// No key is the beginning of another. So one can be followed by a second, for a secondary sort, and can be inverted.

import { DateTime } from '../api/date-time.js';
import type { Key } from '../api/keys.js';
import { JobError } from '../common/job-error.js';
import type { ByteReader } from './byte-reader.js';
import type { ByteWriter } from './byte-writer.js';

const END = 0;
const NULL = 1;
const FALSE = 2;
const TRUE = 3;
const NUMBER = 4;
const DATE_TIME = 5;
const STRING = 6;
const TUPLE = 7;

const INVERTED = 0xff;
const ESCAPE = 1;
const SHORT_STRING = 32;

/** `sorting` allows `desc()`. */
export function writeKey(out: ByteWriter, key: unknown, sorting = false): void {
  if (typeof key === 'string') writeString(out, key);
  else if (typeof key === 'number') writeNumber(out, NUMBER, key);
  else if (Array.isArray(key)) {
    out.byte(TUPLE);
    for (let index = 0; index < key.length; index++) writeKey(out, key[index], sorting);
    out.byte(END);
  } else if (key === null) out.byte(NULL);
  else if (typeof key === 'boolean') out.byte(key ? TRUE : FALSE);
  else if (key instanceof DateTime) writeNumber(out, DATE_TIME, key.seconds);
  else if (sorting && typeof key === 'object' && 'descending' in key) {
    const start = out.position;
    writeKey(out, key.descending, sorting);
    for (let at = start; at < out.position; at++) out.bytes[at] ^= INVERTED;
  } else throw new JobError('BAD_JOB', invalidKeyMessage(key));
}

function writeNumber(out: ByteWriter, tag: number, value: number): void {
  out.reserve(9);
  const { view, position } = out;
  view.setUint8(position, tag);
  // -0 is 0, and every NaN is the same key.
  view.setFloat64(position + 1, Number.isNaN(value) ? Number.NaN : value + 0);
  const high = view.getInt32(position + 1);
  const negative = high >> 31;
  view.setInt32(position + 1, high ^ (negative | (1 << 31)));
  view.setInt32(position + 5, view.getInt32(position + 5) ^ negative);
  out.position = position + 9;
}

function writeString(out: ByteWriter, text: string): void {
  if (text.length <= SHORT_STRING && writePlainAscii(out, text)) return;
  out.byte(STRING);
  const plain = !text.includes('\x00') && !text.includes('\x01');
  out.text(plain ? text : text.replaceAll('\x01', '\x01\x02').replaceAll('\x00', '\x01\x01'));
  out.bytes[out.position++] = END;
}

/** The common case, in one pass. */
function writePlainAscii(out: ByteWriter, text: string): boolean {
  out.reserve(text.length + 2);
  const { bytes } = out;
  let at = out.position;
  bytes[at++] = STRING;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code <= ESCAPE || code >= 0x80) return false;
    bytes[at++] = code;
  }
  bytes[at++] = END;
  out.position = at;
  return true;
}

function invalidKeyMessage(key: unknown): string {
  if (key === undefined) return "A key is undefined. Check the property's spelling, or write key ?? null.";
  if (key instanceof Date) return 'A key cannot be a Date. Use a DateTime, or a number.';
  if (typeof key !== 'object' || key === null) return `A key cannot be a ${typeof key}. Use a string or a number.`;
  if ('descending' in key) return 'desc() belongs in sortBy or sortValues, not in the key that a mapper emits.';
  const parts = Object.keys(key).slice(0, 4).join(', ') || 'a, b';
  return `A key cannot be an object, as objects have no order. Use a tuple: [${parts}] in place of { ${parts} }.`;
}

/** A part that was written with `desc()` comes back without it. */
export function readKey(input: ByteReader): Key {
  const tag = input.bytes[input.position++];
  if (tag === STRING) return readString(input);
  if (tag === NUMBER) return readNumber(input);
  if (tag === DATE_TIME) return DateTime.fromSeconds(readNumber(input));
  if (tag === TUPLE) return readTuple(input, END);
  return tag > TUPLE ? readDescending(input, tag ^ INVERTED) : readConstant(tag);
}

function readDescending(input: ByteReader, tag: number): Key {
  // The inverted bytes of a number are those of its negative.
  if (tag === NUMBER) return 0 - readNumber(input);
  if (tag === DATE_TIME) return DateTime.fromSeconds(0 - readNumber(input));
  if (tag === TUPLE) return readTuple(input, END ^ INVERTED);
  if (tag !== STRING) return readConstant(tag);
  const start = input.position;
  input.position = input.bytes.indexOf(END ^ INVERTED, start) + 1;
  const bytes = Buffer.from(input.bytes.subarray(start, input.position - 1));
  for (let at = 0; at < bytes.length; at++) bytes[at] ^= INVERTED;
  return unescaped(bytes.toString());
}

function readConstant(tag: number): Key {
  return tag === NULL ? null : tag === TRUE;
}

function readTuple(input: ByteReader, end: number): Key {
  const parts: Key[] = [];
  while (input.bytes[input.position] !== end) parts.push(readKey(input));
  input.position++;
  return parts;
}

const double = new DataView(new ArrayBuffer(8));

function readNumber(input: ByteReader): number {
  const high = input.view.getInt32(input.position);
  const negative = ~high >> 31;
  double.setInt32(0, high ^ (negative | (1 << 31)));
  double.setInt32(4, input.view.getInt32(input.position + 4) ^ negative);
  input.position += 8;
  const value = double.getFloat64(0);
  // V8 keeps a small integer unboxed, but only if it is made as one.
  return (value | 0) === value ? value | 0 : value;
}

function readString(input: ByteReader): string {
  const { bytes, view, position: start } = input;
  let end = start;
  let bits = 0;
  let escaped = false;
  // Four bytes at a time, until one of them is END or ESCAPE.
  for (const last = bytes.length - 4; end <= last; end += 4) {
    const word = view.getInt32(end, true);
    if (((word - 0x02020202) & ~word & 0x80808080) !== 0) break;
    bits |= word;
  }
  for (let byte = bytes[end]; byte !== END; byte = bytes[++end]) {
    bits |= byte;
    if (byte === ESCAPE) escaped = true;
  }
  input.position = end + 1;
  const text = input.text(start, end, (bits & 0x80808080) === 0);
  return escaped ? unescaped(text) : text;
}

function unescaped(text: string): string {
  return text.replaceAll('\x01\x01', '\x00').replaceAll('\x01\x02', '\x01');
}

/** Reads a key that is known to be one string of ASCII with nothing escaped, without looking at each byte. */
export function readAsciiKey(input: ByteReader, start: number, end: number): string {
  return input.text(start + 1, end - 1, true);
}

/** True if `text` became a key of `length` bytes that `readAsciiKey` can read. */
export function isAsciiKey(text: string, length: number): boolean {
  return length === text.length + 2;
}

/** Compares from the back, where neighbours in a sorted stream differ. */
export function sameBytes(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  let at = length;
  for (; at >= 4; at -= 4) if (a.getInt32(aStart + at - 4, true) !== b.getInt32(bStart + at - 4, true)) return false;
  for (; at > 0; at--) if (a.getUint8(aStart + at - 1) !== b.getUint8(bStart + at - 1)) return false;
  return true;
}
