import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { clusterNodes } from '../../../cluster/supervisor/control.js';
import type { Bench } from '../bench.js';
import { distinctLines } from '../distinct-lines.js';
import { checkRecords, homeOf } from '../last-job.js';
import type { Figures, Group, Workload } from '../workload.js';

const LIMIT_MB = 400;
const SAMPLE_INTERVAL = 50;
const STORED = '/memory';
/** Bytes a millisecond that the slow pipe takes at most. */
const PIPE_SPEED = 20_000;

export const memory: Group = {
  name: 'memory',
  title: 'Bounded memory',
  method:
    'With `--memory 256m`, the most anonymous memory that any one process held: the command, a worker, the job ' +
    `tracker or a node of the file system. It is read from \`/proc\` every ${SAMPLE_INTERVAL} ms of one run.`,
  workloads: [
    row('sort', '`sort` of 3 GB, from and to the block store', 30e6, async (bench, count) => {
      const oneCopy = ['-D', 'dfs.replication=1'];
      await bench.calf('dfs', '-mkdir', '-p', STORED);
      await bench.calf('dfs', ...oneCopy, '-put', '-f', distinctLines(bench, 'lines', count, 100), `${STORED}/in`);
      const flags = ['--input', `${STORED}/in`, '--output', `${STORED}/out`, '--overwrite', ...oneCopy];
      const { figures } = await watch(bench, 'sort', ...flags);
      checkRecords(bench, count);
      await bench.calf('dfs', '-rm', '-r', '-skipTrash', STORED);
      return figures;
    }),
    ...['merge', 'shuffle-hash'].map((strategy) =>
      row(strategy, `A \`${strategy}\` join of two tables of 1 GB`, 10e6, (bench, count) => {
        const table = `file:${distinctLines(bench, 'table.csv', count, 100)}`;
        const flags = ['--left', table, '--right', table, '--left-key', '_c0', '-D', 'read.header=false'];
        return toFiles(bench, count, 'tagged-join', ...flags, '--strategy', strategy);
      }),
    ),
    row('one-key', 'One key with 50 million values', 50e6, async (bench, count) => {
      const input = `file:${distinctLines(bench, 'lines', count, 12)}`;
      const figures = await toFiles(bench, 1, resolve('scripts/bench/one-key.ts'), '--input', input, '--reducers', '1');
      const total = Number(readFileSync(join(bench.workFolder, 'scratch', 'result', 'part-r-00000'), 'utf8'));
      if (total !== count) throw new Error(`The key had ${total} values, not ${count}.`);
      return figures;
    }),
    row('distinct-words', '`wordcount` of 20 million distinct words', 20e6, (bench, count) =>
      toFiles(bench, count, 'wordcount', '--input', `file:${distinctLines(bench, 'lines', count, 12)}`),
    ),
    row('slow-pipe', `A result of 1 GB, read at ${PIPE_SPEED / 1000} MB/s`, 10e6, async (bench, count) => {
      const input = `file:${distinctLines(bench, 'lines', count, 100)}`;
      const { figures, printed } = await watch(bench, 'grep', '--input', input, '--pattern', ',');
      if (printed !== count * 100) throw new Error(`${printed} bytes were printed, not ${count * 100}.`);
      return figures;
    }),
  ],
};

function row(
  name: string,
  title: string,
  records: number,
  measure: (bench: Bench, count: number) => Promise<Figures>,
): Workload {
  return {
    name: `peak-${name}`,
    title,
    atMost: 1,
    measure: (bench) => measure(bench, Math.ceil(records * bench.scale)),
  };
}

async function toFiles(bench: Bench, records: number, ...args: string[]): Promise<Figures> {
  const { figures } = await watch(bench, ...args, '--output', `file:${bench.scratch('result')}`);
  checkRecords(bench, records);
  return figures;
}

/** Runs a job on a fresh cluster, reads what it prints slowly, and finds the process that grows largest. */
async function watch(bench: Bench, ...args: string[]): Promise<{ figures: Figures; printed: number }> {
  await bench.calf('cluster', 'stop');
  await bench.calf('cluster', 'start');
  const words = [bench.executable, 'run', ...args, '--memory', '256m', '--quiet'];
  const command = spawn(process.execPath, words, { env: bench.env, stdio: ['ignore', 'pipe', 'inherit'] });
  let peak = { role: '', megabytes: 0 };
  let printed = 0;

  async function sample(): Promise<void> {
    while (command.exitCode === null && command.signalCode === null) {
      const processes = [{ role: 'command', pid: command.pid }, ...(await clusterNodes(homeOf(bench)))];
      for (let glance = 0; glance < 5; glance++, await sleep(SAMPLE_INTERVAL)) {
        for (const { role, pid } of processes) {
          const megabytes = anonymousMemory(pid);
          if (megabytes > peak.megabytes) peak = { role, megabytes };
        }
      }
    }
  }

  async function readSlowly(): Promise<void> {
    for await (const chunk of command.stdout) {
      printed += chunk.length;
      await sleep(chunk.length / PIPE_SPEED);
    }
  }

  const [[status]] = await Promise.all([once(command, 'exit'), sample(), readSlowly()]);
  if (status !== 0) throw new Error(`calf run ${args.join(' ')} exited ${status}.`);
  if (peak.megabytes === 0) throw new Error('Anonymous memory can be read on Linux only.');
  console.error(`The largest process was the ${peak.role}.`);
  return { figures: { calf: peak.megabytes, peer: LIMIT_MB, peerName: 'The limit', unit: 'MB' }, printed };
}

function anonymousMemory(pid: number | null | undefined): number {
  try {
    return (Number(/^RssAnon:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) * 1024) / 1e6;
  } catch {
    return 0;
  }
}
