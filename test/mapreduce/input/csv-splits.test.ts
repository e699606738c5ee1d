import * as assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseString } from 'fast-csv';
import { test } from 'uvu';
import { column, table, text } from '../../../mapreduce/api/inputs.js';
import { fuzzing } from '../../support/fuzzing.js';
import { read } from '../../support/read-input.js';

const lineEnd = fc.constantFrom('\n', '\r\n', '\r');
const separator = fc.constantFrom(',', ';', '\t', '|');
const spell = (units: string[], maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...units), maxLength, size: 'max' });

const cell = fc.oneof(
  spell([...'ab1é深', 'a"b', 'a b', 'twenty plain letters'], 4),
  spell([...'ab ,;|\t\n\r深', '\r\n', '""', 'twenty plain letters'], 6).map((inside) => `"${inside}"`),
);

/** Each row has a cell that is not blank, as fast-csv has rules of its own for blank rows. */
function csvFiles(maxRows: number) {
  return fc.tuple(separator, lineEnd, fc.integer({ min: 0, max: 4 }), fc.boolean()).chain(([gap, end, width, last]) => {
    const row = fc.tuple(fc.array(cell, { minLength: width, maxLength: width }), fc.nat(width));
    return fc.array(row, { maxLength: maxRows, size: 'max' }).map((rows) => {
      const header = Array.from({ length: width + 1 }, (_, at) => `c${at}`);
      const lines = [header, ...rows.map(([cells, at]) => cells.toSpliced(at, 0, 'x'))].map((cells) => cells.join(gap));
      return { separator: gap, content: lines.join(end) + (last ? end : '') };
    });
  });
}

async function byFastCsv({ content, separator }) {
  const rows = await parseString(content, { headers: true, delimiter: separator }).toArray();
  return rows.map((row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, value || null])));
}

async function agrees(file, blockSizes: Iterable<number>, chunkSize?: number) {
  const expected = await byFastCsv(file);
  const settings = { separator: file.separator, header: true };
  for (const blockSize of blockSizes) {
    const { records, problems } = await read(table(), file.content, { blockSize, chunkSize, settings });
    assert.deepEqual({ records, problems }, { records: expected, problems: [] }, `splits of ${blockSize} bytes`);
  }
}

const everySize = (content) => Array.from(Buffer.from(content), (_, at) => at + 1);

test('CSV reads as in fast-csv, at every split size', async () => {
  await fc.assert(
    fc.asyncProperty(csvFiles(4), (file) => agrees(file, everySize(file.content))),
    fuzzing(25),
  );
});

test('so do longer files, in chunks of any size', async () => {
  const sizes = [fc.integer({ min: 200, max: 3000 }), fc.integer({ min: 50, max: 500 })];
  await fc.assert(
    fc.asyncProperty(csvFiles(60), ...sizes, (file, block, chunk) => agrees(file, [block], chunk)),
    fuzzing(100),
  );
});

test('rows and line ends may straddle a window, and a cell may be longer than one', async () => {
  for (let padding = 0; padding < 9; padding++) {
    const rows = `x,${'p'.repeat(padding)}\r\n${'x,"""\r\n"\r\n'.repeat(7000)}`;
    const { records } = await read(table(), `a,b\r\n${rows}y,"${'深\n'.repeat(100_000)}"\r\nz,end`, {
      blockSize: 200_000,
    });
    assert.deepEqual(records.slice(1, -2), Array(7000).fill({ a: 'x', b: '"\r\n' }));
    assert.deepEqual(records.slice(-2), [
      { a: 'y', b: '深\n'.repeat(100_000) },
      { a: 'z', b: 'end' },
    ]);
  }
});

test("chunks that are read into the kernel's memory give each row whole, and its offset", async () => {
  const length = fc.oneof(fc.nat(2000), fc.nat(70_000), fc.nat(400_000));
  const size = fc.integer({ min: 60_000, max: 2 ** 20 });
  const files = fc.array(length, { minLength: 20, maxLength: 40 });
  const reads = fc.asyncProperty(files, size, size, async (lengths, chunkSize, blockSize) => {
    const rows = lengths.map((count, at) => ({ id: `${at}`, note: `${at}${'é,'.repeat(count / 3)}.` }));
    const lines = ['id,note\r\n', ...rows.map(({ id, note }) => `${id},"${note}"\r\n`)];
    const { records, offsets } = await read(table(), lines.join(''), { chunkSize, blockSize: 2 * blockSize });
    assert.ok(JSON.stringify(records) === JSON.stringify(rows));
    assert.deepEqual(
      offsets,
      rows.map((_, at) => Buffer.byteLength(lines.slice(0, at + 1).join(''))),
    );
  });
  await fc.assert(reads, fuzzing(20));
});

test('a split that begins inside a quoted cell mostly guesses right', async () => {
  const rows = Array.from({ length: 2000 }, (_, id) => `${id},"Dear Ann,\nthanks, and more\nBob",ok\n`);
  const { records, wrongGuesses, splits } = await read(table(), `id,note,state\n${rows.join('')}`, { blockSize: 1021 });
  assert.equal(records.length, 2000);
  assert.ok(splits.length > 70 && wrongGuesses === 0, `${wrongGuesses} wrong guesses`);
});

test('a cell that holds a table of its own misleads the guess, but not the result', async () => {
  const inner = '7,seven\n'.repeat(20_000);
  const spec = table({ id: column.integer(), note: column.text() });
  const { records, wrongGuesses } = await read(spec, `id,note\n1,"${inner}"\n2,two\n`, { blockSize: 30_000 });
  assert.ok(wrongGuesses > 0);
  assert.deepEqual(records, [
    { id: 1, note: inner },
    { id: 2, note: 'two' },
  ]);
});

test('a bad record has its true line, however the file is split', async () => {
  const content = 'Title\n\nid,note\r\n1,"two\r\nlines"\n\nseven,x\n2,"a\rb"\r3,y,z\n4,"open\n5,last';
  for (const blockSize of everySize(content)) {
    const { records, problems } = await read(table({ id: column.integer(), note: column.text() }), content, {
      blockSize,
    });
    assert.deepEqual(problems, [
      '7: column "id": "seven" is not an integer',
      '10: the row has 3 cells, but the table has 2 columns: "z" is left over',
      '11: a quote is never closed',
    ]);
    assert.deepEqual(
      records.map(({ id }) => id),
      [1, 2, 5],
    );
  }
});

test('each record knows the byte at which it begins, at every split size', async () => {
  for (const [spec, content, starts] of [
    [text(), 'é\r\n\nb\rc', ['é', '\nb', 'b', 'c']],
    [table(), 'a,b\r\nx,"é\n"\n\ny,2\r\nz,3', ['x', 'y', 'z']],
    [table(), '{"a":"é"}\r\n\n{"a":2}\n', ['{"a":"', '{"a":2']],
  ]) {
    const expected = starts.map((start) => Buffer.from(content).indexOf(start));
    for (const blockSize of everySize(content))
      assert.deepEqual((await read(spec, content, { blockSize })).offsets, expected);
  }
  const { offsets } = await read(table(), `a,b\n${'x,é\n'.repeat(99_999)}`, { blockSize: 300_000 });
  assert.ok(offsets.length === 99_999 && offsets.every((offset, at) => offset === 4 + 5 * at));
});

test('lines of text end in LF, CRLF or CR, at every split size', async () => {
  const property = fc.asyncProperty(spell([...'ab "深\n\r'], 24), async (content) => {
    const lines = content.split(/\r\n|\r|\n/);
    if (lines.at(-1) === '') lines.pop();
    for (const blockSize of everySize(content)) {
      assert.deepEqual((await read(text(), content, { blockSize })).records, lines);
    }
  });
  await fc.assert(property, fuzzing(30));
});

test('a line may be longer than a window, and its CRLF may straddle two', async () => {
  for (const length of [65_534, 65_535, 65_536, 700_000]) {
    const lines = ['a'.repeat(length), '', 'b'.repeat(length), 'end'];
    assert.deepEqual((await read(text(), lines.join('\r\n'), { blockSize: 65_536 })).records, lines);
  }
});

test.run();
