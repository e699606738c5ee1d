// Packed rows, held to ordinary ones: read, shuffled and written.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { test } from 'uvu';
import { unpacked } from '../../../mapreduce/helpers/unpack.js';
import { column, job, PackedRow, packedTable } from '../../../mapreduce/index.js';
import { inspectFile, readSplit } from '../../../mapreduce/input/index.js';
import { openWriter, writeAny } from '../../../mapreduce/output/index.js';
import { ByteReader } from '../../../mapreduce/records/byte-reader.js';
import { ByteWriter } from '../../../mapreduce/records/byte-writer.js';
import { learnShapes, ShapeTable } from '../../../mapreduce/records/shapes.js';
import { readValue, writeValue } from '../../../mapreduce/records/values.js';
import { runInMemory } from '../../../mapreduce/testing.js';
import { memoryFile } from '../../support/read-input.js';
import { written } from '../../support/written.js';

const settings = { seed: 3, numRuns: 300 };
const columns = ['id', '2020', '__proto__'];
const awkward = fc.string({ unit: fc.constantFrom(...'aaabbb ,;\t"\n\x1f\0é😀\ufeff'), maxLength: 40 });
const text = fc.oneof(fc.stringMatching(/^[a-z0-9.é]{0,40}$/), awkward, fc.constant('x'.repeat(40_000)));
const rowsOf = (cell) => fc.array(fc.tuple(cell, cell, cell), { minLength: 1, maxLength: 30 });
const recordOf = (cells) => Object.fromEntries(columns.map((name, at) => [name, cells[at]]));

async function recordsIn(bytes, told, packedColumns) {
  const file = memoryFile(bytes);
  const { layout } = await inspectFile({ kind: 'table' }, file, { header: true, escape: 'double', ...told });
  const records = [];
  const sink = { progress: {}, packedColumns, record: (row) => records.push(row), badRecord: assert.fail };
  await readSplit(layout, file, { start: 0, end: bytes.length }, sink);
  return records;
}

test('the CSV reader packs the cells that it would otherwise give', async () => {
  let packed = 0;
  const [separators, encodings] = [fc.constantFrom(',', ';', '\t'), fc.constantFrom('utf-8', 'latin1')];
  const agrees = fc.asyncProperty(rowsOf(text), separators, encodings, async (rows, separator, encoding) => {
    const quoted = (cell) => (/[",;\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
    const lines = [columns, ...rows].map((cells) => `${cells.map(quoted).join(separator)}\n`);
    const bytes = Buffer.from(lines.join(''));
    const records = await recordsIn(bytes, { separator, encoding }, columns);
    packed += records.filter((record) => record instanceof PackedRow).length;
    assert.deepEqual(records.map(unpacked), await recordsIn(bytes, { separator, encoding }));
  });
  await fc.assert(agrees, settings);
  assert.ok(packed > 100, `only ${packed} rows were packed`);
});

test('a file with other columns than the input as a whole is not packed by the reader', async () => {
  assert.deepEqual(await recordsIn(Buffer.from('b,a\n1,2\n3,4\n'), {}, ['a', 'b']), [
    { b: '1', a: '2' },
    { b: '3', a: '4' },
  ]);
});

test('a packed row gives its cells, also after a shuffle and beside another row', () => {
  const cell = fc.oneof(text, text, fc.constant(null), fc.integer());
  const keeps = fc.property(rowsOf(cell), fc.boolean(), ([cells, others = cells], hasShapes) => {
    const [left, right] = [cells, others].map((each) => PackedRow.of(columns, recordOf(each)));
    const row = PackedRow.concat([...columns, 'a', 'b', 'c'], left, right);
    const [out, shapes] = [new ByteWriter(), hasShapes ? new ShapeTable() : undefined];
    writeValue(out, ['a text that is long enough to be a piece', row, new Set([left])], shapes);
    learnShapes(shapes?.shapes ?? []);
    const [, arrived, [inSet]] = readValue(new ByteReader().open(out.bytes.subarray(0, out.position)));
    assert.deepEqual(arrived.cells(), [...cells, ...others]);
    assert.deepEqual(
      row.columns.map((name) => arrived.get(name)),
      [...cells, ...others],
    );
    assert.deepEqual(inSet.toJSON(), recordOf(cells));
  });
  fc.assert(keeps, settings);
});

test('packed rows are written as the same bytes as ordinary ones', async () => {
  const cell = fc.oneof(text, fc.constant(null));
  const same = fc.asyncProperty(rowsOf(cell), fc.constantFrom('csv', 'tsv', 'parquet'), async (rows, format) => {
    const chunks = [];
    const writer = await openWriter({ format, columns }, (bytes) => chunks.push(Buffer.from(bytes)));
    for (const record of rows.map(recordOf)) writeAny(writer, PackedRow.of(columns, record));
    writer.end();
    assert.ok(Buffer.concat(chunks).equals(await written({ format, columns }, rows.map(recordOf))));
  });
  await fc.assert(same, settings);
});

const run = (steps) =>
  runInMemory(job({ name: 'packed', inputs: { input: packedTable() }, steps: ({ input }) => steps(input) }), {
    input: [
      { id: 'b', n: 1 },
      { id: 'a', other: 'é' },
    ],
  });

test('a job sorts and selects packed rows, and its result has ordinary ones', async () => {
  const sorted = await run((input) => input.select('other', 'id').sortBy((row) => row.get('id')));
  assert.deepEqual(sorted, [
    { other: 'é', id: 'a' },
    { other: null, id: 'b' },
  ]);
  const typed = await run((input) => input.select({ n: column.integer() }).mapOnly(({ n }, emit) => emit([n])));
  assert.deepEqual(typed, [[1], [null]]);
});

test('a wrong name, or a wrong number of names, is an error that shows the cells', async () => {
  await assert.rejects(
    run((input) => input.mapOnly((row, emit) => emit(row.get('ids')))),
    /no column "ids" among id, n, other/,
  );
  const row = PackedRow.of(['a'], { a: 'é' });
  assert.throws(() => PackedRow.concat(['a'], row, row), /1 names? for 2 cells/);
  assert.equal(inspect(row), "{ a: 'é' }");
});

test.run();
