import * as fs from 'node:fs';
import { open, readdir, rm, writeFile } from 'node:fs/promises';
import { posix } from 'node:path';
import { CalfError, hasCode } from '../common/errors.js';
import { MiB } from '../common/sizes.js';
import type { Attributes, Content, CreateOptions, FileStatus, FileSystem, OpenFile } from '../file-system.js';
import { compareNames } from '../paths/location.js';
import { type PathErrorCode, pathError } from '../paths/path-error.js';
import { plainBlocks } from '../plain-blocks.js';
import { groups, users } from './accounts.js';
import { isDraft, withDraft } from './drafts.js';

const BLOCK_SIZE = 32 * MiB;
/** Linux backs a larger write with larger pages, which can cost four times the CPU in a virtual machine. */
const PIECE_SIZE = MiB / 4;

/**
 * The machine's own files, behind `file:` paths. Links are followed.
 * Calls that touch a single name are synchronous: they take less time than a trip through Node's thread pool.
 */
export class LocalFileSystem implements FileSystem {
  status(path: string): Promise<FileStatus> {
    return about(path, () => describe(path, fs.statSync(path)));
  }

  list(path: string): Promise<FileStatus[]> {
    return about(path, async () => {
      checkNoLoop(path);
      return (await readdir(path))
        .filter((name) => !isDraft(name))
        .sort(compareNames)
        .flatMap((name) => describeEntry(posix.join(path, name)) ?? []);
    });
  }

  mkdir(path: string, { parents = false, mode }: { parents?: boolean; mode?: number } = {}): Promise<void> {
    return about(path, () => void fs.mkdirSync(path, { recursive: parents, mode }));
  }

  open(path: string): Promise<OpenFile> {
    return about(path, async () => {
      const stats = fs.statSync(path);
      if (stats.isDirectory()) throw pathError('EISDIR', path);
      // A pipe claims to be empty, and would be read as such.
      if (!stats.isFile()) throw new CalfError('EINVAL', `\`${path}': Is not a regular file. Save it as one first.`);
      const handle = await open(path);
      const status = describe(path, fs.fstatSync(handle.fd));
      return {
        status,
        blocks: plainBlocks(status),
        close: () => handle.close(),
        async *read(start = 0, end = status.size) {
          const stop = Math.min(end, status.size);
          const buffer = Buffer.allocUnsafeSlow(Math.max(0, Math.min(MiB, stop - start)));
          for (let at = start; at < stop; ) {
            const { bytesRead } = await handle.read(buffer, 0, Math.min(buffer.length, stop - at), at);
            if (bytesRead === 0) throw new CalfError('EIO', `\`${path}': The file shrank while it was being read`);
            at += bytesRead;
            yield buffer.subarray(0, bytesRead);
          }
        },
      };
    });
  }

  create(path: string, content: Content, { overwrite = false, mode }: CreateOptions = {}): Promise<void> {
    return about(path, async () => {
      const old = checkVacant(path, overwrite);
      // A device, such as /dev/stdout, is written to and never replaced.
      if (old && !old.isFile()) return writeFile(path, content);
      const target = old ? fs.realpathSync(path) : path;
      await withDraft(target, async (draft) => {
        await writeNew(draft, content, mode ?? old?.mode);
        checkVacant(path, overwrite);
        fs.renameSync(draft, target);
      });
    });
  }

  append(path: string, content: Content): Promise<void> {
    return about(path, () => writeFile(path, content, { flag: fs.constants.O_WRONLY | fs.constants.O_APPEND }));
  }

  async rename(from: string, to: string, { overwrite = false } = {}): Promise<void> {
    const source = await about(from, () => fs.lstatSync(from));
    await about(to, () => {
      checkVacant(to, overwrite && !source.isDirectory());
      fs.renameSync(from, to);
    });
  }

  remove(path: string, { recursive = false } = {}): Promise<void> {
    return about(path, () => {
      if (path === '/') throw new CalfError('EINVAL', 'The root directory cannot be removed');
      if (!fs.lstatSync(path).isDirectory()) return fs.unlinkSync(path);
      return recursive ? rm(path, { recursive }) : fs.rmdirSync(path);
    });
  }

  setAttributes(path: string, { mode, owner, group, modified, accessed }: Attributes): Promise<void> {
    return about(path, () => {
      const old = fs.statSync(path);
      if (modified !== undefined || accessed !== undefined) {
        fs.utimesSync(path, new Date(accessed ?? old.atimeMs), new Date(modified ?? old.mtimeMs));
      }
      if (mode !== undefined) fs.chmodSync(path, mode);
      if (owner || group) fs.chownSync(path, owner ? users.idOf(owner) : -1, group ? groups.idOf(group) : -1);
    });
  }

  async space(): Promise<{ capacity: number; used: number; available: number }> {
    const { bsize, blocks, bfree, bavail } = fs.statfsSync('.');
    return { capacity: blocks * bsize, used: (blocks - bfree) * bsize, available: bavail * bsize };
  }
}

function describe(path: string, stats: fs.Stats): FileStatus {
  const isFile = !stats.isDirectory();
  return {
    path,
    type: isFile ? 'file' : 'directory',
    size: isFile ? stats.size : 0,
    blockSize: isFile ? BLOCK_SIZE : 0,
    replication: isFile ? 1 : 0,
    mode: stats.mode & 0o1777,
    owner: users.nameOf(stats.uid),
    group: groups.nameOf(stats.gid),
    modified: Math.round(stats.mtimeMs),
    accessed: Math.round(stats.atimeMs),
  };
}

/** A broken link is listed as a file, so that reading it fails aloud. An entry that has just gone is left out. */
function describeEntry(path: string): FileStatus | undefined {
  try {
    return describe(path, fs.statSync(path));
  } catch {
    const link = fs.lstatSync(path, { throwIfNoEntry: false });
    if (!link && path.includes('\ufffd'))
      throw new CalfError('EINVAL', `\`${path}': The name is not UTF-8. Rename it.`);
    return link && describe(path, link);
  }
}

/** Whoever walks a tree would go round and round a link that leads back up it. */
function checkNoLoop(folder: string): void {
  const real = fs.realpathSync.native(folder);
  for (let above = folder; real !== folder && above !== '/'; ) {
    above = posix.dirname(above);
    if (fs.realpathSync.native(above) === real)
      throw new CalfError('EINVAL', `\`${folder}': Is a link back to ${above}`);
  }
}

/** Each write is synchronous, as the trip to a thread and back takes as long as the write. */
async function writeNew(path: string, content: Content, mode: number | undefined): Promise<void> {
  const descriptor = fs.openSync(path, 'wx', mode);
  try {
    for await (const chunk of content) {
      for (let at = 0; at < chunk.length; at += PIECE_SIZE)
        fs.writeFileSync(descriptor, chunk.subarray(at, at + PIECE_SIZE));
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Gives the file that is about to be replaced, if there is one. */
function checkVacant(path: string, overwrite: boolean): fs.Stats | undefined {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old && !overwrite) throw pathError('EEXIST', path);
  if (old?.isDirectory()) throw pathError('EISDIR', path);
  return old;
}

const CODES: Record<string, PathErrorCode> = {
  ENOENT: 'ENOENT',
  EEXIST: 'EEXIST',
  EISDIR: 'EISDIR',
  ENOTDIR: 'ENOTDIR',
  ENOTEMPTY: 'ENOTEMPTY',
  EACCES: 'EACCES',
  EPERM: 'EACCES',
  EROFS: 'EACCES',
  ENOSPC: 'ENOSPC',
  EDQUOT: 'ENOSPC',
};

/** Turns the system's errors into calf's. */
async function about<T>(path: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error) || hasCode(error, 'EPIPE')) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    if (code in CODES) throw pathError(CODES[code], path, error);
    const reason = /^\w+: ([^,]+)/.exec(message)?.[1] ?? message;
    throw new CalfError(code === 'EIO' ? 'EIO' : 'EINVAL', `\`${path}': ${reason}`, { cause: error });
  }
}
