// Past their first rows, tasks format a printed result themselves.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { calfSuite } from '../../../support/calf.js';

const { test, calf } = calfSuite('a long printed result');
const ROWS = 45_000;
const ids = Array.from({ length: ROWS }, (_, id) => id);
const noteOf = (id) => (id % 1000 === 1 ? '"é, ""x"""' : id % 777 === 0 ? '' : `n${id}`);
const TABLE = `id,note\n${ids.map((id) => `${id},${noteOf(id)}\n`).join('')}`;

calf.write('table.csv', TABLE);
calf.write(
  'times.ts',
  `import { column, DateTime, job, param, table } from 'calf';
class Box { size = 1; toJSON() { return 'a box'; } }
export default job({ name: 'times', inputs: { input: table({ id: column.integer() }) },
  params: { half: param.flag() }, steps: ({ input }, { half }) =>
  input.sortBy(({ id }) => id, { reducers: 2 })
    .mapOnly(({ id }, emit) => emit({ id, day: DateTime.fromSeconds(0), extra: id % 5000 ? (half ? '\\ud800' : id / 2) : new Box() }))
    .select('id', 'day', 'extra') });`,
);

const times = (...flags) => calf.attempt('run', 'times.ts', '--input', 'file:table.csv', ...flags);
const timesLine = (id) => `${id},1970-01-01 00:00:00,${id % 5000 ? id / 2 : '"{""size"":1}"'}\n`;

test('has one header, its rows in order, and each object as the first rows have it', async () => {
  const { stdout, stderr } = await times();
  assert.ok(stdout === `id,day,extra\n${ids.map(timesLine).join('')}`);
  assert.match(stderr, /: 45,000 records\n$/);
});

test('leaves its first rows in the history', () => {
  const [id] = readdirSync(join(calf.home, 'jobs'));
  const [names, ...rows] = readFileSync(join(calf.home, 'jobs', id, 'preview.jsonl'), 'utf8')
    .trimEnd()
    .split('\n');
  assert.equal(names, '["id","day","extra"]');
  assert.deepEqual(
    rows.map((row) => JSON.parse(row)[0]),
    ids.slice(0, 10_000),
  );
});

test('has half of a surrogate pair as its first rows have it', async () => {
  const lines = (await times('--format', 'jsonl', '--half', '--runner', 'inline')).stdout.split('\n');
  assert.equal(lines.filter((line) => line.endsWith('"extra":"\ufffd"}')).length, ROWS - ROWS / 5000);
});

test('is what a part file would hold, in each format of lines', async () => {
  const convert = (...flags) => calf.ok('run', 'convert', '--input', 'file:table.csv', '--runner', 'inline', ...flags);
  assert.ok((await convert()) === TABLE);
  for (const flags of ['--format tsv', '--format jsonl', '-D write.spreadsheet=true'].map((each) => each.split(' '))) {
    await convert(...flags, '--output', 'file:out', '--overwrite');
    assert.ok((await convert(...flags)) === readFileSync(join(calf.folder, 'out/part-m-00000'), 'utf8'), `${flags}`);
  }
});

test.run();
