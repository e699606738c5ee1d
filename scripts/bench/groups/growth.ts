import { join } from 'node:path';
import { writeLines } from '../../generate/write-files.js';
import type { Bench, Run } from '../bench.js';
import { distinctLines } from '../distinct-lines.js';
import { checkRecords, lastJob } from '../last-job.js';
import type { Group, Workload } from '../workload.js';

const OPEN_FILES = 256;
const STORED = '/growth';
const SPLIT_SIZE = 16_384;
const LINES_PER_SPLIT = 64;

/** Makes an input of a size, and gives the arguments of a job over it and how many records that must give. */
type Prepare = (bench: Bench, size: number) => Promise<{ args: string[]; records: number; maps?: number }>;

export const growth: Group = {
  name: 'growth',
  title: 'Growth',
  method: `Each job beside the same job over a tenth of the input. No process may have over ${OPEN_FILES} files open.`,
  workloads: [
    row('sort', '`sort` of 1 GB, with `--memory 256m`', 10e6, async (bench, lines) => {
      const input = `file:${distinctLines(bench, `lines-${lines}`, lines, 100)}`;
      return { args: ['sort', '--input', input, '--memory', '256m'], records: lines };
    }),
    row('words', '`wordcount` of 5 million distinct words', 5e6, async (bench, words) => {
      const input = `file:${distinctLines(bench, `words-${words}`, words, 12)}`;
      return { args: ['wordcount', '--input', input], records: words };
    }),
    row('files', '`wordcount` of 10,000 stored files', 10_000, async (bench, files) => {
      const folder = bench.scratch(`files-${files}`);
      for (let file = 0; file < files; file++) writeLines(join(folder, `${file}`), [`file ${file}`]);
      await bench.calf('dfs', '-put', folder, `${STORED}/${files}`);
      return { args: ['wordcount', '--input', `${STORED}/${files}`], records: files + 1 };
    }),
    row('columns', '`convert` of a table of 64,000 columns', 64_000, async (bench, count) => {
      const file = bench.scratch(`columns-${count}.csv`);
      const line = (prefix: string): string => Array.from({ length: count }, (_, at) => prefix + at).join();
      writeLines(file, ['column', '1', '2'].map(line));
      return { args: ['convert', '--input', `file:${file}`], records: 2 };
    }),
    row('splits', '`wordcount` of a file of 10,000 splits', 10_000, async (bench, splits) => {
      const lines = splits * LINES_PER_SPLIT;
      const file = distinctLines(bench, `splits-${splits}`, lines, SPLIT_SIZE / LINES_PER_SPLIT);
      await bench.calf('dfs', '-D', `dfs.blocksize=${SPLIT_SIZE}`, '-put', file, `${STORED}/${splits}`);
      return { args: ['wordcount', '--input', `${STORED}/${splits}`], records: lines, maps: splits };
    }),
  ],
};

function row(name: string, title: string, fullSize: number, prepare: Prepare): Workload {
  async function contender(bench: Bench, size: number): Promise<() => Promise<Run>> {
    const { args, records, maps } = await prepare(bench, Math.ceil(size));
    return async () => {
      const run = await withFewFiles(bench, 'run', ...args, '--output', `file:${bench.scratch('result')}`);
      checkRecords(bench, records);
      const tasks = lastJob(bench).steps[0].map?.tasks.length;
      if (tasks !== (maps ?? tasks)) throw new Error(`The job had ${tasks} maps, not ${maps}.`);
      return run;
    };
  }

  return {
    name: `grow-${name}`,
    title,
    atMost: 12,
    async measure(bench) {
      await bench.calf('cluster', 'stop');
      await withFewFiles(bench, 'cluster', 'start');
      await bench.calf('dfs', '-rm', '-r', '-f', '-skipTrash', STORED);
      await bench.calf('dfs', '-mkdir', STORED);
      const size = fullSize * bench.scale;
      const [calf, peer] = await bench.inTurn(await contender(bench, size), await contender(bench, size / 10));
      await bench.calf('dfs', '-rm', '-r', '-skipTrash', STORED);
      await bench.calf('cluster', 'stop');
      return { calf, peer, peerName: 'A tenth' };
    },
  };
}

function withFewFiles(bench: Bench, ...args: string[]): Promise<Run> {
  return bench.run('sh', [
    '-c',
    `ulimit -n ${OPEN_FILES} && exec "$@"`,
    'sh',
    process.execPath,
    bench.executable,
    ...args,
  ]);
}
