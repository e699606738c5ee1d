import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { NodeStatus } from '../../../cluster/supervisor/messages.js';
import type { Bench, Run } from '../bench.js';
import type { Group, Workload } from '../workload.js';

type Costs = Record<'put' | 'list' | 'restart' | 'memory', number>;

const FILES_PER_FOLDER = 1000;

/** All four rows come from one run at each count. */
let measured: Promise<Costs[]> | undefined;

export const smallFiles: Group = {
  name: 'small-files',
  title: 'Small files',
  method: '100,000 files of 1 KB beside 10,000, each set in a new home, measured once. A ratio of 10 is linear growth.',
  workloads: [
    row('put', '`dfs -put`'),
    row('list', '`dfs -ls -R`'),
    row('restart', 'Restart, until every block is reported'),
    row('memory', 'Memory of the namenode and datanodes, after it', 'MB'),
  ],
};

function row(cost: keyof Costs, title: string, unit?: string): Workload {
  return {
    name: `small-${cost}`,
    title,
    atMost: 10,
    async measure(bench) {
      measured ??= costsOf(bench, 10_000).then(async (few) => [few, await costsOf(bench, 100_000)]);
      const [few, many] = await measured;
      return { calf: many[cost], peer: few[cost], peerName: 'A tenth of the files', unit };
    },
  };
}

async function costsOf(bench: Bench, fullCount: number): Promise<Costs> {
  const count = Math.ceil(fullCount * bench.scale);
  const tree = bench.scratch('tree');
  for (let index = 0; index < count; index++) {
    const folder = join(tree, `${Math.floor(index / FILES_PER_FOLDER)}`);
    if (index % FILES_PER_FOLDER === 0) mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${index}.txt`), `${index}\n`.padStart(1000));
  }
  const env = { CALF_HOME: bench.scratch('home') };
  const calf = (...args: string[]): Promise<Run> => bench.run(process.execPath, [bench.executable, ...args], { env });
  const output = async (run: Promise<Run>): Promise<string> => readFileSync((await run).stdout, 'utf8');
  try {
    await calf('cluster', 'start');
    const put = await calf('dfs', '-put', tree, '/tree');
    const list = await calf('dfs', '-ls', '-R', '/tree');
    if (readFileSync(list.stdout, 'utf8').match(/\.txt$/gm)?.length !== count) throw new Error('Files are missing.');
    await calf('cluster', 'stop');
    const restart = await calf('dfsadmin', '-report');
    const nodes: NodeStatus[] = JSON.parse(await output(calf('cluster', 'status', '--json'))).nodes;
    const pids = nodes.filter(({ role }) => role === 'namenode' || role === 'datanode').map(({ pid }) => pid);
    const sizes = (await output(bench.run('ps', ['-o', 'rss=', '-p', pids.join()]))).trim().split(/\s+/);
    const memory = sizes.reduce((sum, size) => sum + (Number(size) * 1024) / 1e6, 0);
    return { put: put.seconds, list: list.seconds, restart: restart.seconds, memory };
  } finally {
    await calf('cluster', 'stop');
  }
}
