import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from '../../support/calf.js';
import { attemptsOf, faultSuite, isGone, NO_BACKUPS, scratchFiles } from './support.js';

const { test, calf, unruly } = faultSuite('retries and backups');
const reasons = (status) => attemptsOf(status).flatMap(({ reason }) => reason ?? []);
const causes = (status) => attemptsOf(status).flatMap(({ cause }) => cause ?? []);

test('code that throws three times succeeds at the fourth attempt, and is counted once', async () => {
  const status = await unruly({ fault: 'throw', times: 3 }, ...NO_BACKUPS).succeeds();
  assert.equal(status.counters.NUM_FAILED_MAPS, 3);
});

test('the fourth failure ends the job, and its cause is shown once, last', async () => {
  const run = unruly({ fault: 'throw', times: 9 }, ...NO_BACKUPS);
  const told = await run.fails();
  assert.equal(run.pids().length, 4);
  assert.equal(told.match(/The trap was sprung/g).length, 1);
  assert.match(told, /unruly-job.ts:11:\d+\n.*while reading \/words:2501\n {2}record: 'trap'\n$/s);
});

test('a crash uses up an attempt', async () => {
  const status = await unruly({ at: 'reduce', fault: 'exit' }, ...NO_BACKUPS).succeeds();
  assert.deepEqual(causes(status), ['A task crashed its worker (exit code 3).']);
  const doomed = unruly({ fault: 'exit', times: 9 }, '-D', 'mapreduce.map.maxattempts=2', ...NO_BACKUPS);
  assert.match(await doomed.fails(), /crashed its worker/);
  assert.equal(doomed.pids().length, 2);
});

test('a task that makes no progress times out, and its worker is ended', async () => {
  const run = unruly({}, '-D', 'mapreduce.task.timeout=3000', ...NO_BACKUPS);
  assert.match(causes(await run.succeeds()).join(), /no progress for 3 s.*mapreduce.task.timeout/);
  assert.ok(isGone(run.pids()[0]));
});

test('workers that are killed from outside use up no attempt', async () => {
  const run = unruly({ times: 2 }, '-D', 'mapreduce.map.maxattempts=1', ...NO_BACKUPS);
  process.kill(await run.visitor(1), 'SIGKILL');
  process.kill(await run.visitor(2), 'SIGTERM');
  assert.deepEqual(reasons(await run.succeeds()), ['worker lost', 'worker lost']);
});

test('a record that cannot be read fails the job at once', async () => {
  const crimes = readFileSync('jobs/crime/samples/crimes.csv', 'utf8');
  calf.write('bad.csv', `${crimes}too,few\n`);
  const told = await calf.fails('run', 'crime-top-months', '--crimes', 'file:bad.csv', ...NO_BACKUPS);
  assert.match(told, /bad.csv:362/);
  assert.equal(attemptsOf(await calf.json('job', 'status', 'last')).length, 1);
});

test('an input that changes while it is read fails the job', async () => {
  await calf.ok('dfs', '-D', 'dfs.blocksize=1k', '-put', 'words', '/changing');
  const run = unruly({ input: '/changing' }, '--workers', '1', ...NO_BACKUPS);
  await run.visitor();
  await calf.ok('dfs', '-appendToFile', 'words', '/changing');
  run.letGo();
  assert.match(await run.fails(), /changing changed while the job ran/);
});

test('map output that is lost or corrupt is made again', async () => {
  const run = unruly({}, ...NO_BACKUPS);
  await run.visitor();
  const done = async () => attemptsOf(await calf.json('job', 'status', 'last')).filter(({ finished }) => finished);
  await until('the other maps are done', async () => (await done()).length === 3);
  const [first, second] = scratchFiles(calf, /_m_00000[01]_0$/);
  rmSync(first);
  const bytes = readFileSync(second);
  bytes[100] ^= 1;
  writeFileSync(second, bytes);
  run.letGo();
  const status = await run.succeeds();
  assert.deepEqual(reasons(status), ['output lost', 'output lost', 'input lost', 'input lost']);
});

test('a job outlives the removal of its whole scratch folder', async () => {
  const run = unruly({ at: 'reduce' }, ...NO_BACKUPS);
  await run.visitor();
  rmSync(join(calf.home, 'scratch'), { recursive: true });
  run.letGo();
  assert.equal((await run.succeeds()).counters.TOTAL_LAUNCHED_MAPS, 8);
});

test('a backup outruns a paused worker, even in the only slot, and the worker is killed', async () => {
  const run = unruly({}, '--workers', '1');
  const paused = await run.visitor();
  process.kill(paused, 'SIGSTOP');
  const { attempts } = (await run.succeeds()).steps[0].tasks[2];
  assert.equal(attempts.find(({ pid }) => pid === paused).reason, 'outrun');
  assert.ok(attempts.find(({ state }) => state === 'succeeded').backup);
  await until('the paused worker is gone', () => isGone(paused));
});

test('a backup outruns code that is stuck', async () => {
  const run = unruly({});
  assert.ok((await run.succeeds()).counters.BACKUP_ATTEMPTS >= 1);
  assert.ok(isGone(run.pids()[0]));
});

for (const fault of ['hoardObjects', 'hoardBuffers']) {
  test(`code that exhausts its memory is told so: ${fault}`, async () => {
    const run = unruly({ fault }, '--memory', '64m', '-D', 'mapreduce.map.maxattempts=1', ...NO_BACKUPS);
    assert.match(await run.fails(), /ran out of memory: its worker has 64 MiB.*--memory/);
  });
}

test.run();
