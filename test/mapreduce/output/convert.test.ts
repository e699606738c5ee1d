// From Parquet to Parquet, with DuckDB as the judge.
import * as assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { typeWarnings } from '../../../mapreduce/output/common/column-types.js';
import { inputTypes } from '../../../mapreduce/output/parquet/input-types.js';
import { calfSuite } from '../../support/calf.js';
import { duckdb } from '../../support/duckdb.js';

const { test, calf } = calfSuite('convert');

/** Converts a folder with a file for each query. */
async function convert(name, queries, format = 'parquet') {
  const [input, output] = [join(calf.folder, name), join(calf.folder, `${name}-${format}`)];
  mkdirSync(input, { recursive: true });
  for (const [at, query] of queries.entries()) await duckdb(`COPY (${query}) TO '${input}/${at}.parquet'`);
  const flags = [
    '--input',
    `file:${input}`,
    '--format',
    format,
    '-D',
    'mapreduce.input.fileinputformat.split.maxsize=1m',
  ];
  if (format === 'parquet') flags.push('--output', `file:${output}`);
  const { status, stdout, stderr } = await calf.attempt('run', 'convert', '--runner', 'inline', '--quiet', ...flags);
  assert.equal(status, 0, stderr);
  return { before: `'${input}/*.parquet'`, after: `'${output}/part-*.parquet'`, stdout, stderr };
}

const typesOf = async (path) => (await duckdb(`DESCRIBE FROM ${path}`)).map(([name, type]) => `${name} ${type}`);

const VALUES = [
  'n::TINYINT',
  'n * 1000003',
  '(4294967295 - n)::UINTEGER',
  '(18446744073709551615 - n)::UBIGINT',
  '(n / 7)::FLOAT',
  'n / 7',
  '(n - 9.9)::DECIMAL(4,1)',
  '(n * 1234567890123.125)::DECIMAL(18,3)',
  `('-123456789012345678901.0' || n)::DECIMAL(38,6)`,
  `DATE '1969-12-20' + n::INT`,
  `TIMESTAMP '2020-01-02 03:04:05.000001' + to_microseconds(n * 333333)`,
  `TIMESTAMP '9999-12-31 23:59:59.999999'`,
  `TIMESTAMP_MS '1950-01-02 03:04:05.5'`,
  `TIMESTAMP_NS '2020-01-02 03:04:05.000007'`,
  `TIMESTAMPTZ '2020-01-02 03:04:05+02'`,
  `TIME '03:04:05.06'`,
  'to_days(n::INT)',
  'md5(n::TEXT)::UUID',
  `if(n % 2 = 0, '\\xff\\x00'::BLOB, '/wA='::BLOB)`,
  `'{"a":[1]}'::JSON`,
  `'é' || n`,
  'n > 4',
  '[n, NULL][1:n % 3]',
  '[[n], [], NULL]',
  `{day: DATE '2020-01-02', tags: ['x'], no: NULL::INT, 'a.b': 1, a: {b: true}, '__proto__': 3}`,
  `[{id: 9007199254740993, of: MAP {n: [1.5]}}, NULL]`,
  `MAP {'__proto__': 1, 'k': NULL}`,
  `MAP {{x: 1}: 'a', {x: 2}: 'b'}`,
  `MAP {DATE '2020-01-02': 1}`,
  `MAP {30: 'a', -1: 'b', 2: 'c'}`,
  `[MAP {'b': 1, '7': 2, '3': 3}]`,
];

test('every type and value is kept, in each part', async () => {
  const cells = VALUES.map((sql, at) => `CASE WHEN n % 5 <> 1 THEN ${sql} END AS c${at}`);
  const rows = (from, to) => `SELECT ${cells} FROM range(${from}, ${to}) t(n)`;
  const { before, after, stderr } = await convert('all', [rows(1, 2), rows(0, 100), rows(0, 0)]);
  assert.equal(stderr, '');
  assert.deepEqual(await typesOf(after), await typesOf(before));
  assert.deepEqual(
    await duckdb(`SELECT COLUMNS(*)::TEXT FROM ${after}`),
    await duckdb(`SELECT COLUMNS(*)::TEXT FROM ${before}`),
  );
});

test('what cannot be kept has a warning, and the other columns are kept', async () => {
  const kept = `[DATE '2020-01-02'] AS kept, TIMESTAMP_NS '2020-12-31 23:59:59.999999999' AS fine`;
  const queries = [`SELECT ${kept}, 1::INT AS n, 1 AS mixed`, `SELECT ${kept}, 2::BIGINT AS n, 'x' AS mixed`];
  const { after, stderr } = await convert('some', queries);
  assert.deepEqual(await typesOf(after), ['kept DATE[]', 'fine TIMESTAMP_NS', 'n BIGINT', 'mixed VARCHAR']);
  assert.deepEqual((await duckdb(`SELECT COLUMNS(*)::TEXT FROM ${after}`))[0], [
    '[2020-01-02]',
    '2020-12-31 23:59:59.999999',
    '1',
    '1',
  ]);
  for (const warning of [/"n" does not keep its type/, /"mixed" does not keep/, /"fine" has times/])
    assert.match(stderr, warning);
  assert.doesNotMatch(stderr, /"kept"/);
});

test('JSON that is spelt anew has a warning, unless only its spaces go', async () => {
  const changed = ['1.10', '{"a":1e3}', '{"2":1,"1":2}', '{"a":1,"a":2}', 'null'];
  const cells = [String.raw`{"a b": [1, "\" "]}`, ...changed].map((json, at) => `'${json}'::JSON AS c${at}`);
  const { stderr } = await convert('json', [`SELECT ${cells}`]);
  const warned = Array.from(stderr.matchAll(/"(c\d)" has JSON whose spelling is not kept/g), ([, name]) => name);
  assert.deepEqual(warned.sort(), ['c1', 'c2', 'c3', 'c4', 'c5']);
});

test('each type that cannot be written has a warning', () => {
  const annotated = (type) => ({ type: 'BYTE_ARRAY', logical_type: { type } });
  for (const element of [{ type: 'INT96' }, ...['FLOAT16', 'VARIANT', 'GEOMETRY', 'GEOGRAPHY'].map(annotated)]) {
    const types = inputTypes(['x'], [{ format: 'parquet', columns: [{ property: 'x', schema: [element] }] }]);
    const [warning] = typeWarnings({ format: 'parquet', columns: ['x'], types });
    assert.match(warning, new RegExp(`"x" does not keep its type.*${element.logical_type?.type ?? element.type}`));
  }
});

test('named results have the same warnings', async () => {
  const input = join(calf.folder, 'bytes.parquet');
  await duckdb(`COPY (SELECT '\\xff'::BLOB AS c) TO '${input}'`);
  const job = calf.write(
    'two.ts',
    `import { job, table } from 'calf';
    export default job({ name: 'two', inputs: { input: table() },
      steps: ({ input }) => ({ a: input.select('c'), b: input.select('c') }) });`,
  );
  const flags = ['--input', `file:${input}`, '--output', `file:${calf.folder}/two`, '--runner', 'inline'];
  assert.equal((await calf.attempt('run', job, ...flags)).stderr.match(/"c" holds bytes/g)?.length, 1);
});

test('a narrow integer is annotated in the way that every reader takes', () => {
  const schema = [{ name: 'n', type: 'INT32', logical_type: { type: 'INTEGER', bitWidth: 8, isSigned: false } }];
  const [type] = inputTypes(['n'], [{ format: 'parquet', columns: [{ property: 'n', schema }] }]);
  assert.deepEqual([type.schema[0].converted_type, type.schema[0].logical_type], ['UINT_8', undefined]);
});

test('as text, a map keeps every entry, and bytes have a warning', async () => {
  const query = `SELECT MAP {'__proto__': 1} AS a, MAP {{x: 1}: 1, {x: 2}: 2} AS b, '\\xff'::BLOB AS c`;
  const { stdout, stderr } = await convert('text', [query], 'jsonl');
  assert.equal(stdout, String.raw`{"a":{"__proto__":1},"b":{"{\"x\":1}":1,"{\"x\":2}":2},"c":"/w=="}`.concat('\n'));
  assert.match(stderr, /"c" holds bytes.*Base64/);
});

test.run();
