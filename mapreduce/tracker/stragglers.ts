// The decisions that depend on the time: which attempts have hung, and which deserve a backup.
import type { Happening } from './events.js';
import type { JobState } from './job-state.js';
import type { Attempt, Task } from './phase.js';

/** The last sign of life from an attempt. */
export interface Progress {
  fraction: number;
  time: number;
}

/** No attempt is a straggler before this many milliseconds, nor before twice its peers' mean. */
const PATIENCE = 2000;
/** With no peer to compare it with, an attempt must have been silent for this long. */
const SILENCE = 5000;
const BACKUP_SHARE = 0.1;

export function timeouts(job: JobState, progressOf: (attempt: Attempt) => Progress, now: number): Happening[] {
  const { timeout } = job.submission.policy;
  const message = `A task made no progress for ${timeout / 1000} s. If it needs longer, raise -D mapreduce.task.timeout (in ms).`;
  return [...job.running]
    .filter((attempt) => timeout > 0 && now - progressOf(attempt).time > timeout)
    .map(({ attempt }) => ({ type: 'attemptFailed', attempt, failure: { code: 'TIMED_OUT', message } }));
}

/** A task whose only attempt lags so far that a second one may well finish first. */
export function straggler(job: JobState, progressOf: (attempt: Attempt) => Progress, now: number): Task | undefined {
  const running = [...job.running];
  const rivals = (attempt: Attempt): number => running.filter(({ task }) => task === attempt.task).length - 1;
  const backups = running.filter((attempt) => attempt.backup && rivals(attempt) > 0).length;
  if (backups >= Math.max(1, running.length * BACKUP_SHARE)) return undefined;
  return running.find((attempt) => {
    const { step, type } = attempt.task.phase;
    const allowed = job.submission.policy.backups[type] && rivals(attempt) === 0 && job.canRun(step, type);
    return allowed && isLagging(attempt, progressOf(attempt), now);
  })?.task;
}

function isLagging({ task, started }: Attempt, progress: Progress, now: number): boolean {
  const { committedCount, committedTime } = task.phase;
  const silence = now - progress.time;
  if (committedCount === 0) return silence > SILENCE;
  const usual = committedTime / committedCount;
  const elapsed = now - started;
  const remaining = (elapsed * (1 - progress.fraction)) / progress.fraction;
  // A backup starts from nothing, so it helps only if the attempt has stopped or has far to go.
  return elapsed > Math.max(PATIENCE, 2 * usual) && (silence > PATIENCE || remaining > Math.max(usual, elapsed));
}
