import { PackedRow, sameNames } from '../api/packed-row.js';
import { rowMaker } from './columns.js';

let columns: readonly string[] = [];
let build: ReturnType<typeof rowMaker> = () => ({});

/** A packed row as an ordinary one, for what needs an object. Any other record stays as it is. */
export function unpacked(record: unknown): unknown {
  if (!(record instanceof PackedRow)) return record;
  if (!sameNames(record.columns, columns)) build = rowMaker(record.columns);
  columns = record.columns;
  return build(record.cells());
}
