// The command would format a long result alone, while the workers idle. So each task formats its own share.
import { DateTime } from '../api/date-time.js';
import { PackedRow } from '../api/packed-row.js';
import { TICKS } from '../attempt/progress.js';
import type { Report } from '../attempt/protocol.js';
import type { Emit } from '../graph/nodes.js';
import { hasFields } from '../output/common/columns.js';
import { type Format, openWriter, PREVIEW_ROWS, type WriteOptions, writeAny } from '../output/index.js';
import type { Spool } from '../records/spool.js';

export interface TaskOutput {
  push: Emit;
  finish(): Promise<Pick<Report, 'output' | 'columns'>>;
}

/** In these, a record's text does not depend on the other records, once the columns are known. */
const FORMATS_OF_LINES: Format[] = ['csv', 'tsv', 'jsonl'];

/** The first records go to `unformatted`, as the job's history may keep them. Later ones go to its spool as text. */
export async function printedOutput(
  unformatted: TaskOutput,
  spool: Spool,
  options: WriteOptions,
  progress: Float64Array,
): Promise<TaskOutput> {
  if (!options.columns?.length || !FORMATS_OF_LINES.includes(options.format)) return unformatted;
  let kept = 0;
  let formatted = 0;
  const writer = await openWriter(options, (lines) => {
    // Before the first row comes the header, which the command prints.
    if (formatted > 0) spool.writeLines(lines);
  });
  return {
    push(record) {
      if (kept < PREVIEW_ROWS || !isPlain(record)) {
        writer.flush?.();
        unformatted.push(record);
        kept++;
      } else {
        formatted++;
        writeAny(writer, record);
        progress[TICKS]++;
      }
    },
    async finish() {
      writer.end();
      const { output } = await unformatted.finish();
      return { output: { ...output, records: kept + formatted } };
    },
  };
}

/**
 * The spool changes some cells: an object loses its class, and half of a surrogate pair is replaced. Such a row goes
 * through it wherever it comes, so that all are printed in the same way.
 */
function isPlain(record: unknown): boolean {
  if (record instanceof PackedRow) return typeof record.content === 'string';
  if (!hasFields(record)) return false;
  for (const name in record) if (!isPlainCell(record[name])) return false;
  return true;
}

function isPlainCell(cell: unknown): boolean {
  if (typeof cell === 'string') return cell.isWellFormed();
  return typeof cell === 'number' || typeof cell === 'boolean' || cell === null || cell instanceof DateTime;
}
