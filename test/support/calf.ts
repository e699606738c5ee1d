import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { suite } from 'uvu';

export const executable = resolve('dist/calf.js');

/** The built `calf`, with a home and a working folder of its own. */
export class Calf {
  folder = realpathSync(mkdtempSync(join(tmpdir(), 'calf-test-')));
  home = join(this.folder, 'home');
  // Node reads extra certificates at every start, slowly, and no test speaks TLS.
  env = { ...process.env, CALF_HOME: this.home, NODE_EXTRA_CA_CERTS: undefined };

  /** Starts a command. `done` gives its status and output. */
  start(args: string[], { input = undefined as string | Uint8Array | undefined, env = {} } = {}) {
    const options = { cwd: this.folder, env: { ...this.env, ...env }, timeout: 600_000 };
    const child = spawn(process.execPath, [executable, ...args], options);
    const [out, err] = [[] as Buffer[], [] as Buffer[]];
    child.stdout.on('data', (chunk) => out.push(chunk));
    child.stderr.on('data', (chunk) => err.push(chunk));
    child.stdin.on('error', () => {}).end(input);
    const done = new Promise<{ status: number | null; stdout: string; stderr: string }>((settle) =>
      child.on('close', (status) =>
        settle({ status, stdout: `${Buffer.concat(out)}`, stderr: `${Buffer.concat(err)}` }),
      ),
    );
    return { child, done };
  }

  attempt(...args: string[]) {
    return this.start(args).done;
  }

  /** Standard output of a command that must succeed. */
  async ok(...args: string[]) {
    const { status, stdout, stderr } = await this.attempt(...args);
    if (status !== 0) throw new Error(`calf ${args.join(' ')} exited ${status}:\n${stderr}`);
    return stdout;
  }

  /** Standard error of a command that must fail. */
  async fails(...args: string[]) {
    const { status, stderr } = await this.attempt(...args);
    if (!status) throw new Error(`calf ${args.join(' ')} should fail, but exited ${status}`);
    return stderr;
  }

  async json(...args: string[]) {
    return JSON.parse(await this.ok(...args, '--json'));
  }

  /** Writes a local file in the working folder, and gives its full path. */
  write(name: string, content: string | Uint8Array) {
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  async close() {
    await this.attempt('cluster', 'stop');
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** A uvu suite whose tests share one `calf`. */
export function calfSuite(name: string) {
  const calf = new Calf();
  const test = suite(name);
  test.after(() => calf.close());
  return { test, calf };
}

/** Polls until `probe` gives something truthy. */
export async function until<T>(what: string, probe: () => T | Promise<T>, seconds = 60) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; ) {
    const found = await probe();
    if (found) return found;
    await new Promise((wake) => setTimeout(wake, 50));
  }
  throw new Error(`Gave up waiting until ${what}`);
}
