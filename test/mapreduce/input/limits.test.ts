import * as assert from 'node:assert/strict';
import { test } from 'uvu';
import { column, geojson, table, text } from '../../../mapreduce/api/inputs.js';
import { inspectFile, readSplit } from '../../../mapreduce/input/index.js';
import { read, virtualFile } from '../../support/read-input.js';

/** Fails at the first bad record of a 3 GB file that goes on with `filling` after `top`, and soon. */
async function refusesEarly(spec, top: string, filling: string, message: RegExp) {
  const rest = Buffer.alloc(1 << 20, filling);
  const first = Buffer.concat([Buffer.from(top), rest]);
  const bytesAt = (start, end) => (start < rest.length ? first.subarray(start, end) : rest.subarray(0, end - start));
  const file = virtualFile(3e9, bytesAt, { blockSize: 32 << 20 });
  await assert.rejects(async () => {
    const { layout, splits } = await inspectFile(spec, file, {});
    await readSplit(layout, file, splits[0], { progress: {}, record() {}, badRecord: assert.fail });
  }, message);
  assert.ok(file.bytesRead < 70 << 20, `it read ${file.bytesRead} bytes`);
}

test('an unclosed quote does not take in the rest of the file', () =>
  refusesEarly(table(), 'a,b\n1,2\n3,"open\n', '4,five\n', /limit of 64 MiB\. Is a quote left open\?/));

test('nor does one in the header', () => refusesEarly(table(), 'a,"b\n', 'more words\n', /line 1: .*limit of 64 MiB/));

test('nor a line without an end', () => refusesEarly(text(), 'one\n', 'x', /limit of 64 MiB/));

test('nor a feature that is never closed', () =>
  refusesEarly(geojson(), '{"features":[{"type":"Feature","a":[', '1,', /limit of 64 MiB/));

test('a table may have 65,536 columns, but no more', async () => {
  const row = (width, prefix) => `${Array.from({ length: width }, (_, at) => prefix + at).join(',')}\n`;
  const spec = table({ last: column.integer('c65535') });
  assert.deepEqual((await read(spec, row(65_536, 'c') + row(65_536, ''))).records, [{ last: 65_535 }]);
  await refusesEarly(table(), '', 'a,', /limit of 65,?536 columns/);
});

test('table() reads thousands of columns', async () => {
  const names = Array.from({ length: 20_000 }, (_, at) => `c${at}`);
  const { records } = await read(table(), `${names}\n${names.map(() => 'x')}\n${names.map(() => 'y')}\n`);
  assert.deepEqual(
    records.map((record) => Object.values(record).join('')),
    ['x'.repeat(20_000), 'y'.repeat(20_000)],
  );
});

test('JSON may be nested 512 deep, but no deeper', async () => {
  const nested = (depth) => `{"a":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}\n`;
  const { records, problems } = await read(table(), nested(512) + nested(513));
  assert.deepEqual([records.length, problems], [1, ['2: the JSON is nested deeper than the limit of 512']]);
  await refusesEarly(geojson(), '{"features":[{"type":"Feature","a":', '[', /limit of 512/);
});

test.run();
