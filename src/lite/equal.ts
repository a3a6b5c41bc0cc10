import { type Dictionary, isLiteral, isObject, shows } from '../core/objects.js';
import type { Path } from '../core/path.js';
import { isUsualArray, isUsualObject, kindOf } from './kinds.js';
import { checkDepth } from './refusals.js';

/** A Map, or a Set, whose members are keys without values. */
type MapOrSet = Pick<Set<unknown>, 'size' | 'keys'> & { get?(key: unknown): unknown };

/** True for two items that are equal at a glance. Coordinates come by the million, and need no call of their own. */
export function arePlainlySame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isUsualArray(a) || !isUsualArray(b)) return false;
  const arePairs = a.length === 2 && b.length === 2;
  return arePairs && a[0] === b[0] && a[1] === b[1];
}

function sameAt(a: unknown, b: unknown, key: unknown, keys: Path, depth: number): boolean {
  keys[depth] = key;
  return same(a, b, keys, depth + 1);
}

function sameItems(a: ArrayLike<unknown>, b: ArrayLike<unknown>, keys: Path, depth: number): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    const x = a[index];
    const y = b[index];
    if (!arePlainlySame(x, y) && !sameAt(x, y, index, keys, depth)) return false;
  }
  return true;
}

function sameFields(a: Dictionary, b: Dictionary, keys: Path, depth: number): boolean {
  const names = Object.keys(b);
  let count = 0;
  for (const key in a) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: in `for…in`, only this spelling is free
    if (!Object.prototype.hasOwnProperty.call(a, key)) continue;
    // Keys mostly come in the same order on both sides, and that proves that `b` has this one.
    if (names[count++] !== key && !shows(b, key)) return false;
    const x = a[key];
    const y = b[key];
    if (x !== y && !sameAt(x, y, key, keys, depth)) return false;
  }
  return count === names.length;
}

/** Pairs the entries one to one. A key is looked up first, and only one that is an object is then searched for. */
function sameEntries(a: MapOrSet, b: MapOrSet, keys: Path, depth: number): boolean {
  if (a.size !== b.size) return false;
  const free = new Set(b.keys());
  const pair = (key: unknown, other: unknown): boolean => {
    const fits = sameAt(key, other, key, keys, depth) && sameAt(a.get?.(key), b.get?.(other), key, keys, depth);
    return fits && free.delete(other);
  };
  for (const key of a.keys()) {
    let isPaired = free.has(key) && pair(key, key);
    if (!isPaired && isObject(key)) {
      for (const other of free) {
        isPaired = other !== key && pair(key, other);
        if (isPaired) break;
      }
    }
    if (!isPaired) return false;
  }
  return true;
}

function sameByKind(a: Dictionary, b: Dictionary, keys: Path, depth: number): boolean {
  const kind = kindOf(a) ?? 'shared';
  if (kind === 'shared' || kind !== kindOf(b)) return false;
  if (kind === 'Object') return sameFields(a, b, keys, depth);
  if (kind === 'element') return a.key === b.key && a.type === b.type && sameAt(a.props, b.props, 'props', keys, depth);
  if (kind === 'Date') return Object.is(+a, +b);
  if (kind === 'RegExp' || kind === 'URL') return `${a}` === `${b}`;
  return (kind === 'Map' || kind === 'Set' ? sameEntries : sameItems)(a as never, b as never, keys, depth);
}

/** `equal`, for two values that stand `depth` levels down. */
export function same(a: unknown, b: unknown, keys: Path, depth: number): boolean {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b)) return Object.is(a, b);
  checkDepth(keys, depth);
  if (isUsualArray(a) && isUsualArray(b)) return sameItems(a, b, keys, depth);
  // If only `b` has a marker, its fields differ too.
  return isUsualObject(a) && isLiteral(b) ? sameFields(a, b, keys, depth) : sameByKind(a, b, keys, depth);
}

/**
 * True when two values hold the same plain data. A class instance equals only itself, and two cycles throw `DEPTH`.
 *
 * @example
 * const isDirty = !equal(form.values, form.saved);
 */
export function equal(a: unknown, b: unknown): boolean {
  return same(a, b, [], 0);
}
