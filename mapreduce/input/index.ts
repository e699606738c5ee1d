// The readers' front door. A file is inspected once, before the job runs; then each task reads one split of it.
import type { OpenFile } from '../../dfs/file-system.js';
import type { InputSpec } from '../api/inputs.js';
import { openHead } from './bytes/head.js';
import type { Inspection, ReadSettings, RecordSink, Split } from './contract.js';
import { inspectStream } from './inspect.js';
import type { StreamLayout } from './layout.js';
import { readStream } from './read.js';

export { readSettings } from './settings.js';

export type FileLayout = StreamLayout;

/** Finds out what a file is from its contents, and how to split it. */
export async function inspectFile(
  spec: InputSpec,
  file: OpenFile,
  settings: ReadSettings,
): Promise<Inspection<FileLayout>> {
  const head = await openHead(file, settings.encoding);
  try {
    return await inspectStream(spec, file, head, settings);
  } finally {
    await head.window.close();
  }
}

/** Gives `sink` the records that begin in `split`. */
export async function readSplit(
  _spec: InputSpec,
  layout: FileLayout,
  file: OpenFile,
  split: Split,
  sink: RecordSink,
): Promise<void> {
  return readStream(layout, file, split, sink);
}
