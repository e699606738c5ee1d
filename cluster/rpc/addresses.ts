import { publishFile, readIfPresent } from '../../dfs/publish-file.js';
import type { Home } from '../home.js';
import { isRunning, nameOfProcess } from '../processes.js';

export const LOOPBACK = '127.0.0.1';

export interface Address {
  port: number;
  process: string;
}

export function publishPort(home: Home, nodeId: string, port: number): void {
  home.folder('run');
  publishFile(home.file('run', `${nodeId}.port`), `${port} ${nameOfProcess()}\n`, { sync: false });
}

/** Where a node listens, unless its process has ended: by now the port may be a stranger's. */
export function lookUp(home: Home, nodeId: string): Address | undefined {
  const [, port, process] = /^(\d+) (\S+)\n$/.exec(readIfPresent(home.file('run', `${nodeId}.port`)) ?? '') ?? [];
  return Number(port) > 0 && Number(port) < 65536 && isRunning(process) ? { port: Number(port), process } : undefined;
}
