// Values between tasks. The common kinds have a direct path, as a call to msgpackr costs more than all the other
// work on a record. Numbers are little-endian, and a count is one byte, or 255 and a u32.
//
//   null, undefined, false, true, 0 to 223   [tag]
//   other numbers, DateTime                  [tag][i32 or f64]
//   string                                   [ASCII or UTF8][count of bytes][bytes]
//   array                                    [tag][count][value]…
//   object                                   [SHAPED][shape id: f64][value]…  or  [ENTRIES][count][name][value]…
//   PackedRow                                [ROW][shape id: f64, or 0 and its names][ASCII and its bytes, or an array]
//   Map, Set, Date, bigint, typed array      [PACKED][count of bytes][MessagePack]
//
// Each call into Node is slow, and so is a loop over characters. So the longer strings inside an array or object are
// joined, and follow it as one string:
//
//   the first of them                        [FIRST_PIECE][bytes from here to that string: u32][PIECE][count]
//   the others                               [PIECE][count of UTF-16 units]

import { addExtension, Packr } from 'msgpackr/pack';
import { DateTime } from '../api/date-time.js';
import { PackedRow } from '../api/packed-row.js';
import { JobError } from '../common/job-error.js';
import type { ByteReader } from './byte-reader.js';
import type { ByteWriter } from './byte-writer.js';
import { builderOf, type ShapeTable, shapeOf } from './shapes.js';

const NULL = 0;
const UNDEFINED = 1;
const FALSE = 2;
const TRUE = 3;
const INT32 = 4;
const FLOAT64 = 5;
const DATE_TIME = 6;
const ASCII = 7;
const UTF8 = 8;
const ARRAY = 9;
const SHAPED = 10;
const ENTRIES = 11;
const PACKED = 12;
const FIRST_PIECE = 13;
const PIECE = 14;
/** No value begins with this tag. frames.ts uses it. */
export const GROUP = 15;
const ROW = 16;
const SMALL_INTEGER = 32;

const LONG_COUNT = 255;
const SHORTEST_PIECE = 16;

const packr = new Packr({ moreTypes: true, useBigIntExtension: true, copyBuffers: true });
addExtension({
  Class: DateTime as never,
  type: 1,
  write: (time: DateTime) => time.seconds,
  read: DateTime.fromSeconds,
});

addExtension({
  Class: PackedRow as never,
  type: 2,
  write: ({ columns, content }: PackedRow) => [columns, content],
  read: ([columns, content]: ConstructorParameters<typeof PackedRow>) => new PackedRow(columns, content),
});

/** The pieces of the value that is being written or read. */
const pieces = { text: '', link: 0, read: 0 };

/** Without `shapes`, objects carry their own names. */
export function writeValue(out: ByteWriter, value: unknown, shapes: ShapeTable | undefined): void {
  pieces.text = '';
  if (typeof value === 'string') writeString(out, value);
  else writePart(out, value, shapes);
  if (pieces.text === '') return;
  out.view.setUint32(pieces.link, out.position - pieces.link, true);
  writeString(out, pieces.text);
}

function writePart(out: ByteWriter, value: unknown, shapes: ShapeTable | undefined): void {
  out.reserve(11);
  if (typeof value === 'string') {
    if (value.length < SHORTEST_PIECE) writeString(out, value);
    else writePiece(out, value);
  } else if (typeof value === 'number') writeNumber(out, value);
  else if (value === null) out.bytes[out.position++] = NULL;
  else if (Array.isArray(value)) {
    writeHead(out, ARRAY, value.length);
    for (let index = 0; index < value.length; index++) writePart(out, value[index], shapes);
  } else if (value instanceof DateTime) writeDouble(out, DATE_TIME, value.seconds);
  else if (value instanceof PackedRow) writeRow(out, value, shapes);
  else if (isRecord(value)) writeObject(out, value, shapes);
  else if (typeof value === 'boolean') out.bytes[out.position++] = value ? TRUE : FALSE;
  else if (value === undefined) out.bytes[out.position++] = UNDEFINED;
  else writePacked(out, value);
}

/** A plain object, or an instance of the user's own class, which travels as one. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  return (
    Object.getPrototypeOf(value) === Object.prototype || Object.prototype.toString.call(value) === '[object Object]'
  );
}

function writeNumber(out: ByteWriter, value: number): void {
  if ((value | 0) !== value || Object.is(value, -0)) writeDouble(out, FLOAT64, value);
  else if (value >= 0 && value < 256 - SMALL_INTEGER) out.bytes[out.position++] = SMALL_INTEGER + value;
  else {
    out.bytes[out.position] = INT32;
    out.view.setInt32(out.position + 1, value, true);
    out.position += 5;
  }
}

function writeDouble(out: ByteWriter, tag: number, value: number): void {
  out.bytes[out.position] = tag;
  out.view.setFloat64(out.position + 1, value, true);
  out.position += 9;
}

function writeHead(out: ByteWriter, tag: number, count: number): void {
  out.bytes[out.position++] = tag;
  out.bytes[out.position++] = Math.min(count, LONG_COUNT);
  if (count < LONG_COUNT) return;
  out.view.setUint32(out.position, count, true);
  out.position += 4;
}

function writeString(out: ByteWriter, text: string): void {
  out.reserve(6);
  const head = out.position;
  const most = text.length * 3;
  writeHead(out, ASCII, most);
  const start = out.position;
  out.text(text);
  const length = out.position - start;
  if (length !== text.length) out.bytes[head] = UTF8;
  if (most < LONG_COUNT) out.bytes[head + 1] = length;
  else out.view.setUint32(head + 2, length, true);
}

function writePiece(out: ByteWriter, text: string): void {
  if (pieces.text === '') {
    out.bytes[out.position] = FIRST_PIECE;
    pieces.link = out.position + 1;
    out.position += 5;
  }
  writeHead(out, PIECE, text.length);
  pieces.text += text;
}

function writeObject(out: ByteWriter, object: Record<string, unknown>, shapes: ShapeTable | undefined): void {
  const shape = shapes === undefined ? 0 : shapes.idOf(object);
  if (shape !== 0) {
    writeDouble(out, SHAPED, shape);
    for (const name in object) writePart(out, object[name], shapes);
    return;
  }
  const names = Object.keys(object);
  writeHead(out, ENTRIES, names.length);
  for (const name of names) {
    writePart(out, name, shapes);
    writePart(out, object[name], shapes);
  }
}

function writeRow(out: ByteWriter, { columns, content }: PackedRow, shapes: ShapeTable | undefined): void {
  const shape = shapes === undefined ? 0 : shapes.idOfNames(columns);
  writeDouble(out, ROW, shape);
  if (shape === 0) writePart(out, columns, shapes);
  if (typeof content === 'string') {
    out.reserve(6 + content.length);
    writeHead(out, ASCII, content.length);
    out.latin1(content);
  } else writePart(out, content, shapes);
}

function writePacked(out: ByteWriter, value: unknown): void {
  const builtIn = [Map, Set, Date, RegExp, ArrayBuffer].some((kind) => value instanceof kind);
  if (!builtIn && !ArrayBuffer.isView(value) && typeof value !== 'bigint') {
    const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
    const advice = Symbol.iterator in Object(value) ? 'Write [...values] to make an array.' : 'Emit plain data.';
    throw new JobError('BAD_JOB', `A value of type ${kind} cannot travel between tasks. ${advice}`);
  }
  const packed = packr.pack(value);
  writeHead(out, PACKED, packed.length);
  out.append(packed);
}

/** Leaves `input.position` somewhere inside the value. */
export function readValue(input: ByteReader): unknown {
  const tag = input.bytes[input.position++];
  if (tag >= SMALL_INTEGER) return tag - SMALL_INTEGER;
  switch (tag) {
    case ASCII:
    case UTF8:
      return input.text(skipBytes(input), input.position, tag === ASCII);
    case FIRST_PIECE:
      return readFirstPiece(input);
    case PIECE: {
      const start = pieces.read;
      pieces.read += readCount(input);
      return pieces.text.slice(start, pieces.read);
    }
    case INT32:
      input.position += 4;
      return input.view.getInt32(input.position - 4, true);
    case FLOAT64:
      return readDouble(input);
    case DATE_TIME:
      return DateTime.fromSeconds(readDouble(input));
    case SHAPED:
      return builderOf(readDouble(input))(readValue, input);
    case ROW:
      return readRow(input);
    case ARRAY: {
      const items = new Array(readCount(input));
      for (let index = 0; index < items.length; index++) items[index] = readValue(input);
      return items;
    }
    case ENTRIES:
      return readEntries(input);
    case PACKED:
      return packr.unpack(input.bytes.subarray(skipBytes(input), input.position));
    case NULL:
      return null;
    default:
      return tag === UNDEFINED ? undefined : tag === TRUE;
  }
}

function readFirstPiece(input: ByteReader): unknown {
  const link = input.position;
  input.position += input.view.getUint32(link, true);
  pieces.text = readValue(input) as string;
  pieces.read = 0;
  input.position = link + 4;
  return readValue(input);
}

function readRow(input: ByteReader): PackedRow {
  const shape = readDouble(input);
  const columns = shape === 0 ? (readValue(input) as string[]) : shapeOf(shape).names;
  return new PackedRow(columns, readValue(input) as string | unknown[]);
}

function readEntries(input: ByteReader): object {
  return Object.fromEntries(Array.from({ length: readCount(input) }, () => [readValue(input), readValue(input)]));
}

function readDouble(input: ByteReader): number {
  input.position += 8;
  return input.view.getFloat64(input.position - 8, true);
}

function readCount(input: ByteReader): number {
  const count = input.bytes[input.position++];
  if (count < LONG_COUNT) return count;
  input.position += 4;
  return input.view.getUint32(input.position - 4, true);
}

/** Moves past a count and that many bytes, and gives their start. */
function skipBytes(input: ByteReader): number {
  const length = readCount(input);
  input.position += length;
  return input.position - length;
}
