import { isOrdinaryDate, unwind, valuesOf } from '../core/lanes.js';
import { HEAVY_BRANCH } from '../core/limits.js';
import { hasNames } from '../core/models/bags.js';
import { type Dictionary, isObject, isSparse, SPARSE_LENGTH, shows } from '../core/objects.js';
import { hasMarker, isMarker } from '../core/values/markers.js';
import { sharedTraitsOf } from '../core/values/traits.js';
import { isOrdinaryInstance } from '../fields/ordinary.js';
import { type Comparison, noteHeavyBranch, startRemembering } from './run.js';

const { getPrototypeOf, getOwnPropertySymbols } = Object;

/** Compares a pair that is `depth` levels down: a fast lane, or the general code that one hands over to. */
export type EqualLane = (run: Comparison, a: unknown, b: unknown, depth: number) => boolean;

/** True for two ordinary arrays that a loop over every index can walk. */
export function areLaneArrays(a: unknown[], b: object): b is unknown[] {
  if (!Array.isArray(b)) return false;
  // Reading a length tells the optimiser an array's layout. Until the next call, its prototype is then free.
  const longest = Math.max(a.length, b.length);
  const ordinary = getPrototypeOf(a) === Array.prototype && getPrototypeOf(b) === Array.prototype;
  return ordinary && (longest <= SPARSE_LENGTH || !(isSparse(a) || isSparse(b)));
}

/** True for two equal coordinates. They come by the million, and this is small enough to be inlined in a loop. */
export function areSamePairs(a: unknown, b: unknown): boolean {
  return (
    Array.isArray(a) &&
    Array.isArray(b) &&
    a.length === 2 &&
    b.length === 2 &&
    getPrototypeOf(a) === Array.prototype &&
    getPrototypeOf(b) === Array.prototype &&
    a[0] === b[0] &&
    a[1] === b[1]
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

/** True for two ordinary instances of the class of `a`, whose prototype is given. One without keys is compared by what it reveals. */
export function areLaneInstances(
  { symbols, amendments }: Comparison,
  a: object,
  b: object,
  prototype: object | null,
): boolean {
  if (amendments?.judge || getPrototypeOf(b) !== prototype) return false;
  if (!isOrdinaryInstance(a, sharedTraitsOf(a, prototype), 'diff', symbols)) return false;
  return hasNames(a) && hasNames(b) && !(symbols && getOwnPropertySymbols(b).length);
}

/**
 * The fast lane, for two values that are not identical: compares plain objects, arrays, Dates and
 * ordinary instances, and hands every other pair to `general`. It keeps no record of the pairs that it has seen.
 */
export function walkInLane(run: Comparison, a: unknown, b: unknown, depth: number, general: EqualLane): boolean {
  if (!isObject(a) || !isObject(b)) return Object.is(a, b);
  if (depth <= run.laneDepth) {
    if (Array.isArray(a)) {
      if (areLaneArrays(a, b)) return areArraysEqualInLane(run, a, b, depth, general);
    } else if (areLaneObjects(a, b, run.symbols)) {
      return areObjectsEqualInLane(run, a, b, depth, general);
    } else {
      const prototype = getPrototypeOf(a);
      if (isOrdinaryDate(a, prototype) && isOrdinaryDate(b)) return Object.is(a.getTime(), b.getTime());
      if (areLaneInstances(run, a, b, prototype)) return areObjectsEqualInLane(run, a, b, depth, general);
    }
  }
  return general(run, a, b, depth);
}

function areArraysEqualInLane(run: Comparison, a: unknown[], b: unknown[], depth: number, general: EqualLane): boolean {
  const { length } = a;
  if (length !== b.length) return false;
  const start = run.work;
  let index = 0;
  try {
    for (; index < length; index++) {
      const x = a[index];
      const y = b[index];
      const isPlainlySame = x === y || areSamePairs(x, y);
      if (!isPlainlySame && !walkInLane(run, x, y, depth + 1, general)) return false;
    }
  } catch (error) {
    throw unwind(error, index);
  }
  run.work += length;
  if (run.work - start > HEAVY_BRANCH) noteHeavyBranch(run, a, start);
  return true;
}

function areObjectsEqualInLane(
  run: Comparison,
  a: Dictionary,
  b: Dictionary,
  depth: number,
  general: EqualLane,
): boolean {
  const start = run.work;
  const keys = Object.keys(b);
  const values = valuesOf(b);
  let count = 0;
  // The key being compared. It stays set when the walk stops short.
  let current: string | undefined;
  try {
    // In `for…in` the engine reads `a[key]` by position, and `values` does the same for `b`.
    for (const key in a) {
      current = key;
      const x = a[key];
      let y: unknown;
      // Keys mostly come in the same order on both sides, and then there is nothing to look up.
      if (keys[count] === key) y = values[count];
      else if (shows(b, key)) y = b[key];
      else break;
      if (isMarker(key)) break;
      if (x !== y && !walkInLane(run, x, y, depth + 1, general)) break;
      count++;
      current = undefined;
    }
  } catch (error) {
    // What failed stood before a marker, and may not count.
    if (!hasMarker(a)) throw unwind(error, current);
  }
  if (current !== undefined) {
    // Marked objects have rules of their own. Looking for a marker in every object would cost a quarter of the time.
    if (!hasMarker(a)) return false;
    // What stands before the marker is compared again, and in nested elements that would double at each level.
    if (count || !isMarker(current)) startRemembering(run);
    return general(run, a, b, depth);
  }
  run.work += count;
  if (run.work - start > HEAVY_BRANCH) noteHeavyBranch(run, a, start);
  return count === keys.length;
}
