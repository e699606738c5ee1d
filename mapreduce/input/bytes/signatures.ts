// Names the files that people take for tables, by their first bytes.

const UNPACK = 'Unpack it first; of compressed files, calf reads only gzip.';
const SAVE = 'Save the sheet as CSV.';
const EXPORT = 'Export its data as CSV, JSON Lines or Parquet.';

/** Over the head, read as Latin-1. */
const SIGNATURES: [pattern: string, kind: string, advice: string][] = [
  ['PK\x03\x04[^]*xl/', 'an Excel workbook (.xlsx)', SAVE],
  ['PK\x03\x04[^]*opendocument\\.spreadsheet', 'an OpenDocument spreadsheet (.ods)', SAVE],
  ['PK\x03\x04[^]*word/', 'a Word document (.docx)', 'Save it as plain text.'],
  ['PK(\x03\x04|\x05\x06)', 'a zip archive', UNPACK],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook (.xls) or another old Office file', SAVE],
  ['[^]{257}ustar(\0| {2}\0)', 'a tar archive', UNPACK],
  ['BZh\\d1AY&SY', 'a bzip2 archive', UNPACK],
  ['\xfd7zXZ\0', 'an xz archive', UNPACK],
  ['\\(\xb5/\xfd', 'a Zstandard archive', UNPACK],
  ["7z\xbc\xaf'", 'a 7-Zip archive', UNPACK],
  ['Rar!\x1a\x07', 'a RAR archive', UNPACK],
  ['\x1f\x8b', 'gzip inside gzip', 'Unpack it once.'],
  ['PAR1[\x15\0]', 'a Parquet file', 'A job can read it, if it is not gzipped, as a table().'],
  ['%PDF-\\d', 'a PDF document', EXPORT],
  ['SQLite format 3\0', 'an SQLite database', EXPORT],
  ['Obj\x01', 'an Avro file', EXPORT],
  ['ORC[\0-\x08\x11]', 'an ORC file', EXPORT],
  ['ARROW1\0', 'an Arrow file', EXPORT],
  ['SEQ\x06', 'a Hadoop SequenceFile', EXPORT],
  ['\x89PNG|\xff\xd8\xff|GIF8[79]a[^]{0,9}\0', 'an image', 'Check the path.'],
];

/** A sentence on what the file is, if that is a known binary format. */
export function binaryFormat(head: Buffer): string | undefined {
  const text = head.toString('latin1');
  const [, kind, advice] = SIGNATURES.find(([pattern]) => new RegExp(`^(?:${pattern})`).test(text)) ?? [];
  return kind && `it is ${kind}, not text. ${advice}`;
}

/** Text may hold the odd control character, but not one in twenty. */
export function looksBinary(head: Buffer): boolean {
  const sample = head.toString('latin1', 0, 2048);
  const controls = sample.replace(/[\t-\r -\xff]+/g, '');
  return controls.includes('\0') ? controls.length > sample.length / 20 : controls.length > 16 + sample.length / 12;
}
