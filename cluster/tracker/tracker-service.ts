import { CalfError, messageOf } from '../../dfs/errors.js';
import type { Mount } from '../../dfs/file-system.js';
import type { JobRun } from '../../mapreduce/tracker/job-run.js';
import { JobTracker } from '../../mapreduce/tracker/job-tracker.js';
import type { StepProgress } from '../../mapreduce/tracker/status.js';
import type { Submission } from '../../mapreduce/tracker/submission.js';
import { isAlive } from '../history/is-alive.js';
import { JobHistory } from '../history/job-history.js';
import type { Home } from '../home.js';
import { systemClock } from '../system-clock.js';
import { Scratch } from './scratch.js';
import { homeServices } from './services.js';
import { WorkerPool } from './worker-pool.js';

/** Forking spares at once would take the cores from the command that is printing the result. */
const PAUSE_BEFORE_SPARES = 40;
const JOBS_BETWEEN_PRUNINGS = 100;

/** The job tracker as a process: its workers, its jobs' files, and the calls that it answers. */
export class TrackerService {
  private readonly tracker: JobTracker;
  private readonly pool: WorkerPool;
  private readonly history: JobHistory;
  /** Jobs whose result is still being printed, with the process that prints it. */
  private readonly printing = new Map<string, number>();
  private jobsRun = 0;
  private stopping = false;

  constructor(
    private readonly home: Home,
    private readonly mount: Mount,
    slots: number,
  ) {
    this.tracker = new JobTracker(slots);
    this.pool = new WorkerPool(home, slots);
    this.history = new JobHistory(home);
  }

  readonly calls = {
    /** The job's folder and scratch folder are there already. Safe to repeat. */
    submit: (id: string): void => {
      if (!this.tracker.runs.has(id) && !this.history.folder(id).hasEnded) this.take(id);
    },
    /** The steps' progress, as soon as the job ends or else after `patience` ms. Null once it has ended. */
    watch: async (id: string, patience: number): Promise<StepProgress[] | null> => {
      const run = this.tracker.runs.get(id);
      return run
        ? Promise.race([run.ended.then(() => null), systemClock.sleep(patience).then(() => run.progress())])
        : null;
    },
    /** Returns once nothing is left of the job. */
    kill: async (id: string, cause: string): Promise<void> => {
      const run = this.tracker.runs.get(id);
      run?.kill(cause);
      await run?.ended;
    },
    /** The result has been printed. */
    release: (id: string): void => {
      this.printing.delete(id);
      this.tidyAway(new Scratch(this.home, this.history.folder(id).id));
    },
    nodes: () => Array.from(this.pool.workers, ({ id, pid, alive }) => ({ id, role: 'worker', pid, live: alive })),
    busy: (): boolean => this.tracker.runs.size > 0 || this.printing.size > 0,
  };

  /** Carries on with the jobs of a tracker that died, and clears up after commands that did. */
  start(): void {
    this.pool.forkSpares();
    for (const scratch of Scratch.list(this.home)) {
      try {
        const folder = this.history.folder(scratch.jobId);
        const { runner, waiter } = folder.submission();
        const waitedFor = waiter !== undefined && isAlive(waiter);
        if (folder.hasStarted && (runner === 'cluster' || !waitedFor)) this.take(scratch.jobId);
        else if (waiter !== undefined && !waitedFor) this.tidyAway(scratch);
      } catch (error) {
        console.error(`Giving up on ${scratch.jobId}: ${messageOf(error)}`);
        this.tidyAway(scratch);
      }
    }
  }

  tick(): void {
    this.tracker.tick();
    for (const run of this.tracker.runs.values()) {
      const { output, waiter } = run.job.submission;
      if (!output && waiter !== undefined && !isAlive(waiter))
        run.kill('The command that was to print its result died.');
    }
    for (const [id, printer] of this.printing) if (!isAlive(printer)) this.calls.release(id);
  }

  async stop(): Promise<void> {
    this.stopping = true;
    await Promise.all([...this.tracker.runs.keys()].map((id) => this.calls.kill(id, 'The cluster was stopped.')));
    await this.pool.stop();
  }

  private take(id: string): void {
    if (this.stopping) throw new CalfError('UNAVAILABLE', 'The cluster is stopping.');
    const folder = this.history.folder(id);
    folder.dropTornEvent();
    const job = folder.state();
    if (job.ending) folder.saveSummary(job);
    const scratch = new Scratch(this.home, id);
    const hosts = hostsOf(job.submission);
    const hire = (): ReturnType<WorkerPool['hire']> => this.pool.hire(folder, job.submission.memory, hosts);
    const run = this.tracker.add(job, { ...homeServices(folder, scratch, this.mount), hire });
    void run.ended.then(() => this.afterJob(run, scratch));
  }

  private async afterJob({ job }: JobRun, scratch: Scratch): Promise<void> {
    const { id, output, waiter } = job.submission;
    if (job.state === 'succeeded' && !output && waiter !== undefined) this.printing.set(id, waiter);
    await systemClock.sleep(PAUSE_BEFORE_SPARES);
    if (!this.printing.has(id)) this.tidyAway(scratch);
    if (this.tracker.runs.size > 0 || this.stopping) return;
    this.pool.forkSpares();
    if (this.jobsRun++ % JOBS_BETWEEN_PRUNINGS === 0) this.history.prune();
  }

  private tidyAway(scratch: Scratch): void {
    scratch.remove().catch((error) => console.error(`Could not remove ${scratch.path}: ${messageOf(error)}`));
  }
}

function hostsOf({ inputs }: Submission): string[] {
  const splits = Object.values(inputs).flatMap(({ files }) => files.flatMap((file) => file.splits));
  return [...new Set(splits.flatMap(({ hosts }) => hosts))].sort();
}
