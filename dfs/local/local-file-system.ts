import * as fs from 'node:fs';
import { open, readdir, rm, writeFile } from 'node:fs/promises';
import { posix } from 'node:path';
import { CalfError, hasCode } from '../common/errors.js';
import { MiB } from '../common/sizes.js';
import type { Attributes, Content, CreateOptions, FileStatus, FileSystem, OpenFile } from '../file-system.js';
import { compareNames } from '../paths/location.js';
import { isPathErrorCode, pathError } from '../paths/path-error.js';
import { plainBlocks } from '../plain-blocks.js';
import { groups, users } from './accounts.js';
import { isTemporary, withTemporary } from './temporary-files.js';

const BLOCK_SIZE = 32 * MiB;
/** Linux backs a larger write with larger pages, which can cost four times the CPU in a virtual machine. */
const PIECE_SIZE = MiB / 4;

/**
 * The machine's own files, behind `file:` paths. Links are followed.
 * Calls that touch a single name are synchronous: they take less time than a trip through Node's thread pool.
 */
export class LocalFileSystem implements FileSystem {
  status(path: string): Promise<FileStatus> {
    return withCalfErrors(path, () => describe(path, fs.statSync(path)));
  }

  list(path: string): Promise<FileStatus[]> {
    return withCalfErrors(path, async () => {
      checkNoLoop(path);
      return (await readdir(path))
        .filter((name) => !isTemporary(name))
        .sort(compareNames)
        .flatMap((name) => describeEntry(posix.join(path, name)) ?? []);
    });
  }

  mkdir(path: string, { parents = false, mode }: { parents?: boolean; mode?: number } = {}): Promise<void> {
    return withCalfErrors(path, () => void fs.mkdirSync(path, { recursive: parents, mode }));
  }

  open(path: string): Promise<OpenFile> {
    return withCalfErrors(path, async () => {
      const stats = fs.statSync(path);
      if (stats.isDirectory()) throw pathError('EISDIR', path);
      // A pipe has the size 0, so it would be read as an empty file.
      if (!stats.isFile()) throw new CalfError('EINVAL', `\`${path}': Is not a regular file. Save it as one first.`);
      const handle = await open(path);
      const status = describe(path, fs.fstatSync(handle.fd));
      return {
        status,
        blocks: plainBlocks(status),
        close: () => handle.close(),
        async *read(start = 0, end = status.size, room?: Buffer) {
          const stop = Math.min(end, status.size);
          const buffer = room ?? Buffer.allocUnsafeSlow(Math.max(0, Math.min(MiB, stop - start)));
          for (let at = start; at < stop; ) {
            const { bytesRead } = await handle.read(buffer, 0, Math.min(MiB, stop - at), at);
            if (bytesRead === 0) throw new CalfError('EIO', `\`${path}': The file shrank while it was being read`);
            at += bytesRead;
            yield buffer.subarray(0, bytesRead);
          }
        },
      };
    });
  }

  create(path: string, content: Content, { overwrite = false, mode }: CreateOptions = {}): Promise<void> {
    return withCalfErrors(path, async () => {
      const old = checkVacant(path, overwrite);
      // A device, such as /dev/stdout, is written to and never replaced.
      if (old && !old.isFile()) return writeFile(path, content);
      const target = old ? fs.realpathSync(path) : path;
      await withTemporary(target, async (temporary) => {
        await writeNew(temporary, content, mode ?? old?.mode);
        checkVacant(path, overwrite);
        fs.renameSync(temporary, target);
      });
    });
  }

  append(path: string, content: Content): Promise<void> {
    return withCalfErrors(path, () =>
      writeFile(path, content, { flag: fs.constants.O_WRONLY | fs.constants.O_APPEND }),
    );
  }

  async rename(from: string, to: string, { overwrite = false } = {}): Promise<void> {
    const source = await withCalfErrors(from, () => fs.lstatSync(from));
    await withCalfErrors(to, () => {
      checkVacant(to, overwrite && !source.isDirectory());
      fs.renameSync(from, to);
    });
  }

  remove(path: string, { recursive = false } = {}): Promise<void> {
    return withCalfErrors(path, () => {
      if (path === '/') throw new CalfError('EINVAL', 'The root directory cannot be removed');
      if (!fs.lstatSync(path).isDirectory()) return fs.unlinkSync(path);
      return recursive ? rm(path, { recursive }) : fs.rmdirSync(path);
    });
  }

  setAttributes(path: string, { mode, owner, group, modified, accessed }: Attributes): Promise<void> {
    return withCalfErrors(path, () => {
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

/** A broken link is listed as a file, so that reading it gives an error. An entry that has just gone is left out. */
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

/** A link to a folder above it would make a walk of the tree endless. */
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

const SYNONYMS: Record<string, string> = { EPERM: 'EACCES', EROFS: 'EACCES', EDQUOT: 'ENOSPC' };

/** Turns the system's errors into calf's. */
async function withCalfErrors<T>(path: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error) || hasCode(error, 'EPIPE')) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    const known = SYNONYMS[code] ?? code;
    if (isPathErrorCode(known)) throw pathError(known, path, error);
    const reason = /^\w+: ([^,]+)/.exec(message)?.[1] ?? message;
    throw new CalfError(code === 'EIO' ? 'EIO' : 'EINVAL', `\`${path}': ${reason}`, { cause: error });
  }
}
