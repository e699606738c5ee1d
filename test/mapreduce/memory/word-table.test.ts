// The word kernel, held to String.prototype.split and a Map.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { forEachWord } from '../../../mapreduce/index.js';
import { readSplit } from '../../../mapreduce/input/index.js';
import { Arena } from '../../../mapreduce/memory/arena.js';
import { wordTable } from '../../../mapreduce/memory/word-table.js';
import { KeyTable } from '../../../mapreduce/shuffle/key-table.js';
import { memoryFile } from '../../support/read-input.js';

const settings = { seed: 5, numRuns: 200 };
const split = (line) => line.split(/[ \t\r\n\f]/).filter(Boolean);
/** U+6261 and U+2020 have the bytes of "ab" and of two spaces, and the low byte of U+0120 is a space. */
const UNITS = [...'aaaabbbb     \t\f\v\0\xa0éÿλ😀\u6261\u2020\u0120'];
const LONG_WORDS = [7, 8, 9, 15, 16, 17].flatMap((length) => ['a', 'λ'].map((unit) => ` ${unit.repeat(length)}`));
const line = fc.string({ unit: fc.constantFrom(...UNITS, ...LONG_WORDS), maxLength: 120, size: 'max' });

function wordsOf(text) {
  const words = [];
  forEachWord(text, (word) => words.push(word));
  return words;
}

/** Hands `map` each line as a task would. */
function readLines(lines, map) {
  const file = memoryFile(lines.map((each) => `${each}\n`).join(''));
  const layout = { format: 'text', storage: { encoding: 'utf-8' }, start: { offset: 0, lines: 0 } };
  return readSplit(layout, file, { start: 0, end: file.status.size }, { progress: {}, record: map });
}

test.before(() => {
  wordTable.allow(2 ** 30);
  for (let text = 0; text < 2000; text++) wordsOf('');
  assert.ok(wordTable.forEachWord('word '.repeat(20), () => {}));
});

test('any text has the words that split gives', () => {
  const texts = fc.tuple(line, fc.constantFrom('', '\ud83d', '\r\n'), fc.constantFrom(1, 1, 3, 300));
  const agrees = fc.property(texts, ([part, end, times]) => {
    const text = (part + end).repeat(times);
    assert.equal(wordsOf(text).join(' '), split(text).join(' '));
  });
  fc.assert(agrees, settings);
});

test('so has each line of a file, if lines are skipped, split twice, or split while another is', async () => {
  const lines = fc.sample(line, { seed: 6, numRuns: 3000 });
  let number = 0;
  await readLines(lines, (text) => {
    if (++number % 7 === 0) return;
    for (let times = 0; times <= number % 2; times++) assert.deepEqual(wordsOf(text), split(text));
    if (number % 11 === 0) assert.throws(() => forEachWord(`${text} a`, () => assert.fail()));
    if (number % 13 > 0) return;
    const pairs = [];
    forEachWord(text, (word) => pairs.push([word, wordsOf(lines[0] + text).length]));
    assert.deepEqual(
      pairs,
      split(text).map((word) => [word, split(lines[0] + text).length]),
    );
  });
  assert.equal(number, lines.length);
});

test('a key table numbers words as a Map does, among other keys and after it is cleared', async () => {
  const arena = Arena.borrow(2 ** 26);
  const keys = new KeyTable(arena);
  for (const seed of [7, 8]) {
    const [numbers, expected, got] = [new Map(), [], []];
    const addQueued = () => {
      const { queued } = keys;
      got.push(...keys.addQueued().subarray(0, queued));
    };
    const add = (key) => {
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      expected.push(numbers.get(key));
      if (keys.enqueue(key)) addQueued();
    };
    await readLines(fc.sample(line, { seed, numRuns: 1000 }), (text) => {
      forEachWord(text, (word) => {
        add(word);
        if (expected.length % 300 < 5) for (const other of [`${word}s`, word.length, word]) add(other);
      });
    });
    addQueued();
    assert.deepEqual(got, expected);
    assert.deepEqual(
      Array.from(numbers.values(), (number) => keys.key(number)),
      [...numbers.keys()],
    );
    keys.clear();
  }
  arena.close();
});

test.run();
