import { wordTable } from '../memory/word-table.js';

const OTHER_SPACE = /[\t\n\f\r]/;
const EVERY_OTHER_SPACE = new RegExp(OTHER_SPACE, 'g');

/** Calls `visit` with each word of `text`. Words are parted by space, tab, CR, LF and form feed, as in Hadoop. */
export function forEachWord(text: string, visit: (word: string) => void): void {
  if (wordTable.forEachWord(text, visit)) return;
  const spaced = OTHER_SPACE.test(text) ? text.replace(EVERY_OTHER_SPACE, ' ') : text;
  for (let start = 0; start < spaced.length; ) {
    const space = spaced.indexOf(' ', start);
    const end = space < 0 ? spaced.length : space;
    if (end > start) visit(spaced.slice(start, end));
    start = end + 1;
  }
}
