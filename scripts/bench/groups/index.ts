import type { Group } from '../workload.js';
import { duckdb } from './duckdb.js';
import { fileSystem } from './file-system.js';
import { growth } from './growth.js';
import { hadoop } from './hadoop.js';
import { leftOut } from './left-out.js';
import { lostWorker } from './lost-worker.js';
import { memory } from './memory.js';
import { otherQueries } from './other-queries.js';
import { parquet } from './parquet.js';
import { realSize } from './real-size.js';
import { smallFiles } from './small-files.js';
import { spark } from './spark.js';
import { startUp } from './start-up.js';
import { workers } from './workers.js';

/** These run by default, in this order. Groups that write much come last, as the disk stays busy after them. */
export const usualGroups: Group[] = [
  duckdb,
  startUp,
  otherQueries,
  workers,
  parquet,
  leftOut,
  fileSystem,
  smallFiles,
  lostWorker,
  // More groups go above this line.
];

/** These take minutes, so they run only when named. The first two need Java, and install their engine on first use. */
export const slowGroups: Group[] = [spark, hadoop, realSize, growth, memory];
