/** Calls `visit` with each word of `text`. Words are parted by space, tab, CR, LF and form feed, as in Hadoop. */
export function forEachWord(text: string, visit: (word: string) => void): void {
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 32 || !(code === 32 || code === 9 || code === 10 || code === 12 || code === 13)) continue;
    if (at > start) visit(text.slice(start, at));
    start = at + 1;
  }
  if (text.length > start) visit(text.slice(start));
}
