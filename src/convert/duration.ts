import { tidy, unconvertible } from './reading.js';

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

/** Rewrites the ISO and clock forms, and a bare number, with units. Months and years have no fixed length. */
function withUnits(text: string): string {
  if (/^p([\d.,]+w)?([\d.,]+d)?(t([\d.,]+[hms])+)?$/.test(text)) return text.replace(/[pt]/g, '').replaceAll(',', '.');
  return /^[\d.]+$/.test(text) ? `${text}ms` : text.replace(/(^| )(\d+):([0-5]\d):([0-5]\d(\.\d+)?)$/, '$2h$3m$4s');
}

function readDuration(text: string): number {
  const terms = withUnits(text.replace(/^[+-] ?/, ''));
  const term = /(\d+(?:\.\d*)?|\.\d+) ?([a-zµμ]+) ?/y;
  let total = 0;
  do {
    const [, amount, spelling] = term.exec(terms) ?? [];
    const unit = UNITS.find(([, , pattern]) => pattern.test(spelling));
    if (!unit) return Number.NaN;
    // 1.1 hours is a whole number of milliseconds, though the product of the floats is not.
    total += unit[1] === 1 ? Number(amount) : Number((Number(amount) * unit[1]).toPrecision(15));
  } while (term.lastIndex < terms.length);
  return text[0] === '-' ? 0 - total : total;
}

/** Reads `1h30m`, `PT1H30M` or a number as milliseconds. */
export function toDuration(value: unknown): number {
  const milliseconds = typeof value === 'string' ? readDuration(tidy(value)) : value;
  if (Number.isFinite(milliseconds)) return milliseconds as number;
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
