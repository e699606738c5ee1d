// Where the last stage of a task writes: a file for the next step, or a part of the job's result.
import { createReadStream } from 'node:fs';
import { posix } from 'node:path';
import { MiB } from '../../dfs/common/sizes.js';
import type { Mount } from '../../dfs/file-system.js';
import { PackedRow } from '../api/packed-row.js';
import type { TaskContext } from '../attempt/context.js';
import { TICKS } from '../attempt/progress.js';
import { unpacked } from '../helpers/unpack.js';
import { hasFields } from '../output/common/columns.js';
import type { WriteOptions } from '../output/common/contract.js';
import { compress } from '../output/compress.js';
import { openWriter, writeAny } from '../output/index.js';
import type { Step } from '../plan/steps.js';
import type { OutputFolder, Submission } from '../plan/submission.js';
import { RecordFileWriter } from '../records/record-file.js';
import { Spool } from '../records/spool.js';
import { TaskFile } from '../records/task-file.js';
import { printedOutput, type TaskOutput } from './printed-output.js';

export async function openOutput(
  { result }: Step,
  submission: Submission,
  mount: Mount,
  context: TaskContext,
): Promise<TaskOutput> {
  if (!result) return scratchOutput(openSpool(context), context, false);
  const { output, write: shared } = submission;
  const { name, columns } = result;
  const write = name === undefined ? shared : { ...shared, columns: columns?.names, types: columns?.types };
  if (output) return partOutput(output, write, mount, context);
  const spool = openSpool(context);
  const { push, finish } = scratchOutput(spool, context, !write.columns);
  const records: TaskOutput = { push: (record) => push(unpacked(record)), finish };
  return submission.printed ? printedOutput(records, spool, write, context.progress) : records;
}

function openSpool(context: TaskContext): Spool {
  return new Spool(context.hold(new RecordFileWriter(context.path)));
}

/** Records for a later step, or to be printed. A printed result has one header, so its tasks may have to `findColumns`. */
function scratchOutput(spool: Spool, { progress }: TaskContext, findColumns: boolean): TaskOutput {
  const columns = new Set<string>();
  let records = 0;
  return {
    push(record) {
      if (findColumns && typeof record === 'object' && !Array.isArray(record))
        for (const name in record) columns.add(name);
      spool.write(record);
      records++;
      progress[TICKS]++;
    },
    async finish() {
      spool.end();
      const output = { records, bytes: records > 0 ? spool.file.size : 0 };
      return { output, columns: findColumns ? [...columns] : undefined };
    },
  };
}

/** A part file, under the attempt's own name in the staging folder. */
async function partOutput(
  folder: OutputFolder,
  options: WriteOptions,
  mount: Mount,
  context: TaskContext,
): Promise<TaskOutput> {
  const { progress } = context;
  const part = posix.join(folder.staging, context.attempt.attempt);
  // `emit` cannot wait for a network or a codec, so a part is first written locally.
  const local = folder.root === 'file:' && !options.codec ? part : context.temporaryPath();
  const file = context.hold(new TaskFile(local));
  const writer = await openWriter(options, (bytes) => file.write(bytes));
  let records = 0;
  let copied = 0;
  let columns: string[] | undefined;

  async function* content(): AsyncIterable<Uint8Array> {
    const chunks = createReadStream(local, { highWaterMark: MiB });
    for await (const chunk of options.codec ? compress(options.codec, chunks) : chunks) {
      context.keepAlive();
      copied += chunk.length;
      yield chunk;
    }
  }

  return {
    push(record) {
      writeAny(writer, record);
      columns ??= record instanceof PackedRow ? [...record.columns] : hasFields(record) ? Object.keys(record) : [];
      records++;
      progress[TICKS]++;
    },
    async finish() {
      writer.end();
      const { blockSize, replication } = folder;
      if (local !== part) await (await mount(folder.root)).create(part, content(), { blockSize, replication });
      const bytes = local === part ? file.size : copied;
      context.count('BYTES_WRITTEN', bytes);
      return { output: { records, bytes }, columns };
    },
  };
}
