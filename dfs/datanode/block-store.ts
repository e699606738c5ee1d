import { join } from 'node:path';
import { CHECKSUM_SIZE, CHUNK_SIZE, type PacketPosition } from '../blocks/packets.js';
import { CalfError } from '../common/errors.js';
import { isDamage, isDiskFull, openStore, reasonOf, type Store } from '../common/level-store.js';
import { MiB } from '../common/sizes.js';
import { blockName, type ReplicaChange, type Usage } from '../protocol.js';
import { BlockDeleter } from './block-deleter.js';
import type { DatanodeFolder } from './folder.js';
import { corruptKey, finalizedKey, packetKey, parseKey } from './keys.js';
import { TableFiles } from './table-files.js';

// LevelDB maps each open table into memory, so these two bound the process's size: 64 tables of about 4 MiB.
const TUNING = { writeBufferSize: 4 * MiB, maxOpenFiles: 74 };
const EMPTY = Buffer.alloc(0);

/** A datanode's replicas: packets in a LevelDB, and an index of them in memory. */
export class BlockStore {
  /** The length of each finalized replica. */
  readonly lengths = new Map<number, number>();
  /** The offsets stored so far of each block being written. */
  readonly beingWritten = new Map<number, Set<number>>();
  readonly tables: TableFiles;
  private readonly corrupt = new Set<number>();
  private readonly changed = new Set<number>();
  private readonly deleter: BlockDeleter;
  private used = 0;
  private writing: Promise<unknown> = Promise.resolve();
  private failure: CalfError | undefined;

  private constructor(
    private readonly store: Store,
    private readonly folder: DatanodeFolder,
    private readonly onFatal: (error: Error) => void,
  ) {
    this.tables = new TableFiles(store, folder.blocks);
    this.deleter = new BlockDeleter(store, join(folder.path, 'compacting'), () => this.lengths);
  }

  /** `onFatal` is called after a write has failed. LevelDB must be reopened before the next one. */
  static async open(folder: DatanodeFolder, onFatal: (error: Error) => void): Promise<BlockStore> {
    const store = await openStore(folder.blocks, TUNING);
    try {
      const blocks = new BlockStore(store, folder, onFatal);
      await blocks.scan();
      return blocks;
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  close(): Promise<void> {
    this.failure ??= new CalfError('UNAVAILABLE', 'The datanode has stopped.');
    return this.store.close();
  }

  tick(): void {
    this.tables.clearCache();
    // After a full disk the store must be reopened, which needs free space. Until there is some, it still serves reads.
    if (this.failure?.code === 'ENOSPC' && this.folder.hasRoomToOpen()) this.onFatal(this.failure);
  }

  usage(): Usage {
    return { ...this.folder.space(), used: this.used };
  }

  /** Every replica, or only those that have changed since the last call. */
  takeChanges(all: boolean): ReplicaChange[] {
    const ids = [...(all ? this.lengths.keys() : this.changed)];
    this.changed.clear();
    return ids.map((id) => {
      const length = this.lengths.get(id);
      return length === undefined ? [id, 0, 'gone'] : [id, length, this.corrupt.has(id) ? 'corrupt' : 'good'];
    });
  }

  /** The packet as stored, unchecked. It is empty if the disk has lost it. */
  read({ block, offset }: PacketPosition): Uint8Array {
    if (!this.lengths.has(block)) throw new CalfError('ENOENT', `There is no replica of ${blockName(block)} here.`);
    try {
      return this.store.getSync(packetKey(block, offset)) ?? EMPTY;
    } catch (error) {
      if (isDamage(error)) return EMPTY;
      throw error;
    }
  }

  /** Writing a packet again does no harm. The `last` one makes the replica durable, and a corrupt one good. */
  async write({ block, offset }: PacketPosition, packet: Uint8Array, last: boolean): Promise<void> {
    if (this.deleter.has(block)) throw new CalfError('UNAVAILABLE', `${blockName(block)} is being deleted.`);
    if (this.folder.space().available < packet.length) throw new CalfError('ENOSPC', 'No space left on device');
    const offsets = this.beingWritten.get(block) ?? new Set();
    this.beingWritten.set(block, offsets);
    if (last) return this.finalize({ block, offset }, packet, offsets);
    // One at a time, to keep the keys in order.
    const written = this.writing.then(() => this.guard(() => this.store.put(packetKey(block, offset), packet)));
    this.writing = written.catch(() => {});
    await written;
    offsets.add(offset);
  }

  /** False if the replica is not here, or was marked already. */
  async markCorrupt(block: number): Promise<boolean> {
    if (!this.lengths.has(block) || this.corrupt.has(block)) return false;
    this.corrupt.add(block);
    this.changed.add(block);
    await this.guard(() => this.store.put(corruptKey(block), EMPTY));
    return true;
  }

  /** The blocks can no longer be read after this call. Resolves once their space is free. */
  remove(blocks: readonly number[]): Promise<void> {
    for (const block of blocks) {
      this.index(block, undefined);
      this.deleter.add(block);
    }
    return this.guard(() => this.deleter.run());
  }

  /** Drops unfinished replicas. A finalized replica of the same block stays. */
  abandon(blocks: readonly number[]): Promise<void> {
    return this.remove(blocks.filter((block) => this.beingWritten.delete(block) && !this.lengths.has(block)));
  }

  private async finalize({ block, offset }: PacketPosition, packet: Uint8Array, offsets: Set<number>): Promise<void> {
    const length = offset + packet.length - CHECKSUM_SIZE;
    const before = this.lengths.get(block);
    if (before === length && !this.corrupt.has(block)) return void this.beingWritten.delete(block);
    const incomplete = (): Error => new CalfError('EIO', `The earlier packets of ${blockName(block)} are not here.`);
    if (offsets.size !== offset / CHUNK_SIZE) throw incomplete();
    await this.guard(async () => {
      const batch = this.store.batch().put(packetKey(block, offset), packet);
      if (before !== undefined) batch.del(finalizedKey(block, before)).del(corruptKey(block));
      await batch.put(finalizedKey(block, length), EMPTY).write({ sync: true });
      if (offset > 0) await this.folder.syncLogs();
    });
    if (this.beingWritten.get(block) === offsets) this.index(block, length);
    // It was removed meanwhile, unless the same packet came twice and the other has finalized it.
    else if (!this.lengths.has(block)) throw incomplete();
  }

  private index(block: number, length: number | undefined): void {
    this.used += (length ?? 0) - (this.lengths.get(block) ?? 0);
    if (length === undefined) this.lengths.delete(block);
    else this.lengths.set(block, length);
    this.beingWritten.delete(block);
    this.corrupt.delete(block);
    this.changed.add(block);
  }

  private async scan(): Promise<void> {
    const seen = new Set<number>();
    for (const key of await this.store.keys().all()) {
      const parsed = parseKey(key);
      if (parsed) seen.add(parsed.block);
      if (parsed?.kind === '=') this.index(parsed.block, parsed.number);
      if (parsed?.kind === '?') this.corrupt.add(parsed.block);
    }
    // Replicas that were still being written at a crash.
    this.remove([...seen].filter((block) => !this.lengths.has(block))).catch(() => {});
  }

  /** Runs a write. After one has failed, all later ones fail too. */
  private async guard(write: () => Promise<void>): Promise<void> {
    if (this.failure) throw this.failure;
    try {
      await write();
    } catch (cause) {
      if (this.failure) throw this.failure;
      const message = `Cannot write to ${this.folder.blocks}: ${reasonOf(cause)}`;
      this.failure = new CalfError(isDiskFull(cause) ? 'ENOSPC' : 'EIO', message, { cause });
      if (isDamage(cause)) this.folder.markDamaged();
      if (!isDiskFull(cause)) this.onFatal(this.failure);
      throw this.failure;
    }
  }
}
