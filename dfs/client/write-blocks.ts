import { CHUNK_SIZE } from '../blocks/packets.js';
import type { Content, FileStatus } from '../file-system.js';
import type { Lease } from '../namenode/leases.js';
import type { Block } from '../protocol.js';
import { BlockWriter } from './block-writer.js';
import type { Session } from './session.js';

const SMALL_BLOCKS_AT_ONCE = 8;

/** Cuts `content` into blocks and stores them. They belong to no file yet. */
export async function writeBlocks(
  session: Session,
  lease: Lease,
  { blockSize, replication }: Pick<FileStatus, 'blockSize' | 'replication'>,
  content: Content,
): Promise<Block[]> {
  // Small blocks would spend their time waiting for syncs, so several share one.
  const atOnce = blockSize <= CHUNK_SIZE ? SMALL_BLOCKS_AT_ONCE : 1;
  const blocks: Promise<Block>[] = [];
  let writer = new BlockWriter(session, lease, replication);
  for await (const bytes of content) {
    for (let at = 0; at < bytes.length; ) {
      const part = bytes.subarray(at, at + blockSize - writer.length);
      await writer.write(part);
      at += part.length;
      if (writer.length < blockSize) continue;
      const block = writer.finish();
      block.catch(() => {});
      blocks.push(block);
      await blocks.at(-atOnce);
      writer = new BlockWriter(session, lease, replication);
    }
  }
  if (writer.length > 0) blocks.push(writer.finish());
  return Promise.all(blocks);
}
