import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync, rmSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { median } from '../../cluster/home/phrases.js';
import { fullSize } from '../generate/data-sets.js';
import { writeLines } from '../generate/write-files.js';
import { untilIdle } from './idle.js';

const ROOT = resolve(process.env.CALF_BENCH_DIR || '.cache/bench');

export interface Run {
  seconds: number;
  /** The file that standard output went to. The next command overwrites it. */
  stdout: string;
  stderr: string;
}

export interface RunOptions {
  env?: NodeJS.ProcessEnv;
}

/** What workloads measure with: the generated data, a cluster of their own, and a stopwatch for whole commands. */
export class Bench {
  /** The generated files, and the working folder of every command. */
  readonly dataFolder: string;
  /** The cluster's home, scratch files and results. Two checkouts can share data, but not these. */
  readonly workFolder: string;
  readonly env: NodeJS.ProcessEnv;
  readonly executable = resolve('dist/calf.js');
  private readonly cleanUps: (() => unknown)[] = [];

  constructor(
    readonly scale: number,
    readonly repeat: number,
  ) {
    this.dataFolder = join(ROOT, `scale-${scale}`);
    this.workFolder = join(ROOT, `work-${basename(process.cwd())}`);
    // These slow the start of every Node process, and each `print` of a Python program, which would blur the ratios.
    const unset = { NODE_EXTRA_CA_CERTS: undefined, PYTHONUNBUFFERED: undefined };
    this.env = { ...process.env, CALF_HOME: join(this.workFolder, 'home'), ...unset };
    for (const folder of [this.dataFolder, join(this.workFolder, 'scratch')]) mkdirSync(folder, { recursive: true });
  }

  /** The local path of a file of scripts/generate/data-sets.ts, which is generated on first use. */
  data(name: string, scale = this.scale): string {
    const path = join(ROOT, `scale-${scale}`, name);
    if (!existsSync(path)) {
      console.error(`Generating ${path}`);
      writeLines(path, fullSize(scale)[name]());
    }
    return path;
  }

  /** The path of the same file in calf's file system, where it is stored on first use. */
  async stored(name: string): Promise<string> {
    const local = this.data(name);
    // The time in the folder's name tells a file that was generated afresh from its old copy.
    const folder = `/bench/${this.scale}-${Math.round(statSync(local).mtimeMs)}`;
    const path = `${folder}/${name}`;
    await this.calf('dfs', '-test', '-e', path).catch(async () => {
      await this.calf('dfs', '-mkdir', '-p', folder);
      await this.calf('dfs', '-put', local, path);
    });
    return path;
  }

  /** A local path at which nothing exists. It is deleted after the workload. */
  scratch(name: string): string {
    const path = join(this.workFolder, 'scratch', name);
    rmSync(path, { recursive: true, force: true });
    return path;
  }

  /** Times a command as a fresh process. Fails if the command does. */
  async run(command: string, args: string[], { env }: RunOptions = {}): Promise<Run> {
    const stdout = this.scratch('stdout');
    const file = openSync(stdout, 'w');
    const started = performance.now();
    const child = spawn(command, args, {
      cwd: this.dataFolder,
      env: { ...this.env, ...env },
      stdio: ['ignore', file, 'pipe'],
    });
    let stderr = '';
    child.stderr?.setEncoding('utf8').on('data', (text) => {
      stderr += text;
    });
    const [status] = await once(child, 'close').finally(() => closeSync(file));
    const seconds = (performance.now() - started) / 1000;
    if (status !== 0) throw new Error(`${command} ${args.join(' ')} exited ${status}:\n${stderr.slice(-3000)}`);
    return { seconds, stdout, stderr };
  }

  calf(...args: string[]): Promise<Run> {
    return this.run(process.execPath, [this.executable, ...args]);
  }

  /** Lets the contenders take turns, `repeat` times over, and gives the median of each one's figures. */
  async inTurn(...contenders: (() => Promise<number | Run>)[]): Promise<number[]> {
    const figures = contenders.map((): number[] => []);
    for (let round = 0; round < this.repeat; round++) {
      for (const [index, contender] of contenders.entries()) {
        await untilIdle();
        const figure = await contender();
        figures[index].push(typeof figure === 'number' ? figure : figure.seconds);
      }
    }
    return figures.map(median);
  }

  /** Runs `cleanUp` when the current group of workloads is over. */
  afterGroup(cleanUp: () => unknown): void {
    this.cleanUps.push(cleanUp);
  }

  endWorkload(): void {
    mkdirSync(this.scratch(''));
  }

  async endGroup(): Promise<void> {
    for (const cleanUp of this.cleanUps.splice(0)) await cleanUp();
  }
}
