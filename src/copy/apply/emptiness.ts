import { equal } from '../../compare/equal.js';
import { emptyLike } from '../../core/containers.js';
import { isOrdinaryDate } from '../../core/lanes.js';
import { type Dictionary, hasKeys, isNil, isObject } from '../../core/objects.js';
import type { Type } from '../../core/types.js';
import { isBinary, isCollection } from '../../core/values/kinds.js';
import { kindOf } from '../../core/values/traits.js';
import { OMIT_EMPTY, OMIT_NIL, OMIT_SOURCE } from '../../fields/strategies.js';

/** True for nil, `0`, `0n`, `''` and `false`. */
export function isZero(value: unknown): boolean {
  return !value && !Number.isNaN(value);
}

/** True for zero, and for an array, Map, Set, bytes or plain object with nothing in it. */
export function isEmpty(value: unknown): boolean {
  const kind = kindOf(value);
  const object = value as Dictionary;
  if (kind === 'plain') return !hasKeys(object, true);
  if (isCollection(kind)) return !(kind === 'Array' ? object.length : object.size);
  return isBinary(kind) ? !object.byteLength : isZero(value);
}

/** The `omit…` word among `strategies` that covers `value`, if one does. */
export function omittedBy(strategies: number, value: unknown): string | false {
  if (!(strategies & OMIT_SOURCE)) return false;
  if (strategies & OMIT_NIL) return isNil(value) && 'omitnil';
  return strategies & OMIT_EMPTY ? isEmpty(value) && 'omitempty' : isZero(value) && 'omitzero';
}

/** True for `NaN` and an invalid Date. */
export function isInvalid(value: unknown): boolean {
  return Number.isNaN(kindOf(value) === 'Date' ? Number(value) : value);
}

/** What a cleared field holds. A nil one takes the zero of its declared type. */
export function zeroOf(value: unknown, type?: Type): unknown {
  if (isNil(value)) {
    const name = typeof type === 'function' ? type.name : String(type);
    if (Array.isArray(type)) return [];
    if (/^(BigInt|u?int64)$/.test(name)) return 0n;
    if (/^(Number|float32|duration|u?int\d*)$/.test(name)) return 0;
    return name === 'String' ? '' : name === 'Boolean' ? false : null;
  }
  const kind = kindOf(value);
  if (isCollection(kind)) return emptyLike(value as object, kind);
  return ({ string: '', number: 0, bigint: 0n, boolean: false } as Dictionary)[typeof value] ?? null;
}

/** True when a field already holds a primitive, or a Date of the same time. */
export function isNoChange(value: unknown, present: unknown): boolean {
  if (!isObject(value) || !isObject(present)) return Object.is(value, present);
  // A subclass may hold more than its time.
  if (isOrdinaryDate(value)) return isOrdinaryDate(present) && value.getTime() === present.getTime();
  const areDates = kindOf(value) === 'Date' && kindOf(present) === 'Date';
  return areDates && Number(value) === Number(present) && equal(value, present);
}

/** True for text that has nothing but spaces, as an empty input sends. */
export function isBlankText(value: unknown): boolean {
  return typeof value === 'string' && !value.trim();
}
