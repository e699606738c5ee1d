import { CalfError } from './errors.js';

export const KiB = 1024;
export const MiB = 1024 * KiB;
export const GiB = 1024 * MiB;

const PREFIXES = 'kmgtp';

/** Reads sizes such as `4096`, `64k` and `1.5g`. `setting` names the size in the error. */
export function parseSize(text: string, setting: string): number {
  const match = /^(\d+(?:\.\d+)?)\s*(?:([kmgtp])i?)?b?$/i.exec(text.trim());
  if (!match) throw new CalfError('USAGE', `${setting} takes a size such as 64k, 256m or 2g, not "${text}".`);
  const power = match[2] ? PREFIXES.indexOf(match[2].toLowerCase()) + 1 : 0;
  return Math.round(Number(match[1]) * KiB ** power);
}

/** For messages: `512 B`, `1.5 KiB`, `32 MiB`. */
export function formatSize(bytes: number): string {
  if (bytes < KiB) return `${Math.round(bytes)} B`;
  const power = Math.min(PREFIXES.length, Math.floor(Math.log2(bytes) / 10));
  return `${Number((bytes / KiB ** power).toFixed(1))} ${PREFIXES[power - 1].toUpperCase()}iB`;
}
