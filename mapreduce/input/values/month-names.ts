const ENGLISH = 'january february march april may june july august september october november december'.split(' ');
const LANGUAGES = ['el', 'de', 'fr', 'es', 'it', 'pt', 'nl'];

/** Windows shortens March to these in German and in Dutch. */
const CONTRACTED_MARCH = ['mrz', 'mrt'];

let foreign: string[] | undefined;

/** 1 to 12 for a month's name or the start of one, in lower case and without accents; else 0. */
export function monthNamed(start: string): number {
  const english = ENGLISH.findIndex((name) => name.startsWith(start));
  if (english >= 0) return english + 1;
  if (CONTRACTED_MARCH.includes(start)) return 3;
  foreign ??= LANGUAGES.flatMap((language) => [...namesIn(language, undefined), ...namesIn(language, 'numeric')]);
  const months = new Set(foreign.flatMap((name, at) => (name.startsWith(start) ? [(at % 12) + 1] : [])));
  return months.size === 1 ? [...months][0] : 0;
}

/** Beside a `day`, Greek declines the name. */
function namesIn(language: string, day: 'numeric' | undefined): string[] {
  const format = new Intl.DateTimeFormat(language, { month: 'long', day, timeZone: 'UTC' });
  return ENGLISH.map((_, month) => {
    const name = format.formatToParts(Date.UTC(2000, month)).find(({ type }) => type === 'month')?.value ?? '';
    return withoutAccents(name.toLowerCase());
  });
}

export function withoutAccents(text: string): string {
  return /[^ -~]/.test(text) ? text.normalize('NFD').replace(/[\u0300-\u036f]/g, '') : text;
}
