import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { readSplit } from '../../../mapreduce/input/index.js';
import { ByteWriter } from '../../../mapreduce/records/byte-writer.js';
import { currentLine } from '../../../mapreduce/records/current-line.js';
import { memoryFile } from '../../support/read-input.js';

function encoded(text) {
  const out = new ByteWriter();
  out.text(text);
  return out.bytes.toString('utf8', 0, out.position);
}

test('a line is encoded as itself, be it the current one, the one before, or the last after the read', async () => {
  let copied = 0;
  const linesOf = (units) => fc.array(fc.string({ unit: fc.constantFrom(...units), maxLength: 300, size: 'max' }));
  const files = fc.tuple(fc.constantFrom('ab \0', 'ab é').chain(linesOf), fc.constantFrom('\n', '\r\n'));
  const keeps = fc.asyncProperty(files, fc.constantFrom('utf-8', 'latin1'), async ([lines, end], encoding) => {
    const file = memoryFile(Buffer.from(lines.map((line) => line + end).join(''), encoding));
    const layout = { format: 'text', storage: { encoding }, start: { offset: 0, lines: 0 } };
    const seen = [''];
    const record = (line) => {
      copied += currentLine.page.bytes ? 1 : 0;
      assert.equal(encoded(seen.at(-1)), seen.at(-1));
      seen.push(encoded(line));
    };
    await readSplit(layout, file, { start: 0, end: file.status.size }, { progress: {}, record });
    assert.deepEqual(seen.slice(1), lines);
    assert.equal(currentLine.page.bytes, undefined);
  });
  await fc.assert(keeps, { seed: 9, numRuns: 200 });
  assert.ok(copied > 100, `only ${copied} lines had their bytes at hand`);
});

test.run();
