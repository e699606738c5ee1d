import type { SchemaElement } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { CELL_END, type PackedRow } from '../../api/packed-row.js';
import { annotationOf } from '../../input/parquet/values.js';
import { ByteWriter as RowWriter } from '../../records/byte-writer.js';
import { Columns, type Fields, hasFields } from '../common/columns.js';
import type { ByteSink, OutputType, RecordWriter, WriteOptions } from '../common/contract.js';
import { ColumnBuffer } from './column-buffer.js';
import { writeChunk } from './column-chunk.js';
import { SLACK } from './dictionary.js';
import { type GroupSummary, MAGIC, type OutputColumn, schemaOf, writeFooter } from './footer.js';
import { DECLARED } from './kinds.js';
import type { LeafBuffer } from './leaf-buffer.js';
import { TypedColumn } from './typed-column.js';

// A row group ends at whichever comes first, which bounds the writer's memory.
const GROUP_ROWS = 1 << 18;
const GROUP_CELLS = 1 << 22;
const GROUP_DICTIONARY_BYTES = 12 << 20;

/** Holds a record that is a single value. Parquet also needs a column in a file of no records. */
const LONE_COLUMN = 'value';
const END = CELL_END.charCodeAt(0);

export interface ParquetOptions extends Pick<WriteOptions, 'columns' | 'types'> {
  /** Overrides `types`. */
  kinds?: readonly OutputColumn['kind'][];
}

/** A Parquet file is [PAR1][row group]…[footer][the footer's length: u32][PAR1], and a row group a chunk per column. */
export class ParquetWriter implements RecordWriter {
  private readonly out = new ByteWriter();
  private readonly groups: GroupSummary[] = [];
  private columns: Columns | undefined;
  private buffers: (ColumnBuffer | TypedColumn)[] = [];
  private leaves: LeafBuffer[] = [];
  private rows = 0;
  /** The bytes of a packed row. */
  private readonly row = new RowWriter();

  constructor(
    private readonly options: ParquetOptions,
    private readonly sink: ByteSink,
  ) {
    if (options.columns?.length) this.begin(options.columns);
    this.out.appendBytes(MAGIC);
  }

  write(record: unknown): void {
    const fields = hasFields(record) ? record : fieldsFor(record);
    const values = (this.columns ?? this.begin(Object.keys(fields))).valuesOf(fields);
    const { buffers } = this;
    for (let index = 0; index < buffers.length; index++) buffers[index].add(values[index]);
    this.endRow();
  }

  writePacked({ columns, content }: PackedRow): boolean {
    if (typeof content !== 'string' || !(this.columns ?? this.begin(columns)).are(columns)) return false;
    const { buffers, row } = this;
    if (!buffers.every(takesText)) return false;
    row.position = 0;
    row.latin1(content);
    row.byte(END);
    row.reserve(SLACK);
    const { bytes, view } = row;
    for (let index = 0, start = 0; index < buffers.length; index++) {
      let end = start;
      while (bytes[end] !== END) end++;
      buffers[index].addCell(view, start, end);
      start = end + 1;
    }
    this.endRow();
    return true;
  }

  end(): void {
    if (!this.columns) this.begin([]);
    if (this.rows > 0) this.endGroup();
    writeFooter(this.out, this.buffers, this.groups);
    this.drain();
  }

  private begin(names: readonly string[]): Columns {
    const { types = [], kinds = types.map(kindFor) } = this.options;
    this.columns = new Columns(names.length > 0 ? names : [LONE_COLUMN]);
    this.buffers = this.columns.names.map((name, index) => {
      const kind = kinds[index];
      return Array.isArray(kind) ? new TypedColumn(name, kind) : new ColumnBuffer(name, kind);
    });
    this.leaves = this.buffers.flatMap(({ leaves }) => leaves);
    return this.columns;
  }

  private endRow(): void {
    const { leaves } = this;
    let bytes = 0;
    let cells = 0;
    for (let index = 0; index < leaves.length; index++) {
      bytes += leaves[index].dictionaryBytes;
      cells += leaves[index].count;
    }
    if (++this.rows === GROUP_ROWS || cells >= GROUP_CELLS || bytes >= GROUP_DICTIONARY_BYTES) this.endGroup();
  }

  private endGroup(): void {
    const elements = this.buffers.flatMap(schemaOf).filter(({ num_children }) => !num_children);
    const chunks = this.leaves.map((leaf, at) => {
      const chunk = writeChunk(this.out, leaf, elements[at].type === 'BOOLEAN');
      leaf.clear();
      this.drain();
      return chunk;
    });
    this.groups.push({ rows: this.rows, chunks });
    this.rows = 0;
  }

  private drain(): void {
    this.sink(this.out.getBytes());
    this.out.index = 0;
  }
}

function takesText(buffer: ColumnBuffer | TypedColumn): buffer is ColumnBuffer {
  return buffer.kind === 'text' || buffer.kind === undefined;
}

function kindFor(type: OutputType | undefined): OutputColumn['kind'] {
  if (typeof type === 'string') return DECLARED[type];
  const schema = type?.schema as SchemaElement[] | undefined;
  // The reader parses a column of JSON, so its values are no text.
  return schema && annotationOf(schema[0]) === 'JSON' ? 'json' : schema;
}

/** An array's items are named as the cells of a file with no header are. */
function fieldsFor(record: unknown): Fields {
  if (!Array.isArray(record)) return { [LONE_COLUMN]: record };
  return Object.fromEntries(record.map((value, index) => [`_c${index}`, value]));
}
