// For jobs whose columns are known only when they run. A loop over names makes slow, dictionary-like objects, so
// these write the object or array literal that a programmer would have written, and compile it.
import { CalfError } from '../../dfs/common/errors.js';
import { didYouMean } from '../../dfs/common/text.js';

type AnyRow = Record<string, unknown>;

/** The column that a user means by `name`. Unless one is spelt just so, case, spaces and `_` are ignored. */
export function findColumn(columns: readonly string[], name: string): string {
  if (columns.includes(name)) return name;
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_]/g, '');
  const alike = columns.filter((column) => plain(column) === plain(name));
  if (alike.length === 1) return alike[0];
  const hint = didYouMean(name, [...columns]);
  throw new CalfError('USAGE', `There is no column "${name}" among ${columns.join(', ')}.${hint}`);
}

/** Turns rows into arrays of these columns' cells, which are cheaper to shuffle. A missing cell is null. */
export function cellsGetter(columns: readonly string[]): (row: AnyRow) => unknown[] {
  const cells = columns.map((name) => {
    const key = JSON.stringify(name);
    return name in Object.prototype ? `Object.hasOwn(row, ${key}) ? row[${key}] : null` : `row[${key}] ?? null`;
  });
  return new Function('row', `return [${cells}];`) as (row: AnyRow) => unknown[];
}

/** Makes rows from arrays of cells, an array for each list of columns. Null stands for an array of nulls. */
export function rowMaker(...lists: (readonly string[])[]): (...cells: (readonly unknown[] | null)[]) => AnyRow {
  const properties = lists.flatMap((columns, list) =>
    columns.map((name, index) => {
      // Only in brackets is `__proto__` a property like any other.
      const key = name === '__proto__' ? '["__proto__"]' : JSON.stringify(name);
      return `${key}: cells${list}?.[${index}] ?? null`;
    }),
  );
  return new Function(...lists.map((_, list) => `cells${list}`), `return {${properties}};`) as () => AnyRow;
}
