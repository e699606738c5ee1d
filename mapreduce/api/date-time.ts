import { JobError } from '../common/job-error.js';

const DAY = 86_400;
const ISO = /^(\d{4})-(\d\d?)-(\d\d?)(?:[T ](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?)?$/;

/** A wall-clock time with no zone, so no result depends on TZ or daylight saving. */
export class DateTime {
  /** Seconds since 1970-01-01 00:00:00, every day counted as 86,400. */
  declare readonly seconds: number;

  private constructor(seconds: number) {
    this.seconds = seconds;
  }

  /** Reads `YYYY-MM-DD`, with `HH:MM` or `HH:MM:SS` after it if you like. */
  static parse(text: string): DateTime {
    const parts = ISO.exec(text.trim())?.slice(1) ?? [];
    const [year, month, day, hour, minute, second] = parts.map((part) => Number(part ?? 0));
    if (!(isDate(year, month, day) && hour < 24 && minute < 60 && second < 60)) {
      throw new JobError('BAD_INPUT', `"${text}" is not a date. Write YYYY-MM-DD or YYYY-MM-DD HH:MM:SS.`);
    }
    const whole = daysSince1970(year, month, day) * DAY + hour * 3600 + minute * 60 + Math.floor(second);
    return new DateTime(plusFraction(whole, second % 1));
  }

  static fromSeconds(seconds: number): DateTime {
    return new DateTime(seconds);
  }

  get year(): number {
    return calendarDate(this.seconds) >> 9;
  }

  /** 1 to 12. */
  get month(): number {
    return (calendarDate(this.seconds) >> 5) & 15;
  }

  get day(): number {
    return calendarDate(this.seconds) & 31;
  }

  get hour(): number {
    return (secondOfDay(this.seconds) / 3600) | 0;
  }

  get minute(): number {
    return ((secondOfDay(this.seconds) / 60) | 0) % 60;
  }

  get second(): number {
    return secondOfDay(this.seconds) % 60;
  }

  /** `YYYY-MM-DD` */
  toDateString(): string {
    const date = calendarDate(this.seconds);
    return `${`${date >> 9}`.padStart(4, '0')}-${TWO_DIGITS[(date >> 5) & 15]}-${TWO_DIGITS[date & 31]}`;
  }

  /** `YYYY-MM-DD HH:MM:SS` */
  toString(): string {
    return `${this.toDateString()} ${TWO_DIGITS[this.hour]}:${TWO_DIGITS[this.minute]}:${TWO_DIGITS[this.second]}`;
  }

  toJSON(): string {
    return this.toString();
  }

  /** Lets `<` and `>` compare two times. */
  valueOf(): number {
    return this.seconds;
  }
}

// So that `console.log` shows a time and not a count of seconds.
Object.defineProperty(DateTime.prototype, Symbol.for('nodejs.util.inspect.custom'), {
  value: DateTime.prototype.toString,
});

const TWO_DIGITS = Array.from({ length: 60 }, (_, number) => `${number}`.padStart(2, '0'));

export function isDate(year: number, month: number, day: number): boolean {
  if (!(month >= 1 && month <= 12 && day >= 1)) return false;
  return day <= 28 || daysSince1970(year, month, day) < daysSince1970(year, month + 1, 1);
}

/** The sum, except that it never rounds up into the next second, which may be in the next day or year. */
export function plusFraction(whole: number, fraction: number): number {
  return whole + fraction >= whole + 1 ? lastInstant(whole) : whole + fraction;
}

/** The largest double below the next second. */
function lastInstant(whole: number): number {
  return (whole + 1) * (whole >= 0 ? 1 - 2 ** -53 : 1 + 2 ** -52) || -(2 ** -53);
}

/** 0 to 999,999. After the year 2242 a double no longer holds each, so this gives the roundest that it may stand for. */
export function microsecondOf(seconds: number): number {
  const whole = Math.floor(seconds);
  const micros = (seconds - whole) * 1e6;
  if (Math.abs(whole) < 2 ** 33) return Math.min(Math.round(micros), 999_999);
  if (seconds === lastInstant(whole)) return 999_999;
  const rounded = [1000, 100, 10].map((step) => Math.round(micros / step) * step);
  return rounded.find((each) => whole + each / 1e6 === seconds) ?? Math.round(micros);
}

// The next two count years from 1 March, which puts the leap day last, so that every 5 months have 153 days.
const DAYS_IN_400_YEARS = 146_097;
const DAYS_BEFORE_1970 = 719_468;

export function daysSince1970(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1;
  const dayOfYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + dayOfYear - DAYS_BEFORE_1970;
}

/** The dates of the days from 1970 to 2059 that have been asked for. */
const knownDates = new Int32Array(1 << 15);

/** Packed as [year][month: 4 bits][day: 5 bits], so that reading one part allocates nothing. */
function calendarDate(seconds: number): number {
  const day = Math.floor(Math.floor(seconds) / DAY);
  if (!(day >= 0 && day < knownDates.length)) return dateOfDay(day + DAYS_BEFORE_1970);
  knownDates[day] ||= dateOfDay(day + DAYS_BEFORE_1970);
  return knownDates[day];
}

function dateOfDay(days: number): number {
  const century = Math.floor((4 * days + 3) / DAYS_IN_400_YEARS);
  const dayOfCentury = (days - Math.floor((century * DAYS_IN_400_YEARS) / 4)) | 0;
  const yearOfCentury = ((4 * dayOfCentury + 3) / 1461) | 0;
  const dayOfYear = dayOfCentury - ((yearOfCentury * 1461) >> 2);
  const month = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * month + 2) / 5) | 0) + 1;
  const year = century * 100 + yearOfCentury + (month < 10 ? 0 : 1);
  return (year << 9) | ((month < 10 ? month + 3 : month - 9) << 5) | day;
}

function secondOfDay(seconds: number): number {
  const whole = Math.floor(seconds);
  return (whole - Math.floor(whole / DAY) * DAY) | 0;
}
