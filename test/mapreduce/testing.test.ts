import assert from 'node:assert/strict';
import { test } from 'uvu';
import { addTallies, column, job, table, text } from '../../mapreduce/index.js';
import { runInMemory } from '../../mapreduce/testing.js';

test('a row may go by its headers, and an empty cell is null, as in a file', async () => {
  const inputs = { rows: table({ area: column.text('AREA NAME') }) };
  const echo = job({ name: 'echo', inputs, steps: ({ rows }) => rows });
  const rows = [{ area: 'a' }, { 'Area Name': 'b' }, { area: '' }];
  assert.deepEqual(await runInMemory(echo, { rows }), [{ area: 'a' }, { area: 'b' }, { area: null }]);
});

test('a combiner may adopt a part of a value that was emitted under two keys', async () => {
  const byYear = job({
    name: 'by-year',
    inputs: { years: text() },
    steps: ({ years }) =>
      years
        .map((year, emit) => {
          const value = { [year]: { sum: 0, count: 1 } };
          for (const key of ['one', 'other']) emit(key, value);
        })
        .combine((a, b) => {
          for (const year in b) a[year] = a[year] ? addTallies(a[year], b[year]) : b[year];
          return a;
        })
        .reduce((_, [tallies], emit) => emit({ count: tallies[2021].count })),
  });
  assert.deepEqual(await runInMemory(byYear, { years: ['2020', '2021', '2021'] }), [{ count: 2 }, { count: 2 }]);
});

test.run();
