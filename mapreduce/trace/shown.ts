import { DateTime } from '../api/date-time.js';
import { PackedRow } from '../api/packed-row.js';
import type { Shown } from '../attempt/trace.js';
import { plural } from '../common/text.js';
import { cellText } from '../records/cell-text.js';

const MAX_TEXT = 200;
const MAX_ITEMS = 40;
const MAX_DEPTH = 6;
/** About the most characters that one value may take. */
const MAX_SIZE = 1200;
const SIZE_PER_ITEM = 8;

/** A copy of a key, value or record as JSON. What is long is cut, and ends in `… (cut from 1,234 characters)`. */
export function shown(value: unknown): Shown {
  return copyWithin(value, { left: MAX_SIZE }, 0);
}

function copyWithin(value: unknown, room: { left: number }, depth: number): Shown {
  if (value instanceof PackedRow) return copyWithin(value.toJSON(), room, depth);
  room.left -= SIZE_PER_ITEM;
  if (typeof value === 'string') return cutText(value, room);
  if (value === null || value === undefined) return null;
  if (typeof value === 'boolean' || Number.isFinite(value)) return value as boolean | number;
  if (typeof value !== 'object' || value instanceof DateTime || value instanceof Date)
    return cutText(cellText(value), room);

  const isList = Array.isArray(value) || value instanceof Set || ArrayBuffer.isView(value);
  const items = isList || value instanceof Map ? value : Object.entries(value);
  const count = ('size' in items ? items.size : (items as unknown[]).length) ?? 0;
  const kept: [name: string, value: Shown][] = [];
  for (const item of count > 0 ? (items as Iterable<unknown>) : []) {
    if (kept.length === MAX_ITEMS || room.left <= 0 || depth === MAX_DEPTH) break;
    const [name, part] = isList ? ['', item] : (item as [unknown, unknown]);
    kept.push([cutText(cellText(name), room), copyWithin(part, room, depth + 1)]);
  }
  if (kept.length < count) kept.push(['…', `… (cut from ${plural(count, isList ? 'item' : 'field')})`]);
  return isList ? kept.map(([, part]) => part) : Object.fromEntries(kept);
}

function cutText(text: string, room: { left: number }): string {
  room.left -= Math.min(text.length, MAX_TEXT);
  if (text.length <= MAX_TEXT) return text;
  // Half of a surrogate pair is no character.
  return `${text.slice(0, MAX_TEXT).replace(/[\ud800-\udbff]$/, '')}… (cut from ${plural(text.length, 'character')})`;
}
