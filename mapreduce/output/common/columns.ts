import { DateTime } from '../../api/date-time.js';
import { sameNames } from '../../api/packed-row.js';
import { JobError } from '../../common/job-error.js';

export type Fields = Record<string, unknown>;

/** Whether a record has named fields, as opposed to being a list or a single value. */
export function hasFields(record: unknown): record is Fields {
  return (
    typeof record === 'object' &&
    record !== null &&
    !(Array.isArray(record) || record instanceof DateTime || record instanceof Date) &&
    !(record instanceof Map || record instanceof Set || record instanceof Uint8Array)
  );
}

/** The columns of a result, and how to get a record's values in their order. */
export class Columns {
  private readonly values: unknown[];
  private readonly known: Set<string>;
  /** The array that was last found to hold these names. */
  private alike: readonly string[] | undefined;

  constructor(readonly names: readonly string[]) {
    this.values = names.map(() => null);
    this.known = new Set(names);
  }

  /** Whether a packed row has just these columns. */
  are(names: readonly string[]): boolean {
    if (names !== this.alike && sameNames(names, this.names)) this.alike = names;
    return names === this.alike;
  }

  /** The array is reused by the next call. */
  valuesOf(record: Fields): unknown[] {
    const { names, values } = this;
    let count = 0;
    // Nearly every record has just these properties in this order, and `for…in` reads them without any look-up.
    for (const name in record) {
      if (count === names.length || name !== names[count]) return this.lookUp(record);
      values[count++] = record[name];
    }
    return count === names.length ? values : this.lookUp(record);
  }

  private lookUp(record: Fields): unknown[] {
    for (const name in record) {
      if (!this.known.has(name) && record[name] !== undefined) throw this.strayProperty(name);
    }
    for (const [index, name] of this.names.entries()) {
      const inherited = name in Object.prototype && !Object.hasOwn(record, name);
      this.values[index] = inherited ? null : record[name];
    }
    return this.values;
  }

  private strayProperty(name: string): JobError {
    const wanted = [...this.names, name].map((column) => `'${column}'`).join(', ');
    return new JobError(
      'BAD_JOB',
      `A record has the property "${name}", which is not among the result's columns. ` +
        `Name every column at the end of the job, as in .select(${wanted}), or use --format jsonl.`,
    );
  }
}
