import type { ColumnMetaData, PageHeader } from 'hyparquet/src/types.js';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { crc32 } from '../../../dfs/common/crc32.js';
import { writeHybrid } from './hybrid.js';
import type { LeafBuffer } from './leaf-buffer.js';

/** The type is left to the footer: a chunk of only nulls is the same for all types. */
export type ChunkSummary = Omit<ColumnMetaData, 'type'>;

/**
 * Appends a leaf's part of a row group: a dictionary page if values repeat, then one data page.
 *   data page: [repetition levels][definition levels][plain values, or with a dictionary [bit width: u8][indexes]]
 *   levels:    [length: u32][levels], or nothing if they would all be 0
 */
export function writeChunk(out: ByteWriter, leaf: LeafBuffer, isBoolean: boolean): ChunkSummary {
  const { dictionary, count, values } = leaf;
  const start = out.offset;
  const indexed = !isBoolean && dictionary.count < values;
  const encoding = indexed ? 'RLE_DICTIONARY' : 'PLAIN';
  let uncompressed = 0;
  if (indexed) {
    uncompressed += writePage(out, dictionary.page, {
      type: 'DICTIONARY_PAGE',
      dictionary_page_header: { num_values: dictionary.count, encoding: 'PLAIN' },
    });
  }
  const dataStart = out.offset;
  uncompressed += writePage(out, dataPage(leaf, indexed, isBoolean), {
    type: 'DATA_PAGE',
    data_page_header: {
      num_values: count,
      encoding,
      definition_level_encoding: 'RLE',
      repetition_level_encoding: 'RLE',
    },
  });
  return {
    path_in_schema: leaf.field.path,
    encodings: indexed ? ['RLE', 'PLAIN', encoding] : ['RLE', 'PLAIN'],
    codec: 'SNAPPY',
    num_values: BigInt(count),
    total_uncompressed_size: BigInt(uncompressed),
    total_compressed_size: BigInt(out.offset - start),
    dictionary_page_offset: indexed ? BigInt(start) : undefined,
    data_page_offset: BigInt(dataStart),
    statistics: { null_count: BigInt(count - values) },
  };
}

function dataPage(leaf: LeafBuffer, indexed: boolean, isBoolean: boolean): Uint8Array {
  const { dictionary, count, values, field } = leaf;
  const indexes = leaf.indexes.subarray(0, values);
  const page = new ByteWriter(64 + count);
  function writeLevels(levels: Int32Array, highest: number): void {
    if (highest === 0) return;
    const start = page.offset;
    page.appendUint32(0);
    writeHybrid(page, levels.subarray(0, count), 32 - Math.clz32(highest));
    page.view.setUint32(start, page.offset - start - 4, true);
  }
  writeLevels(leaf.repetitions, field.repetition);
  writeLevels(leaf.definitions, field.definition);
  if (indexed) {
    const width = Math.max(1, 32 - Math.clz32(dictionary.count - 1));
    page.appendUint8(width);
    writeHybrid(page, indexes, width);
  } else {
    page.appendBytes(isBoolean ? packedBooleans(indexes, dictionary.page) : dictionary.page);
  }
  return page.getBytes();
}

/** A bit for each value, lowest first. The dictionary holds them as integers of 8 bytes. */
function packedBooleans(indexes: Int32Array, entries: Uint8Array): Uint8Array {
  const bits = new Uint8Array(Math.ceil(indexes.length / 8));
  for (let at = 0; at < indexes.length; at++) bits[at >> 3] |= entries[8 * indexes[at]] << (at & 7);
  return bits;
}

/** Returns the size that the page would have had uncompressed. */
function writePage(out: ByteWriter, page: Uint8Array, header: Omit<PageHeader, `${string}_size`>): number {
  const start = out.offset;
  const compressed = snappyCompress(page);
  const sizes = { uncompressed_page_size: page.length, compressed_page_size: compressed.length };
  writePageHeader(out, { ...header, ...sizes, crc: crc32(compressed) | 0 });
  const headerSize = out.offset - start;
  out.appendBytes(compressed);
  return headerSize + page.length;
}
