import type { FileSystem } from '../../dfs/file-system.js';
import { PackedRow } from '../api/packed-row.js';
import { unpacked } from '../helpers/unpack.js';
import type { ByteSink, Format, RecordWriter, WriteOptions } from './common/contract.js';
import { DelimitedWriter } from './delimited.js';
import { JsonLinesWriter } from './json-lines.js';

export * from './common/contract.js';

/** The table and Parquet writers rest on libraries that are slow to load, so they are loaded only when asked for. */
export async function openWriter(options: WriteOptions, sink: ByteSink): Promise<RecordWriter> {
  switch (options.format) {
    case 'csv':
    case 'tsv':
      return new DelimitedWriter(options, sink);
    case 'jsonl':
      return new JsonLinesWriter(options, sink);
    case 'table':
      return new (await import('./table.js')).TableWriter(options, sink);
    case 'parquet':
      return new (await import('./parquet/writer.js')).ParquetWriter(options, sink);
  }
}

/** Writes a record that may be a packed row. */
export function writeAny(writer: RecordWriter, record: unknown): void {
  if (!(record instanceof PackedRow && writer.writePacked?.(record))) writer.write(unpacked(record));
}

/** Call once all parts of an output folder are written, and before the job commits. Safe to repeat. */
export async function finishParts(format: Format, fs: FileSystem, parts: readonly string[]): Promise<void> {
  if (format === 'parquet' && parts.length > 1) await (await import('./parquet/reconcile.js')).reconcile(fs, parts);
}
