import { DateTime } from '../../mapreduce/api/date-time.js';

export const HOUR = 3600;
export const DAY = 24 * HOUR;

export function padded(number: number, digits: number): string {
  return `${number}`.padStart(digits, '0');
}

/** Quoted only where CSV requires it. */
export function cell(text: string): string {
  return text.includes(',') ? `"${text}"` : text;
}

export function secondsAt(date: string): number {
  return DateTime.parse(date).seconds;
}

/** `YYYY-MM-DD HH:MM:SS` */
export function timestamp(seconds: number): string {
  return DateTime.fromSeconds(seconds).toString();
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
