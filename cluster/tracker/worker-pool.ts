import { DEFAULT_MEMORY } from '../../mapreduce/tracker/submission.js';
import type { JobFolder } from '../history/job-folder.js';
import type { Home } from '../home.js';
import { WorkerProcess } from './worker-process.js';

/** The worker processes. A worker serves one job only, so spares are forked while nothing else is going on. */
export class WorkerPool {
  readonly workers = new Set<WorkerProcess>();

  constructor(
    private readonly home: Home,
    private readonly size: number,
  ) {}

  /** `hosts` are the datanodes that hold the job's input. Its workers are spread beside them. */
  hire(folder: JobFolder, memory: number, hosts: string[]): WorkerProcess {
    const worker = this.spares().find((spare) => spare.memory === memory) ?? this.fork(memory);
    const taken = new Set(
      [...this.workers].filter(({ alive, job }) => alive && job?.folder.id === folder.id).map(({ id }) => id),
    );
    let seat = 0;
    while (taken.has(`worker-${seat + 1}`)) seat++;
    worker.job = { folder, id: `worker-${seat + 1}`, host: hosts[seat % hosts.length] };
    return worker;
  }

  forkSpares(): void {
    for (let spares = this.spares().length; spares < this.size; spares++) this.fork(DEFAULT_MEMORY);
  }

  async stop(): Promise<void> {
    await Promise.all([...this.workers].map((worker) => worker.stop()));
  }

  private spares(): WorkerProcess[] {
    return [...this.workers].filter(({ alive, job }) => alive && !job);
  }

  private fork(memory: number): WorkerProcess {
    const worker = new WorkerProcess(this.home, memory);
    this.workers.add(worker);
    void worker.gone.then(() => this.workers.delete(worker));
    return worker;
  }
}
