import { cpus } from 'node:os';
import { setTimeout } from 'node:timers/promises';

const GLANCE_MS = 100;
const PATIENCE_MS = 3000;
const IDLE_CORES = 0.2;

/** A command can leave work behind, as calf does when it forks spare workers. That must not slow the next one. */
export async function untilIdle(): Promise<void> {
  for (let waited = 0; waited < PATIENCE_MS; waited += GLANCE_MS) {
    const before = busyMs();
    await setTimeout(GLANCE_MS);
    if (busyMs() - before <= GLANCE_MS * IDLE_CORES) return;
  }
}

function busyMs(): number {
  return cpus().reduce((total, { times }) => total + times.user + times.nice + times.sys, 0);
}
