import { test } from 'uvu';
import * as assert from 'uvu/assert';
import convert from '../../jobs/general/convert.js';
import grep from '../../jobs/general/grep.js';
import sort from '../../jobs/general/sort.js';
import taggedJoin from '../../jobs/general/tagged-join.js';
import wordcount from '../../jobs/general/wordcount.js';
import { runInMemory } from '../../mapreduce/testing.js';
import { answer, records, rejects, strategies } from './support.js';

test('wordcount keeps case, parts words at five kinds of space only, and breaks ties by word', async () => {
  const input = ['b a\tB', '', ' a\fb\r', 'no\u00a0break'];
  assert.equal(await answer(wordcount, { input }), ['a,2', 'b,2', 'B,1', 'no\u00a0break,1']);
});

test('grep keeps the order of the input', async () => {
  const input = ['cow 2', 'calf', 'a-b', 'Émile', 'cow 1'];
  assert.equal(await answer(grep, { input }, { pattern: '^cow \\d|lf$' }), ['cow 2', 'calf', 'cow 1']);
  assert.equal(await answer(grep, { input }, { pattern: '^\\p{Lu}' }), ['Émile']);
  assert.equal(await answer(grep, { input }, { pattern: 'a\\-b' }), ['a-b']);
});

test('grep refuses a pattern that it cannot read, or would misread', async () => {
  await rejects(answer(grep, { input: [] }, { pattern: '(cow' }), /\(cow.*Unterminated group/);
  await rejects(answer(grep, { input: [] }, { pattern: '[[:digit:]]' }), /write \\d/);
});

test('sort goes by UTF-8 bytes, and keeps duplicates and empty lines', async () => {
  const input = ['b', '😀', 'a', '', '\uff5e', 'B', 'a'];
  assert.equal(await answer(sort, { input }), ['', 'B', 'a', 'a', 'b', '\uff5e', '😀']);
});

test('convert leaves cells as they are', async () => {
  const input = [{ code: '007', price: ' 1.50', note: null }];
  assert.equal(await runInMemory(convert, { input }), input);
});

const left = records('id|name', '1|ann', ' 2 |bob', '2|bea', '|nobody', '4|dan');
const right = records('id|pet', '2|cat', '2|cow', '3|dog', '|stray', '1|eel');
const matched = ['1,ann,1,eel', ' 2 ,bob,2,cat', ' 2 ,bob,2,cow', '2,bea,2,cat', '2,bea,2,cow'];
const [leftOnly, rightOnly] = [
  [',nobody,,', '4,dan,,'],
  [',,3,dog', ',,,stray'],
];

for (const [type, expected] of Object.entries({
  inner: matched,
  left: [...matched, ...leftOnly],
  right: [...matched, ...rightOnly],
  full: [...matched, ...leftOnly, ...rightOnly],
})) {
  test(`tagged-join, ${type}: keys compare as trimmed text, and an empty one matches nothing`, async () => {
    for (const strategy of ['inner', 'left'].includes(type) ? strategies : ['merge', 'shuffle-hash']) {
      const rows = await answer(taggedJoin, { left, right }, { leftKey: 'id', type, strategy });
      assert.equal(rows.sort(), expected.toSorted(), strategy);
    }
  });
}

test('tagged-join takes several key columns, and renames until a name is free', async () => {
  const left = records('a|b|a_right', 'x|y|1', 'x|z|2', 'x||3');
  const right = records('a|c', 'x|y', 'x|');
  assert.equal(await runInMemory(taggedJoin, { left, right }, { leftKey: 'a, B', rightKey: 'a,c' }), [
    { a: 'x', b: 'y', a_right: 1, a_right_right: 'x', c: 'y' },
  ]);
});

test('tagged-join says what is wrong with its keys', async () => {
  await rejects(answer(taggedJoin, { left, right }, { leftKey: 'nme' }), /no column "nme" among id, name.*name/);
  await rejects(answer(taggedJoin, { left, right }, { leftKey: 'id,name', rightKey: 'id' }), /differ in length/);
});

test.run();
