import { wordTable } from '../../memory/word-table.js';
import { afterLineEnd, CR, LF, lineEnd } from '../bytes/ascii.js';
import type { RecordReader } from '../bytes/record-reader.js';
import type { ByteWindow } from '../bytes/window.js';
import type { RecordSink } from '../common/contract.js';
import { MAX_RECORD_BYTES, TOO_LONG } from '../common/limits.js';
import { BadRecord } from '../common/problems.js';

/** Lines end in LF, CRLF or CR, as in Hadoop. A window is decoded in one piece, and its lines are slices of that. */
export class LineReader implements RecordReader {
  constructor(private readonly sink: RecordSink) {}

  findFirstRecord(window: ByteWindow): Promise<void> {
    return window.skipLine();
  }

  async read(window: ByteWindow, stop: number): Promise<void> {
    const end = endOfWholeLines(window, stop - window.offset);
    if (end > window.at) {
      const text = end - window.at <= MAX_RECORD_BYTES ? window.tryText(window.at, end) : undefined;
      if (text === undefined) this.oneByOne(window, end);
      else this.emit(text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);
      window.at = end;
    } else if (window.recordTooLong) {
      this.sink.badRecord(TOO_LONG);
      await window.skipLine();
      this.sink.progress.lines++;
    } else await window.slide();
  }

  private emit(text: string): void {
    const { sink } = this;
    const { progress } = sink;
    wordTable.openPage(text);
    for (let start = 0; start < text.length; progress.lines++) {
      let end = text.indexOf('\n', start);
      if (end < 0) end = text.length;
      wordTable.line = text.slice(start, end);
      wordTable.lineStart = start;
      sink.record(wordTable.line);
      start = end + 1;
    }
  }

  /** Finds the line that is invalid or too long. */
  private oneByOne(window: ByteWindow, end: number): void {
    for (let start = window.at; start < end; this.sink.progress.lines++) {
      const last = lineEnd(window.bytes, start, end);
      try {
        if (last - start > MAX_RECORD_BYTES) throw new BadRecord(TOO_LONG);
        this.sink.record(window.text(start, last));
      } catch (error) {
        if (!(error instanceof BadRecord)) throw error;
        this.sink.badRecord(error.problem);
      }
      start = afterLineEnd(window.bytes, last, end, true);
    }
  }
}

/** The end of the last whole line that begins before `stop`. */
function endOfWholeLines({ bytes, at, end, atEnd }: ByteWindow, stop: number): number {
  const afterStop = stop <= end ? afterLineEnd(bytes, lineEnd(bytes, stop - 1, end), end, atEnd) : -1;
  if (afterStop >= 0) return afterStop;
  if (atEnd) return end;
  // A CR in the last place may be the first half of a CRLF.
  let last = bytes[end - 1] === CR ? end - 1 : end;
  while (last > at && bytes[last - 1] !== LF && bytes[last - 1] !== CR) last--;
  return last;
}
