import { borrowBuffer, returnBuffer } from '../blocks/buffers.js';
import { CHECKSUM_SIZE, CHUNK_SIZE, stamp } from '../blocks/packets.js';
import { deliver, type NodeFailure } from '../blocks/pipeline.js';
import { CalfError } from '../common/errors.js';
import type { Lease } from '../namenode/leases.js';
import { type Block, noSpace } from '../protocol.js';
import type { Session } from './session.js';

/** Packets that may be on their way at once. */
const WINDOW = 4;
/** A block of up to this many packets stays in memory, so that it can start over if its whole pipeline fails. */
const PACKETS_KEPT = 32;
const NODE_PATIENCE = 8000;
const LAST_NODE_PATIENCE = 60_000;
const NEW_PIPELINE_PATIENCE = 30_000;

/** Writes one block down a pipeline of datanodes. When a node fails, the others carry on. */
export class BlockWriter {
  length = 0;
  /** The newest packets. The last may be partly filled. */
  private readonly buffers: Buffer[] = [];
  /** How many packets have left memory, and how many have been sent down this pipeline. */
  private dropped = 0;
  private sent = 0;
  private underWay: Promise<void>[] = [];
  private id = 0;
  private nodes: string[] = [];
  private failure: NodeFailure | undefined;
  private tryAgain: (() => Promise<boolean>) | undefined;

  constructor(
    private readonly session: Session,
    private readonly lease: Lease,
    private readonly replication: number,
  ) {}

  async write(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length; ) {
      const filled = this.length % CHUNK_SIZE;
      // A full packet waits until now, when it is clear that it is not the last.
      if (filled === 0) await this.beginPacket();
      const part = bytes.subarray(at, at + CHUNK_SIZE - filled);
      this.buffers[this.buffers.length - 1].set(part, filled);
      this.length += part.length;
      at += part.length;
    }
  }

  /** Resolves once at least one datanode has the whole block on its disk. */
  async finish(): Promise<Block> {
    await this.sendAll(true);
    for (const buffer of this.buffers.splice(0)) returnBuffer(buffer);
    return [this.id, this.length];
  }

  private async beginPacket(): Promise<void> {
    if (this.length > 0) await this.sendAll(false);
    const oldest = this.buffers.length === PACKETS_KEPT ? this.buffers.shift() : undefined;
    if (oldest) this.dropped++;
    this.buffers.push(oldest ?? borrowBuffer());
  }

  private async sendAll(ending: boolean): Promise<void> {
    const count = this.dropped + this.buffers.length;
    while (this.sent < count || this.nodes.length === 0) {
      if (this.nodes.length === 0) await this.openPipeline();
      const last = ending && this.sent === count - 1;
      while (this.underWay.length >= (last ? 1 : WINDOW)) await this.underWay.shift();
      this.underWay.push(this.send(this.sent++, last));
      if (last) await this.underWay.shift();
    }
  }

  private async send(index: number, last: boolean): Promise<void> {
    const { nodes, session } = this;
    const place = { block: this.id, offset: index * CHUNK_SIZE };
    const size = Math.min(CHUNK_SIZE, this.length - place.offset);
    const packet = stamp(this.buffers[index - this.dropped].subarray(0, size + CHECKSUM_SIZE), place);
    const patience = nodes.length > 1 ? NODE_PATIENCE : LAST_NODE_PATIENCE;
    for (const failure of await deliver(session.options.datanodes, { ...place, last, nodes, patience }, packet)) {
      this.nodes = this.nodes.filter((node) => node !== failure.node);
      this.failure = failure;
      session.suspect(failure.node);
    }
  }

  /** Starts the block, or starts it over, under a new id. */
  private async openPipeline(): Promise<void> {
    const { session, replication } = this;
    await Promise.all(this.underWay.splice(0));
    if (this.failure) await this.considerGivingUp(this.failure);
    const wishes = { replication, prefer: session.options.prefer, avoid: session.suspects() };
    ({ id: this.id, nodes: this.nodes } = await session.ask('addBlock', this.lease.id, wishes));
    this.sent = 0;
  }

  private async considerGivingUp({ diskFull, message }: NodeFailure): Promise<void> {
    // On a full disk the first retry may find another. The second would find the same.
    const hopeless = this.dropped > 0 || (diskFull && this.tryAgain !== undefined);
    this.tryAgain ??= this.session.patience(NEW_PIPELINE_PATIENCE);
    if (!hopeless && (await this.tryAgain())) return;
    const { path } = this.lease;
    throw diskFull ? noSpace(path) : new CalfError('EIO', `\`${path}': No datanode could store a block. ${message}`);
  }
}
