import * as assert from 'uvu/assert';
import { DateTime } from '../../mapreduce/index.js';
import { runInMemory } from '../../mapreduce/testing.js';

export const strategies = ['merge', 'broadcast', 'shuffle-hash', 'replicate-nl'];

/** Records from lines of cells with `|` between them. Numbers and dates get their types, but 0344 stays text. */
export function records(header: string, ...lines: string[]) {
  const value = (cell) => {
    if (/^-?(0|[1-9]\d*)(\.\d+)?$/.test(cell)) return Number(cell);
    return /^\d{4}-\d\d-\d\d/.test(cell) ? DateTime.parse(cell) : cell || null;
  };
  const names = header.split('|');
  return lines.map((line) => Object.fromEntries(line.split('|').map((cell, index) => [names[index], value(cell)])));
}

export const repeat = (count: number, line: string) => Array(count).fill(line);

/** The job's result, each row as its cells with commas between them. */
export async function answer(job, inputs, params = {}) {
  const rows = await runInMemory(job, inputs, params);
  return rows.map((row) => (typeof row === 'string' ? row : Object.values(row as object).join()));
}

export async function rejects(result: Promise<unknown>, message: RegExp) {
  assert.match(
    await result.then(
      () => 'It succeeded.',
      (error) => error.message,
    ),
    message,
  );
}
