import type { DateTime } from './date-time.js';

/** Order: null first, numbers by value, strings by UTF-8 bytes, tuples part by part. */
export type Key = string | number | boolean | null | DateTime | readonly Key[];

/** A key for `sortBy` or `sortValues`, whose parts may be turned round with `desc`. */
export type SortKey = Key | Descending | readonly SortKey[];

export interface Descending {
  readonly descending: Key;
}

/** Sorts by this key from the largest down, with null last. */
export function desc(key: Key): Descending {
  return { descending: key };
}
