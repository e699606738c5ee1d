// What `import … from 'calf'` gives.
export type {
  Dataset,
  IterateOptions,
  JoinStrategy,
  JoinType,
  Pairs,
  Source,
  SpillList,
  StepOptions,
  Task,
} from './api/dataset.js';
export { DateTime } from './api/date-time.js';
export { InputError } from './api/input-error.js';
export {
  type Column,
  column,
  type Feature,
  geojson,
  type Input,
  packedTable,
  type Row,
  table,
  text,
} from './api/inputs.js';
export { type Job, job } from './api/job.js';
export { type Descending, desc, type Key, type SortKey } from './api/keys.js';
export { PackedRow } from './api/packed-row.js';
export { type Param, param } from './api/params.js';
export { sum } from './api/sum.js';
export { cellsGetter, findColumn, rowMaker } from './helpers/columns.js';
export { geodesicKm, type Point } from './helpers/geodesic.js';
export { nearestFinder } from './helpers/nearest.js';
export { polygonFinder } from './helpers/polygons.js';
export { round } from './helpers/round.js';
export { addTallies, sumTallies, type Tally } from './helpers/tally.js';
export { forEachWord } from './helpers/words.js';
export { hashKey } from './shuffle/hash-key.js';
