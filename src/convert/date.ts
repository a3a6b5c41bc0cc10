import { kindOf } from '../core/values/traits.js';
import { type ConversionOptions, tidy, unconvertible } from './parsing.js';

const DAY = 86_400_000;
const DAYS_TO_EPOCH = 719_469;
const MONTHS = 'january february march april may june july august september october november december';
const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday';

/** Hours behind UTC, for the zone names that RFC 2822 defines. */
const US_ZONES: Record<string, number> = { edt: 4, est: 5, cdt: 5, cst: 6, mdt: 6, mst: 7, pdt: 7, pst: 8 };

const CLOCK = /^(\d\d?)(?::?(\d\d?)(?::?(\d\d?)(?:[.,](\d+))?)?)? ?(?:([ap])\.?m\.?)? ?(.*)$/;
/** C's `asctime`, with a zone before the year as `date` writes it, or after it as git and PostgreSQL do. */
const YEAR_AFTER_CLOCK = /^([a-z]+ \d\d?|\d\d? [a-z]+) (\d\d?:[\d:.]+)( \S+)? (\d{4})( \S+)?$/;
const ZONE = /^(?:z|utc?|gmt|([ecmp][sd]t))? ?(?:([+-])([01]?\d|2[0-3])(?::?([0-5]\d)(?::([0-5]\d))?)?)?$/;

/** The place of a name, or of three or more of its letters, in a list; -1 when it is not there. */
function nameIndex(names: string, word: string): number {
  return names.split(' ').findIndex((name) => word.length > 2 && name.startsWith(word));
}

/** Midnight UTC on a day, or `NaN` when the calendar has no such day. */
function midnight(year: number, month: number, day: number): number {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : Number.NaN;
}

/** ISO 8601's other calendars: the nth day of a year, and the day of a numbered week. */
function readCountedDay(text: string): number {
  const [, year, week, weekday = 1, ordinal] = /^(\d{4})(?:-?w(\d\d)(?:-?([1-7]))?|-(\d{3}))$/.exec(text) ?? [];
  const fourth = midnight(Number(year), 1, 4);
  const thursday = fourth + (4 - (new Date(fourth).getUTCDay() || 7) + (Number(week) - 1) * 7) * DAY;
  const anchor = ordinal ? fourth + (Number(ordinal) - 4) * DAY : thursday;
  if (new Date(anchor).getUTCFullYear() !== Number(year)) return Number.NaN;
  return ordinal ? anchor : anchor + (Number(weekday) - 4) * DAY;
}

function readDay(text: string, original: string, order: ConversionOptions['dateOrder']): number {
  const yearFirst = /^(\d{4}|[+-]\d{6})(?:-(\d\d)|[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d))$/.exec(text);
  if (yearFirst) {
    const [year, month, day = 1] = yearFirst.slice(1).filter(Boolean).map(Number);
    return midnight(year, month, day);
  }
  const [, first, second, year] =
    /^(\d\d?|[a-z]+)(?:st|nd|rd|th)?[-/., ]+(\d\d?|[a-z]+)(?:st|nd|rd|th)?[-/., ]+(\d{4})$/.exec(text) ?? [];
  if (!year) return readCountedDay(text);
  const read = (month: string, day: string): number => midnight(+year, +month || nameIndex(MONTHS, month) + 1, +day);
  const mdy = read(first, second);
  const dmy = read(second, first);
  if (order && +first && +second) return order === 'mdy' ? mdy : dmy;
  if (Math.abs(mdy - dmy) > 0) {
    throw unconvertible(original, 'a date', "day and month could be swapped, so set dateOrder to 'mdy' or 'dmy'");
  }
  return Number.isNaN(mdy) ? dmy : mdy;
}

/** Rewrites a fraction of a minute as seconds. */
function withSeconds(clock: string): string {
  return clock.replace(/^(\d\d?(?=:)|\d\d):?(\d\d)[.,](\d+)/, (_, hours, minutes, fraction) => {
    const milliseconds = Math.min(Math.round(Number(`.${fraction}`) * 60_000), 59_999);
    return `${hours}:${minutes}:${(milliseconds / 1000).toFixed(3).padStart(6, '0')}`;
  });
}

/** Milliseconds from midnight UTC for a time of day with its zone. */
function readClock(text: string): number {
  const [, hours, minutes = 0, seconds = 0, fraction = '', half, rest = '?'] = CLOCK.exec(withSeconds(text)) ?? [];
  const [known, name, sign, ...offset] = ZONE.exec(rest) ?? [];
  const hour = half ? (+hours % 12) + (half === 'p' ? 12 : 0) : +hours;
  const time = ((hour * 60 + +minutes) * 60 + +seconds) * 1000 + +fraction.padEnd(3, '0').slice(0, 3);
  const ahead = offset.reduce((sum, part) => sum * 60 + Number(part ?? 0), 0) * (sign === '-' ? -1 : 1);
  const universal = time - (sign ? ahead : -3600 * (US_ZONES[name] ?? 0)) * 1000;
  // A Date has no leap seconds, so one reads as the first second of the next day.
  const isLeapSecond = +seconds === 60 && hour < 24 && (universal + DAY) % DAY < 1000;
  const exists = +minutes <= 59 && (isLeapSecond || (time <= DAY && +seconds <= 59)) && !(half && +hours > 12);
  return known !== undefined && exists ? universal : Number.NaN;
}

/** A day, or what `toISOString` writes, is by far the commonest. These are those forms, on the days that every month has. */
const ISO_INSTANT =
  /^[12]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])(?:T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z)?$/;

/** Looked up on each text, the method is not always inlined, and then takes most of the time. */
const codeAt: (this: string, at: number) => number = /* @__PURE__ */ Reflect.get(
  /* @__PURE__ */ Object(''),
  'charCodeAt',
);

function digit(text: string, at: number): number {
  return codeAt.call(text, at) - 48;
}

function twoDigits(text: string, at: number): number {
  return digit(text, at) * 10 + digit(text, at + 1);
}

/** Reads the digits at their fixed places and counts the days, in a quarter of the time of `Date.parse`. */
function readInstant(text: string): number {
  // A year that starts in March has its leap day last.
  const month = (twoDigits(text, 5) + 9) % 12;
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2) - (month >= 10 ? 1 : 0);
  const leapDays = (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
  const days = year * 365 + leapDays + (((153 * month + 2) / 5) | 0) + twoDigits(text, 8) - DAYS_TO_EPOCH;
  const seconds = text.length > 10 ? (twoDigits(text, 11) * 60 + twoDigits(text, 14)) * 60 + twoDigits(text, 17) : 0;
  const milliseconds = text.length > 20 ? twoDigits(text, 20) * 10 + digit(text, 22) : 0;
  return days * DAY + seconds * 1000 + milliseconds;
}

function readText(original: string, options: ConversionOptions): number {
  if (ISO_INSTANT.test(original)) return readInstant(original);
  let text = tidy(original);
  if (text.length > 100) return Number.NaN;
  if (/^[+-]?\d+(\.\d+)?$/.test(text) && (options.epoch || !/^\d{8}$/.test(text))) {
    if (options.epoch || /^\d{12,13}$/.test(text)) return fromEpoch(+text, options);
    throw unconvertible(original, 'a date', "it could be seconds or milliseconds, so set epoch to 's' or 'ms'");
  }
  // After an offset, a zone's name is only a remark.
  text = text.replace(/(?<=[+-]\d\d:?\d\d|z|gmt) ?(\(.*\)|\[.*\]|(?<=\d )[a-z]{3,5})$/, '');
  const weekday = nameIndex(WEEKDAYS, /^[a-z]*/.exec(text)?.[0] as string);
  if (weekday >= 0) text = text.replace(/^[a-z]+[., ]*/, '');
  text = text.replace(YEAR_AFTER_CLOCK, '$1 $4 $2$3$5');
  const [, day = text, clock] = /^(.*?\d)(?:t(?=\d)|,? (?:at )?(?=\d\d?(?::| ?[ap]\.?m\b)))(.*)$/.exec(text) ?? [];
  const start = readDay(day, original, options.dateOrder);
  if (weekday >= 0 && new Date(start).getUTCDay() !== weekday) return Number.NaN;
  return start + (clock ? readClock(clock) : 0);
}

function fromEpoch(number: number, options: ConversionOptions): number {
  return options.epoch === 's' ? Math.round(number * 1000) : number;
}

/** Reads a date. No part of it depends on the machine's zone or locale. */
export function toDate(value: unknown, options: ConversionOptions): Date {
  let time = Number.NaN;
  if (typeof value === 'string') time = readText(value, options);
  else if (typeof value === 'number' || typeof value === 'bigint') time = fromEpoch(Number(value), options);
  else if (kindOf(value) === 'Date') time = Number(value);
  if (!(Math.abs(time) <= 1e8 * DAY)) {
    throw unconvertible(value, 'a date that exists', 'write it like 2024-03-05 or 2024-03-05T14:30:00+01:00');
  }
  return new Date(time);
}
