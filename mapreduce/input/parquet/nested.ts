// Puts the leaves of a nested column together again, as lists, maps and structs.
import { decodeVariantColumn } from 'hyparquet/src/variant.js';
import { cellText } from '../../records/cell-text.js';
import { type Field, isRepeated } from './fields.js';

export interface Leaf {
  definitions: number[];
  repetitions: number[];
  /** Only those that are not null. */
  values: unknown[];
}

/** The column's value in each row. */
export function assemble(column: Field, leaves: Map<Field, Leaf>): unknown[] {
  const cursors = new Map([...leaves].map(([field, leaf]) => [field, { ...leaf, at: 0, value: 0 }]));
  const cursorOf = (field: Field): Leaf & { at: number; value: number } =>
    cursors.get(field) ?? cursorOf(field.children[0]);

  function skip(field: Field): void {
    if (field.role === 'leaf') cursorOf(field).at++;
    else field.children.forEach(skip);
  }

  function readField(field: Field): unknown {
    const cursor = cursorOf(field);
    if (!(cursor.definitions[cursor.at] >= field.definition)) {
      skip(field);
      return isRepeated(field) ? [] : null;
    }
    if (!isRepeated(field)) return readValue(field);
    const items = [readValue(field)];
    while (cursor.repetitions[cursor.at] === field.repetition) items.push(readValue(field));
    return items;
  }

  function readValue(field: Field): unknown {
    const { role, children, element } = field;
    if (role === 'leaf') {
      const cursor = cursorOf(field);
      cursor.at++;
      return cursor.values[cursor.value++];
    }
    if (role === 'wrapper') return readField(children[0]);
    if (role === 'entry') return children.map(readField);
    if (role === 'map') return toMap(readField(children[0]) as [unknown, unknown][], children[0].children[0]);
    const struct = Object.fromEntries(children.map((child) => [child.element.name, readField(child)]));
    return element.logical_type?.type === 'VARIANT' ? (decodeVariantColumn(struct) ?? null) : struct;
  }

  const rows: unknown[] = [];
  for (const first = cursorOf(column); first.at < first.definitions.length; ) rows.push(readField(column));
  for (const { at, definitions } of cursors.values()) {
    if (at !== definitions.length) throw new Error('its fields have different numbers of values');
  }
  return rows;
}

/** An object where its keys can be told apart as text, and else a `Map`. */
function toMap(entries: [unknown, unknown][], key: Field): unknown {
  if (key.role !== 'leaf' || entries.some(([name]) => name instanceof Uint8Array)) return new Map(entries);
  const named = entries.map(([name, value]) => [cellText(name), value] as const);
  const map = Object.fromEntries(named);
  const names = named.map(([name]) => name);
  if (Object.keys(map).some((name, at) => name !== names[at])) storedOrder.set(map, names);
  return map;
}

/** An object lists keys that look like integers first, and ascending. This has the keys of such a map as they were read. */
const storedOrder = new WeakMap<object, string[]>();

/** A map's entries, in the order in which they were stored if that is known. */
export function entriesOf(map: object): [unknown, unknown][] {
  if (map instanceof Map) return [...map];
  const stored = storedOrder.get(map)?.filter((name) => Object.hasOwn(map, name));
  if (!stored) return Object.entries(map);
  return Array.from(new Set([...stored, ...Object.keys(map)]), (name) => [name, Reflect.get(map, name)]);
}
