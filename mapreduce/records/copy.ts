import { DateTime } from '../api/date-time.js';
import { PackedRow } from '../api/packed-row.js';
import { isRecord } from './values.js';

/** A deep copy, for a value that the engine holds while the job's code may still change the original. */
export function copyOf(value: unknown): unknown {
  if (!isChangeable(value)) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  if (value instanceof Set) return new Set(copyOf([...value]) as unknown[]);
  if (value instanceof Map) return new Map(copyOf([...value]) as [unknown, unknown][]);
  if (!isRecord(value)) return structuredClone(value);
  const copy = { ...value };
  for (const name in copy) if (typeof copy[name] === 'object') copy[name] = copyOf(copy[name]);
  return copy;
}

/** False if nothing that can be changed lies inside the object. */
export function holdsObjects(value: object | null): boolean {
  if (value instanceof Set || value instanceof Map || Array.isArray(value)) {
    for (const part of value.values()) if (isChangeable(part)) return true;
  } else if (!ArrayBuffer.isView(value)) {
    for (const name in value) if (isChangeable((value as Record<string, unknown>)[name])) return true;
  }
  return false;
}

function isChangeable(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof DateTime || value instanceof PackedRow);
}
