// The top of a file, read as a job would read it.
import { CalfError } from '../../dfs/errors.js';
import type { FileSystem } from '../../dfs/file-system.js';
import type { ReadSettings } from '../../mapreduce/input/contract.js';
import { inspectFile, readSplit } from '../../mapreduce/input/index.js';
import { cellText } from '../../mapreduce/output/cell-text.js';

export interface Rows {
  /** None for lines of text, which have one cell each. */
  columns: string[];
  rows: string[][];
}

export interface FirstRows extends Rows {
  /** How the file was read. */
  description: string;
  /** False where it holds more. */
  whole: boolean;
}

export interface Reading extends ReadSettings {
  kind: 'table' | 'text';
}

export interface Limits {
  rows: number;
  characters: number;
}

/** Thrown through the reader, which has no other way to stop. */
const ENOUGH = new Error('enough rows');

export async function firstRows(
  fs: FileSystem,
  path: string,
  { kind, ...settings }: Reading,
  most: Limits,
): Promise<FirstRows> {
  const file = await fs.open(path);
  try {
    const { layout, columns, description } = await inspectFile({ kind }, file, settings);
    const rows: string[][] = [];
    let characters = 0;
    const sink = {
      progress: { began: 0, ended: 0, lines: 0, bytes: 0 },
      record(record: unknown): void {
        if (rows.length >= most.rows || characters >= most.characters) throw ENOUGH;
        const values = kind === 'text' ? [record] : columns.map((name) => Reflect.get(record as object, name));
        const cells = values.map((value) => cellText(value).slice(0, most.characters));
        for (const { length } of cells) characters += length;
        rows.push(cells);
      },
      badRecord(problem: string): never {
        throw new CalfError('BAD_INPUT', `line ${sink.progress.lines + 1}: ${problem}`);
      },
    };
    try {
      await readSplit(layout, file, { start: 0, end: file.status.size }, sink);
      return { columns, rows, description, whole: true };
    } catch (error) {
      if (error !== ENOUGH) throw error;
      return { columns, rows, description, whole: false };
    }
  } finally {
    await file.close();
  }
}
