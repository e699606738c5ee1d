import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cellsGetter, findColumn, forEachWord, round, rowMaker } from '../../../mapreduce/index.js';

const settings = { seed: 7, numRuns: 1000 };

test('round goes half away from zero, as the number is written', () => {
  assert.equal([round(2.5), round(-2.5), round(1.005, 2), round(-1.005, 2)], [3, -3, 1.01, -1.01]);
  assert.equal([round(1.00499999, 2), round(1250, -2), round(1e300, 20), round(Infinity)], [1, 1300, 1e300, Infinity]);
  assert.ok(Object.is(round(-0.2), 0));
});

test('round of a percentage agrees with whole-number arithmetic', () => {
  for (let total = 1; total <= 400; total++) {
    for (let part = 0; part <= total; part++) {
      assert.is(round((100 * part) / total, 1), Math.floor((2000 * part + total) / (2 * total)) / 10);
    }
  }
});

test('forEachWord agrees with split', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab \t\r\n\f\v\0\u00a0é😀') });
  const property = fc.property(text, (line) => {
    const words: string[] = [];
    forEachWord(line, (word) => words.push(word));
    assert.equal(words, line.split(/[ \t\r\n\f]/).filter(Boolean));
  });
  fc.assert(property, settings);
});

test('any column name survives cellsGetter and rowMaker, and none is taken for code', () => {
  const name = fc.oneof(fc.string(), fc.constantFrom('__proto__', 'constructor', '2020', '"];throw 1;//', '\u2028\\'));
  const property = fc.property(fc.uniqueArray(name), (columns) => {
    const cells = columns.map((_, index) => index);
    const row = rowMaker(columns)(cells);
    assert.is(Object.getPrototypeOf(row), Object.prototype);
    assert.equal(Object.keys(row).sort(), columns.toSorted());
    assert.equal(cellsGetter(columns)(row), cells);
    assert.ok(cellsGetter(columns)({}).every((cell) => cell === null));
  });
  fc.assert(property, settings);
});

test('rowMaker fills in nulls for a missing array', () => {
  assert.equal(rowMaker(['a'], ['b', 'c'])([1], null), { a: 1, b: null, c: null });
});

test('findColumn prefers the exact name, and guesses only when there is no doubt', () => {
  assert.is(findColumn(['Zip Code', 'x'], 'zip_code'), 'Zip Code');
  assert.is(findColumn(['id', 'ID'], 'ID'), 'ID');
  assert.throws(() => findColumn(['id', 'ID'], 'Id'), /no column "Id" among id, ID/);
});

test.run();
