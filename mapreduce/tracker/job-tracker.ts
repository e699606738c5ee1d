import { JobRun, type JobServices } from './job-run.js';
import type { JobState } from './job-state.js';

/** However busy the slots are, this many jobs for each may run one task, so that a small job never waits for a large one. */
const JOBS_PER_SLOT = 4;

/** Shares a cluster's slots among its jobs. */
export class JobTracker {
  readonly runs = new Map<string, JobRun>();

  constructor(private readonly slots: number) {}

  add(job: JobState, services: JobServices): JobRun {
    const run = new JobRun(job, services, () => this.dispatch());
    this.runs.set(job.submission.id, run);
    void run.ended.then(() => this.runs.delete(job.submission.id));
    return run;
  }

  /** Call a few times a second. */
  tick(): void {
    for (const run of this.runs.values()) {
      run.failHungAttempts();
      run.launchBackup(run.job.submission.workers ?? this.slots);
    }
  }

  /** Each free slot goes to the job that has the fewest. */
  private dispatch(): void {
    for (;;) {
      const runs = [...this.runs.values()].sort((a, b) => a.runningCount - b.runningCount);
      const running = runs.reduce((sum, { runningCount }) => sum + runningCount, 0);
      if (!runs.some((run) => this.hasRoom(run, running) && run.launchNext())) return;
    }
  }

  private hasRoom({ job, runningCount }: JobRun, running: number): boolean {
    const most = job.submission.workers ?? this.slots;
    if (runningCount === 0) return running < this.slots * JOBS_PER_SLOT + 1;
    return runningCount < most && running < Math.max(most, this.slots);
  }
}
