import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LocalFileSystem } from '../../dfs/local/local-file-system.js';
import { table } from '../../mapreduce/api/inputs.js';
import { inspectFile, readSplit } from '../../mapreduce/input/index.js';

const folder = mkdtempSync(join(tmpdir(), 'calf-test-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
let count = 0;

export const freshPath = (name = 'file.parquet') => join(folder, `${count++}-${name}`);

/** Reads a local file split by split, as tasks would. */
export async function readTable(path: string, input = table(), settings = {}) {
  const file = await new LocalFileSystem().open(path);
  const read = { records: [], problems: [], bytesRead: 0 };
  const counted = {
    status: file.status,
    blocks: file.blocks,
    async *read(start, end) {
      for await (const chunk of file.read(start, end)) {
        read.bytesRead += chunk.length;
        yield chunk;
      }
    },
  };
  try {
    const inspection = await inspectFile(input, file, settings);
    let lines = 0;
    for (const split of inspection.splits) {
      const progress = { began: 0, ended: 0, lines: 0, bytes: 0 };
      await readSplit(structuredClone(inspection.layout), counted, split, {
        progress,
        record: (record) => read.records.push(record),
        badRecord: (problem) => read.problems.push(`${lines + progress.lines + 1}: ${problem}`),
      });
      lines += progress.lines;
    }
    return { ...inspection, ...read };
  } finally {
    await file.close();
  }
}
