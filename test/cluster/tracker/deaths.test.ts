import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../../support/calf.js';
import { answer, attemptsOf, faultSuite, isGone, NO_BACKUPS, pidOfNode, scratchFiles, scratchIds } from './support.js';

const { test, calf, unruly } = faultSuite('processes that die');

async function kill(id) {
  const pid = await pidOfNode(calf, id);
  process.kill(pid, 'SIGKILL');
  await until(`${id} is dead`, () => isGone(pid));
}

for (const id of ['datanode-1', 'namenode']) {
  test(`a job reads and writes on after kill -9 of ${id}, and no attempt fails`, async () => {
    const run = unruly({}, '--workers', '1', '--output', `/after-${id}`, ...NO_BACKUPS);
    await run.visitor();
    await kill(id);
    run.letGo();
    assert.equal(attemptsOf(await run.succeeds('')).length, 5);
    assert.equal(await calf.ok('dfs', '-cat', `/after-${id}/part-*`), answer());
  });
}

for (const id of ['jobtracker', 'supervisor']) {
  test(`calf run reconnects after kill -9 of the ${id}, and finished tasks are kept`, async () => {
    const run = unruly({ at: 'reduce', fault: 'spawn' }, ...NO_BACKUPS);
    const left = [await run.visitor(), await run.program()];
    await kill(id);
    const status = await run.succeeds();
    assert.equal(status.counters.TOTAL_LAUNCHED_MAPS, 4);
    assert.equal(status.steps[0].tasks[4].attempts[0].reason, 'tracker restarted');
    await until('the old worker and its program are gone', () => left.every(isGone));
  });
}

test('a new tracker ends a paused tracker and worker that were left behind, and a detached job goes on', async () => {
  const run = unruly({ at: 'reduce' }, '--detach', '--output', '/detached', ...NO_BACKUPS);
  const paused = [await run.visitor(), await pidOfNode(calf, 'jobtracker')];
  const supervisor = await pidOfNode(calf, 'supervisor');
  for (const pid of paused) process.kill(pid, 'SIGSTOP');
  process.kill(supervisor, 'SIGKILL');
  await calf.ok('job', 'wait', (await run.done).stdout.trim());
  assert.equal(await calf.ok('dfs', '-cat', '/detached/part-*'), answer());
  await until('the paused processes are gone', () => paused.every(isGone));
});

test('a tracker that was paused for longer than the time-out blames no task', async () => {
  const tracker = await pidOfNode(calf, 'jobtracker');
  const run = unruly({}, '--workers', '1', '-D', 'mapreduce.task.timeout=5000', ...NO_BACKUPS);
  const worker = await run.visitor();
  for (const pid of [tracker, worker]) process.kill(pid, 'SIGSTOP');
  await sleep(5500);
  run.letGo();
  for (const pid of [tracker, worker]) process.kill(pid, 'SIGCONT');
  const { attempts } = (await run.succeeds()).steps[0].tasks[2];
  assert.equal(attempts.length, 1);
});

const LINES = Array.from({ length: 60_000 }, (_, index) => `${`${index}`.padStart(6, '0')} ${'x'.repeat(130)}\n`);

/** Starts a job of two parts, far larger than a pipe holds, and stops reading once the first bytes have come. */
async function startPrinting(job = 'sort') {
  calf.write('lines', LINES.toReversed().join(''));
  const { child, done } = calf.start(['run', job, '--input', 'file:lines', '--reducers', '2', ...NO_BACKUPS]);
  await once(child.stdout, 'data');
  child.stdout.pause();
  return () => {
    child.stdout.resume();
    return done;
  };
}

function corruptEnd(path) {
  const bytes = readFileSync(path);
  bytes[Math.floor(bytes.length * 0.95)] ^= 1;
  writeFileSync(path, bytes, { flag: 'r+' });
}

test('piped output is neither repeated nor cut when its files are damaged and the cluster dies', async () => {
  const readOn = await startPrinting();
  const [first, second] = scratchFiles(calf, /_r_/);
  corruptEnd(first);
  rmSync(second);
  await kill('supervisor');
  const { status, stdout, stderr } = await readOn();
  assert.equal(status, 0, stderr);
  assert.ok(stdout === LINES.join(''));
  const job = await calf.json('job', 'status', 'last');
  assert.deepEqual([job.state, job.counters.NUM_KILLED_REDUCES], ['succeeded', 2]);
  assert.equal(job.counters.REDUCE_OUTPUT_RECORDS, LINES.length);
  await until('the scratch folder is gone', () => scratchIds(calf).length === 0);
});

test('a result that comes out differently when made again is not spliced', async () => {
  const steps = '({ input }) => input.sortBy((line) => line).mapOnly((line, emit) => emit(line + Math.random()))';
  const source = `export default job({ name: 'dice', inputs: { input: text() }, steps: ${steps} });`;
  const readOn = await startPrinting(calf.write('dice.ts', `import { job, text } from 'calf';\n${source}`));
  corruptEnd(scratchFiles(calf, /_r_/)[0]);
  const { status, stderr } = await readOn();
  assert.equal(status, 1);
  assert.match(stderr, /came out differently.*incomplete/);
});

test.run();
