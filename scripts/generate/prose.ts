import { Random } from './random.js';

const LINE_WIDTH = 72;
const ONSETS = ['', ...'t s h w b m f d r l n c p g th st wh sh pr ch v k y tr gr j'.split(' ')];
const VOWELS = 'e a o i u ea ou ee ai oo'.split(' ');
const CODAS = ['', '', ...'n r s t d l nd ng m st'.split(' ')];

/** Paragraphs of made-up ASCII words, whose frequencies follow Zipf's law, wrapped as a plain-text book is. */
export function* prose(bytes: number, distinctWords: number): Iterable<string> {
  const random = new Random(1813);
  const word = random.zipf(vocabulary(distinctWords, random));
  let next = word();
  for (let written = 0; written < bytes; ) {
    const endsParagraph = random.chance(0.12);
    const width = endsParagraph ? random.integer(10, LINE_WIDTH) : LINE_WIDTH;
    let line = next;
    for (next = word(); line.length + 1 + next.length <= width; next = word()) line += ` ${next}`;
    yield line;
    if (endsParagraph) yield '';
    written += line.length + (endsParagraph ? 2 : 1);
  }
}

/** The commonest words come first and are the shortest. Some of the rarer have a capital or a mark attached. */
function vocabulary(size: number, random: Random): string[] {
  const [onset, vowel, coda] = [ONSETS, VOWELS, CODAS].map((sounds) => random.zipf(sounds, 2));
  const words = new Set<string>();
  while (words.size < size) {
    let word = '';
    const length = Math.log10(words.size + 1) * (0.6 + random.next());
    do word += onset() + vowel() + coda();
    while (word.length < length);
    if (words.size > 30 && random.chance(0.12)) word = word[0].toUpperCase() + word.slice(1);
    if (words.size > 30 && random.chance(0.2)) word += random.pick([',', ',', '.', '.', ';', '?']);
    words.add(word);
  }
  return [...words];
}
