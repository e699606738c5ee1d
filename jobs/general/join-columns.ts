// How `tagged-join` finds keys and names its result, when the columns are known only at run time.
import { findColumn, type Key, PackedRow, type Task } from 'calf';

type Columns = readonly string[];

interface Side {
  keys: string[];
  /** Stands in for the partner of a row that has none. */
  nulls: PackedRow;
  /** Null if any part of the key is empty. */
  keyOf(row: PackedRow, task: Task): Key;
}

export function joinColumns(
  leftColumns: Columns,
  leftKey: string,
  rightColumns: Columns,
  rightKey: string,
): { left: Side; right: Side; names: string[] } {
  const [left, right] = [side('left', leftColumns, leftKey), side('right', rightColumns, rightKey)];
  if (left.keys.length !== right.keys.length) {
    throw new Error(`The keys differ in length: ${left.keys.join(', ')} against ${right.keys.join(', ')}.`);
  }
  const taken = new Set(leftColumns);
  for (let name of rightColumns) {
    while (taken.has(name)) name += '_right';
    taken.add(name);
  }
  return { left, right, names: [...taken] };
}

function side(name: string, columns: Columns, flag: string): Side {
  const wanted = columns.includes(flag) ? [flag] : flag.split(',');
  // An empty file has no columns, and no rows to look for them in.
  const keys = columns.length === 0 ? wanted : wanted.map((key) => findColumn(columns, key));
  return {
    keys,
    nulls: PackedRow.of(columns, {}),
    keyOf(row, task) {
      const key = keys.length === 1 ? trimmedText(row.get(keys[0])) : keys.map((name) => trimmedText(row.get(name)));
      if (typeof key === 'string' || (key && !key.includes(null))) return key;
      task.count(`${name} rows with an empty key`);
      return null;
    },
  };
}

function trimmedText(cell: unknown): string | null {
  if (typeof cell === 'string') return cell.trim() || null;
  if (cell === null) return null;
  return Array.isArray(cell) || String(cell) === '[object Object]' ? JSON.stringify(cell) : String(cell);
}
