import { tidy, unconvertible } from './parsing.js';

/** Milliseconds in each unit, with the ways that it is spelt. */
const UNITS: [string, number, RegExp][] = [
  ['w', 604_800_000, /^w(eeks?)?$/],
  ['d', 86_400_000, /^d(ays?)?$/],
  ['h', 3_600_000, /^h(rs?|ours?)?$/],
  ['m', 60_000, /^m(ins?|inutes?)?$/],
  ['s', 1000, /^s(ecs?|econds?)?$/],
  ['ms', 1, /^ms$/],
  ['us', 1e-3, /^[uµμ]s$/],
  ['ns', 1e-6, /^ns$/],
];

/** One amount of a duration, and the sign that was written before it. */
interface Term {
  sign: string;
  unit: number;
  milliseconds: number;
}

/** Months and years have no fixed length, so only none of them can be read. */
const CALENDAR_UNIT = /^(y|years?|mons?|months?)$/;

const ISO = /^p(?=.)(?:-?0+y)?(?:-?0+m)?((?:-?[\d.,]+w)?(?:-?[\d.,]+d)?)(?:t((?:-?[\d.,]+[hms])+))?$/;

/** A clock at the end. Before it, SQL writes zero years and months as `0-0`, and days as a bare number. */
const CLOCK = /(?:^(?:[+-]?0-0 )?([+-]?\d+) |^| )([+-]?)(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/;

function readTerms(text: string): Term[] | undefined {
  const pattern = /([+-]?)(\d+(?:\.\d*)?|\.\d+) ?([a-zµμ]+) ?/y;
  const terms: Term[] = [];
  do {
    const [, sign, amount, spelling] = pattern.exec(text) ?? [];
    const isNothing = Number(amount) === 0 && CALENDAR_UNIT.test(spelling);
    const unit = isNothing ? Infinity : UNITS.find(([, , spellings]) => spellings.test(spelling))?.[1];
    if (!unit) return undefined;
    // 1.1 hours is a whole number of milliseconds, though the product of the floats is not.
    const milliseconds = unit === 1 || isNothing ? Number(amount) : Number((Number(amount) * unit).toPrecision(15));
    terms.push({ sign, unit, milliseconds });
  } while (pattern.lastIndex < text.length);
  return terms;
}

function sumOf(terms: Term[] | undefined): number {
  return (
    terms?.reduce((sum, { sign, milliseconds }) => (sign === '-' ? sum - milliseconds : sum + milliseconds), 0) ??
    Number.NaN
  );
}

/** Rewrites a clock with units. `undefined` for `-1 02:00:00`: writers disagree on whether the minus covers the clock. */
function withoutClock(text: string): string | undefined {
  const clock = CLOCK.exec(text);
  if (!clock) return text;
  const [, days, sign, hours, minutes, seconds] = clock;
  if (days?.[0] === '-' && !sign) return undefined;
  const before = days ? `${days}d` : text.slice(0, clock.index);
  return `${before} ${sign}${hours}h ${sign}${minutes}m ${sign}${seconds}s`.trimStart();
}

/** A leading sign covers all the terms, unless later ones have their own, as PostgreSQL writes them. */
function readWords(text: string): number {
  const spelt = withoutClock(text);
  const terms = spelt === undefined || /\S[+-]/.test(spelt) ? undefined : readTerms(spelt);
  if (!terms) return Number.NaN;
  const [first, ...rest] = terms;
  if (!rest.some(({ sign }) => sign)) return sumOf(terms.map((term) => ({ ...term, sign: first.sign })));
  // `1h -2h` is more likely a range.
  const descends = rest.every(({ unit }, index) => unit < terms[index].unit || unit === Infinity);
  const isClear = first.sign !== '-' || rest.every(({ sign, milliseconds }) => sign || !milliseconds);
  return descends && isClear ? sumOf(terms) : Number.NaN;
}

function readDuration(text: string): number {
  // PostgreSQL's verbose style.
  const [, verbose, ago] = /^@ (.*?)( ago)?$/.exec(text) ?? [];
  const signed = (verbose ?? text).replace(/^([+-]) /, '$1');
  const unsigned = signed.replace(/^[+-]/, '');
  const iso = ISO.exec(unsigned);
  const isoTerms = iso && `0s${iso[1]}${iso[2] ?? ''}`.replaceAll(',', '.');
  const total = isoTerms ? sumOf(readTerms(isoTerms)) : readWords(/^[\d.]+$/.test(unsigned) ? `${signed}ms` : signed);
  return ago || (iso && signed[0] === '-') ? 0 - total : total;
}

/** Reads `1h30m`, `PT1H30M` or a number as milliseconds. */
export function toDuration(value: unknown): number {
  const milliseconds = typeof value === 'string' ? readDuration(tidy(value)) : value;
  if (Number.isFinite(milliseconds)) return milliseconds as number;
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
  throw unconvertible(
    value,
    'a duration',
    'write it like 1h30m, in ns, us, ms, s, m, h, d or w (months and years vary)',
  );
}

/**
 * Writes milliseconds as text that `convert(text, 'duration')` reads back, to the nanosecond.
 *
 * @example
 * formatDuration(5_400_000); // '1h30m'
 */
export function formatDuration(milliseconds: number): string {
  if (!Number.isFinite(milliseconds)) throw unconvertible(milliseconds, 'milliseconds', 'give a finite number');
  const size = Math.abs(milliseconds);
  let rest = BigInt(Math.floor(size)) * 1_000_000n + BigInt(Math.round((size % 1) * 1e6));
  let text = '';
  for (const [name, length] of UNITS.slice(1)) {
    const nanoseconds = BigInt(Math.round(length * 1e6));
    if (rest >= nanoseconds) text += `${rest / nanoseconds}${name}`;
    rest %= nanoseconds;
  }
  return text ? (milliseconds < 0 ? '-' : '') + text : '0s';
}
