import { isObject } from '../core/objects.js';
import { tidy, unconvertible } from './parsing.js';

const COMPLEX =
  /^(?:([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)(?=[+-]|$))?(?:([+-]?)((?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)?(i))?$/;

function partsOf(value: unknown): unknown[] {
  if (isObject(value)) return [value.re, value.im];
  if (typeof value !== 'string') return [value, 0];
  const text = tidy(value)
    .replace(/ ?([()+-]) ?/g, '$1')
    .replace(/^\((.*)\)$/, '$1');
  const [all, real = 0, sign, size = 1, unit] = COMPLEX.exec(text) ?? [];
  return all ? [Number(real), unit ? Number(sign + size) : 0] : [];
}

/** Reads `1+2i`, a number or `{re, im}` as a complex number. */
export function toComplex(value: unknown): { re: number; im: number } {
  const [re, im] = partsOf(value);
  if (!Number.isFinite(re) || !Number.isFinite(im))
    throw unconvertible(value, 'a complex number', 'write it like 1+2i');
  return { re: re as number, im: im as number };
}
