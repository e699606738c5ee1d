// A mapper mostly splits, or emits, the same line that it was given. Both are quicker if it is known where that line
// lies, so the reader of lines notes it here.

/** Lines that were decoded in one piece, with LF between them. */
export interface Page {
  text: string;
  /** The bytes of `text`, if it is all ASCII. */
  bytes?: DataView;
}

export const NO_PAGE: Page = { text: '' };

/** `start` is an index into the page. */
export const currentLine = { text: '', start: 0, page: NO_PAGE };
