import { distance } from 'fastest-levenshtein';

/** The candidates that `word` is most likely a misspelling of, best first. */
export function nearest(word: string, candidates: Iterable<string>, limit = 1): string[] {
  const wanted = word.toLowerCase();
  return [...candidates]
    .map((candidate) => ({ candidate, lower: candidate.toLowerCase() }))
    .map(({ candidate, lower }) => ({ candidate, lower, edits: distance(wanted, lower) }))
    .filter(
      ({ lower, edits }) => edits <= Math.max(2, wanted.length / 3) || (wanted.length > 2 && lower.includes(wanted)),
    )
    .sort((a, b) => a.edits - b.edits)
    .slice(0, limit)
    .map(({ candidate }) => candidate);
}

/** A sentence to append to an error, or nothing if no candidate is close. */
export function didYouMean(word: string, candidates: Iterable<string>, prefix = ''): string {
  const [match] = nearest(word, candidates);
  return match === undefined ? '' : ` Did you mean ${prefix}${match}?`;
}

/** Escapes the characters that could control a terminal. Tabs and line feeds stay. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, '0')}`;
  });
}

export function plural(count: number, noun: string): string {
  // Not `toLocaleString`, whose first call loads locale data for some 10 ms.
  return `${`${count}`.replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

/**
 * V8's one shared copy of a text, as it makes for a property's name. Comparing two such takes one instruction, and
 * unlike a slice it keeps no longer text in memory.
 */
export function interned(text: string): string {
  const holder = Object.create(null); // a hash table, where a literal would get a new hidden class
  holder[text] = true;
  return Object.keys(holder)[0];
}
