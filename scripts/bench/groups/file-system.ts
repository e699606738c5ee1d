import { randomFillSync } from 'node:crypto';
import { appendFileSync, existsSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Bench } from '../bench.js';
import type { Figures, Group } from '../workload.js';

const STORED = '/gigabyte';
const MEMORY_LIMIT = 200;
/** Time for the datanodes to give a removed file's space back, which would slow whoever runs next. */
const RECLAIMING = 4000;

export const fileSystem: Group = {
  name: 'file-system',
  title: 'The file system',
  method: 'A file of 1 GB of random bytes, with two replicas. The peers of `put` write their two copies at once.',
  workloads: [
    { name: 'ls', title: '`dfs -ls`', atMost: 2.5, measure: measureLs },
    { name: 'get', title: '`dfs -get`', atMost: 4, measure: measureGet },
    {
      name: 'put',
      title: '`dfs -put`',
      atMost: 1.25,
      measure: (bench) =>
        measurePut(bench, 'two bare LevelDBs', (from, to) =>
          bench.run(process.execPath, [resolve('scripts/bench/bare-level.mjs'), from, to]),
        ),
    },
    {
      name: 'put-cp',
      title: '`dfs -put`, beside plain files',
      measure: (bench) =>
        measurePut(bench, '`cp` and `sync`', (from, to) =>
          bench.run('sh', ['-c', 'cp "$0" "$1" && sync "$1"', from, to]),
        ),
    },
    { name: 'put-memory', title: 'Peak memory of `dfs -put`', atMost: 1, measure: measureMemory },
  ],
};

function gigabyte(bench: Bench): string {
  const path = join(bench.workFolder, `gigabyte-${process.pid}`);
  if (existsSync(path)) return path;
  const megabyte = Buffer.alloc(1e6);
  for (let count = 0; count < 1000 * bench.scale; count++) appendFileSync(path, randomFillSync(megabyte));
  bench.afterGroup(() => rmSync(path));
  return path;
}

async function removeStored(bench: Bench): Promise<void> {
  await bench.calf('dfs', '-rm', '-f', STORED);
  await sleep(RECLAIMING * Math.min(1, bench.scale));
  await bench.run('sync', []);
}

async function measureLs(bench: Bench): Promise<Figures> {
  const [calf, peer] = await bench.inTurn(
    () => bench.calf('dfs', '-ls', '/'),
    () => bench.run(process.execPath, ['-e', '0']),
  );
  return { calf, peer, peerName: '`node -e 0`' };
}

async function measureGet(bench: Bench): Promise<Figures> {
  const local = gigabyte(bench);
  await bench.calf('dfs', '-put', '-f', local, STORED);
  await bench.run('sync', []);
  let copy = '';
  const [peer, calf] = await bench.inTurn(
    () => bench.run('cp', [local, bench.scratch('copy')]),
    () => {
      copy = bench.scratch('copy');
      return bench.calf('dfs', '-get', STORED, copy);
    },
  );
  await bench.run('cmp', [local, copy]);
  await removeStored(bench);
  return { calf, peer, peerName: '`cp`' };
}

async function measurePut(
  bench: Bench,
  peerName: string,
  copy: (from: string, to: string) => Promise<unknown>,
): Promise<Figures> {
  const local = gigabyte(bench);
  const [calf, peer] = await bench.inTurn(
    () => bench.calf('dfs', '-put', '-f', local, STORED).finally(() => removeStored(bench)),
    async () => {
      const started = performance.now();
      await Promise.all(['one', 'two'].map((name) => copy(local, bench.scratch(name))));
      const seconds = (performance.now() - started) / 1000;
      bench.endWorkload();
      await bench.run('sync', []);
      return seconds;
    },
  );
  return { calf, peer, peerName };
}

async function measureMemory(bench: Bench): Promise<Figures> {
  const watched = ['--import', resolve('scripts/bench/peak-memory.mjs'), bench.executable];
  const { stderr } = await bench.run(process.execPath, [...watched, 'dfs', '-put', '-f', gigabyte(bench), STORED]);
  await removeStored(bench);
  return {
    calf: (Number(stderr.split('\n').at(-1)) * 1024) / 1e6,
    peer: MEMORY_LIMIT,
    peerName: 'the limit',
    unit: 'MB',
  };
}
