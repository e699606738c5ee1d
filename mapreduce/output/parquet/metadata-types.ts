import type { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import type { writeMetadata } from 'hyparquet-writer/src/metadata.js';

// hyparquet-writer pins a hyparquet of its own, whose types it does not export.
type Footer = Parameters<typeof writeMetadata>[1];
export type SchemaElement = Footer['schema'][number];
export type RowGroup = Footer['row_groups'][number];
export type ColumnMetaData = NonNullable<RowGroup['columns'][number]['meta_data']>;
export type PageHeader = Parameters<typeof writePageHeader>[1];
