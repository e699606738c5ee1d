import { existsSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { KiB } from '../../../dfs/common/sizes.js';
import type { TaskContext } from '../../../mapreduce/attempt/context.js';
import { JobError } from '../../../mapreduce/common/job-error.js';
import { LineCutter, toText } from './bytes.js';
import { Child } from './child.js';
import { checkInterpreter, findProgram, splitCommand } from './command-words.js';
import { environmentOf } from './properties.js';
import { SHIPPED, type StreamingSpec } from './spec.js';

const BATCH = 64 * KiB;
const LAST_LINES = 10;
const MAX_SHOWN = 300;

/** One run of a user's mapper, combiner or reducer. It starts with its first line of input. */
export class Program {
  private readonly command: string;
  private readonly folder: string;
  private readonly stdout: LineCutter;
  private readonly stderr = new LineCutter((line) => this.takeError(toText(line)));
  private readonly lastErrors: string[] = [];
  private child: Child | undefined;
  private batch = '';
  private failure: unknown;
  /** Hadoop starts a reducer that has no input, and throws away what it prints and counts. */
  private isIgnored: boolean;

  constructor(
    private readonly role: 'mapper' | 'combiner' | 'reducer',
    private readonly spec: StreamingSpec,
    private readonly context: TaskContext,
    printed: (line: string) => void,
  ) {
    this.command = spec[role] as string;
    this.folder = context.temporaryPath();
    this.isIgnored = role === 'reducer';
    this.stdout = new LineCutter((line) => this.isIgnored || printed(line));
  }

  write(line: string): void {
    this.isIgnored = false;
    this.batch += `${line}\n`;
    // The program loads while the next lines are being read.
    if (this.batch.length >= BATCH || !(this.child || this.failure)) this.flush();
  }

  finish(): void {
    this.flush();
    if (!this.child || this.failure) throw this.failure;
    const { code, leftRunning } = this.child.finish();
    this.stdout.end();
    this.stderr.end();
    const { spec, context, lastErrors } = this;
    const name = `The ${this.role} "${this.command}"`;
    if (leftRunning) context.warn(`${name} left a process running, which was killed. End it with wait.`);
    if (code === 0 || spec.properties['stream.non.zero.exit.is.failure'] === 'false') return;
    const evidence = lastErrors.length > 0 ? `Its last lines:\n${lastErrors.join('\n')}` : 'It printed no error.';
    const where = context.task.file === null ? '' : ` on ${context.task.file}`;
    throw new JobError('JOB_FAILED', `${name} ${endingOf(code)}${where}. ${evidence}\n${this.advice()}`.trimEnd());
  }

  /** An error waits for `finish`. Thrown here, it would blame the current record, which the program has not yet seen. */
  private flush(): void {
    try {
      if (!this.failure) this.child ??= this.start();
      this.child?.write(Buffer.from(this.batch, 'latin1'));
    } catch (error) {
      this.failure = error;
      this.child?.close();
    }
    this.batch = '';
  }

  private start(): Child {
    const { spec, context, folder } = this;
    mkdirSync(join(folder, '.tmp'), { recursive: true });
    const shipped = join(dirname(context.path), SHIPPED);
    for (const name of readdirSync(shipped)) symlinkSync(join(shipped, name), join(folder, name));

    const env: NodeJS.ProcessEnv = { ...process.env, TMPDIR: join(folder, '.tmp'), ...environmentOf(spec, context) };
    const [word, ...words] = splitCommand(this.command);
    const program = findProgram(word, folder, env.PATH ?? '');
    if (program === undefined) {
      if (statSync(resolve(folder, word), { throwIfNoEntry: false })?.isFile()) {
        throw new JobError('BAD_JOB', `The ${this.role} "${word}" is not executable. Run chmod +x on it.`);
      }
      const advice = this.advice() || (word === 'python' ? 'Try python3.' : 'Install it, or ship it with -files.');
      throw new JobError('BAD_JOB', `The ${this.role} "${word}" is neither a shipped file nor on PATH. ${advice}`);
    }
    checkInterpreter(program);
    const [stdout, stderr] = [this.stdout, this.stderr].map((lines) => (chunk: Buffer) => {
      context.keepAlive();
      lines.push(chunk);
    });
    return context.hold(new Child([program, ...words], { cwd: folder, env, stdout, stderr }));
  }

  /** A line of standard error is a report to the framework, or else goes to the task's log. */
  private takeError(line: string): void {
    if (line.startsWith('reporter:status:')) console.error(`status: ${line.slice('reporter:status:'.length).trim()}`);
    else if (line.startsWith('reporter:counter:')) {
      const [, group, name, by] = /^reporter:counter:\s*([^,]*),([^,]*),([-+]?\d+)\s*$/.exec(line) ?? [];
      // Hadoop's report must be able to take the two apart again.
      const joint = this.spec.asHadoop && group?.includes('.') ? ',' : '.';
      if (by === undefined) console.error(`warning: this is not GROUP,NAME,INTEGER, and is not counted: ${line}`);
      else if (!this.isIgnored) this.context.task.count(group + joint + name, Number(by));
    } else {
      console.error(line);
      const shown = line.replaceAll(`${this.folder}/`, '').slice(0, MAX_SHOWN);
      if (this.lastErrors.push(`  ${shown}`) > LAST_LINES) this.lastErrors.shift();
    }
  }

  private advice(): string {
    const words = splitCommand(this.command);
    const file = words.find((word) => this.spec.localFiles.includes(word) && !existsSync(join(this.folder, word)));
    if (file) return `A task has a folder of its own, which holds only what is shipped. Add -files ${file}.`;
    if (!words.some((word) => /^(\|\|?|&&|;|2?>>?|<)$/.test(word))) return '';
    return `No shell reads the command. For pipes and the like, write "sh -c '…'".`;
  }
}

function endingOf(status: number): string {
  const signal = Object.entries(constants.signals).find(([, number]) => number === status - 128)?.[0];
  return `failed with code ${status}${signal ? ` (${signal})` : ''}`;
}
