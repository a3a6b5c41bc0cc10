import { defineValue } from 'deepsmith';
import { TEXT } from './values.js';

/** A number with all its digits and its spelling. Two are equal when their exact values are. */
export class Numeral {
  constructor(
    readonly spelling: string,
    /** The value, spelt as JavaScript would if it had every digit. */
    readonly exact = exactValue(spelling),
  ) {}

  get [TEXT](): string {
    return this.spelling;
  }
}

defineValue(Numeral, { name: 'number', encode: (numeral) => numeral.exact });

const DECIMAL = /^([+-]?)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;

/** Matches what JSON takes as a number. */
export const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;

/** Writes `0.digits` times ten to the power of `point`. */
function placePoint(digits: string, point: bigint): string {
  if (point > 21 || point < -5)
    return `${digits[0]}${digits.replace(/./, '.').replace(/^\.$/, '')}e${point > 0 ? '+' : ''}${point - 1n}`;
  const place = Number(point);
  if (place <= 0) return `0.${'0'.repeat(-place)}${digits}`;
  return place >= digits.length ? digits.padEnd(place, '0') : `${digits.slice(0, place)}.${digits.slice(place)}`;
}

/** The one spelling that all equal decimals share. */
function exactValue(decimal: string): string {
  const parts = `${Number(decimal)}` === decimal ? undefined : DECIMAL.exec(decimal);
  if (!parts) return decimal;
  const [, sign, whole, fraction, exponent = 0] = parts;
  const digits = (whole + fraction).replace(/^0+/, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  if (!end) return '0';
  return (
    (sign === '-' ? sign : '') +
    placePoint(digits.slice(0, end), BigInt(exponent) + BigInt(digits.length - fraction.length))
  );
}

/** A number as JavaScript's own number or bigint, where one holds it exactly. */
export function toNative(numeral: Numeral): number | bigint | Numeral {
  const { exact, spelling } = numeral;
  if (`${Number(exact)}` === exact) return Number(exact);
  const [mantissa, exponent = 0] = exact.split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const zeros = Number(exponent) - fraction.length;
  return zeros >= 0 && zeros < spelling.length + 400 ? BigInt(whole + fraction + '0'.repeat(zeros)) : numeral;
}

/** Makes the value for a number in a file. `decimal` is for a spelling such as `0x1F`. All but `readSpelt` give a native number where JavaScript spells it alike. */
export type NumberReader = (spelling: string, decimal?: string) => unknown;

/** For a file that is only compared: the engines are fastest on native numbers, and a tolerance needs them. */
export const readNative: NumberReader = (spelling, decimal = spelling) => {
  const number = Number(decimal);
  return `${number}` === decimal ? number : toNative(new Numeral(spelling, exactValue(decimal)));
};

/** For a file whose numbers may be written again. */
export const readSpelt: NumberReader = (spelling, decimal = spelling) => new Numeral(spelling, exactValue(decimal));

/** True for a number in any of its forms. */
export function isNumber(value: unknown): value is number | bigint | Numeral {
  return typeof value === 'number' || typeof value === 'bigint' || value instanceof Numeral;
}

/** A number in the form that keeps its spelling. */
export function toNumeral(number: number | bigint | Numeral): Numeral {
  return number instanceof Numeral ? number : new Numeral(`${number}`);
}
