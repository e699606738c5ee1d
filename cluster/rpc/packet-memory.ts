import { borrowBuffer, returnBuffer } from '../../dfs/blocks/buffers.js';
import { FULL_PACKET } from '../../dfs/blocks/packets.js';
import type { Memory } from './serve.js';

/** What is transferred to a closed port is freed at once. */
const { port1: drain } = new MessageChannel();
drain.close();

/** A datanode's packets. Left to the garbage collector, a stream of them costs four times the CPU. */
export const packetMemory: Memory = {
  borrow: (size) => (size === FULL_PACKET ? borrowBuffer() : undefined),
  answered(packet) {
    if (packet.length === FULL_PACKET) returnBuffer(Buffer.from(packet.buffer));
  },
  // LevelDB allocates each value that it reads. Freed now, the memory serves the next while it is still cached.
  sent(packet) {
    if (packet.buffer.byteLength === FULL_PACKET) drain.postMessage(undefined, [packet.buffer as ArrayBuffer]);
  },
};
