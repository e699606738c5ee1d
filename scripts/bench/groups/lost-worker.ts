import { setTimeout as sleep } from 'node:timers/promises';
import { compareAnswers } from '../answers.js';
import type { Bench } from '../bench.js';
import { lastJob } from '../last-job.js';
import { calfContender, sort } from '../queries.js';
import type { Group } from '../workload.js';

export const lostWorker: Group = {
  name: 'lost-worker',
  title: 'Losing a worker',
  method: "A busy worker gets `kill -9` after half of the calm run's time. The two results are compared.",
  workloads: [
    {
      name: 'kill-halfway',
      title: '`sort` of the prose, to files',
      atMost: 1.5,
      async measure(bench) {
        const [calm, struck] = [await calfContender(bench, sort), await calfContender(bench, sort)];
        let calmSeconds = 0;
        const [peer, calf] = await bench.inTurn(
          async () => {
            calmSeconds = await calm.run();
            return calmSeconds;
          },
          async () => {
            const [seconds] = await Promise.all([struck.run(), killWorker(bench, calmSeconds / 2)]);
            if (![...lastJob(bench).attempts.values()].some(({ reason }) => reason === 'worker lost'))
              throw new Error('No attempt was lost, so this proves nothing.');
            return seconds;
          },
        );
        await compareAnswers('ordered lines', struck.answer, calm.answer);
        return { calf, peer, peerName: 'Calm' };
      },
    },
  ],
};

/** The attempt that has run longest has the most to lose. */
async function killWorker(bench: Bench, afterSeconds: number): Promise<void> {
  await sleep(afterSeconds * 1000);
  const [oldest] = lastJob(bench).running;
  if (oldest?.pid) process.kill(oldest.pid, 'SIGKILL');
}
