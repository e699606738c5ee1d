import { GiB } from '../../dfs/common/sizes.js';
import type { BlockLocation, Location } from '../../dfs/file-system.js';
import type { ParamValue } from '../api/params.js';
import type { ByteRange } from '../input/common/contract.js';
import type { FileLayout } from '../input/index.js';
import type { OutputType, WriteOptions } from '../output/common/contract.js';
import type { StepOutline } from './outline.js';

export const DEFAULT_MEMORY = GiB;

export const RUNNERS = ['cluster', 'inline', 'hadoop', 'spark'] as const;
export type Runner = (typeof RUNNERS)[number];

/** Everything that is settled about a job before its first task runs. It is stored with the job, and never changes. */
export interface Submission {
  id: string;
  name: string;
  /** The words after `calf`. */
  command: string[];
  /** The name of the process that waits for the job, unless it is detached. */
  waiter?: string;
  /** The waiter is a program that uses calf/client, and must get no signal from us. */
  embedded?: boolean;
  /** Set for each job of one `calf sweep`: the values that this job has of what is varied. */
  sweep?: { id: string; values: Record<string, string> };
  runner: Runner;
  /** How parts are named, if not `part-r-` or `part-m-`. */
  partPrefix?: string;
  /** Leaves out the parts that hold no record. */
  lazyOutput?: boolean;
  inputs: Record<string, JobInput>;
  params: Record<string, ParamValue>;
  steps: StepOutline[];
  /** Missing where the result is printed. */
  output?: OutputFolder;
  write: WriteOptions;
  /** The result goes to standard output as `write` says, and to nothing that needs its records. */
  printed?: boolean;
  workers?: number;
  reducers?: number;
  /** In bytes, for each worker. */
  memory: number;
  skipBadRecords: boolean;
  policy: Policy;
  /** The `-D` settings, as given. */
  settings: Record<string, string>;
}

export interface JobInput {
  columns: string[];
  /** Those that the files give to undeclared columns. */
  types?: (OutputType | undefined)[];
  files: InputFile[];
  /** Gives even a small file a task of its own. */
  unshared?: boolean;
}

export interface InputFile {
  location: Location;
  size: number;
  modified: number;
  layout: FileLayout;
  description: string;
  splits: (ByteRange & Pick<BlockLocation, 'hosts'>)[];
}

export interface OutputFolder extends Location {
  /** A hidden folder in the same file system, where attempts write until the job commits. */
  staging: string;
  overwrite: boolean;
  blockSize?: number;
  replication?: number;
}

/** How the scheduler treats tasks that fail or lag. */
export interface Policy {
  attempts: { map: number; reduce: number };
  /** Whether stragglers get speculative attempts. */
  backups: { map: boolean; reduce: boolean };
  /** Milliseconds without progress after which an attempt fails; 0 for never. */
  timeout: number;
}
