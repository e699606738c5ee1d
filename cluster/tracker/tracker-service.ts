import { CalfError, messageOf } from '../../dfs/common/errors.js';
import type { Mount } from '../../dfs/file-system.js';
import type { Submission } from '../../mapreduce/plan/submission.js';
import type { JobEvent } from '../../mapreduce/tracker/events.js';
import type { JobRun } from '../../mapreduce/tracker/job-run.js';
import { JobTracker } from '../../mapreduce/tracker/job-tracker.js';
import type { StepProgress } from '../../mapreduce/tracker/status.js';
import type { Home } from '../home/home.js';
import { JobHistory } from '../home/job-history.js';
import { isRunning } from '../home/processes.js';
import { type Origin, Scratch } from '../home/scratch.js';
import { systemClock } from '../home/system-clock.js';
import { homeServices } from './services.js';
import { Sweeper } from './sweeper.js';
import { WorkerPool } from './worker-pool.js';

/** Forking spares at once would take the cores from the nodes that are starting, or the command that is printing. */
const SPARE_DELAY_MS = { afterStart: 1000, afterJob: 40 };
/** A longer gap between two ticks means that this process was paused, or that the machine slept. */
const MAX_TICK_GAP_MS = 2000;

/** The job tracker as a process: its workers, its jobs' files, and the calls that it answers. */
export class TrackerService {
  private readonly tracker: JobTracker;
  private readonly pool: WorkerPool;
  private readonly history: JobHistory;
  private readonly sweeper: Sweeper;
  /** Jobs that have ended, but whose last events wait for room on the disk. */
  private readonly unrecorded = new Map<string, JobRun>();
  private lastTick = systemClock.now();
  private stopping = false;

  constructor(
    private readonly home: Home,
    private readonly mountFor: (origin?: Origin) => Mount,
    slots: number,
  ) {
    this.tracker = new JobTracker(slots);
    this.pool = new WorkerPool(home, slots);
    this.history = new JobHistory(home);
    this.sweeper = new Sweeper(home, mountFor);
  }

  /** Each is safe to repeat. */
  readonly calls = {
    /** The job's folder and scratch folder are there already. */
    submit: (id: string): void => {
      if (!this.isActive(id) && !this.history.folder(id).hasEnded) this.run(id);
    },
    /** The steps' progress, as soon as the job ends or else after `timeout` ms. Null once it has ended. */
    watch: async (id: string, timeout: number): Promise<StepProgress[] | null> => {
      this.unrecorded.get(id)?.log.checkRecorded();
      const run = this.tracker.runs.get(id);
      return run
        ? Promise.race([run.ended.then(() => null), systemClock.sleep(timeout).then(() => run.progress())])
        : null;
    },
    /** Resumes a job that had succeeded, because this attempt's part of its result is lost. */
    remake: (id: string, attempt: string): void => {
      if (this.isActive(id)) return;
      this.checkOpen();
      const folder = this.history.folder(id);
      const job = folder.state();
      if (job.state !== 'succeeded' || job.attempts.get(attempt)?.state !== 'succeeded') return;
      const event: JobEvent = { type: 'resultLost', attempt, time: systemClock.now() };
      job.apply(event);
      folder.append(event, job);
      this.run(id);
    },
    /** The result has been printed. */
    release: (id: string): void => void this.sweeper.clear(this.history.folder(id).id),
    /** Returns once a job with this much memory would find its workers waiting. */
    readySpares: (memory?: number): Promise<void> => this.pool.forkSpares(() => !this.stopping, memory),
    nodes: () => Array.from(this.pool.workers, ({ id, pid, alive }) => ({ id, role: 'worker', pid, live: alive })),
    busy: (): boolean => this.tracker.runs.size > 0 || this.sweeper.isResultInUse,
  };

  /** Carries on with the jobs of a tracker that died. */
  start(): void {
    this.pool.start();
    void this.forkSparesIfIdle(SPARE_DELAY_MS.afterStart);
    for (const id of Scratch.jobIds(this.home)) {
      try {
        const folder = this.history.folder(id);
        if (folder.hasStarted && !folder.hasEnded && folder.submission().runner === 'cluster') this.run(id);
      } catch (error) {
        console.error(`Giving up on ${id}: ${messageOf(error)}`);
      }
    }
  }

  tick(): void {
    // This process received no heartbeats while it was paused, so that time must not count toward any task's timeout.
    if (systemClock.now() - this.lastTick > MAX_TICK_GAP_MS)
      for (const worker of this.pool.workers) worker.resetTimeouts();
    this.lastTick = systemClock.now();
    this.tracker.tick();
    for (const run of this.tracker.runs.values()) {
      const { id, output, waiter } = run.job.submission;
      const cause = new Scratch(this.home, id).killRequest();
      if (cause !== undefined) run.kill(cause);
      if (!output && waiter !== undefined && !isRunning(waiter))
        run.kill('The command that was to print its result died.');
    }
    for (const [id, run] of this.unrecorded) if (run.log.flush()) this.unrecorded.delete(id);
    void this.sweeper.sweep((id) => this.isActive(id));
  }

  async stop(): Promise<void> {
    this.stopping = true;
    const runs = [...this.tracker.runs.values()];
    for (const run of runs) run.kill('The cluster was stopped.');
    await Promise.all(runs.map(({ ended }) => ended));
    await Promise.all([this.pool.stop(), this.sweeper.sweep((id) => this.isActive(id))]);
  }

  private isActive(id: string): boolean {
    return this.tracker.runs.has(id) || this.unrecorded.has(id);
  }

  private checkOpen(): void {
    if (this.stopping) throw new CalfError('UNAVAILABLE', 'The cluster is stopping.');
  }

  private run(id: string): void {
    this.checkOpen();
    const folder = this.history.folder(id);
    folder.dropTornEvent();
    const job = folder.state();
    if (job.ending) {
      folder.saveSummary(job);
      return;
    }
    const scratch = new Scratch(this.home, id);
    const request = { folder, origin: scratch.origin(), memory: job.submission.memory, hosts: hostsOf(job.submission) };
    const acquire = (): ReturnType<WorkerPool['acquire']> => this.pool.acquire(request);
    const run = this.tracker.add(job, { ...homeServices(folder, scratch, this.mountFor(request.origin)), acquire });
    void run.ended.then(() => this.afterJob(run));
  }

  private async afterJob(run: JobRun): Promise<void> {
    if (!run.log.flush()) this.unrecorded.set(run.job.submission.id, run);
    await this.forkSparesIfIdle(SPARE_DELAY_MS.afterJob);
  }

  private async forkSparesIfIdle(delay: number): Promise<void> {
    await systemClock.sleep(delay);
    await this.pool.forkSpares(() => this.tracker.runs.size === 0 && !this.stopping);
  }
}

function hostsOf({ inputs }: Submission): string[] {
  const splits = Object.values(inputs).flatMap(({ files }) => files.flatMap((file) => file.splits));
  return [...new Set(splits.flatMap(({ hosts }) => hosts))].sort();
}
