import type { BlockLocation, FileStatus } from './file-system.js';

/** Blocks for a back end that does not tell of any: even lengths, and no hosts. */
export function plainBlocks({ size, blockSize }: FileStatus): BlockLocation[] {
  return Array.from({ length: Math.ceil(size / blockSize) || 0 }, (_, index) => ({
    offset: index * blockSize,
    length: Math.min(blockSize, size - index * blockSize),
    hosts: [],
  }));
}
