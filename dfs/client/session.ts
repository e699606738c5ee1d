import type { Datanodes } from '../blocks/pipeline.js';
import type { Clock } from '../common/clock.js';
import { hasCode } from '../common/errors.js';
import type { ArgumentsOf, MethodOf, Remote, ResultOf } from '../common/remote.js';
import type { Namenode } from '../namenode/namenode.js';

export interface ClientOptions {
  clock: Clock;
  namenode: Remote<Namenode>;
  datanodes: Datanodes;
  /** Names this process, so that the namenode can tell when it has died. It begins with the process id. */
  holder: string;
  /** The datanode to read from and write to, where it will do. */
  prefer?: string;
  /** Called when the namenode does not answer. `midway` tells that a read or write is under way. May throw. */
  revive?(midway: boolean): Promise<void>;
}

const NAMENODE_PATIENCE = 30_000;
const GRUDGE = 20_000;
const MIDWAY_METHODS: MethodOf<Namenode>[] = ['relocate', 'addBlock', 'finishCreate', 'finishAppend', 'release'];

/** What the reads and writes of one client share. */
export class Session {
  private readonly failedAt = new Map<string, number>();

  constructor(readonly options: ClientOptions) {}

  /** Calls the namenode, and goes on trying while it restarts. */
  async ask<Name extends MethodOf<Namenode>>(
    method: Name,
    ...args: ArgumentsOf<Namenode[Name]>
  ): Promise<ResultOf<Namenode[Name]>> {
    const { namenode, revive } = this.options;
    const tryAgain = this.patience(NAMENODE_PATIENCE);
    for (;;) {
      try {
        return await namenode.call(method, ...args);
      } catch (error) {
        if (!hasCode(error, 'UNAVAILABLE') || !(await tryAgain())) throw error;
        await revive?.(MIDWAY_METHODS.includes(method));
      }
    }
  }

  /** Gives a function that pauses, a little longer each time, or says no once `limit` milliseconds have passed. */
  patience(limit: number): () => Promise<boolean> {
    const { clock } = this.options;
    const deadline = clock.now() + limit;
    let tries = 0;
    return async () => {
      // One more try is always due: the time may have passed while this process was paused.
      if (tries > 0 && clock.now() >= deadline) return false;
      await clock.sleep(Math.min(500, 5 * 2 ** tries++));
      return true;
    };
  }

  suspect(node: string): void {
    this.failedAt.set(node, this.options.clock.now());
  }

  /** The datanodes that have lately failed this client. */
  suspects(): string[] {
    const now = this.options.clock.now();
    return [...this.failedAt].filter(([, time]) => now - time < GRUDGE).map(([node]) => node);
  }
}
