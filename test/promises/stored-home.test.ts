// What users stored with a release opens, whole, in every later one.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { Calf, calfSuite } from '../support/calf.js';
import { send, startHistory } from '../support/history.js';
import { files } from './stored-home.js';

const archives = readdirSync('test/fixtures').filter((name) => name.startsWith('home-'));

test("there is a fixture of today's format", async () => {
  const calf = new Calf();
  await calf.ok('run', 'sort', '--input', `file:${calf.write('line', 'a')}`, '--runner', 'inline');
  const version = Number(readFileSync(join(calf.home, 'version'), 'utf8'));
  await calf.close();
  assert.ok(archives.includes(`home-${version}.tar.gz`));
});

for (const archive of archives) {
  const { test, calf } = calfSuite(archive);
  test.before(() => void execFileSync('tar', ['-xzf', `test/fixtures/${archive}`, '-C', calf.folder]));

  test('its files are whole', async () => {
    for (const [path, content] of Object.entries(files)) assert.equal(await calf.ok('dfs', '-cat', path), content);
    const stats = await calf.ok('dfs', '-stat', '%F %a %u:%g %r %o', '/data/blocks.txt', '/data/empty', '/data/folder');
    assert.deepEqual(stats.trim().split('\n'), [
      'regular file 644 student:course 3 2048',
      'regular file 600 student:course 2 2048',
      'directory 755 student:course 0 0',
    ]);
    assert.match(await calf.ok('dfs', '-cat', '/counts/part*'), /^word,count\nline,700\n0,100\n/);
    assert.match(await calf.ok('fsck', '/'), /is HEALTHY/);
  });

  test('its jobs can be read', async () => {
    const states = (await calf.json('job', 'list')).map(({ name, state }) => `${name} ${state}`);
    assert.deepEqual(states, ['failing failed', 'wordcount succeeded', 'wordcount succeeded']);
    assert.equal((await calf.json('job', 'status', '1')).steps[0].counters.MAP_INPUT_RECORDS, 700);
    assert.match(await calf.ok('job', 'logs', '3'), /about to fail.*Error: no line.*failing\.ts:4/s);

    const { origin, stop } = await startHistory(calf, '--no-auth');
    const paths = ['1/result', '2/result', '3/source', '3'];
    const [stored, printed, source, failed] = await Promise.all(
      paths.map((path) => send(origin, `/api/jobs/${path}`)),
    ).finally(stop);
    for (const result of [stored, printed]) assert.match(result.text, /"line","700"/);
    assert.match(source.text, /about to fail/);
    assert.match(failed.text, /Error: no line/);
  });

  test('it takes new files and jobs', async () => {
    await calf.ok('dfs', '-appendToFile', calf.write('more', 'a\n'), '/data/appended.txt');
    assert.equal(await calf.ok('run', 'grep', '--input', '/data/appended.txt', '--pattern', '^a'), 'and more\na\n');
    assert.match((await calf.json('job', 'status', 'last')).id, /_0004$/);
  });

  test.run();
}

test.run();
