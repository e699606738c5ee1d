// A file's bytes as a stream of chunks, each valid until the next is asked for.

import type { OpenFile } from '../../../dfs/file-system.js';
import type { Chunks } from '../compression/pieces.js';

export type { Chunks };

const OVERRUN = 64 << 10;

/**
 * From `start` to the end of the file. A split's last record mostly ends just after the split does, so beyond
 * `likelyEnd` only a little is asked for at first.
 */
export async function* storedBytes(file: OpenFile, start: number, likelyEnd: number, room?: Buffer): Chunks {
  for (let from = start, extra = OVERRUN; from < file.status.size; extra *= 4) {
    const to = Math.min(Math.max(from, likelyEnd) + extra, file.status.size);
    yield* file.read(from, to, room);
    from = to;
  }
}
