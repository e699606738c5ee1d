import { PackedRow } from '../api/packed-row.js';
import { objectCode } from './literals.js';

let columns: readonly string[] = [];
let build = (_cells: unknown[]): unknown => ({});

/** A packed row as an ordinary one, for what needs an object. Any other record stays as it is. */
export function unpacked(record: unknown): unknown {
  if (!(record instanceof PackedRow)) return record;
  if (!sameNames(record.columns, columns)) {
    const code = objectCode(record.columns.map((name, at) => [name, `cells[${at}]`]));
    build = new Function('cells', `return ${code};`) as typeof build;
  }
  columns = record.columns;
  return build(record.cells());
}

export function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a === b || (a.length === b.length && a.every((name, at) => name === b[at]));
}
