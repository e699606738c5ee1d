import { openWriter } from '../../mapreduce/output/index.js';

/** The bytes that a writer makes of these records. */
export async function written(options, records: Iterable<unknown>) {
  const chunks: Buffer[] = [];
  const writer = await openWriter(options, (bytes) => chunks.push(Buffer.from(bytes)));
  for (const record of records) writer.write(record);
  writer.end();
  return Buffer.concat(chunks);
}
