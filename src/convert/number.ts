import { kindOf } from '../core/values/traits.js';
import { type ConversionOptions, tidy, unconvertible } from './parsing.js';

/** Decimal text in lower case: its sign, whole digits, fraction and exponent. */
export const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/;

/** Parsing a bigint takes more than linear time, so its length is bounded. */
const MAX_DIGITS = 4096;

/** A number, a bigint, or tidy decimal text. */
function readNumeric(value: unknown, wanted: string, options: ConversionOptions): number | bigint | string {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'string') {
    const text = tidy(value);
    if (text.length <= MAX_DIGITS) {
      if (DECIMAL.test(text)) return text;
      if (/^[+-]?0x[\da-f]+$/.test(text)) return BigInt(text.replace(/^[+-]/, '')) * (text[0] === '-' ? -1n : 1n);
    }
    const example = wanted === 'a number' ? '1234.5' : '1234';
    const remedy = `${text.includes(',') ? 'a comma may mark thousands or decimals, so ' : ''}write it like ${example}`;
    throw unconvertible(value, wanted, remedy);
  }
  const isDate = kindOf(value) === 'Date';
  const number = typeof value === 'number' || typeof value === 'boolean' || isDate ? Number(value) : Number.NaN;
  if (Number.isNaN(number)) throw unconvertible(value, wanted);
  return isDate && options.epoch === 's' ? number / 1000 : number;
}

/** Reads a number. `round` narrows it to a smaller format. */
export function toNumber(
  value: unknown,
  options: ConversionOptions,
  round: (number: number) => number = Number,
): number {
  if (round === Number && typeof value === 'string') {
    // A small whole number that reads back as it was written needs no closer look, and neither do few digits.
    const quick = +value;
    if (`${quick | 0}` === value || /^-?\d{1,15}(\.\d+)?$/.test(value)) return quick;
  }
  const numeric = readNumeric(value, 'a number', options);
  const number = round(Number(numeric));
  if (number === numeric) return number;
  if (!Number.isFinite(number)) throw unconvertible(value, 'a number', 'it is too large');
  const digits = Number.isSafeInteger(number) && round === Number ? undefined : /^([+-]?\d+)\.?0*$/.exec(`${numeric}`);
  if (digits && BigInt(digits[1]) !== BigInt(number)) {
    throw unconvertible(value, 'a number', 'it would lose digits, so use BigInt or String');
  }
  return number;
}

/** The nearest integer, halves away from zero, and whether nothing was cut. Text never passes through a float. */
function nearestInteger(numeric: number | bigint | string): [bigint, boolean] | undefined {
  if (typeof numeric === 'bigint' || Number.isInteger(numeric)) return [BigInt(numeric), true];
  const [, sign, whole, fraction = '', exponent = 0] = DECIMAL.exec(`${numeric}`) ?? [];
  const point = whole?.length + Number(exponent);
  if (!(point <= MAX_DIGITS)) return undefined;
  const digits = (whole + fraction).padEnd(point, '0');
  const cut = digits.slice(Math.max(point, 0));
  const size = BigInt(digits.slice(0, Math.max(point, 0))) + BigInt(point >= 0 && cut >= '5');
  return [sign === '-' ? -size : size, !/[1-9]/.test(cut)];
}

/** Reads a whole number of any size. */
export function toBigInt(value: unknown, options: ConversionOptions): bigint {
  const [integer, exact] = nearestInteger(readNumeric(value, 'a bigint', options)) ?? [];
  if (!exact) throw unconvertible(value, 'a bigint', "give a whole number, or use 'int64', which rounds");
  return integer as bigint;
}

/** Reads an integer of a type such as `'uint8'`, rounding to the nearest. */
export function toInteger(value: unknown, type: string, options: ConversionOptions): number | bigint {
  const signed = type[0] === 'i';
  const bits = BigInt(type.replace(/\D/g, ''));
  const most = 2n ** (bits ? bits - BigInt(signed) : 53n) - 1n;
  const least = signed ? -most - BigInt(bits > 0n) : 0n;
  const [integer] = nearestInteger(readNumeric(value, 'an integer', options)) ?? [];
  if (integer === undefined || integer < least || integer > most) {
    throw unconvertible(value, `${type}, from ${least} to ${most}`, 'correct it or use a wider type');
  }
  return bits === 64n ? integer : Number(integer);
}
