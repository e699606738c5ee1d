import type { ByteSink, RecordWriter, WriteOptions } from './contract.js';
import { DelimitedWriter } from './delimited.js';
import { JsonLinesWriter } from './json-lines.js';

export * from './contract.js';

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
    default:
      throw new Error(`There is no writer for ${options.format}.`);
  }
}
