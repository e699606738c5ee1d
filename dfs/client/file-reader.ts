import { borrowBuffer, returnBuffer } from '../blocks/buffers.js';
import { liveReplicas } from '../blocks/health.js';
import { CHUNK_SIZE, chunkRanges, chunkStart, dataOf } from '../blocks/packets.js';
import { READ_TIMEOUT_MS, readFromAny } from '../blocks/read-replica.js';
import { readShortCircuit, type ShortCircuitRead } from '../blocks/short-circuit.js';
import { CalfError, hasCode, messageOf } from '../common/errors.js';
import { backoff } from '../common/retry.js';
import type { BlockLocation, FileStatus, OpenFile } from '../file-system.js';
import { blockName, type LocatedFile, type RelocatedBlock, type Replica } from '../protocol.js';
import type { ClientContext } from './client-context.js';

/** A task that reads a block asks where the next few lie, as its worker will probably be given one of them next. */
const BLOCKS_LOCATED_AHEAD = 4;
/** How long to wait for a node that is down, when it may have the only replica. */
const REPLICA_TIMEOUT_MS = 15_000;

/** Reads a file chunk by chunk: by a short-circuit read if it can, and else from any datanode that has the chunk intact. */
export class FileReader implements OpenFile {
  readonly status: FileStatus;
  readonly blocks: BlockLocation[];
  /** Where the packets of some blocks lie, by the block's index. */
  private onDisk = new Map<number, Promise<ShortCircuitRead[]>>();

  constructor(
    private readonly context: ClientContext,
    private readonly file: LocatedFile,
  ) {
    this.status = file.status;
    this.blocks = file.blocks.map(({ offset, length, replicas }) => {
      return { offset, length, hosts: replicas.filter(({ state }) => state === 'live').map(({ node }) => node) };
    });
  }

  async *read(start = 0, end = this.status.size, room?: Buffer): AsyncGenerator<Uint8Array> {
    for (const [index, { offset, length }] of this.blocks.entries()) {
      if (offset >= end) return;
      if (offset + length > start)
        yield* this.readBlock(index, Math.max(0, start - offset), Math.min(length, end - offset), room);
    }
  }

  async close(): Promise<void> {}

  private async *readBlock(index: number, start: number, end: number, room?: Buffer): AsyncGenerator<Uint8Array> {
    const hasFullPacket = this.blocks[index].length - chunkStart(start) >= CHUNK_SIZE;
    const onDisk = hasFullPacket ? await (this.onDisk.get(index) ?? this.requestShortCircuit(index)) : [];
    const packet = room ?? borrowBuffer();
    for (const [from, to] of chunkRanges(start, end)) {
      if (from === chunkStart(start) + CHUNK_SIZE) this.locateAhead(index);
      const located = onDisk.find(({ offset }) => offset === chunkStart(from));
      if (located && readShortCircuit(this.file.blocks[index].id, located, packet)) {
        yield packet.subarray(from - located.offset, to - located.offset);
      } else yield await this.readFromDatanode(index, from, to);
    }
    if (!room) returnBuffer(packet);
  }

  private locateAhead(index: number): void {
    const next = this.blocks.slice(index + 1, index + 1 + BLOCKS_LOCATED_AHEAD).map((_, at) => index + 1 + at);
    this.onDisk = new Map(next.map((index) => [index, this.onDisk.get(index) ?? this.requestShortCircuit(index)]));
  }

  private async requestShortCircuit(index: number): Promise<ShortCircuitRead[]> {
    const { id, replicas } = this.file.blocks[index];
    const [node] = this.rank(replicas);
    if (node === undefined) return [];
    try {
      return await this.context.options
        .datanodes(node)
        .with({ timeout: READ_TIMEOUT_MS })
        .call('requestShortCircuit', id);
    } catch {
      this.context.addDeadNode(node);
      return [];
    }
  }

  private async readFromDatanode(index: number, offset: number, end: number): Promise<Uint8Array> {
    const { context } = this;
    const block = this.file.blocks[index];
    const tryAgain = backoff(context.options.clock, REPLICA_TIMEOUT_MS);
    for (let latest: RelocatedBlock | undefined; ; ) {
      try {
        const [range, nodes] = [{ block: block.id, offset, end }, this.rank(block.replicas)];
        return dataOf(await readFromAny(context.options.datanodes, nodes, range, (node) => context.addDeadNode(node)));
      } catch (cause) {
        const isFinal = latest?.certain && (hasCode(cause, 'EIO') || liveReplicas(block.replicas) === 0);
        if (isFinal || !(await tryAgain())) {
          const commands = latest?.nodesToStart.map((node) => `calf cluster start ${node}`) ?? [];
          const advice = commands.length > 0 ? `Try ${commands.join(' or ')}` : 'See calf fsck';
          throw this.failure('EIO', `Cannot read ${blockName(block.id)}: ${messageOf(cause)}. ${advice}`);
        }
      }
      latest = await context.callNamenode('relocate', this.file.id, index);
      if (!latest) throw this.failure('ENOENT', 'Was removed or replaced while it was being read');
      Object.assign(block, { id: latest.id, replicas: latest.replicas });
    }
  }

  /** The nodes in the order in which to try them. */
  private rank(replicas: Replica[]): string[] {
    const deadNodes = this.context.deadNodes();
    const penalty = ({ node, state }: Replica): number =>
      (deadNodes.includes(node) ? 4 : 0) + (state === 'live' ? 0 : 2) + (node === this.context.options.prefer ? 0 : 1);
    return replicas.toSorted((a, b) => penalty(a) - penalty(b)).map(({ node }) => node);
  }

  private failure(code: 'EIO' | 'ENOENT', reason: string): CalfError {
    return new CalfError(code, `\`${this.status.path}': ${reason}`);
  }
}
