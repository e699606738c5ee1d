import { type ChildProcess, fork } from 'node:child_process';
import type { Readable } from 'node:stream';
import { formatSize, MiB } from '../../dfs/sizes.js';
import type { Assignment, Failure, Outcome } from '../../mapreduce/task/protocol.js';
import type { Worker } from '../../mapreduce/tracker/job-run.js';
import type { JobFolder } from '../history/job-folder.js';
import type { Home } from '../home.js';
import { distPath } from '../package-files.js';
import { type Order, PULSE_DESCRIPTOR } from '../worker/messages.js';
import { TaskLog } from '../worker/task-log.js';

/** The rest of a worker's memory is for its sort buffer. */
const HEAP_SHARE = 0.75;
const LAST_WORDS = 8000;
const SENT_FROM_OUTSIDE = ['SIGKILL', 'SIGTERM', 'SIGINT', 'SIGHUP'];

export function heapFlag(memory: number): string {
  return `--max-old-space-size=${Math.round((memory * HEAP_SHARE) / MiB)}`;
}

/** The job tracker's end of a worker. */
export class WorkerProcess implements Worker {
  alive = true;
  progress = { fraction: 0, time: 0 };
  /** Set when a job hires it. */
  job: { folder: JobFolder; id: string; host?: string } | undefined;
  readonly gone: Promise<void>;
  private readonly child: ChildProcess;
  private current: { settle(outcome: Outcome): void; log: TaskLog } | undefined;
  private lastWords = '';

  constructor(
    home: Home,
    readonly memory: number,
  ) {
    this.child = fork(distPath('roles', 'worker.js'), [home.path, `${memory}`], {
      execArgv: [heapFlag(memory)],
      stdio: ['ignore', 'pipe', 'pipe', 'ipc', 'pipe'],
    });
    this.child.on('message', (outcome: Outcome) => this.settle(outcome));
    for (const stream of [this.child.stdout, this.child.stderr]) stream?.on('data', (bytes) => this.hear(bytes));
    (this.child.stdio?.[PULSE_DESCRIPTOR] as Readable | undefined)?.on('data', (lines) => {
      this.progress = { fraction: Number(`${lines}`.trim().split('\n').at(-1)) || 0, time: Date.now() };
    });
    this.gone = new Promise((resolve) => {
      const ended = (status: number | null, signal: string | null): void => {
        this.alive = false;
        this.settle({ failure: this.causeOfDeath(status, signal) });
        resolve();
      };
      this.child.on('close', ended).on('error', (error) => {
        this.lastWords += error.message;
        if (this.child.pid === undefined) ended(null, null);
      });
      // A program that the task started may keep the pipes open, and `close` from ever coming.
      this.child.on('exit', (status, signal) => {
        this.alive = false;
        setTimeout(ended, 200, status, signal).unref();
      });
    });
  }

  get id(): string {
    return this.job?.id ?? `spare-${this.pid}`;
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  get host(): string | undefined {
    return this.job?.host;
  }

  run(assignment: Assignment): Promise<Outcome> {
    const { folder, host } = this.job as NonNullable<WorkerProcess['job']>;
    this.progress = { fraction: 0, time: Date.now() };
    this.lastWords = '';
    return new Promise((settle) => {
      this.current = { settle, log: new TaskLog(folder.logPath(assignment.attempt), assignment.peers) };
      // If it cannot be sent the worker is dead, and its end settles the attempt.
      this.child.send?.({ jobId: folder.id, host, assignment } satisfies Order, () => {});
    });
  }

  stop(): Promise<void> {
    this.child.kill('SIGKILL');
    return this.gone;
  }

  private settle(outcome: Outcome): void {
    const { current } = this;
    this.current = undefined;
    current?.settle(outcome);
  }

  /** What reaches the real standard output or error: a crash report, or a write that went round `console`. */
  private hear(bytes: Buffer): void {
    this.lastWords = (this.lastWords + bytes).slice(-LAST_WORDS);
    try {
      this.current?.log.write(bytes);
    } catch {
      // A log that cannot be written must not end the tracker.
    }
  }

  private causeOfDeath(status: number | null, signal: string | null): Failure {
    if (/heap out of memory|Allocation failed|invalid (array length|size error|table size)/.test(this.lastWords)) {
      const advice = 'Hold less at a time (walk values rather than collect them), or raise --memory.';
      return {
        code: 'WORKER_CRASHED',
        message: `A task ran out of memory: its worker has ${formatSize(this.memory)}. ${advice}`,
      };
    }
    if (signal && SENT_FROM_OUTSIDE.includes(signal))
      return { code: 'WORKER_LOST', message: `The worker got ${signal}.` };
    const error = /^\w*Error.*/m.exec(this.lastWords)?.[0] ?? this.lastWords.trim().split('\n').slice(-3).join('\n');
    const how = signal ?? `exit code ${status}`;
    return {
      code: 'WORKER_CRASHED',
      message: `A task crashed its worker (${how}).${error && `\n${error.slice(0, 1000)}`}`,
    };
  }
}
