import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { DateTime } from '../../../mapreduce/api/date-time.js';
import { column, table } from '../../../mapreduce/api/inputs.js';
import { freshPath, readTable } from '../../support/read-table.js';
import { written } from '../../support/written.js';

const folder = freshPath('output');
mkdirSync(folder);
let parts = 0;

const unit = fc.constantFrom(...'ab1 ,;|"\t\r\n{é深\u00a0\ufeff');
const VALUES = {
  text: fc.string({ unit, minLength: 1 }),
  integer: fc.maxSafeInteger(),
  number: fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
  dateTime: fc.integer({ min: 0, max: 2 ** 31 - 1 }).map((quarters) => DateTime.fromSeconds(quarters / 4)),
};

const tables = fc
  .array(fc.constantFrom('text', ...Object.keys(VALUES)), { minLength: 1, maxLength: 4 })
  .chain((types) => {
    const values = Object.fromEntries(types.map((type, at) => [`column${at}`, fc.option(VALUES[type], { freq: 3 })]));
    return fc.tuple(fc.constant(types), fc.array(fc.record(values, { noNullPrototype: true })));
  });

for (const format of ['csv', 'tsv', 'jsonl', 'parquet']) {
  test(`calf reads back the ${format} that it writes`, async () => {
    const property = fc.asyncProperty(tables, async ([types, records]) => {
      const columns = types.map((_, at) => `column${at}`);
      const path = join(folder, `part-r-${`${parts++}`.padStart(5, '0')}`);
      writeFileSync(path, await written({ format, columns }, records));
      const declared = Object.fromEntries(types.map((type, at) => [columns[at], column[type]()]));
      const read = await readTable(path, table(declared, { header: format !== 'tsv' }));
      assert.equal([read.problems, read.records], [[], records]);
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
}

test.run();
