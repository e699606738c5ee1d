/**
 * What calf needs of a file system. Paths are absolute and normalised, with `/` between names.
 * Failures are `CalfError`s with Unix codes.
 */
export interface FileSystem {
  status(path: string): Promise<FileStatus>;
  /** A directory's children, in the byte order of their names. */
  list(path: string): Promise<FileStatus[]>;
  /** Without `parents`, the parent must exist and the path must not. */
  mkdir(path: string, options?: { parents?: boolean; mode?: number }): Promise<void>;
  open(path: string): Promise<OpenFile>;
  /** The file appears whole, once `content` ends, or not at all. Its parent must exist. */
  create(path: string, content: Content, options?: CreateOptions): Promise<void>;
  /** The file must exist. */
  append(path: string, content: Content): Promise<void>;
  /** `to` is the new name itself, and its parent must exist. With `overwrite`, a file may replace a file. */
  rename(from: string, to: string, options?: { overwrite?: boolean }): Promise<void>;
  /** Without `recursive`, a directory must be empty. */
  remove(path: string, options?: { recursive?: boolean }): Promise<void>;
  setAttributes(path: string, attributes: Attributes): Promise<void>;
  /** In bytes, replicas included. */
  space(): Promise<{ capacity: number; used: number; available: number }>;
}

/** The producer may reuse a chunk's memory once the next chunk is asked for. */
export type Content = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface FileStatus {
  path: string;
  type: 'file' | 'directory';
  /** This and the next two are 0 for a directory. */
  size: number;
  blockSize: number;
  replication: number;
  /** Permission bits, such as 0o644. */
  mode: number;
  owner: string;
  group: string;
  /** Milliseconds since 1970. */
  modified: number;
  accessed: number;
}

export type Attributes = Partial<
  Pick<FileStatus, 'replication' | 'mode' | 'owner' | 'group' | 'modified' | 'accessed'>
>;

export interface CreateOptions {
  overwrite?: boolean;
  blockSize?: number;
  replication?: number;
  mode?: number;
}

/** A file as it was when it was opened. */
export interface OpenFile {
  readonly status: FileStatus;
  /** They cover the file in order. A back end without blocks makes them up, with no hosts. */
  readonly blocks: readonly BlockLocation[];
  /**
   * The bytes from `start` up to `end`, clipped to the file, in chunks of at most 1 MiB. A chunk is valid only until
   * the next is asked for: copy what you keep. Leaving the loop early is fine. A back end may put its chunks in
   * `room`, of `FULL_PACKET` bytes, which saves the reader a copy.
   */
  read(start?: number, end?: number, room?: Buffer): AsyncIterable<Uint8Array>;
  close(): Promise<void>;
}

export interface BlockLocation {
  offset: number;
  length: number;
  /** The datanodes that hold a replica, such as `datanode-1`. */
  hosts: string[];
}

/** A path together with its file system, as plain data that can travel between processes. */
export interface Location {
  /** `hdfs:` for calf's own, `file:`, or `webhdfs://host:port`. */
  root: string;
  path: string;
  /** Such as `hdfs://localhost:9000`, if that is how the user named calf's own. It is only ever shown. */
  address?: string;
}

/** Finds the back end for a `Location`'s root. */
export type Mount = (root: string) => Promise<FileSystem>;

/** A location as a user would type it. */
export function showLocation({ root, path, address = '' }: Location): string {
  return `${root === 'hdfs:' ? address : root}${path}`;
}
