import type { Change } from '../core/changes.js';
import { type Dictionary, isLiteral, shows } from '../core/objects.js';
import type { Path } from '../core/path.js';
import { arePlainlySame, same } from './equal.js';
import { areOfKind, isUsualArray, isUsualObject, kindOf } from './kinds.js';
import { checkDepth } from './refusals.js';

function pathTo(key: unknown, keys: Path, depth: number): Path {
  return [...keys.slice(0, depth), key];
}

/** Items are paired by position. Those that go are listed from the back, so that each index holds at its turn. */
function diffItems(a: unknown[], b: unknown[], keys: Path, depth: number, changes: Change[]): void {
  checkDepth(keys, depth);
  const common = Math.min(a.length, b.length);
  for (let index = 0; index < common; index++) {
    const x = a[index];
    const y = b[index];
    if (!arePlainlySame(x, y)) diffAt(x, y, index, keys, depth, changes);
  }
  for (let index = common; index < b.length; index++)
    changes.push({ kind: 'added', path: pathTo(index, keys, depth), value: b[index] });
  for (let index = a.length - 1; index >= common; index--)
    changes.push({ kind: 'removed', path: pathTo(index, keys, depth), oldValue: a[index] });
}

function diffFields(a: Dictionary, b: Dictionary, keys: Path, depth: number, changes: Change[]): void {
  checkDepth(keys, depth);
  const names = Object.keys(b);
  let common = 0;
  for (const key in a) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: in `for…in`, only this spelling is free
    if (!Object.prototype.hasOwnProperty.call(a, key)) continue;
    if (names[common] === key || shows(b, key)) {
      common++;
      const x = a[key];
      const y = b[key];
      if (x !== y) diffAt(x, y, key, keys, depth, changes);
    } else {
      changes.push({ kind: 'removed', path: pathTo(key, keys, depth), oldValue: a[key] });
    }
  }
  if (common === names.length) return;
  for (const key of names)
    if (!shows(a, key)) changes.push({ kind: 'added', path: pathTo(key, keys, depth), value: b[key] });
}

function diffAt(a: unknown, b: unknown, key: unknown, keys: Path, depth: number, changes: Change[]): void {
  keys[depth] = key;
  diffValues(a, b, keys, depth + 1, changes);
}

/** False, with nothing listed, unless both are arrays or both are plain objects. */
function enter(a: unknown, b: unknown, keys: Path, depth: number, changes: Change[]): boolean {
  if (Array.isArray(a)) {
    const areArrays = (isUsualArray(a) && isUsualArray(b)) || areOfKind('Array', a, b);
    if (areArrays) diffItems(a, b as unknown[], keys, depth, changes);
    return areArrays;
  }
  const areObjects = (isUsualObject(a) && isLiteral(b)) || areOfKind('Object', a, b);
  if (!areObjects) return false;
  const count = changes.length;
  diffFields(a as Dictionary, b as Dictionary, keys, depth, changes);
  // Looking for a marker is slow, and `b` can have one only if it differs from `a`.
  if (changes.length === count || kindOf(b as Dictionary) === 'Object') return true;
  changes.length = count;
  return false;
}

function diffValues(a: unknown, b: unknown, keys: Path, depth: number, changes: Change[]): void {
  if (!enter(a, b, keys, depth, changes) && !same(a, b, keys, depth))
    changes.push({ kind: 'modified', path: keys.slice(0, depth), value: b, oldValue: a });
}

/**
 * The changes from one value to another. It enters plain objects and arrays, and all else is one `modified` change.
 *
 * @example
 * diff({ tags: ['a'] }, { tags: ['a', 'b'] }); // [{ kind: 'added', path: ['tags', 1], value: 'b' }]
 */
export function diff(before: unknown, after: unknown): Change[] {
  const changes: Change[] = [];
  if (before !== after) diffValues(before, after, [], 0, changes);
  return changes;
}
