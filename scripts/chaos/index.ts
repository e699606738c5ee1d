// Runs a real cluster under random faults, one at a time, and checks that nothing acknowledged is lost.
//   npm run chaos -- [--faults 50] [--seed N] [WORKLOAD…]
// The seed fixes the order of the faults and each lane's choices, but not how they interleave.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { Random } from '../generate/random.js';
import { files } from './files.js';
import { jobs } from './jobs.js';
import { type Fault, Stage, type Workload } from './stage.js';

const WORKLOADS: Record<string, (stage: Stage, random: Random) => Promise<Workload>> = { files, jobs };

const { values, positionals } = parseArgs({
  options: { faults: { type: 'string', default: '50' }, seed: { type: 'string' } },
  allowPositionals: true,
});
const seed = Number(values.seed ?? Math.floor(Math.random() * 1e9));
const wanted = Number(values.faults);
const names = positionals.length > 0 ? positionals : Object.keys(WORKLOADS);
if (!Number.isInteger(seed) || !(wanted > 0) || !names.every((name) => Object.hasOwn(WORKLOADS, name))) {
  console.error(`Usage: npm run chaos -- [--faults N] [--seed N] [${Object.keys(WORKLOADS).join('|')}]…`);
  process.exit(1);
}

/** Every fault once, in random order, and then again. So even a short round meets each kind. */
function* deal(faults: Fault[], random: Random): Generator<Fault, never> {
  for (;;) {
    const deck = [...faults];
    while (deck.length > 0) yield deck.splice(random.integer(0, deck.length - 1), 1)[0];
  }
}

async function run(stage: Stage): Promise<void> {
  const random = new Random(seed);
  const workloads: Workload[] = [];
  for (const name of names) workloads.push(await WORKLOADS[name](stage, random));
  const faults = new Map(workloads.flatMap(({ faults }) => faults).map((fault) => [fault.name, fault]));
  const tally = new Map([...faults.keys()].map((name) => [name, 0]));
  const underWay = new Set<Promise<void>>();
  let striking = true;

  async function work(lane: () => Promise<void>): Promise<void> {
    while (striking) {
      const step = lane();
      underWay.add(step);
      await step;
      underWay.delete(step);
    }
  }

  async function strike(): Promise<void> {
    const deck = deal([...faults.values()], random);
    for (let count = 0; count < wanted; ) {
      const fault = deck.next().value;
      await sleep(random.integer(0, 300));
      const details = await fault.strike(stage, new Random(random.integer(0, 2 ** 31)));
      if (details !== undefined) {
        tally.set(fault.name, (tally.get(fault.name) ?? 0) + 1);
        console.log(`${`${++count}`.padStart(4)}  ${fault.name}: ${details}`);
      }
      // A write that the fault has cost a replica shows only when it ends, and must heal before the next fault.
      await stage.healed();
      await Promise.all(underWay);
      await stage.healed();
    }
    striking = false;
  }

  await Promise.all([strike(), ...workloads.flatMap(({ lanes }) => lanes.map(work))]);
  console.log(`\n${Array.from(tally, ([name, count]) => `${`${count}`.padStart(4)}  ${name}`).join('\n')}\n`);
  for (const workload of workloads) console.log(`${workload.name}: ${await workload.finish()}`);
}

console.log(`Seed ${seed}`);
const stage = await Stage.open();
const interrupted = new Promise<never>((_, fail) => {
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => fail(new Error('Interrupted')));
});
const failure = await Promise.race([run(stage), interrupted]).catch((error) => error);
await stage.close({ keepHome: Boolean(failure) });
if (failure) console.error(failure, `\nSeed ${seed} failed. Its home and logs are kept in ${stage.home.path}.`);
console.log(failure ? '0 passed, 1 failed' : `${wanted} faults, and nothing lost.\n1 passed, 0 failed`);
process.exit(failure ? 1 : 0);
