import { daysSince1970, isDate } from '../../api/date-time.js';
import { monthNamed, withoutAccents } from './month-names.js';

type DateOrder = 'mdy' | 'dmy';

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
/** As `date` and Java print it: the year comes after the time. */
const YEAR_LAST = /^([a-z]{3} \d\d?) (\d\d:\d\d:\d\d.*) (\d{4})$/;
/** Chinese puts the half of the day before the time, and may name each unit. */
const CHINESE_TIME = / ?([上下]午)? ?(\d\d?)[:时時](\d\d)(?:[:分](\d\d)秒?|分)?$/;
const CHINESE_HALVES: Record<string, string> = { 上午: 'am', 下午: 'pm' };

const PART = String.raw`(\d{1,4}|[a-zα-ω]{3,12})(?:st|nd|rd|th)?`;
const GAP = '(?:[-/.年月]|[.,]? |(?<=[a-z])[.]-)';
const DATE = new RegExp(String.raw`^(?:(\d{4})(\d\d)(\d\d)(?!\d)|${PART}${GAP}${PART}${GAP}(\d{1,4})(?!\d)[日.]?)`);

const CLOCK = String.raw`(\d\d?)(?:[:.]?(\d\d)(?:[:.]?(\d\d)(?:[.,](\d{1,12}))?)?)?`;
const HALF = String.raw`([ap])\.? ?m\.?|([πμ])\.?μ\.?`;
const ZONE = String.raw`(?:z|utc|gmt|[a-z]{1,3}[sde]t)?(?: ?[-+]\d\d?(?::?\d\d)?)?`;
const TIME = new RegExp(`^(?:(?:t|:(?=..:)|,? (?:at )?)${CLOCK} ?(?:${HALF})?)? ?${ZONE}$`);

/**
 * Seconds since 1970, or NaN. `order` matters only where a date begins with a day and a month in digits. A zone is
 * dropped: the result is the time that the clock showed.
 */
export function parseDateTime(text: string, order: DateOrder): number {
  if (text.length > 80) return Number.NaN;
  const tidy = tidied(text);
  const date = DATE.exec(tidy);
  const time = date && TIME.exec(tidy.slice(date[0].length));
  if (!date || !time) return Number.NaN;
  const [year, monthPart, day] = arrange(date[1] ? date.slice(1, 4) : date.slice(4), order);
  // The month comes last, as looking for a name in other languages is slow the first time.
  const month = year >= 0 && day <= 31 ? monthOf(monthPart) : 0;
  if (!isDate(year, month, day)) return Number.NaN;
  return daysSince1970(year, month, day) * 86_400 + secondOfDay(time) + (time[4] ? Number(`0.${time[4]}`) : 0);
}

function tidied(text: string): string {
  const tidy = withoutAccents(text.toLowerCase()).replace(/\s+/g, ' ').replace(WEEKDAY, '');
  if (!/[午时時]/.test(tidy)) return tidy.replace(YEAR_LAST, '$1 $3 $2');
  return tidy.replace(CHINESE_TIME, (_, half, hour, minute, second = '00') => {
    return ` ${hour}:${minute}:${second}${CHINESE_HALVES[half] ?? ''}`;
  });
}

function arrange([first, second, third]: string[], order: DateOrder): [year: number, month: string, day: number] {
  if (/^\d{4}$/.test(first)) return [Number(first), second, small(third)];
  const monthFirst = isName(first) || (!isName(second) && order === 'mdy');
  return [yearOf(third), monthFirst ? first : second, small(monthFirst ? second : first)];
}

function isName(part: string): boolean {
  return part >= 'a';
}

function small(part: string): number {
  return part.length <= 2 ? Number(part) : Number.NaN;
}

function monthOf(part: string): number {
  return isName(part) ? monthNamed(part) : small(part);
}

/** Two digits mean 1969 to 2068, as in POSIX. */
function yearOf(part: string): number {
  const year = Number(part);
  if (part.length === 2) return year + (year < 69 ? 2000 : 1900);
  return part.length === 4 ? year : Number.NaN;
}

function secondOfDay([, hours, minutes, seconds, , latin, greek]: string[]): number {
  const [hour, minute, second] = [hours, minutes, seconds].map((part) => Number(part ?? 0));
  const half = latin ?? greek;
  const afternoon = half === 'p' || half === 'μ';
  if (hour > (half ? 12 : 23) || minute > 59 || second > 59) return Number.NaN;
  return (half ? (hour % 12) + (afternoon ? 12 : 0) : hour) * 3600 + minute * 60 + second;
}
