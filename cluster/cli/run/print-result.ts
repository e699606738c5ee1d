import { once } from 'node:events';
import { CalfError } from '../../../dfs/common/errors.js';
import { MiB } from '../../../dfs/common/sizes.js';
import { printable } from '../../../mapreduce/common/text.js';
import type { Format, WriteOptions } from '../../../mapreduce/output/common/contract.js';
import { openWriter } from '../../../mapreduce/output/index.js';
import type { Result } from '../../../mapreduce/tracker/result.js';
import type { JobFolder } from '../../home/job-folder.js';
import { readResult } from '../../home/preview.js';

/** The format of what goes to standard output. */
export function printedFormat(asked: Format | undefined): Format {
  if (asked === 'parquet' && process.stdout.isTTY)
    throw new CalfError('USAGE', 'Parquet is not for a terminal. Add --output DIR, or > FILE.');
  return asked ?? (process.stdout.isTTY ? 'table' : 'csv');
}

/** Writes a result no faster than standard output takes it, and keeps its first rows in the job's history. */
export async function printResult(result: Result, options: WriteOptions, folder: JobFolder): Promise<void> {
  const out = process.stdout;
  const decoder = out.isTTY ? new TextDecoder() : undefined;
  const print = (bytes: Uint8Array): void => {
    out.write(decoder ? printable(decoder.decode(bytes, { stream: true })) : Buffer.from(bytes));
  };
  const drained = (): unknown => (out.writableLength > MiB || out.errored) && once(out, 'drain');
  const width = out.isTTY ? out.columns : undefined;
  const writer = await openWriter({ ...options, columns: result.columns, width }, print);
  await readResult(
    result,
    folder,
    (record) => {
      writer.write(record);
      return drained();
    },
    (lines) => {
      writer.flush?.();
      print(lines);
      return drained();
    },
  );
  writer.end();
}
