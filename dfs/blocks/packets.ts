import { crc32 } from '../common/crc32.js';
import { MiB } from '../common/sizes.js';

// A block is stored and sent as packets, one for each chunk of it.
//   [data][CRC32: u32, big-endian]
// The checksum also covers the block's id and the data's offset in it, so the right bytes in the wrong place fail too.
export const CHUNK_SIZE = MiB;
export const CHECKSUM_SIZE = 4;
export const FULL_PACKET = CHUNK_SIZE + CHECKSUM_SIZE;

export interface PacketPosition {
  block: number;
  offset: number;
}

/** Fills in the checksum of a packet whose data is in place. */
export function writeChecksum(packet: Uint8Array, position: PacketPosition): Uint8Array {
  trailer(packet).setUint32(0, checksum(packet, position));
  return packet;
}

export function isIntact(packet: Uint8Array, position: PacketPosition): boolean {
  return packet.length > CHECKSUM_SIZE && trailer(packet).getUint32(0) === checksum(packet, position);
}

export function dataOf(packet: Uint8Array): Uint8Array {
  return packet.subarray(0, -CHECKSUM_SIZE);
}

/** Cuts a range of a block wherever a chunk ends. */
export function* chunkRanges(start: number, end: number): Generator<[start: number, end: number]> {
  for (let at = start; at < end; at = chunkStart(at) + CHUNK_SIZE)
    yield [at, Math.min(end, chunkStart(at) + CHUNK_SIZE)];
}

export function chunkStart(offset: number): number {
  return offset - (offset % CHUNK_SIZE);
}

function checksum(packet: Uint8Array, { block, offset }: PacketPosition): number {
  return crc32(dataOf(packet), crc32(`${block}@${offset}`));
}

function trailer(packet: Uint8Array): DataView {
  return new DataView(packet.buffer, packet.byteOffset + packet.length - CHECKSUM_SIZE, CHECKSUM_SIZE);
}
