import type { SchemaElement, SchemaTree } from 'hyparquet';
import { assembleLists, assembleNested } from 'hyparquet/src/assemble.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel, getSchemaPath } from 'hyparquet/src/schema.js';
import type { OpenFile } from '../../../dfs/file-system.js';
import { decoding } from './footer.js';
import { readHybrid } from './hybrid.js';
import type { Chunk } from './layout.js';
import { type Page, readPages } from './pages.js';
import { readValues } from './values.js';

/** A run of a column's cells: that of row `n` is `entries[indexes[n]]`. Runs with one dictionary share `entries`. */
export interface Cells {
  entries: unknown[];
  indexes: Int32Array;
}

/** The cells of one column in one row group. */
export async function* readCells(file: OpenFile, schema: SchemaElement[], chunks: Chunk[]): AsyncGenerator<Cells> {
  const [element] = schema;
  const what = `the column "${element.name}"`;
  if (schema.length > 1 || element.repetition_type === 'REPEATED') {
    yield await readNested(file, schema, chunks, what);
    return;
  }
  const optional = element.repetition_type !== 'REQUIRED';
  let dictionary: unknown[] = [null];
  for await (const page of readPages(file, chunks[0], { repetition: 0, definition: +optional }, what)) {
    if (page.isDictionary) dictionary = decoding(what, () => withNull(readValues(page, page.count, element)));
    else yield decoding(what, () => flatCells(page, element, dictionary));
  }
}

/** Null is always the last entry. */
function withNull(values: unknown[]): unknown[] {
  values.push(null);
  return values;
}

function flatCells(page: Page, element: SchemaElement, dictionary: unknown[]): Cells {
  const indexes = new Int32Array(page.count);
  const optional = element.repetition_type !== 'REQUIRED';
  if (optional) readHybrid(page.definition, 1, indexes, 2);
  const count = optional ? countOf(indexes, 1) : page.count;
  const values = valueCells(page, element, dictionary, count === page.count ? indexes : new Int32Array(count));
  if (count < page.count) spread(values.indexes, indexes, values.entries.length - 1);
  return { entries: values.entries, indexes };
}

/** A page stores only the values that are not null; `indexes` has room for just those. */
function valueCells(page: Page, element: SchemaElement, dictionary: unknown[], indexes: Int32Array): Cells {
  if (!page.encoding.endsWith('_DICTIONARY')) {
    return { entries: withNull(readValues(page, indexes.length, element)), indexes: countUp(indexes) };
  }
  readHybrid(page.values.subarray(1), page.values[0], indexes, dictionary.length - 1);
  return { entries: dictionary, indexes };
}

/** Replaces each 1 in `present` by the next of `values`, and each 0 by `absent`. */
function spread(values: Int32Array, present: Int32Array, absent: number): void {
  for (let row = 0, next = 0; row < present.length; row++) present[row] = present[row] === 0 ? absent : values[next++];
}

function countOf(levels: Int32Array, level: number): number {
  let count = 0;
  for (let at = 0; at < levels.length; at++) if (levels[at] === level) count++;
  return count;
}

function countUp(indexes: Int32Array): Int32Array {
  for (let at = 0; at < indexes.length; at++) indexes[at] = at;
  return indexes;
}

/** Each leaf is read into lists by its levels, and the leaves are then put together as lists, maps and structs. */
async function readNested(file: OpenFile, schema: SchemaElement[], chunks: Chunk[], what: string): Promise<Cells> {
  const [root] = getSchemaPath([{ name: 'root', num_children: 1 }, ...schema], []);
  const [column] = root.children;
  const leaves = new Map<string, unknown[]>();
  for (const [index, path] of leafPaths([root, column]).entries()) {
    leaves.set(path[path.length - 1].path.join('.'), await readLeaf(file, chunks[index], path, what));
  }
  decoding(what, () => assembleNested(leaves, column, DEFAULT_PARSERS));
  const entries = (leaves.get(column.element.name) ?? []).map((value) => value ?? null);
  return { entries, indexes: countUp(new Int32Array(entries.length)) };
}

function leafPaths(path: SchemaTree[]): SchemaTree[][] {
  const { children } = path[path.length - 1];
  return children.length === 0 ? [path] : children.flatMap((child) => leafPaths([...path, child]));
}

async function readLeaf(file: OpenFile, chunk: Chunk, path: SchemaTree[], what: string): Promise<unknown[]> {
  const most = { repetition: getMaxRepetitionLevel(path.slice(1)), definition: getMaxDefinitionLevel(path) };
  const element = leafElement(path);
  const rows: unknown[] = [];
  let dictionary: unknown[] = [null];
  for await (const page of readPages(file, chunk, most, what)) {
    decoding(what, () => {
      if (page.isDictionary) {
        dictionary = withNull(readValues(page, page.count, element));
        return;
      }
      const repetition = readLevels(page.repetition, page.count, most.repetition);
      const definition = readLevels(page.definition, page.count, most.definition);
      const cells = valueCells(page, element, dictionary, new Int32Array(countOf(definition, most.definition)));
      const values = Array.from(cells.indexes, (index) => cells.entries[index]);
      if (most.definition === 0) for (const value of values) rows.push(value);
      else if (page.count > 0) assembleLists(rows, [...definition], [...repetition], values, path);
    });
  }
  return rows;
}

/** Bytes with no annotation are taken for text, except inside a variant, which has a binary encoding of its own. */
function leafElement(path: SchemaTree[]): SchemaElement {
  const { element } = path[path.length - 1];
  const inVariant = path.some((node) => node.element.logical_type?.type === 'VARIANT');
  const bare = element.type === 'BYTE_ARRAY' && !element.logical_type && !element.converted_type;
  return inVariant && bare ? { ...element, converted_type: 'BSON' } : element;
}

function readLevels(bytes: Uint8Array, count: number, most: number): Int32Array {
  const levels = new Int32Array(count);
  if (most > 0) readHybrid(bytes, 32 - Math.clz32(most), levels, most + 1);
  return levels;
}
