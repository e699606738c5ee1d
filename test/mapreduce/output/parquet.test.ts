import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { LocalFileSystem } from '../../../dfs/local/local-file-system.js';
import { DateTime } from '../../../mapreduce/api/date-time.js';
import { column, table } from '../../../mapreduce/api/inputs.js';
import { finishParts, openWriter } from '../../../mapreduce/output/index.js';
import { duckdb } from '../../support/duckdb.js';
import { freshPath, readTable } from '../../support/read-table.js';
import { written } from '../../support/written.js';

const GROUP_ROWS = 2 ** 18;

async function saved(records, options = {}, path = freshPath()) {
  writeFileSync(path, await written({ format: 'parquet', ...options }, records));
  return path;
}

const schemaOf = async (path) =>
  (await duckdb(`DESCRIBE FROM read_parquet('${path}')`)).map(([name, type]) => `${name} ${type}`);
const withValues = (...values) => values.map((v) => ({ v }));

test('DuckDB and calf read every kind of value', async () => {
  const full = {
    text: ' é深😀',
    number: -1.5,
    big: -(2n ** 63n),
    yes: true,
    time: DateTime.parse('1960-01-02 03:04:05.25'),
    nested: { list: [1, 'a'] },
  };
  const empty = Object.fromEntries(Object.keys(full).map((name) => [name, null]));
  for (const records of [[full], [empty, full, full]]) {
    const path = await saved(records);
    const types = ['text VARCHAR', 'number DOUBLE', 'big BIGINT', 'yes BOOLEAN', 'time TIMESTAMP', 'nested JSON'];
    assert.equal(await schemaOf(path), types);
    const row = [' é深😀', -1.5, '-9223372036854775808', true, '1960-01-02 03:04:05.25', '{"list":[1,"a"]}'];
    assert.equal(
      await duckdb(`FROM '${path}'`),
      records.map((record) => (record === full ? row : Object.values(empty))),
    );
    assert.equal((await readTable(path)).records, records);
  }
});

test('any values read back the same', async () => {
  const sparse = (values) =>
    fc.option(fc.oneof(values, fc.constantFrom(...fc.sample(values, { seed: 1, numRuns: 3 }))));
  const record = fc.record(
    {
      text: sparse(fc.string({ unit: 'binary' })),
      number: sparse(fc.double({ noNaN: true })),
      id: sparse(fc.maxSafeInteger()),
      yes: sparse(fc.boolean()),
      time: sparse(fc.integer({ min: -2e9, max: 2e9 }).map((n) => DateTime.fromSeconds(n * 30))),
    },
    { noNullPrototype: true },
  );
  const options = { columns: ['text', 'number', 'id', 'yes', 'time'], types: [undefined, undefined, 'integer'] };
  const property = fc.asyncProperty(fc.array(record, { size: 'medium' }), async (records) => {
    assert.equal((await readTable(await saved(records, options))).records, records);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test('declared types, awkward names and an empty result', async () => {
  const options = { columns: ['b', '2020', '__proto__', 'a.b'], types: ['integer', 'number', 'dateTime'] };
  const path = await saved([], options);
  assert.equal(await schemaOf(path), ['b BIGINT', '2020 DOUBLE', '__proto__ TIMESTAMP', 'a.b VARCHAR']);
  assert.equal((await readTable(path)).columns, options.columns);
  assert.equal((await readTable(await saved([]), table({ any: column.text() }))).records, []);
});

test('records without fields', async () => {
  assert.equal((await readTable(await saved(['a line']))).records, [{ value: 'a line' }]);
  assert.equal((await readTable(await saved([['a', 1]]))).records, [{ _c0: 'a', _c1: 1 }]);
});

test('a column takes the type that holds all its values exactly', async () => {
  for (const [values, type, expected] of [
    [[1, 1, 2.5], 'DOUBLE', [1, 1, 2.5]],
    [[1, 1, 2n ** 60n], 'BIGINT', ['1', '1', `${2n ** 60n}`]],
    [[1n, null, 0.5], 'DOUBLE', [1, null, 0.5]],
    [[0.5, 2n ** 60n], 'VARCHAR', ['0.5', `${2n ** 60n}`]],
    [[1n, 2n ** 70n], 'VARCHAR', ['1', `${2n ** 70n}`]],
    [[1, '1', true], 'VARCHAR', ['1', '1', 'true']],
    [[true, [1], 'a'], 'JSON', ['true', '[1]', '"a"']],
  ]) {
    const path = await saved(withValues(...values));
    assert.equal([await schemaOf(path), (await duckdb(`FROM '${path}'`)).flat()], [[`v ${type}`], expected]);
  }
});

test('row groups agree, though the first has only nulls or whole numbers', async () => {
  const records = Array.from({ length: GROUP_ROWS }, (_, n) => ({ late: null, n: n % 1000 }));
  const path = await saved([...records, { late: true, n: 0.5 }]);
  assert.equal(await duckdb(`SELECT num_row_groups FROM parquet_file_metadata('${path}')`), [['2']]);
  const sum = records.reduce((total, { n }) => total + n, 0.5);
  assert.equal(await duckdb(`SELECT bool_and(late), sum(n) FROM '${path}'`), [[true, sum]]);
  const error = await saved([...records, { n: 'many' }]).catch((thrown) => thrown);
  assert.match(error.message, 'The column "n" has been written to Parquet as double, which cannot hold "many"');
});

test('runs of a value or of nulls, of any length and at any place', async () => {
  const runs = fc.array(fc.tuple(fc.option(fc.nat(600), { freq: 3 }), fc.constantFrom(1, 7, 8, 255, 256, 257, 600)));
  const distinct = Array.from({ length: 300 }, (_, n) => n);
  const property = fc.asyncProperty(runs, fc.boolean(), async (lengths, wide) => {
    const values = [...(wide ? distinct : []), ...lengths.flatMap(([value, length]) => Array(length).fill(value))];
    const path = await saved(withValues(...values));
    assert.equal((await duckdb(`FROM '${path}'`)).flat(), values);
    assert.equal((await readTable(path)).records, withValues(...values));
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

test('long values end a row group early', async () => {
  let bytes = 0;
  const writer = await openWriter({ format: 'parquet' }, (chunk) => (bytes += chunk.length));
  for (let n = 0; n < 20; n++) writer.write({ text: `${n}`.padEnd(1 << 20) });
  assert.ok(bytes > 1000);
});

for (const [name, parts, schema, rows] of [
  ['an empty part', [[], withValues(1), []], ['v DOUBLE'], [[1]]],
  ['only empty parts', [[], []], ['value VARCHAR'], []],
  ['a part of nulls', [withValues(null), withValues(true)], ['v BOOLEAN'], [[null], [true]]],
  ['small and large integers', [withValues(1), withValues(2n ** 60n)], ['v BIGINT'], [['1'], [`${2n ** 60n}`]]],
  ['integers and fractions', [withValues(1n), withValues(0.5)], ['v DOUBLE'], [[1], [0.5]]],
  [
    'large integers and fractions',
    [withValues(2n ** 60n), withValues(0.5)],
    ['v VARCHAR'],
    [[`${2n ** 60n}`], ['0.5']],
  ],
  ['numbers and text', [withValues(1), withValues('x')], ['v VARCHAR'], [['1'], ['x']]],
  [
    'other columns',
    [[{ a: 1 }], [{ b: 'x', a: 2 }]],
    ['a DOUBLE', 'b VARCHAR'],
    [
      [1, null],
      [2, 'x'],
    ],
  ],
]) {
  test(`all parts of a folder get one schema: ${name}`, async () => {
    const folder = freshPath('output');
    mkdirSync(folder);
    const paths = await Promise.all(parts.map((records, at) => saved(records, {}, join(folder, `part-r-0000${at}`))));
    await finishParts('parquet', new LocalFileSystem(), paths);
    for (const path of paths) assert.equal(await schemaOf(path), schema);
    assert.equal(await duckdb(`FROM read_parquet('${folder}/part-*')`), rows);

    const once = paths.map((path) => readFileSync(path));
    await finishParts('parquet', new LocalFileSystem(), paths);
    assert.ok(paths.every((path, at) => readFileSync(path).equals(once[at])));
  });
}

test.run();
