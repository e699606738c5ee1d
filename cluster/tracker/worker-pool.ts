import { DEFAULT_MEMORY } from '../../mapreduce/plan/submission.js';
import type { Home } from '../home/home.js';
import type { JobFolder } from '../home/job-folder.js';
import type { Origin } from '../home/scratch.js';
import { PidRegistry } from './pid-registry.js';
import { WorkerProcess } from './worker-process.js';

/** What a job asks of each of its workers. */
interface WorkerRequest {
  folder: JobFolder;
  origin?: Origin;
  memory: number;
  /** The datanodes that hold the job's input. Its workers are spread beside them. */
  hosts: string[];
}

/** The worker processes. A worker serves one job only, so spares are forked while nothing else is going on. */
export class WorkerPool {
  readonly workers = new Set<WorkerProcess>();
  private readonly pids: PidRegistry;
  /** The next job will most likely ask for what the last one did. */
  private spareMemory = DEFAULT_MEMORY;

  constructor(
    private readonly home: Home,
    private readonly size: number,
  ) {
    this.pids = new PidRegistry(home);
  }

  start(): void {
    this.pids.killAll();
    this.pids.add(process.pid);
    // The cores are busy with the start of the cluster, and a small job needs only one worker.
    this.fork(this.spareMemory);
  }

  acquire({ folder, origin, memory, hosts }: WorkerRequest): WorkerProcess {
    this.spareMemory = memory;
    const worker = this.spares().find((spare) => spare.memory === memory) ?? this.fork(memory);
    const taken = new Set(
      [...this.workers].filter(({ alive, job }) => alive && job?.folder.id === folder.id).map(({ id }) => id),
    );
    let slot = 0;
    while (taken.has(`worker-${slot + 1}`)) slot++;
    worker.assign({ folder, id: `worker-${slot + 1}`, host: hosts[slot % hosts.length] }, origin);
    return worker;
  }

  /** Resolves once they have loaded, or are no longer wanted. */
  async forkSpares(isWanted: () => boolean, memory = this.spareMemory): Promise<void> {
    if (!isWanted()) return;
    this.spareMemory = memory;
    for (const spare of this.spares()) if (spare.memory !== memory) void spare.stop();
    const loading = (): Promise<unknown> =>
      Promise.all(this.spares().map(({ loaded, gone }) => Promise.race([loaded, gone])));
    // Half of them at first, which leaves cores to the user's next command.
    for (const count of [Math.ceil(this.size / 2), this.size]) {
      for (let spares = this.spares().length; spares < count; spares++) this.fork(memory);
      await loading();
      if (!isWanted()) return;
    }
  }

  async stop(): Promise<void> {
    await Promise.all([...this.workers].map((worker) => worker.stop()));
  }

  private spares(): WorkerProcess[] {
    return [...this.workers].filter(({ alive, job }) => alive && !job);
  }

  private fork(memory: number): WorkerProcess {
    const worker = new WorkerProcess(this.home, memory);
    const unregister = worker.pid === undefined ? undefined : this.pids.add(worker.pid);
    this.workers.add(worker);
    void worker.gone.then(() => {
      this.workers.delete(worker);
      unregister?.();
    });
    return worker;
  }
}
