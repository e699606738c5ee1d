import { readSync } from 'node:fs';
import { FULL_PACKET } from '../blocks/packets.js';
import { type ShortCircuitRead, withFile } from '../blocks/short-circuit.js';
import type { Store } from '../common/level-store.js';
import { KiB, MiB } from '../common/sizes.js';
import { keyRange, parseKey } from './keys.js';

// LevelDB keeps values as they are, in table files that never change. All numbers here are varints.
//   table:   [data block]… [index block] [footer]
//   footer:  [offset][size] of the metaindex, [offset][size] of the index, padded to 48 bytes
//   block:   entries, then n restart points and n itself, as u32s
//   entry:   [bytes shared with the key before][other key bytes][value size][those key bytes][value]
// A key ends in 8 bytes of LevelDB's own. An index entry's value is a data block's [offset][size]. A data block ends
// as soon as it passes 4 KiB, so a full packet is the last entry of its block, and begins near the start.
const FOOTER_SIZE = 48;
const HEAD_SIZE = 5 * KiB;
const MAX_INDEX = MiB;

interface Table {
  file: string;
  size: number;
  first: string;
  last: string;
  /** Its full packets, once they have been looked for. */
  packets?: { key: string; position: number }[];
}

/** Finds packets in LevelDB's files, for short-circuit reads. The answer may be outdated, so readers verify checksums. */
export class TableFiles {
  /** By file. A table never changes, so what has been found in it is kept for as long as it exists. */
  private tables = new Map<string, Table>();
  private isListed = false;

  constructor(
    private readonly store: Store,
    private readonly folder: string,
  ) {}

  /** LevelDB adds and merges tables at any time, so the list is kept for one tick only. */
  clearCache(): void {
    this.isListed = false;
  }

  /** Leaves out a short packet, and one that is still only in the log. */
  locate(block: number): ShortCircuitRead[] {
    const [low, high] = keyRange(block, block);
    if (!this.isListed) this.list();
    return [...this.tables.values()]
      .filter(({ first, last }) => first <= high && last >= low)
      .flatMap((table) => search(table, block));
  }

  private list(): void {
    const lines = this.store.getProperty('leveldb.sstables').matchAll(/^ (\d+):(\d+)\['(\S+)' @ .* \.\. '(\S+)' @/gm);
    const entries = Array.from(lines, ([, number, size, first, last]): [string, Table] => {
      const file = `${this.folder}/${number.padStart(6, '0')}.ldb`;
      return [file, this.tables.get(file) ?? { file, size: Number(size), first, last }];
    });
    this.tables = new Map(entries);
    this.isListed = true;
  }
}

function search(table: Table, block: number): ShortCircuitRead[] {
  const { file, size } = table;
  table.packets ??= withFile(file, (descriptor) => [...fullPackets(descriptor, size)]);
  return (table.packets ?? []).flatMap(({ key, position }) => {
    const parsed = parseKey(key);
    return parsed?.block === block ? { offset: parsed.number, file, position } : [];
  });
}

function* fullPackets(table: number, tableSize: number): Generator<{ key: string; position: number }> {
  const read = (position: number, size: number): Buffer => {
    const bytes = Buffer.allocUnsafe(size);
    return bytes.subarray(0, readSync(table, bytes, 0, size, position));
  };
  const [, , indexAt, indexSize] = new Cursor(read(tableSize - FOOTER_SIZE, FOOTER_SIZE)).numbers(4);
  if (indexSize > MAX_INDEX) return;
  const index = read(indexAt, indexSize);
  const restarts = index.readUInt32LE(indexSize - 4);
  for (const { valueAt } of entries(index.subarray(0, indexSize - 4 * (restarts + 1)))) {
    const [blockAt, blockSize] = new Cursor(index, valueAt).numbers(2);
    if (blockSize < FULL_PACKET) continue;
    for (const { key, valueAt, valueSize } of entries(read(blockAt, HEAD_SIZE))) {
      if (valueSize === FULL_PACKET) yield { key: key.slice(0, -8), position: blockAt + valueAt };
    }
  }
}

function* entries(block: Buffer): Generator<{ key: string; valueAt: number; valueSize: number }> {
  let key = '';
  for (const cursor = new Cursor(block); cursor.at < block.length; ) {
    const [shared, unshared, valueSize] = cursor.numbers(3);
    const valueAt = cursor.at + unshared;
    key = key.slice(0, shared) + block.toString('latin1', cursor.at, valueAt);
    yield { key, valueAt, valueSize };
    cursor.at = valueAt + valueSize;
  }
}

class Cursor {
  constructor(
    private readonly bytes: Buffer,
    public at = 0,
  ) {}

  numbers(count: number): number[] {
    return Array.from({ length: count }, () => {
      let number = 0;
      for (let scale = 1; ; scale *= 128) {
        const byte = this.bytes.readUInt8(this.at++);
        number += (byte & 127) * scale;
        if (byte < 128) return number;
      }
    });
  }
}
