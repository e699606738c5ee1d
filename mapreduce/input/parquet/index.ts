export { inspectParquet } from './inspect.js';
export type { ParquetLayout } from './layout.js';
export { readParquetSplit } from './read.js';
