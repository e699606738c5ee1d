import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, linkSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { calfSuite } from '../../../support/calf.js';

const { test, calf } = calfSuite('one place with two spellings');
const local = (name) => join(calf.folder, name);
const replace = (job, input, output) => ['run', job, '--input', input, '--output', output, '--overwrite'];
const JOB = `import { job, text } from 'calf';
export default job({ name: 'copy', inputs: { input: text() }, steps: ({ input }) => input.mapOnly((line, emit) => emit(line)) });`;

calf.write('data/in.txt', 'a\n');
symlinkSync('data', local('link'));

test('--overwrite spares a stored input, at any address', async () => {
  await calf.ok('dfs', '-put', 'data', '/data');
  await calf.ok('dfs', '-put', 'data', '/copy');
  const { child } = calf.start(['history', '--port', '0', '--no-auth']);
  try {
    const [url] = await once(createInterface(child.stdout), 'line');
    const [byName, byNumber] = ['localhost', '127.0.0.1'].map((host) => `webhdfs://${host}:${new URL(url).port}`);
    for (const [from, to] of [
      [byName, byNumber],
      ['', byNumber],
      [byName, ''],
    ]) {
      assert.match(await calf.fails(...replace('sort', `${from}/data/in.txt`, `${to}/data`)), /holds .*the input/);
    }
    await calf.ok(...replace('sort', `${byName}/data/in.txt`, `${byNumber}/copy`));
    assert.equal(await calf.ok('dfs', '-cat', '/data/in.txt', '/copy/part-*'), 'a\na\n');
  } finally {
    child.kill();
  }
});

test('--overwrite spares a local input that has another name', async () => {
  // No spelling of a path shows that these two are one file. Nor does it where case is ignored.
  linkSync(local('data/in.txt'), local('same.txt'));
  for (const [input, output] of [
    ['link/in.txt', 'data'],
    ['data/in.txt', 'link'],
    ['data/in.txt', 'same.txt'],
  ]) {
    assert.match(await calf.fails(...replace('sort', `file:${input}`, `file:${output}`)), /holds the input/);
  }
});

test("--overwrite spares a job's file and its imports", async () => {
  calf.write('lib/unused.ts', 'export const unused = 1;');
  calf.write('tables/codes.json', '{}');
  calf.write('types/row.ts', 'export type Row = string;');
  calf.write('results/old', '');
  const imports =
    "import '../lib/unused.js'; import '../tables/codes.json'; import type { Row } from '../types/row.js';";
  calf.write('homework/job.ts', imports + JOB);
  const run = (output) => replace('homework/job.ts', 'file:data', `file:${output}`);
  for (const folder of ['homework', 'lib', 'tables', 'types'])
    assert.match(await calf.fails(...run(folder)), /holds the job's code/);
  await calf.ok(...run('results'));

  await calf.ok('dfs', '-put', calf.write('stored/job.ts', JOB), '/copy');
  assert.match(await calf.fails(...replace('hdfs:/copy/job.ts', 'file:data', '/copy')), /holds the job's code/);
});

test('-moveFromLocal moves nothing onto or into itself', async () => {
  assert.match(await calf.fails('dfs', '-moveFromLocal', '-f', 'data/in.txt', 'file:same.txt'), /are identical/);
  assert.match(await calf.fails('dfs', '-moveFromLocal', 'data', 'file:link/inner'), /subdirectory of itself/);
  assert.ok(existsSync(local('data/in.txt')));
  await calf.ok('dfs', '-moveFromLocal', 'data/in.txt', 'file:link/moved.txt');
  assert.ok(existsSync(local('data/moved.txt')));
});

test('jobs of two homes that have one id keep their parts apart', async () => {
  const stopped = calf.write('stopped-clock.cjs', 'Date.now = () => 1_700_000_000_000;');
  // Each reducer waits for the other, so that both have a part open.
  calf.write(
    'meet.ts',
    `import { existsSync, writeFileSync } from 'node:fs';
import { job, text } from 'calf';
export default job({ name: 'meet', inputs: { input: text() }, steps: ({ input }) =>
  input.map((line, emit) => emit(line, 1)).reduce((name, _ones, emit) => {
    writeFileSync(name + '.here', '');
    while (!existsSync('one.here') || !existsSync('two.here'));
    emit(name);
  }) });`,
  );
  const runs = ['one', 'two'].map((name) => {
    const flags = ['--input', `file:${calf.write(`${name}.txt`, name)}`, '--output', `file:${name}`];
    const env = { CALF_HOME: local(`${name}-home`), NODE_OPTIONS: `--require ${stopped}` };
    return calf.start(['run', 'meet.ts', ...flags, '--runner', 'inline'], { env }).done;
  });
  for (const { stderr } of await Promise.all(runs)) assert.match(stderr, /^job_1700000000000_0001 succeeded/);
  for (const name of ['one', 'two']) assert.equal(readFileSync(local(`${name}/part-r-00000`), 'utf8'), `${name}\n`);
});

test.run();
