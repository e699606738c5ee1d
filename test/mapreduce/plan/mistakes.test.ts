// Each usual mistake in a job must be told what is wrong, and what to write instead.
import assert from 'node:assert/strict';
import { test } from 'uvu';
import { desc, job, param, text } from '../../../mapreduce/index.js';
import { runInMemory } from '../../../mapreduce/testing.js';

const keyed = (input) => input.map((line, emit) => emit(line, 1));
const first = (key, _, emit) => emit(key);
const keyedBy = (key) => (input) => input.map((_, emit) => emit(key, 1)).reduce(first);
const reducedBy = (reducer) => (input) => keyed(input).reduce(reducer);

const mistakes = {
  'an object as a key': [keyedBy({ year: 1, month: 2 }), /tuple: \[year, month\]/],
  'an undefined key': [keyedBy(undefined), /undefined\. Check the property's spelling/],
  'a Date as a key': [keyedBy(new Date(0)), /Use a DateTime/],
  'desc in an emitted key': [keyedBy([desc(1)]), /belongs in sortBy/],
  'a side input read too soon': [
    (input) => input.broadcast((lines) => [...lines]).value,
    /before it was built.*inside a mapper/,
  ],
  'values walked twice': [reducedBy((_, values, emit) => emit([...values, ...values])), /only once.*\[\.\.\.values\]/],
  'values.length': [reducedBy((_, values, emit) => emit(values.length)), /has no length/],
  'values.map': [reducedBy((_, values, emit) => emit(values.map(String))), /\[\.\.\.values\]/],
  'values emitted': [reducedBy((_, values, emit) => emit({ values })), /\[\.\.\.values\]/],
  'an async mapper': [(input) => input.mapOnly(async (line, emit) => emit(line)), /mapper is async.*remove async/],
  'a promise from a reducer': [
    reducedBy((key, _, emit) => Promise.resolve(key).then(() => emit)),
    /returned a promise/,
  ],
  'return in place of emit': [(input) => input.mapOnly((line) => line), /only what it emits is used/],
  'a combiner that returns nothing': [
    (input) =>
      keyed(input)
        .combine(() => {})
        .reduce(first),
    /End it with return a/,
  ],
  'a partition out of range': [
    (input) =>
      keyed(input)
        .partitionBy(() => 2)
        .reduce(first, { reducers: 2 }),
    /from 0 to 1/,
  ],
  'no reduce': [keyed, /Add \.reduce/],
  'no return': [() => {}, /must return its result/],
  'a union of datasets': [(input) => keyed(input).union(input), /union takes pairs/],
};

for (const [mistake, [steps, lesson]] of Object.entries(mistakes)) {
  test(mistake, async () => {
    const faulty = job({ name: 'faulty', inputs: { input: text() }, steps: ({ input }) => steps(input) });
    await assert.rejects(runInMemory(faulty, { input: ['a', 'a'] }), lesson);
  });
}

test('runInMemory checks inputs and parameters, and names the record at fault', async () => {
  const steps = ({ input }, { depth }) => input.mapOnly((line, emit) => emit(JSON.parse(line)[depth]));
  const parse = job({ name: 'parse', inputs: { input: text() }, params: { depth: param.integer() }, steps });
  assert.deepEqual(await runInMemory(parse, { input: ['[5, 6]'] }, { depth: 1 }), [6]);
  await assert.rejects(runInMemory(parse, { input: [] }), /depth is required/);
  await assert.rejects(runInMemory(parse, { inptu: [] }, { depth: 1 }), /Did you mean input/);
  await assert.rejects(
    runInMemory(parse, { input: ['[]', '{'] }, { depth: 1 }),
    /SyntaxError.*input:2\n +record: '\{'/s,
  );
});

test.run();
