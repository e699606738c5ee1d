import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'uvu';
import { valuesOf } from '../../../mapreduce/records/frames.js';
import { framesOf, RecordFileWriter } from '../../../mapreduce/records/record-file.js';
import { Spool } from '../../../mapreduce/records/spool.js';

const folder = mkdtempSync(join(tmpdir(), 'calf-test-'));
const path = join(folder, 'records');
const read = () => [...valuesOf(framesOf([path]))];
test.after(() => rmSync(folder, { recursive: true }));

function write(records) {
  const spool = new Spool(new RecordFileWriter(path));
  for (const record of records) spool.write(record);
  spool.end();
}

test('records come back in order, over many frames', () => {
  const records = Array.from({ length: 30_000 }, (_, id) => ({ id, name: `row ${id}` }));
  write(records);
  assert.deepEqual(read(), records);
});

test('any changed byte, any cut and a missing file all count as lost output', () => {
  write([{ a: 1 }, 'text']);
  const good = readFileSync(path);
  for (let at = 0; at < good.length; at++) {
    for (const bad of [good.with(at, good[at] ^ 4), good.subarray(0, at)]) {
      writeFileSync(path, bad);
      assert.throws(read, { code: 'TASK_OUTPUT_LOST' });
    }
  }
  rmSync(path);
  assert.throws(read, { code: 'TASK_OUTPUT_LOST' });
});

test.run();
