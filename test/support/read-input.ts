import * as assert from 'node:assert/strict';
import { DateTime } from '../../mapreduce/api/date-time.js';
import { inspectFile, readSplit } from '../../mapreduce/input/index.js';

let files = 0;

/** A file of `size` bytes, which `bytesAt` makes on demand. Its chunks share their memory, as a real file's may. */
export function virtualFile(size, bytesAt, { blockSize = size || 1, name = 'input', chunkSize = 1 << 20 } = {}) {
  const offsets = Array.from({ length: Math.ceil(size / blockSize) }, (_, block) => block * blockSize);
  return {
    status: { path: `/${files++}/${name}`, size, modified: 0 },
    blocks: offsets.map((offset) => ({ offset, length: Math.min(blockSize, size - offset), hosts: [] })),
    bytesRead: 0,
    async *read(start = 0, end = size, room = undefined) {
      const memory = room ?? Buffer.allocUnsafe(Math.min(chunkSize, size));
      for (let at = start; at < Math.min(end, size); at += chunkSize) {
        const length = bytesAt(at, Math.min(at + chunkSize, end, size)).copy(memory);
        this.bytesRead += length;
        yield memory.subarray(0, length);
      }
    },
  };
}

export function memoryFile(content: string | Buffer, options = {}) {
  const bytes = Buffer.from(content);
  return virtualFile(bytes.length, (start, end) => bytes.subarray(start, end), options);
}

/**
 * Reads a file as a job does: each split guesses where it begins, and is read again if the one before says otherwise.
 * A bad record is listed as `LINE: PROBLEM`, and a date is given as text.
 */
export async function readFile(spec, file, settings = {}) {
  const inspection = await inspectFile(spec, file, settings);
  const all = { ...inspection, records: [], offsets: [], problems: [], counters: {}, wrongGuesses: 0 };
  const layout = JSON.stringify(inspection.layout);
  let lines = 0;
  let ended = 0;

  async function attempt(split) {
    const read = {
      records: [],
      offsets: [],
      problems: [],
      warnings: [],
      counted: [],
      progress: { began: -1, ended: -1, lines: 0, bytes: 0 },
      error: undefined,
    };
    await readSplit(JSON.parse(layout), file, split, {
      progress: read.progress,
      record(record) {
        read.records.push(plain(record));
        read.offsets.push(read.progress.offset?.());
      },
      warn: (warning) => read.warnings.push(warning),
      count: (counter) => read.counted.push(counter),
      badRecord: (problem) => read.problems.push(`${lines + read.progress.lines + 1}: ${problem}`),
    }).catch((error) => {
      read.error = error;
    });
    return read;
  }

  for (const split of inspection.splits) {
    let read = await attempt(split);
    if (read.progress.began !== ended) {
      all.wrongGuesses++;
      read = await attempt({ ...split, firstRecord: ended });
    }
    if (read.error) throw read.error;
    for (const record of read.records) all.records.push(record);
    for (const problem of read.problems) all.problems.push(problem);
    for (const offset of read.offsets) all.offsets.push(offset);
    for (const counter of read.counted) all.counters[counter] = (all.counters[counter] ?? 0) + 1;
    all.warnings = [...new Set([...all.warnings, ...read.warnings])];
    lines += read.progress.lines;
    ended = read.progress.ended;
  }
  return all;
}

export function read(spec, content: string | Buffer, { settings = {}, ...options } = {}) {
  return readFile(spec, memoryFile(content, options), settings);
}

/** The records of a file that has no bad ones, which are the same whether it is one split or many. */
export async function recordsOf(spec, content: string | Buffer, settings = {}) {
  const whole = await read(spec, content, { settings });
  const split = await read(spec, content, { settings, blockSize: Math.ceil(content.length / 7) + 1 });
  assert.deepEqual([...whole.problems, ...split.problems], []);
  assert.deepEqual(split.records, whole.records);
  return whole.records;
}

function plain(record) {
  if (typeof record === 'string') return record;
  return Object.fromEntries(Object.entries(record).map(([key, is]) => [key, is instanceof DateTime ? `${is}` : is]));
}
