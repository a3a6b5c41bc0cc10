import { isOrdinaryDate, unwind } from '../core/lanes.js';
import { HEAVY_BRANCH } from '../core/limits.js';
import { type Dictionary, isSparse, SPARSE_LENGTH, shows } from '../core/objects.js';
import { type Comparison, weigh } from './run.js';

const { getPrototypeOf, getOwnPropertySymbols } = Object;

/** True for two ordinary arrays that a loop over every index can walk. */
export function areLaneArrays(a: unknown[], b: object): b is unknown[] {
  // Reading a length first tells the optimiser the array's layout, and then its prototype is free.
  return (
    Array.isArray(b) &&
    (a.length <= SPARSE_LENGTH || !isSparse(a)) &&
    getPrototypeOf(a) === Array.prototype &&
    (b.length <= SPARSE_LENGTH || !isSparse(b)) &&
    getPrototypeOf(b) === Array.prototype
  );
}

/** True for two object literals that `for…in` can walk in full. */
export function areLaneObjects(a: object, b: object, symbols: boolean): boolean {
  return (
    getPrototypeOf(a) === Object.prototype &&
    getPrototypeOf(b) === Object.prototype &&
    (!symbols || (getOwnPropertySymbols(a).length === 0 && getOwnPropertySymbols(b).length === 0))
  );
}

/**
 * The fast lane, for two values that are not identical: compares plain objects, arrays and Dates, and
 * hands every other pair to the general code. It keeps no record of the pairs that it has seen.
 */
export function equalInLane(run: Comparison, a: unknown, b: unknown, depth: number): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return Object.is(a, b);
  if (depth <= run.laneDepth) {
    if (Array.isArray(a)) {
      if (areLaneArrays(a, b)) return equalArrays(run, a, b, depth);
    } else if (areLaneObjects(a, b, run.symbols)) {
      return equalObjects(run, a as Dictionary, b as Dictionary, depth);
    } else if (isOrdinaryDate(a) && isOrdinaryDate(b)) {
      return Object.is(a.getTime(), b.getTime());
    }
  }
  return run.general(run, a, b, depth);
}

function equalArrays(run: Comparison, a: unknown[], b: unknown[], depth: number): boolean {
  const { length } = a;
  if (length !== b.length) return false;
  const start = run.work;
  let index = 0;
  try {
    for (; index < length; index++) {
      const x = a[index];
      const y = b[index];
      if (x !== y && !equalInLane(run, x, y, depth + 1)) return false;
    }
  } catch (error) {
    throw unwind(error, index);
  }
  run.work += length;
  if (run.work - start > HEAVY_BRANCH) weigh(run, a, start);
  return true;
}

function equalObjects(run: Comparison, a: Dictionary, b: Dictionary, depth: number): boolean {
  const start = run.work;
  const keys = Object.keys(b);
  let count = 0;
  let current: string | undefined;
  try {
    for (const key in a) {
      // React elements have rules of their own.
      if (key === '$$typeof') {
        current = undefined;
        return run.general(run, a, b, depth);
      }
      current = key;
      // Keys mostly come in the same order on both sides, and that proves that `b` has this one.
      if (keys[count++] !== key && !shows(b, key)) return false;
      const x = a[key];
      const y = b[key];
      if (x !== y && !equalInLane(run, x, y, depth + 1)) return false;
    }
  } catch (error) {
    throw unwind(error, current);
  }
  run.work += count;
  if (run.work - start > HEAVY_BRANCH) weigh(run, a, start);
  return count === keys.length;
}
