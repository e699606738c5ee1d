import { closeSync, mkdirSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** The lines of each file of a data set, by the file's name. Nothing is generated until it is asked for. */
export type Files = Record<string, () => Iterable<string>>;

/** The file appears whole or not at all, so one that exists can be trusted. */
export function writeLines(path: string, lines: Iterable<string>): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.tmp`;
  const file = openSync(draft, 'w');
  let pending = '';
  for (const line of lines) {
    pending += `${line}\n`;
    if (pending.length < 65_536) continue;
    writeFileSync(file, pending);
    pending = '';
  }
  writeFileSync(file, pending);
  closeSync(file);
  renameSync(draft, path);
}
