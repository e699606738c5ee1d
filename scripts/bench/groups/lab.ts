import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startHadoop } from '../../services/hadoop.js';
import type { Bench } from '../bench.js';
import type { Figures, Group } from '../workload.js';

/** About 300 kB of prose, the size of a short novel, at any scale of the benchmark. */
const BOOK_SCALE = 0.001;

export const lab: Group = {
  name: 'lab',
  title: 'A lab sheet against Hadoop',
  method:
    'One shell script (`scripts/bench/lab/lab.sh`) under `calf hadoop-env`, and on a one-node YARN cluster: `mkdir`, ' +
    '`put` of 300 kB, a Streaming word count in Python, `ls` and `cat`. Both clusters are running, and print the same bytes. ' +
    'Hadoop gets the better of two tries. Both use the `python3` on `PATH`, whose start-up counts in each task.',
  workloads: [{ name: 'lab', title: 'Streaming lab, from `put` to `cat`', atMost: 0.1, measure }],
};

async function measure(bench: Bench): Promise<Figures> {
  const book = bench.data('prose.txt', BOOK_SCALE);
  const script = join(import.meta.dirname, '../lab/lab.sh');
  const folder = `/lab-${Date.now()}`;
  const answers = new Set<string>();
  let runs = 0;
  const contender = (setUp: string, env?: NodeJS.ProcessEnv) => async (): Promise<number> => {
    const args = ['-ec', `${setUp}\nexec sh -e "$@"`, 'sh', script, book, `${folder}/${runs++}`];
    const { seconds, stdout } = await bench.run('sh', args, { env });
    answers.add(readFileSync(stdout, 'utf8'));
    return seconds;
  };

  const onCalf = contender(readFileSync((await bench.calf('hadoop-env')).stdout, 'utf8'));
  await bench.calf('cluster', 'start');
  const [calf] = await bench.inTurn(onCalf);
  await bench.calf('dfs', '-rm', '-r', folder);

  // An idle Hadoop uses enough CPU to disturb a timing, so it starts only now. Its first job warms it up.
  const { env, stop } = await startHadoop();
  try {
    const onHadoop = contender('', env);
    const peer = Math.min(await onHadoop(), await onHadoop());
    if (answers.size !== 1 || answers.has('')) throw new Error('The answers differ, or are empty.');
    return { calf, peer, peerName: 'Hadoop 3.4.2' };
  } finally {
    await stop();
  }
}
