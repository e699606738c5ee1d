import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { test } from 'uvu';
import { fromValues } from '../../../mapreduce/input/common/record-builder.js';

setFlagsFromString('--allow-natives-syntax');
const hasSparseElements = new Function('row', 'return %HasDictionaryElements(row)');
const rowOf = (names) => fromValues(names.map((property) => ({ property })))(names);

test('a row is a plain object, whatever its columns are called and however many it has', () => {
  const many = Array.from({ length: 1500 }, (_, at) => `c${at}`);
  for (const names of [['a', 'b "c"'], ['a', '__proto__'], ['constructor'], ['a', '1000'], many]) {
    const plain = Object.fromEntries(names.map((name) => [name, name]));
    assert.deepEqual(rowOf(names), plain);
    assert.equal(inspect(rowOf(names)), inspect(plain));
  }
});

test('a column called 1000 does not give each row an array of that length', () => {
  assert.ok(hasSparseElements(rowOf(['id', '1000'])));
});

test.run();
