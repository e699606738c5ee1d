import { job, type Key, PackedRow, type Pairs, packedTable, param } from 'calf';
import { strategyParam } from '../common/params.js';
import { joinColumns } from './join-columns.js';

type Tagged = [tag: 'L' | 'R', row: PackedRow];

export default job({
  name: 'tagged-join',
  describe: 'Joins any two tables on one or more columns',
  example:
    '--left samples/employees.csv --right samples/departments.csv --left-key _c3 --right-key _c0 -D read.header=false',
  // A join looks only at keys, so the other cells can stay bytes from the input to the output.
  inputs: { left: packedTable(), right: packedTable() },
  params: {
    leftKey: param.text({ describe: 'A column of the left table, or several with commas' }),
    rightKey: param.text({ default: '', describe: 'The same for the right table, if it differs' }),
    type: param.choice(['inner', 'left', 'right', 'full'], { default: 'inner', describe: 'Which unmatched rows stay' }),
    strategy: strategyParam('merge'),
  },
  steps({ left, right }, { leftKey, rightKey, type, strategy }) {
    const columns = joinColumns(left.columns, leftKey, right.columns, rightKey || leftKey);
    const keepLeft = type === 'left' || type === 'full';
    const keepRight = type === 'right' || type === 'full';
    const joined = (leftRow = columns.left.nulls, rightRow = columns.right.nulls): PackedRow =>
      PackedRow.concat(columns.names, leftRow, rightRow);

    // Each side's map tags its rows, so that the reducer can tell where a value came from.
    const lefts: Pairs<Key, Tagged> = left.map((row, emit, task) => {
      const key = columns.left.keyOf(row, task);
      if (key !== null || keepLeft) emit(key, ['L', row]);
    });
    const rights: Pairs<Key, Tagged> = right.map((row, emit, task) => {
      const key = columns.right.keyOf(row, task);
      if (key !== null || keepRight) emit(key, ['R', row]);
    });

    // The other strategies come ready-made, for comparison.
    if (strategy !== 'merge') {
      return lefts
        .join(rights, { type, strategy })
        .mapOnly<PackedRow>((match, emit) => emit(joined(match.left?.[1], match.right?.[1])))
        .select(...columns.names);
    }

    // Both maps feed one shuffle. A key's values arrive in the order of the union, so the right rows come first.
    // The reducer holds those, and streams the left rows past them.
    return rights
      .union(lefts)
      .reduce<PackedRow>(
        (key, values, emit, task) => {
          const held = task.spillList<PackedRow>();
          let matched = false;
          for (const [tag, row] of values) {
            if (tag === 'L') {
              matched = true;
              for (const partner of held) emit(joined(row, partner));
              if (keepLeft && held.length === 0) emit(joined(row, undefined));
            } else if (key !== null) held.push(row);
            else emit(joined(undefined, row)); // An empty key matches nothing.
          }
          if (keepRight && !matched) for (const row of held) emit(joined(undefined, row));
          held.clear();
        },
        { name: 'tagged join' },
      )
      .select(...columns.names);
  },
});
