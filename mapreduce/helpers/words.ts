import { wordTable } from '../memory/word-table.js';

/** Calls `visit` with each word of `text`. Words are parted by space, tab, CR, LF and form feed, as in Hadoop. */
export function forEachWord(text: string, visit: (word: string) => void): void {
  if (wordTable.forEachWord(text, visit)) return;
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (!isSpace(text.charCodeAt(at))) continue;
    if (at > start) visit(text.slice(start, at));
    start = at + 1;
  }
  if (text.length !== start) visit(text.slice(start));
}

function isSpace(code: number): boolean {
  return code <= 0x20 && (code === 0x20 || code === 0x09 || code === 0x0a || code === 0x0c || code === 0x0d);
}
