import { createHash } from 'node:crypto';
import crc32c from 'crc-32/crc32c.js';
import type { FileSystem, OpenFile } from './file-system.js';

const BYTES_PER_CRC = 512;

export interface FileChecksum {
  algorithm: string;
  /** In hex: [bytes per CRC: u32][CRCs per block: u64][MD5], big-endian. */
  bytes: string;
  length: number;
}

/**
 * The checksum that HDFS gives a file with the same bytes and block size:
 * an MD5 over an MD5 for each block, over a CRC32C for every 512 bytes.
 */
export async function fileChecksum(fs: FileSystem, path: string): Promise<FileChecksum> {
  const file = await fs.open(path);
  return checksumOf(file).finally(() => file.close());
}

async function checksumOf(file: OpenFile): Promise<FileChecksum> {
  const { blocks } = file;
  // Hadoop hashes the whole of a buffer that doubles as it fills, unused zeros included.
  const digests = Buffer.alloc(16 * 2 ** Math.ceil(Math.log2(Math.max(2, blocks.length))));
  for (const [index, { offset, length }] of blocks.entries()) {
    digests.set(await blockDigest(file.read(offset, offset + length)), 16 * index);
  }
  const bytesPerCrc = blocks.length > 0 ? BYTES_PER_CRC : 0;
  const crcsPerBlock = blocks.length > 1 ? Math.ceil(blocks[0].length / BYTES_PER_CRC) : 0;
  const hex = (value: number, bytes: number): string => value.toString(16).padStart(2 * bytes, '0');
  return {
    algorithm: `MD5-of-${crcsPerBlock}MD5-of-${bytesPerCrc}${blocks.length > 0 ? 'CRC32C' : 'CRC32'}`,
    bytes: hex(bytesPerCrc, 4) + hex(crcsPerBlock, 8) + createHash('md5').update(digests).digest('hex'),
    length: 28,
  };
}

async function blockDigest(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const md5 = createHash('md5');
  const word = Buffer.alloc(4);
  let crc = 0;
  let covered = 0;
  const endCrc = (): void => {
    word.writeInt32BE(crc);
    md5.update(word);
    crc = covered = 0;
  };
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; ) {
      const piece = chunk.subarray(at, at + BYTES_PER_CRC - covered);
      crc = crc32c.buf(piece, crc);
      at += piece.length;
      covered += piece.length;
      if (covered === BYTES_PER_CRC) endCrc();
    }
  }
  if (covered > 0) endCrc();
  return md5.digest();
}
