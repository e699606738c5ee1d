import fc from 'fast-check';
import { DateTime } from '../../mapreduce/index.js';

/** Few letters, so that strings share beginnings, and all of them awkward for an encoding. */
export const awkwardText = fc.string({
  unit: fc.constantFrom(...'ab\0\x01\x02\t\n\x7fé中\uffff😀'),
  maxLength: 45,
  size: 'max',
});

export const anyKey = fc.letrec((tie) => ({
  key: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(
      fc.constantFrom(null, true, false, '', 'a', 'ab'),
      fc.integer({ min: -3, max: 3 }),
      fc.double({ noNaN: true }).map((number) => number + 0),
      fc.integer().map(DateTime.fromSeconds),
      awkwardText,
    ),
    fc.array(tie('key'), { maxLength: 3 }),
  ),
})).key;
