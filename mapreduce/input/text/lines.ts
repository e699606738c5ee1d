import { isAscii } from 'node:buffer';
import { currentLine, NO_PAGE, type Page } from '../../records/current-line.js';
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
      else this.emit(pageOf(text, window.bytes.subarray(window.at, end)));
      window.at = end;
    } else if (window.recordTooLong) {
      this.sink.badRecord(TOO_LONG);
      await window.skipLine();
      this.sink.progress.lines++;
    } else await window.slide();
  }

  private emit(page: Page): void {
    const { sink } = this;
    const { progress } = sink;
    const { text } = page;
    currentLine.page = page;
    try {
      for (let start = 0; start < text.length; progress.lines++) {
        let end = text.indexOf('\n', start);
        if (end < 0) end = text.length;
        currentLine.text = text.slice(start, end);
        currentLine.start = start;
        sink.record(currentLine.text);
        start = end + 1;
      }
    } finally {
      // The window's bytes are about to change.
      currentLine.text = '';
      currentLine.page = NO_PAGE;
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

function pageOf(text: string, bytes: Buffer): Page {
  if (text.includes('\r')) return { text: text.replace(/\r\n?/g, '\n'), bytes: undefined };
  return { text, bytes: isAscii(bytes) ? new DataView(bytes.buffer, bytes.byteOffset, bytes.length) : undefined };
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
