import { type Column, type ColumnType, columnSpec } from '../api/inputs.js';
import { checkUsage } from '../api/job.js';
import { PackedRow } from '../api/packed-row.js';
import type { Columns, Transform } from '../graph/nodes.js';
import { unpacked } from '../helpers/unpack.js';
import { fitter } from '../output/common/column-types.js';
import { Columns as OutputColumns } from '../output/common/columns.js';
import { cellCode, objectCode } from '../records/literals.js';

/** What `select(...given)` does to records that are known to have the columns `before`. */
export function selection(given: unknown[], before: Columns | undefined): { columns: Columns; transform: Transform } {
  const [first] = given;
  const isTyped = given.length === 1 && typeof first === 'object' && first !== null && !Array.isArray(first);
  const specs = Object.entries(isTyped ? (first as Record<string, Column<unknown>>) : {}).map((entry) =>
    columnSpec(...entry),
  );
  const names = (isTyped ? specs.map(({ property }) => property) : given) as string[];
  checkUsage(
    names.length > 0 && names.every((name) => typeof name === 'string'),
    "Write select('a', 'b'), or with types select({ a: column.text(), b: column.integer() }).",
  );
  for (const { property, names: spellings } of specs)
    checkUsage(`${spellings}` === property, `select renames no column, so leave out the name given for "${property}".`);
  const declared = specs.map(({ type }) => type);
  const known = new Map(before?.names.map((name, at) => [name, before.types[at]]));
  const types = isTyped ? declared : names.map((name) => known.get(name));
  return { columns: { names, types }, transform: selectColumns(names, declared, known) };
}

function selectColumns(names: string[], declared: ColumnType[], known: Map<string, unknown>): Transform {
  checkUsage(new Set(names).size === names.length, `select names a column twice: ${names.join(', ')}.`);
  const doubtful = names.filter((name) => !known.has(name));
  const warning = (name: string): string => `No record has the "${name}" of select(${names}), so that column is empty.`;
  return (emit, context) => {
    const cell = (name: string, at: number): string =>
      declared[at] ? `fit[${at}](${cellCode('record', name)})` : cellCode('record', name);
    const code = objectCode(names.map((name, at) => [name, cell(name, at)]));
    const pick = new Function('fit', `return (record) => (${code})`)(
      declared.map((type, at) => fitter(names[at], type)),
    );
    let unseen = doubtful;
    let records = 0;
    const selected = new OutputColumns(names);
    return {
      push(record) {
        // Only types make a packed row an ordinary one.
        const staysPacked = record instanceof PackedRow && declared.length === 0;
        records++;
        if (staysPacked && selected.are(record.columns)) {
          if (unseen.length > 0) unseen = [];
          return emit(record);
        }
        const row = unpacked(record);
        if (unseen.length > 0) unseen = unseen.filter((name) => !(name in Object(row)));
        emit(staysPacked ? PackedRow.of(names, pick(row)) : pick(row));
      },
      finish() {
        if (records === 0) return;
        for (const name of doubtful) (unseen.includes(name) ? context.warnings : context.disproved).push(warning(name));
      },
    };
  };
}
