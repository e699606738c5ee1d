import { CalfError, type ErrorCode, messageOf } from '../../dfs/common/errors.js';

export interface ClusterSize {
  datanodes?: number;
  workers?: number;
}

/** What a process tells the one that forked it. `rival` means that another supervisor has the home. */
export type News = { type: 'ready' } | { type: 'rival' } | { type: 'failed'; code: ErrorCode; message: string };

export interface NodeStatus {
  id: string;
  role: 'supervisor' | 'namenode' | 'datanode' | 'jobtracker' | 'worker';
  pid: number | null;
  live: boolean;
  /** A silent node's process is there, but does not answer. */
  state: 'live' | 'silent' | 'starting' | 'failing' | 'stopped';
  /** Where it stores things. */
  dir?: string;
  /** Why it is failing. */
  problem?: string;
}

export function failed(error: unknown): News {
  return { type: 'failed', code: error instanceof CalfError ? error.code : 'EIO', message: messageOf(error) };
}

/** Resolves once the news is out, or the parent has turned out to be gone. */
export function tellParent(news: News): Promise<void> {
  return new Promise((sent) => (process.connected ? process.send?.(news, () => sent()) : sent()));
}
