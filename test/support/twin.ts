// The job API on plain arrays, one step after another. It shares no code with the engine, so it can judge it.
import { DateTime } from '../../mapreduce/index.js';

const rank = (key) =>
  [
    key === null,
    key === false,
    key === true,
    typeof key === 'number',
    key instanceof DateTime,
    typeof key === 'string',
    true,
  ].indexOf(true);

export function compareKeys(a, b) {
  if (a?.descending !== undefined) return compareKeys(b.descending, a.descending);
  if (rank(a) !== rank(b)) return rank(a) - rank(b);
  if (typeof a === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b));
  if (a instanceof DateTime) return compareKeys(a.seconds, b.seconds);
  if (!Array.isArray(a)) return a < b ? -1 : a > b ? 1 : 0;
  for (let at = 0; at < Math.min(a.length, b.length); at++) {
    const order = compareKeys(a[at], b[at]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

const hasNull = (key) => key === null || (Array.isArray(key) && key.some(hasNull));
const task = { count() {}, file: null };

export function nestedLoopJoin(lefts, rights, type = 'inner') {
  const match = (a, b) => !hasNull(a) && compareKeys(a, b) === 0;
  const rows = [];
  for (const [key, left] of lefts) {
    const found = rights.filter(([other]) => match(key, other));
    for (const [, right] of found) rows.push({ key, left, right });
    if (found.length === 0 && ['left', 'full'].includes(type)) rows.push({ key, left, right: null });
  }
  for (const [key, right] of ['right', 'full'].includes(type) ? rights : []) {
    if (!lefts.some(([other]) => match(key, other))) rows.push({ key, left: null, right });
  }
  return rows;
}

function dataset(records, reducers) {
  const emitted = (mapper) => {
    const out = [];
    for (const record of records) mapper(record, (...words) => out.push(words), task);
    return out;
  };
  return {
    records,
    map: (mapper) => pairs(emitted(mapper), reducers),
    mapOnly: (mapper) =>
      dataset(
        emitted(mapper).map(([record]) => record),
        reducers,
      ),
    sortBy: (key, { limit } = {}) =>
      dataset(records.toSorted((a, b) => compareKeys(key(a), key(b))).slice(0, limit), reducers),
    broadcast: (build) => ({ value: build(records) }),
    select: (...names) =>
      dataset(
        records.map((row) => Object.fromEntries(names.map((name) => [name, row[name] ?? null]))),
        reducers,
      ),
  };
}

/** A combiner may run any number of times, so here it never does. Without `partitionBy` there is one reducer. */
function pairs(all, reducers, { valueKey = () => 0, partition = () => 0 } = {}) {
  return {
    all,
    union: (other) => pairs([...all, ...other.all], reducers),
    combine: () => pairs(all, reducers, { valueKey, partition }),
    sortValues: (valueKey) => pairs(all, reducers, { valueKey, partition }),
    partitionBy: (partition) => pairs(all, reducers, { valueKey, partition }),
    join: (right, { type } = {}) => dataset(nestedLoopJoin(all, right.all, type), reducers),
    reduce(reducer) {
      const place = ([key, value]) => [partition(key, reducers), key, valueKey(value)];
      const groups = [];
      for (const [key, value] of all.toSorted((a, b) => compareKeys(place(a), place(b)))) {
        if (groups.length === 0 || compareKeys(groups.at(-1).key, key) !== 0) groups.push({ key, values: [] });
        groups.at(-1).values.push(value);
      }
      const out = [];
      for (const { key, values } of groups) reducer(key, values, (record) => out.push(record), task);
      return dataset(out, reducers);
    },
  };
}

export function runSequentially(job, inputs, params = {}, reducers = 1) {
  const sources = Object.entries(inputs).map(([name, records]) => [name, dataset(records, reducers)]);
  return job.steps(Object.fromEntries(sources), params).records;
}
