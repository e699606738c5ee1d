// Runs a program over pipes, without the event loop: a task hands over its records one by one, and cannot await.
import { execFileSync, spawn } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasCode } from '../../../dfs/common/errors.js';
import { KiB } from '../../../dfs/common/sizes.js';

// The program's exit code goes to descriptor 3. Descriptor 4 closes when the task is over, or its worker is killed, and
// then all that the program started is killed too. Without the `cat`, open('/dev/stdin') would wait for a new writer.
const WRAPPER = `
{ read _ <&4; kill -9 0; } >/dev/null 2>&1 3>&- &
exec 4<&-
command -p cat 2>/dev/null | { "$@" 3>&-; echo $? >&3; }
`;
const PIPES = { stdin: 'write', stdout: 'read', stderr: 'read', status: 'read', alive: 'write' } as const;
type Pipe = keyof typeof PIPES;

/** How long the processes that a program leaves behind may still print, as `tee` and `sort` do after `exec > >(…)`. */
const GRACE_MS = 2000;
const MAX_PAUSE_MS = 4;

const chunk = Buffer.allocUnsafe(64 * KiB);
const neverSet = new Int32Array(new SharedArrayBuffer(4));

export interface ChildOptions {
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** The next read, by any child, overwrites the chunk. */
  stdout(chunk: Buffer): void;
  stderr(chunk: Buffer): void;
}

export class Child {
  /** Our ends of the pipes that are still open. None of them blocks. */
  private readonly pipes = new Map<Pipe, number>();
  /** If it is killed with its wrapper, no code is sent. */
  private code = 128 + 9;
  private pauseMs = 1;

  constructor(
    words: string[],
    private readonly options: ChildOptions,
  ) {
    const { cwd, env } = options;
    const stdio = this.openPipes();
    try {
      const child = spawn('/bin/sh', ['-c', WRAPPER, 'sh', ...words], { cwd, env, stdio, detached: true });
      if (child.on('error', () => {}).pid === undefined) throw new Error('The system cannot start another process.');
    } finally {
      for (const descriptor of stdio) closeSync(descriptor);
    }
  }

  /** Returns once the program has taken the bytes. It may also stop reading, as `head` does. */
  write(bytes: Buffer): void {
    for (let at = 0; at < bytes.length && this.pipes.has('status'); ) {
      const written = this.transfer('stdin', (pipe) => writeSync(pipe, bytes, at));
      at += written;
      this.poll(written);
    }
  }

  /** Waits for the program to end. If a signal killed it, `code` is 128 and the signal's number. */
  finish(): { code: number; leftRunning: boolean } {
    const isPrinting = (): boolean => this.pipes.has('stdout') || this.pipes.has('stderr');
    this.close(['stdin']);
    while (this.pipes.has('status')) this.poll();
    for (const deadline = performance.now() + GRACE_MS; isPrinting() && performance.now() < deadline; ) this.poll();
    const leftRunning = isPrinting();
    this.close();
    return { code: this.code, leftRunning };
  }

  close(names = [...this.pipes.keys()]): void {
    for (const [name, descriptor] of this.pipes)
      if (names.includes(name) && this.pipes.delete(name)) closeSync(descriptor);
  }

  /** Gives the program's ends. These are named pipes, as Node's own are sockets, on which `echo > /dev/stderr` fails. */
  private openPipes(): number[] {
    const { O_RDONLY, O_WRONLY, O_NONBLOCK } = constants;
    const folder = mkdtempSync(join(tmpdir(), 'calf-pipes-'));
    try {
      execFileSync('/bin/sh', ['-c', 'command -p mkfifo "$@"', 'sh', ...Object.keys(PIPES)], { cwd: folder });
      return (Object.keys(PIPES) as Pipe[]).map((name) => {
        const [ours, theirs] = PIPES[name] === 'read' ? [O_RDONLY, O_WRONLY] : [O_WRONLY, O_RDONLY];
        // To open one end waits for the other, unless both are open already.
        const both = openSync(join(folder, name), 'r+');
        this.pipes.set(name, openSync(join(folder, name), ours | O_NONBLOCK));
        const descriptor = openSync(join(folder, name), theirs);
        closeSync(both);
        return descriptor;
      });
    } finally {
      rmSync(folder, { recursive: true });
    }
  }

  /** Takes what the program has printed. If nothing moved either way, sleeps for a moment. */
  private poll(written = 0): void {
    const { stdout, stderr } = this.options;
    const printed = this.read('stdout', stdout) + this.read('stderr', stderr);
    const moved = written + printed > 0;
    if (this.read('status', (digits) => (this.code = Number(`${digits}`))) > 0) this.close(['status']);
    this.pauseMs = moved ? Math.max(0.1, this.pauseMs / 2) : Math.min(MAX_PAUSE_MS, this.pauseMs * 2);
    if (!moved) Atomics.wait(neverSet, 0, 0, this.pauseMs);
  }

  private read(name: Pipe, take: (chunk: Buffer) => unknown): number {
    const length = this.transfer(name, (pipe) => readSync(pipe, chunk));
    if (length > 0) take(chunk.subarray(0, length));
    return length;
  }

  /** Gives the number of bytes that `move` read or wrote. Closes the pipe once its other end is closed. */
  private transfer(name: Pipe, move: (descriptor: number) => number): number {
    const descriptor = this.pipes.get(name);
    // A pipe that is not ready makes Node throw, and most of that time would go into a stack trace.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    try {
      const length = descriptor === undefined ? 0 : move(descriptor);
      if (length > 0) return length;
    } catch (error) {
      if (hasCode(error, 'EAGAIN')) return 0;
      if (!hasCode(error, 'EPIPE')) throw error;
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
    this.close([name]);
    return 0;
  }
}
