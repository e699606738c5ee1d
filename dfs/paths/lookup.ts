import { hasCode } from '../common/errors.js';
import type { Content, FileStatus, FileSystem } from '../file-system.js';

export async function statusIfExists(fs: FileSystem, path: string): Promise<FileStatus | undefined> {
  try {
    return await fs.status(path);
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) return undefined;
    throw error;
  }
}

/** `top` and everything under it: depth first, each directory before its children. */
export async function* walk(fs: FileSystem, top: FileStatus): AsyncGenerator<FileStatus> {
  yield top;
  if (top.type === 'directory') for (const child of await fs.list(top.path)) yield* walk(fs, child);
}

export interface ContentSummary {
  directories: number;
  files: number;
  size: number;
  /** Every replica counted. */
  spaceConsumed: number;
}

export async function summarize(fs: FileSystem, top: FileStatus): Promise<ContentSummary> {
  const summary = { directories: 0, files: 0, size: 0, spaceConsumed: 0 };
  for await (const { type, size, replication } of walk(fs, top)) {
    summary[type === 'file' ? 'files' : 'directories']++;
    summary.size += size;
    summary.spaceConsumed += size * replication;
  }
  return summary;
}

/** A file's bytes from `start` up to `end`. The file is closed however the loop ends. */
export async function* readFile(
  fs: FileSystem,
  path: string,
  start?: number,
  end?: number,
): AsyncGenerator<Uint8Array> {
  const file = await fs.open(path);
  try {
    yield* file.read(start, end);
  } finally {
    await file.close();
  }
}

/** For a consumer, such as a Node stream, that keeps a chunk after it has asked for the next. */
export async function* copies(content: Content): AsyncGenerator<Buffer> {
  for await (const chunk of content) yield Buffer.from(chunk);
}
