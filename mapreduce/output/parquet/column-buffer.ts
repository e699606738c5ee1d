import { JobError } from '../../common/job-error.js';
import { printable } from '../../common/text.js';
import { jsonText } from '../../records/cell-text.js';
import { Dictionary } from './dictionary.js';
import { type Kind, kindOf, kindsToTry, NO_FIT, store, stored } from './kinds.js';
import { LeafBuffer } from './leaf-buffer.js';

/** A flat column, which takes its type from its values. */
export class ColumnBuffer extends LeafBuffer {
  readonly leaves = [this];
  /** Once values have been written, the kind cannot change. */
  private settled = false;

  constructor(
    readonly name: string,
    public kind: Kind | undefined,
  ) {
    super({ path: [name], definition: 1, repetition: 0 });
  }

  add(value: unknown): void {
    const isNull = value === null || value === undefined;
    this.addLevels(isNull ? 0 : 1, 0);
    if (isNull) return;
    this.kind ??= kindOf(value);
    const index = store(this.kind, value, this.dictionary);
    const widened = index === NO_FIT ? this.widen(this.kind, value) : index;
    this.indexes[this.values++] = widened;
  }

  /** Adds text that is bytes already. An empty range means null. The column must be able to hold text. */
  addCell(source: DataView, start: number, end: number): void {
    this.addLevels(start === end ? 0 : 1, 0);
    if (start === end) return;
    this.kind = 'text';
    this.indexes[this.values++] = this.dictionary.add(source, start, end - start, true);
  }

  override clear(): void {
    this.settled ||= this.values > 0;
    super.clear();
  }

  /** Moves the column to a kind that holds `value` too, and gives that value's index. */
  private widen(from: Kind, value: unknown): number {
    if (this.settled) {
      throw new JobError(
        'BAD_JOB',
        `The column "${this.name}" has been written to Parquet as ${from}, which cannot hold ` +
          `${printable(jsonText(value).slice(0, 80))}. Give all its values one type, as with String(value), ` +
          'or use --format jsonl.',
      );
    }
    const entries = [...stored(from, this.dictionary), value];
    let moved: number[] = [];
    for (const kind of kindsToTry([from, kindOf(value)])) {
      this.kind = kind;
      this.dictionary = new Dictionary();
      moved = entries.map((entry) => store(kind, entry, this.dictionary));
      if (!moved.includes(NO_FIT)) break;
    }
    this.indexes = this.indexes.map((index) => moved[index]);
    return moved[moved.length - 1];
  }
}
