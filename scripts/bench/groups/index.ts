import type { Group } from '../workload.js';
import { duckdb } from './duckdb.js';
import { hadoop } from './hadoop.js';
import { leftOut } from './left-out.js';
import { otherQueries } from './other-queries.js';
import { parquet } from './parquet.js';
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
  // More groups go above this line.
];

/** These need Java, install their engine on first use and take minutes, so they run only when named. */
export const slowGroups: Group[] = [spark, hadoop];
