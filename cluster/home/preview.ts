import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MiB } from '../../dfs/common/sizes.js';
import { PREVIEW_ROWS } from '../../mapreduce/output/common/contract.js';
import type { Result } from '../../mapreduce/tracker/result.js';
import type { Fingerprint } from './fingerprint.js';
import type { JobFolder } from './job-folder.js';

const MAX_BYTES = MiB;

/**
 * Hands `take` each record, and keeps the first in the job's history. `takeLines` gets those that a task has formatted.
 * If either gives a promise, the next waits for it.
 */
export async function readResult(
  { columns, cursors }: Result,
  folder: JobFolder,
  take: (record: unknown) => unknown,
  takeLines?: (lines: Buffer) => unknown,
): Promise<void> {
  const lines = [JSON.stringify(columns ?? [])];
  let bytes = 0;
  try {
    for await (const records of cursors) {
      while (records.next()) {
        const formatted = records.lines();
        if (formatted) {
          await takeLines?.(formatted);
          continue;
        }
        const record = records.value();
        bytes += records.end - records.keyEnd;
        if (lines.length <= PREVIEW_ROWS && bytes <= MAX_BYTES) lines.push(previewLine(record, columns));
        const taken = take(record);
        if (taken instanceof Promise) await taken;
      }
    }
  } finally {
    folder.savePreview(lines);
  }
}

/** A sweep keeps the fingerprint of each run's whole result, so that the viewer can tell whether they agree. */
export function storeFingerprint(folder: JobFolder, { digest }: Fingerprint): void {
  writeFileSync(join(folder.path, 'fingerprint'), digest);
}

export function storedFingerprint(folder: JobFolder): string | undefined {
  const path = join(folder.path, 'fingerprint');
  return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}

/** A row of `preview.jsonl`: the record's cells, in the order of the columns. */
function previewLine(record: unknown, columns: Result['columns']): string {
  const isRow = columns && typeof record === 'object' && record !== null;
  const cells = isRow ? columns.map((name) => Reflect.get(record, name)) : Array.isArray(record) ? record : [record];
  try {
    return JSON.stringify(cells);
  } catch {
    // Only a bigint gets here. Checking every row for one would be slow.
    return JSON.stringify(cells, (_, value) => (typeof value === 'bigint' ? `${value}` : value));
  }
}
