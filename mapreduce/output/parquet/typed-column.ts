import type { SchemaElement } from 'hyparquet';
import { type Field, fieldOf, isRepeated, leavesOf } from '../../input/parquet/fields.js';
import { entriesOf } from '../../input/parquet/nested.js';
import { encoderOf } from './encode.js';
import { LeafBuffer } from './leaf-buffer.js';

type Add = (value: unknown, repetition: number) => void;

/** A column that keeps the type that it had in an input. It takes a nested value apart, into its leaves. */
export class TypedColumn {
  readonly leaves: LeafBuffer[] = [];
  private readonly addRow: Add;

  constructor(
    readonly name: string,
    readonly kind: SchemaElement[],
  ) {
    this.addRow = this.fieldAdder(fieldOf([{ ...kind[0], name }, ...kind.slice(1)]));
  }

  add(value: unknown): void {
    this.addRow(value, 0);
  }

  private fieldAdder(field: Field): Add {
    const addValue = this.valueAdder(field);
    const leaves = this.leaves.slice(-leavesOf(field).length);
    const repeats = isRepeated(field);
    return (value, repetition) => {
      if (value === null || value === undefined || (repeats && (value as unknown[]).length === 0)) {
        for (const leaf of leaves) leaf.addLevels(field.definition - 1, repetition);
      } else if (!repeats) addValue(value, repetition);
      else
        for (const [at, item] of (value as unknown[]).entries()) addValue(item, at > 0 ? field.repetition : repetition);
    };
  }

  private valueAdder(field: Field): Add {
    const { role, children } = field;
    if (role === 'leaf') {
      const leaf = new LeafBuffer(field);
      const encode = encoderOf(field.element);
      this.leaves.push(leaf);
      return (value, repetition) => {
        leaf.addLevels(field.definition, repetition);
        leaf.indexes[leaf.values++] = encode(value, leaf.dictionary);
      };
    }
    const adders = children.map((child) => this.fieldAdder(child));
    if (role === 'wrapper') return adders[0];
    if (role === 'map') return (map, repetition) => adders[0](entriesOf(map as object), repetition);
    const keys = children.map(({ element }, at) => (role === 'entry' ? at : element.name));
    return (value, repetition) => {
      for (const [at, key] of keys.entries()) adders[at]((value as Record<string, unknown>)[key], repetition);
    };
  }
}
