import type { OpenFile } from '../../../dfs/file-system.js';
import type { InputSplit, RecordSink } from '../common/contract.js';
import { oncePerFile } from '../common/once-per-file.js';
import { BadRecord, quote } from '../common/problems.js';
import { recordBuilder } from '../common/record-builder.js';
import { totalsWarnings } from '../common/totals.js';
import { Evidence } from '../values/conventions.js';
import { unitWarnings } from '../values/units.js';
import { readCells } from './cells.js';
import { ColumnReader } from './column-reader.js';
import { converterFor, respelt } from './declared.js';
import type { ParquetColumn, ParquetLayout } from './layout.js';
import { annotationOf, holdsText, inexact } from './values.js';

type Build = (entries: unknown[][], indexes: Int32Array[], row: number) => unknown;

export async function readParquetSplit(
  layout: ParquetLayout,
  file: OpenFile,
  split: InputSplit,
  sink: RecordSink,
): Promise<void> {
  const { progress } = sink;
  Object.assign(progress, { began: split.start, lines: 0, bytes: 0 });
  const groups = layout.groups.filter(({ start }) => start >= split.start && start < split.end);
  const total = groups.reduce((sum, { rows }) => sum + rows, 0);
  const columns = layout.columns.map((column) => ({ ...column }));
  const build = builderFor(layout);

  for (const group of groups) {
    const readers = columns.map((column, at) => {
      const resolve = async (): Promise<void> => {
        column.convention = await oncePerFile(file, [layout.columns, at], () => findConvention(layout, file, at));
      };
      return new ColumnReader(file, column, group.chunks[at], converterFor(column, layout.declared), resolve);
    });
    // The pages of different columns end at different rows.
    for (let left = group.rows; left > 0; ) {
      for (const reader of readers) await reader.fill();
      const rows = readers.reduce((least, { indexes }) => Math.min(least, indexes.length), left);
      emitRows(readers, rows, build, sink);
      left -= rows;
      if (left === 0 && group === layout.groups.at(-1)) {
        const last = readers.map(({ entries, indexes }) => entries[indexes[rows - 1]]);
        for (const warning of totalsWarnings([last], true)) sink.warn?.(warning);
      }
      for (const reader of readers) reader.pass(rows);
      progress.bytes = Math.round(((split.end - split.start) * progress.lines) / total);
    }
  }
  for (const warning of unitWarnings(columns)) sink.warn?.(warning);
  for (const { label, schema } of layout.declared ? [] : columns) {
    const column = `the column ${quote(label)}`;
    if (schema.some((element) => inexact.has(element)))
      sink.warn?.(`${column} has times or numbers with more digits than calf holds, which are changed`);
    else if (respelt.has(schema[0]))
      sink.warn?.(`${column} has JSON whose spelling is not kept, as when 1.10 becomes 1.1, or null a missing value`);
  }
  Object.assign(progress, { ended: split.end, bytes: split.end - split.start });
}

function builderFor({ columns, declared }: ParquetLayout): Build {
  const fields = columns.map(({ property, schema }, at): [string, string] => {
    const cell = `entries[${at}][indexes[${at}][row]]`;
    // Rows share a dictionary's entries, and a job may change an object that it is given.
    return [property, !declared && annotationOf(schema[0]) === 'JSON' ? `structuredClone(${cell})` : cell];
  });
  return recordBuilder('entries, indexes, row', fields);
}

function emitRows(readers: ColumnReader[], rows: number, build: Build, sink: RecordSink): void {
  const entries = readers.map((reader) => reader.entries);
  const indexes = readers.map((reader) => reader.indexes);
  const suspects = readers.filter((reader) => reader.hasBadEntries);
  const { progress } = sink;
  for (let row = 0; row < rows; row++) {
    const bad = suspects.length > 0 ? badCell(suspects, row) : undefined;
    if (bad) sink.badRecord(bad.problem);
    else if (sink.tracedRow) sink.tracedRow(build(entries, indexes, row));
    else sink.record(build(entries, indexes, row));
    progress.lines++;
  }
}

function badCell(readers: ColumnReader[], row: number): BadRecord | undefined {
  return readers.map(({ entries, indexes }) => entries[indexes[row]]).find((cell) => cell instanceof BadRecord);
}

/** Reads a column of text from the top until a value shows its convention. Failing that, reads the other columns. */
async function findConvention(
  { columns, groups }: ParquetLayout,
  file: OpenFile,
  wanted: number,
): Promise<ParquetColumn['convention']> {
  const evidence = new Evidence(columns);
  for (const at of new Set([wanted, ...columns.keys()])) {
    const { schema } = columns[at];
    for (const { chunks } of holdsText(schema[0]) ? groups : []) {
      if (!evidence.isOpen(at) || !evidence.isOpen(wanted)) break;
      for await (const { entries, indexes } of readCells(file, schema, chunks[at])) {
        for (let row = 0; row < indexes.length && evidence.isOpen(at); row++) {
          const cell = entries[indexes[row]];
          if (typeof cell === 'string') evidence.see(at, cell);
        }
        if (!evidence.isOpen(at)) break;
      }
    }
  }
  return evidence.conclusion(wanted, true);
}
