import { MiB } from '../../dfs/common/sizes.js';

const MOST_ROWS = 10_000;
const MOST_BYTES = MiB;

/** The first rows of a printed result, as the lines of `preview.jsonl`: the columns, then each row's cells. */
export class Preview {
  readonly lines: string[];
  private bytes = 0;

  constructor(private readonly columns: readonly string[] | undefined) {
    this.lines = [JSON.stringify(columns ?? [])];
  }

  add(record: unknown, size: number): void {
    this.bytes += size;
    if (this.lines.length > MOST_ROWS || this.bytes > MOST_BYTES) return;
    const isRow = this.columns && typeof record === 'object' && record !== null;
    const cells = isRow
      ? this.columns.map((name) => Reflect.get(record, name))
      : Array.isArray(record)
        ? record
        : [record];
    try {
      this.lines.push(JSON.stringify(cells));
    } catch {
      // Only a bigint gets here. Looking out for one in every row would be slow.
      this.lines.push(JSON.stringify(cells, (_, value) => (typeof value === 'bigint' ? `${value}` : value)));
    }
  }
}
