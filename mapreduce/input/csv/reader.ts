import { JobError } from '../../common/job-error.js';
import { plural } from '../../common/text.js';
import { lineEnd, QUOTE } from '../bytes/ascii.js';
import { needsRecoding } from '../bytes/encodings.js';
import type { RecordReader } from '../bytes/record-reader.js';
import type { ByteWindow } from '../bytes/window.js';
import type { RecordSink } from '../common/contract.js';
import { type CsvLayout, WHITESPACE } from '../common/layout.js';
import { MAX_RECORD_BYTES, TOO_LONG } from '../common/limits.js';
import { BadRecord, quote } from '../common/problems.js';
import { type FromValues, fromValues } from '../common/record-builder.js';
import { totalsWarnings } from '../common/totals.js';
import { AmbiguousValue, convertText } from '../values/convert.js';
import type { ResolveConvention } from '../values/resolve.js';
import { guessFirstRecord } from './first-record.js';
import { type Cell, isEmpty, trimmed, unescaped } from './rows.js';
import { takeSample } from './sample.js';
import { Scanner } from './scanner.js';
import { type DialectRow, UnusualRows } from './unusual-rows.js';

/** Totals are looked for in the head of a file, and in this much of its end. */
const TAIL_BYTES = 4096;

/** Gives the kernel the rows that it can read, and the plain parser the rest. */
export class CsvReader implements RecordReader {
  readonly buffer: Buffer;
  readonly columns: CsvLayout['columns'];
  private readonly layout: CsvLayout;
  private readonly scanner: Scanner;
  private readonly plain: UnusualRows;
  private readonly build: FromValues;
  private sawEnd = false;

  constructor(
    layout: CsvLayout,
    private readonly sink: RecordSink,
    private readonly resolve: ResolveConvention,
  ) {
    this.columns = layout.columns.map((column) => ({ ...column }));
    this.layout = { ...layout, columns: this.columns };
    this.plain = new UnusualRows(layout, sink);
    this.scanner = Scanner.borrow(this.layout, sink.packedColumns);
    this.buffer = this.scanner.buffer;
    this.build = fromValues(layout.columns);
  }

  close(): void {
    this.scanner.release();
  }

  findFirstRecord(window: ByteWindow): Promise<void> {
    return guessFirstRecord(window, this.layout);
  }

  async read(window: ByteWindow, stop: number): Promise<void> {
    const encoding = window.lateGuess;
    // The second byte of a character lies between `@` and 0xfe.
    if (needsRecoding(encoding) && (/[@-~]/.test(this.layout.separator) || this.layout.escape === 'backslash')) {
      const risk = `a byte of a character may look like its separator. Set -D read.encoding=${encoding}`;
      throw new JobError('BAD_INPUT', `it seems to be in ${encoding}, where ${risk}.`);
    }
    if (window.atEnd && stop === Infinity && !this.sawEnd) this.lookForTotals(window);
    try {
      const fault = this.readWholeRows(window, Math.min(stop - window.offset, window.end));
      if (fault) {
        // The end of such a row is unknown. Going on at the next line loses the least.
        this.sink.badRecord(fault);
        await window.skipLine();
        this.sink.progress.lines++;
      } else if (window.position < stop) await window.slide();
    } catch (error) {
      if (!(error instanceof AmbiguousValue)) throw error;
      await this.resolve(error.column);
      this.scanner.configure(this.layout);
    }
  }

  /** Returns the fault of a row that it cannot get past. */
  private readWholeRows(window: ByteWindow, stop: number): string | undefined {
    const { separator } = this.layout;
    while (window.at < stop) {
      if (window.bytes === this.buffer && (separator.length <= 1 || separator === WHITESPACE)) {
        const end = this.scanner.scan(window, stop);
        if (end > 0) {
          this.emitBatch(window, end);
          continue;
        }
        if (!this.scanner.kernel.declined.value && !window.atEnd) return undefined;
      }
      const row = this.plain.parse(window);
      if (row ? row.next - window.at > MAX_RECORD_BYTES : window.recordTooLong) {
        return window.unread.includes(QUOTE) ? `${TOO_LONG}. Is a quote left open?` : TOO_LONG;
      }
      if (!row || row.fault) return row?.fault;
      if (this.plain.isRecord(window, row)) this.emitRow(window, row);
      this.sink.progress.lines += row.lines;
      window.at = row.next;
    }
    return undefined;
  }

  private lookForTotals(window: ByteWindow): void {
    this.sawEnd = true;
    const offset =
      window.end - window.at > TAIL_BYTES ? lineEnd(window.bytes, window.end - TAIL_BYTES, window.end) : window.at;
    const rows = takeSample(window, { offset, lines: 0 }, this.layout, Infinity).rows.map(({ cells }) => cells);
    for (const warning of totalsWarnings(rows, true)) this.sink.warn?.(warning);
  }

  private emitBatch(window: ByteWindow, end: number): void {
    const { scanner, sink } = this;
    const { build, stride } = scanner;
    const { progress } = sink;
    const { lines } = progress;
    for (let row = 0; row < end; row += stride) {
      progress.lines = lines + scanner.linesBefore(row);
      try {
        // V8 can skip creating the row object, unless the trace may keep it. So each branch builds its own.
        if (sink.tracedRow) sink.tracedRow(build(scanner, row));
        else sink.record(build(scanner, row));
      } catch (error) {
        // Only `build` throws a BadRecord. The mapper's errors are thrown on.
        window.at = scanner.startOf(row);
        this.reject(error);
      }
    }
    progress.lines = lines + scanner.kernel.linesPassed.value;
    window.at = scanner.kernel.stoppedAt.value;
  }

  private emitRow(window: ByteWindow, { cells, dialect }: DialectRow): void {
    const { width, columns, trim } = this.layout;
    const text = (cell: Cell): string => {
      const { start, end } = trim ? trimmed(window.bytes, cell) : cell;
      return unescaped(window.text(start, end), cell, dialect);
    };
    let record: unknown;
    try {
      const surplus = cells.slice(width.most).find((cell) => !isEmpty(window.bytes, cell));
      if (surplus || cells.length < width.least) {
        const counts = `the row has ${plural(cells.length, 'cell')}, but the table has ${plural(width.least, 'column')}`;
        throw new BadRecord(
          `${counts}: ${surplus ? `${quote(text(surplus))} is left over` : `it ends at ${quote(text(cells[cells.length - 1]))}`}`,
        );
      }
      record = this.build(columns.map((column) => convertText(text(cells[column.index]), column)));
    } catch (error) {
      this.reject(error);
      return;
    }
    if (this.sink.tracedRow) this.sink.tracedRow(record);
    else this.sink.record(record);
  }

  private reject(error: unknown): void {
    if (!(error instanceof BadRecord)) throw error;
    this.sink.badRecord(error.problem);
  }
}
