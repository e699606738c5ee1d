import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Service {
  /** What a user of this engine would have in their environment, PATH included. */
  env: Record<string, string>;
  stop(): Promise<void>;
}

/** Flags for a JVM that lives a few seconds on a small machine, and takes this machine's name for loopback. */
export function jvmFlags(folder: string): string {
  const hosts = join(folder, 'hosts');
  writeFileSync(hosts, `127.0.0.1 localhost ${hostname()}\n`);
  const quick = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData -Xms128m -Xlog:disable';
  return `${quick} -Djava.net.preferIPv4Stack=true -Djdk.net.hosts.file=${hosts}`;
}

/** When `script` is the one that was started: runs the command in its arguments, or a shell, with the service up. */
export async function runIfMain(script: string, start: () => Promise<Service>): Promise<void> {
  if (process.argv[1] !== fileURLToPath(script)) return;
  const [command = process.env.SHELL ?? 'sh', ...args] = process.argv.slice(2);
  const service = await start();
  try {
    const child = spawn(command, args, { stdio: 'inherit', env: { ...process.env, ...service.env } });
    for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
    process.exitCode = (await once(child, 'close'))[0] ?? 1;
  } finally {
    await service.stop();
  }
}
