import { type ChildProcess, fork } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { formatSize, MiB } from '../../dfs/common/sizes.js';
import type { Failure, Outcome, TaskAttempt } from '../../mapreduce/attempt/protocol.js';
import type { Worker } from '../../mapreduce/tracker/job-run.js';
import type { Home } from '../home/home.js';
import type { JobFolder } from '../home/job-folder.js';
import { distPath } from '../home/package-files.js';
import type { Origin } from '../home/scratch.js';
import { killGroup } from './pid-registry.js';
import { HEARTBEAT_DESCRIPTOR, type Heartbeat, type WorkerSetup } from './worker/messages.js';
import { TaskLog } from './worker/task-log.js';

/** The rest of a worker's memory is for its sort buffer. */
const HEAP_SHARE = 0.75;
/** V8 limits the heap, but not buffers. So a worker is also stopped when it holds twice its memory plus this much. */
const MEMORY_MARGIN = 256 * MiB;
const OUTPUT_KEPT = 8000;
const SENT_FROM_OUTSIDE = ['SIGKILL', 'SIGTERM', 'SIGINT', 'SIGHUP'];

export function heapFlag(memory: number): string {
  return `--max-old-space-size=${Math.round((memory * HEAP_SHARE) / MiB)}`;
}

interface WorkerSlot {
  folder: JobFolder;
  id: string;
  host?: string;
}

/** A worker process, as the job tracker sees it. */
export class WorkerProcess implements Worker {
  alive = true;
  readonly progress = { fraction: 0, moved: 0, heard: 0 };
  /** Unset while it is a spare. */
  job: WorkerSlot | undefined;
  readonly loaded: Promise<void>;
  readonly gone: Promise<void>;
  private readonly child: ChildProcess;
  private settle = (_: Outcome): void => {};
  private log: TaskLog | undefined;
  private beats = 0;
  private overMemory = false;
  private lastOutput = '';

  constructor(
    home: Home,
    readonly memory: number,
  ) {
    this.child = fork(distPath('roles', 'worker.cjs'), [home.path, `${memory}`, `${process.pid}`], {
      detached: true,
      execArgv: [heapFlag(memory)],
      stdio: ['ignore', 'pipe', 'pipe', 'ipc', 'pipe'],
    });
    this.loaded = new Promise((resolve) => {
      this.child.on('message', (message: Outcome | 'loaded') =>
        message === 'loaded' ? resolve() : this.settle(message),
      );
    });
    for (const stream of [this.child.stdout, this.child.stderr]) stream?.on('data', (bytes) => this.onOutput(bytes));
    const input = this.child.stdio?.[HEARTBEAT_DESCRIPTOR] as Readable | undefined;
    if (input)
      createInterface({ input })
        .on('line', (line) => this.onHeartbeat(line))
        .on('error', () => {});
    this.gone = new Promise((resolve) => {
      const ended = (status: number | null, signal: string | null): void => {
        this.alive = false;
        this.settle({ failure: this.causeOfDeath(status, signal) });
        resolve();
      };
      this.child.on('close', ended).on('error', (error) => {
        this.lastOutput += error.message;
        if (this.child.pid === undefined) ended(null, null);
      });
      this.child.on('exit', (status, signal) => {
        this.alive = false;
        killGroup(this.pid as number);
        // A program that has left the group may keep the pipes open, and `close` from ever coming.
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

  assign(job: WorkerSlot, origin?: Origin): void {
    this.job = job;
    this.send({ jobId: job.folder.id, host: job.host, origin });
  }

  run(attempt: TaskAttempt): Promise<Outcome> {
    this.log = new TaskLog((this.job as WorkerSlot).folder.logPath(attempt.attempt), attempt.peers);
    this.lastOutput = '';
    this.progress.fraction = 0;
    this.resetTimeouts();
    this.send(attempt);
    return new Promise((settle) => {
      this.settle = settle;
    });
  }

  /** Counts the task as having made progress just now. */
  resetTimeouts(): void {
    Object.assign(this.progress, { moved: Date.now(), heard: Date.now() });
  }

  stop(): Promise<void> {
    this.alive = false;
    this.child.kill('SIGKILL');
    return this.gone;
  }

  /** If it cannot be sent the worker is dead, and its exit ends the attempt. */
  private send(message: WorkerSetup | TaskAttempt): void {
    this.child.send?.(message, () => {});
  }

  private onHeartbeat(line: string): void {
    const { beats, fraction, resident }: Heartbeat = JSON.parse(line);
    this.progress.heard = Date.now();
    if (beats !== this.beats) Object.assign(this.progress, { fraction: fraction || 0, moved: Date.now() });
    this.beats = beats;
    if (resident <= 2 * this.memory + MEMORY_MARGIN) return;
    this.overMemory = true;
    void this.stop();
  }

  /** What reaches the real standard output or error: a crash report, or a write that did not use `console`. */
  private onOutput(bytes: Buffer): void {
    this.lastOutput = (this.lastOutput + bytes).slice(-OUTPUT_KEPT);
    try {
      this.log?.write(bytes);
    } catch {
      // A log that cannot be written must not end the tracker.
    }
  }

  private causeOfDeath(status: number | null, signal: string | null): Failure {
    if (
      this.overMemory ||
      /heap out of memory|Allocation failed|invalid (array length|size error|table size)/.test(this.lastOutput)
    ) {
      const advice = 'Hold less at a time (walk values rather than collect them), or raise --memory.';
      return {
        code: 'WORKER_CRASHED',
        message: `A task ran out of memory: its worker has ${formatSize(this.memory)}. ${advice}`,
      };
    }
    if (signal && SENT_FROM_OUTSIDE.includes(signal))
      return { code: 'WORKER_LOST', message: `The worker got ${signal}.` };
    const error = /^\w*Error.*/m.exec(this.lastOutput)?.[0] ?? this.lastOutput.trim().split('\n').slice(-3).join('\n');
    const how = signal ?? `exit code ${status}`;
    return {
      code: 'WORKER_CRASHED',
      message: `A task crashed its worker (${how}).${error && `\n${error.slice(0, 1000)}`}`,
    };
  }
}
