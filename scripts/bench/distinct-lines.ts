import { writeLines } from '../generate/write-files.js';
import type { Bench } from './bench.js';

const KEY_WIDTH = 10;
const FILLER = 'abcdefghijklmnopqrstuvwxyz'.repeat(10);

/** Writes a scratch file of lines `KEY,FILLER`, each of `width` bytes with its end. No key comes twice. */
export function distinctLines(bench: Bench, name: string, count: number, width: number): string {
  const path = bench.scratch(name);
  const filler = `,${FILLER.slice(0, width - KEY_WIDTH - 2)}`;
  function* lines(): Generator<string> {
    // An odd factor shuffles the 32-bit numbers without mapping two to one.
    for (let index = 0; index < count; index++)
      yield `${Math.imul(index, 0x9e3779b1) >>> 0}`.padStart(KEY_WIDTH, '0') + filler;
  }
  writeLines(path, lines());
  return path;
}
