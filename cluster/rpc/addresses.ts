import { publishFile, readIfPresent } from '../../dfs/publish-file.js';
import type { Home } from '../home.js';

export const LOOPBACK = '127.0.0.1';

export function publishPort(home: Home, nodeId: string, port: number): void {
  home.folder('run');
  publishFile(home.file('run', `${nodeId}.port`), `${port}\n`, { sync: false });
}

/** The port that a node last listened on. It may be stale: the handshake finds that out. */
export function lookUpPort(home: Home, nodeId: string): number | undefined {
  const port = Number(readIfPresent(home.file('run', `${nodeId}.port`)));
  return Number.isInteger(port) && port > 0 && port < 65536 ? port : undefined;
}
