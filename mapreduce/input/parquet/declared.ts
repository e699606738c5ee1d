// A declared column gets its declared type whatever the file stores, by the rules that hold for a cell of CSV.
import { DateTime } from '../../api/date-time.js';
import { cellText, jsonText } from '../../records/cell-text.js';
import { hasLongFraction, parseLine } from '../json/parse.js';
import { badValue, checkNumber, convertText } from '../values/convert.js';
import type { ParquetColumn } from './layout.js';
import { annotationOf, inexact, scaleOf } from './values.js';

/** Turns a stored value, never null, into a record's. Throws as `convertText` does. */
export type Convert = (value: unknown) => unknown;

const REMEMBERED_DATES = 20_000;
/** Every row group has much the same dates in its dictionary. Keyed by the order of day and month, then by text. */
const knownDates = new Map<string | undefined, Map<string, unknown>>();

/** The columns of JSON with a value that would not be written as it is stored. */
export const respelt = new WeakSet<object>();

/** Undefined where values stay as they are. */
export function converterFor(column: ParquetColumn, declared: boolean): Convert | undefined {
  const annotation = annotationOf(column.schema[0]);
  const isJson = annotation === 'JSON';
  if (!declared && isJson) {
    return (text) => {
      if (/[:,[]\s*-?\d{16}/.test(`:${text}`) || hasLongFraction(`:${text}}`)) inexact.add(column.schema[0]);
      const value = parseJson(text);
      if (!respelt.has(column.schema[0]) && !keepsSpelling(value, `${text}`)) respelt.add(column.schema[0]);
      return value;
    };
  }
  if (!declared) return undefined;
  if (annotation === 'DECIMAL' && column.type === 'text')
    return (value) => withPlaces(value, scaleOf(column.schema[0]));
  if (isJson && column.type !== 'text') return (value) => toDeclared(parseJson(value), column);
  if (annotation === 'DATE' && column.type === 'text') return (value) => (value as DateTime).toDateString();
  return (value) => toDeclared(value, column);
}

function toDeclared(value: unknown, column: ParquetColumn): unknown {
  const { type } = column;
  if (typeof value === 'string') return type === 'dateTime' ? toDate(value, column) : convertText(value, column);
  if (value === null || (type !== 'text' && Number.isNaN(value))) return null;
  if (type === 'dateTime' && value instanceof DateTime) return value;
  if (type === 'text' || type === 'dateTime') return convertText(cellText(value), column);
  if (typeof value === 'number' && (type === 'number' || Number.isSafeInteger(value))) return value;
  if (typeof value === 'number' || typeof value === 'bigint')
    return checkNumber(Number(value), column, cellText(value));
  throw badValue(column, cellText(value), type === 'number' ? 'is not a number' : 'is not an integer');
}

/** 1.10, as the file has it, and not 1.1. */
function withPlaces(value: unknown, places: number): string {
  const [whole, fraction = ''] = cellText(value).split('.');
  return places > 0 ? `${whole}.${fraction.padEnd(places, '0')}` : whole;
}

function toDate(text: string, column: ParquetColumn): unknown {
  const known = knownDates.get(column.convention) ?? new Map();
  let date = known.get(text);
  if (date === undefined) {
    date = convertText(text, column);
    // The key is a copy, as a slice would keep its whole page in memory.
    // In a column with zones, each value's must be looked at.
    if (known.size < REMEMBERED_DATES && !column.units && !column.zone)
      knownDates.set(column.convention, known.set(structuredClone(text), date));
  }
  return date;
}

/** Spaces between tokens aside. JSON's own `null` becomes a missing value. */
function keepsSpelling(value: unknown, text: string): boolean {
  const written = jsonText(value);
  return value !== null && (written === text || written === text.replace(/("[^"\\]*(?:\\.[^"\\]*)*")|\s+/g, '$1'));
}

function parseJson(text: unknown): unknown {
  return parseLine(`{"value":${text}}`).value;
}
