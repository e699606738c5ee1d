// CALF_HOME/scratch/ID holds the files that a job's tasks leave for each other. It exists from the job's submission
// until nothing more is to be done for the job, so it is also how a restarted tracker finds its work.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Home } from '../home.js';

export class Scratch {
  readonly path: string;

  constructor(
    private readonly home: Home,
    readonly jobId: string,
  ) {
    this.path = home.file('scratch', jobId);
  }

  static list(home: Home): Scratch[] {
    const ids = readdirSync(home.folder('scratch')).filter((name) => name.startsWith('job_'));
    return ids.sort().map((id) => new Scratch(home, id));
  }

  /** The job's code runs in the folder and the environment of its command. Those may hold secrets, so the history has neither. */
  create(): void {
    this.home.folder('scratch', this.jobId);
    writeFileSync(join(this.path, 'process.json'), JSON.stringify({ cwd: process.cwd(), env: process.env }));
  }

  /** Makes this process like the one that called `create`. The folder itself is made again if it was removed. */
  enter(): void {
    this.home.folder('scratch', this.jobId);
    if (!this.has('process.json')) return;
    const { cwd, env } = JSON.parse(readFileSync(join(this.path, 'process.json'), 'utf8'));
    for (const name of Object.keys(process.env)) delete process.env[name];
    Object.assign(process.env, env);
    if (existsSync(cwd)) process.chdir(cwd);
  }

  has(name: string): boolean {
    return existsSync(join(this.path, name));
  }

  remove(): Promise<void> {
    return rm(this.path, { recursive: true, force: true, maxRetries: 3 });
  }
}
