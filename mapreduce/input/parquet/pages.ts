import { gunzipSync } from 'node:zlib';
import type { CompressionCodec, Compressors } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import type { Encoding, PageHeader } from 'hyparquet/src/types.js';
import { snappyUncompressor } from 'hysnappy';
import { crc32 } from '../../../dfs/common/crc32.js';
import type { OpenFile } from '../../../dfs/file-system.js';
import { decoding, readRange } from './footer.js';
import type { Chunk } from './layout.js';

/** The highest levels of a column. Where one is 0, its pages hold no levels of that kind. */
export interface Levels {
  repetition: number;
  definition: number;
}

/** A page, uncompressed and cut into its sections. */
export interface Page {
  isDictionary: boolean;
  /** Of values, nulls included. */
  count: number;
  encoding: Encoding;
  repetition: Uint8Array;
  definition: Uint8Array;
  values: Uint8Array;
}

const WINDOW = 1024 * 1024;
/** A header does not tell its length, so this much is at hand before one is parsed. */
const MAX_HEADER = 128 * 1024;
const NONE = new Uint8Array();

const compressors: Compressors = { SNAPPY: snappyUncompressor(), GZIP: (bytes) => gunzipSync(bytes) };

/** The pages of a chunk, through a window, so that a large row group need not fit in memory. */
export async function* readPages(file: OpenFile, chunk: Chunk, levels: Levels, what: string): AsyncGenerator<Page> {
  const { codec } = chunk;
  if (codec !== 'UNCOMPRESSED' && !compressors[codec]) {
    compressors[codec] = (await import('hyparquet-compressors')).compressors[codec];
  }
  let window: Uint8Array = NONE;
  let position = chunk.start;
  const need = async (length: number): Promise<void> => {
    if (window.length >= Math.min(length, chunk.end - position)) return;
    window = await readRange(file, position, Math.min(position + length + WINDOW, chunk.end));
  };
  while (position < chunk.end) {
    await need(MAX_HEADER);
    const reader = { view: new DataView(window.buffer, window.byteOffset, window.length), offset: 0 };
    const header = decoding(what, () => parquetHeader(reader));
    const length = reader.offset + (header.compressed_page_size >>> 0);
    await need(length);
    const stored = window.subarray(reader.offset, length);
    window = window.subarray(length);
    position += length;
    if (header.type !== 'INDEX_PAGE') yield decoding(what, () => openPage(header, stored, codec, levels));
  }
}

function openPage(header: PageHeader, stored: Uint8Array, codec: CompressionCodec, levels: Levels): Page {
  if (stored.length !== header.compressed_page_size) throw new Error('a page is cut short');
  if (header.crc !== undefined && header.crc >>> 0 !== crc32(stored)) throw new Error('a checksum does not match');
  const { dictionary_page_header: dictionary, data_page_header: v1, data_page_header_v2: v2 } = header;
  const size = header.uncompressed_page_size;
  const expand = (bytes: Uint8Array, length: number): Uint8Array =>
    length === 0 ? NONE : decompressPage(bytes, length, codec, compressors);

  if (dictionary) {
    const sections = { repetition: NONE, definition: NONE, values: expand(stored, size) };
    return { isDictionary: true, count: dictionary.num_values, encoding: 'PLAIN', ...sections };
  }
  if (v2) {
    // The header gives the lengths of the levels, and only the values are compressed.
    const middle = v2.repetition_levels_byte_length;
    const end = middle + v2.definition_levels_byte_length;
    const values = v2.is_compressed ? expand(stored.subarray(end), size - end) : stored.subarray(end);
    const sections = { repetition: stored.subarray(0, middle), definition: stored.subarray(middle, end), values };
    return { isDictionary: false, count: v2.num_values, encoding: v2.encoding, ...sections };
  }
  if (!v1) throw new Error('a page has no header');
  // All is compressed together, and each kind of level that the column has comes after its length, a u32.
  let values = expand(stored, size);
  const takeLevels = (most: number, encoding: Encoding): Uint8Array => {
    if (most === 0) return NONE;
    if (encoding !== 'RLE') throw new Error(`its levels are encoded as ${encoding}`);
    const end = 4 + new DataView(values.buffer, values.byteOffset, values.length).getUint32(0, true);
    const taken = values.subarray(4, end);
    values = values.subarray(end);
    return taken;
  };
  const repetition = takeLevels(levels.repetition, v1.repetition_level_encoding);
  const definition = takeLevels(levels.definition, v1.definition_level_encoding);
  return { isDictionary: false, count: v1.num_values, encoding: v1.encoding, repetition, definition, values };
}
