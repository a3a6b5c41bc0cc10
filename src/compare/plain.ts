import { HEAVY_BRANCH } from '../core/limits.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { extend, type Trail } from '../core/path.js';
import { isMarker } from '../core/values/markers.js';
import { isUncompared } from '../guards/guards.js';
import { areLaneArrays, areLaneObjects } from './lane.js';
import { type Comparison, hasComparers, noteHeavyBranch } from './run.js';
import { belowField, belowItem, type Scope } from './scope.js';

// The children of plain objects and arrays, under patterns, tolerances and comparers. It pairs them as `children.ts`
// does, but lists no keys, and makes no trail for a pair that need not be looked at.

/** Compares one pair of children. */
export type Same = (run: Comparison, a: unknown, b: unknown, scope: Scope, at: Trail, depth: number) => boolean;

/** Goes straight on into plain children, where nothing is to be asked or remembered on the way. */
function sameChild(
  same: Same,
  run: Comparison,
  a: unknown,
  b: unknown,
  scope: Scope,
  at: Trail,
  depth: number,
): boolean {
  const isStraight = depth <= run.laneDepth && !scope.simple && !scope.comparers && !isUncompared(scope.cursor);
  const areTwoObjects = isObject(a) && isObject(b) && a !== b;
  if (!isStraight || !areTwoObjects) return same(run, a, b, scope, at, depth);
  const start = run.work;
  const verdict = samePlain(same, run, a, b, scope, at, depth);
  if (run.work - start > HEAVY_BRANCH) noteHeavyBranch(run, a, start);
  return verdict ?? same(run, a, b, scope, at, depth);
}

function sameItems(
  same: Same,
  run: Comparison,
  a: unknown[],
  b: unknown[],
  scope: Scope,
  at: Trail,
  depth: number,
): boolean {
  const inner = belowItem(scope);
  const asksAlways = hasComparers(run, inner);
  for (let index = 0; index < a.length; index++) {
    const x = a[index];
    const y = b[index];
    const needsLook = x !== y || asksAlways;
    if (needsLook && !sameChild(same, run, x, y, inner, extend(at, index), depth)) return false;
  }
  run.work += a.length;
  return true;
}

/** True when two plain objects have the same keys in the same order, and none is a marker. */
export function haveSameKeys(a: object, b: object): boolean {
  const keys = Object.keys(b);
  let count = 0;
  for (const key in a) if (keys[count++] !== key || isMarker(key)) return false;
  return count === keys.length;
}

function sameFields(
  same: Same,
  run: Comparison,
  a: Dictionary,
  b: Dictionary,
  scope: Scope,
  at: Trail,
  depth: number,
): boolean {
  const mayAsk = scope.loose || !!run.registered;
  let reading: string | undefined;
  try {
    for (const key in a) {
      const inner = belowField(scope, key);
      run.work++;
      if (isUncompared(inner.cursor)) continue;
      reading = key;
      const x = a[key];
      const y = b[key];
      reading = undefined;
      const needsLook = x !== y || mayAsk;
      if (needsLook && !sameChild(same, run, x, y, inner, extend(at, key), depth)) return false;
    }
  } catch (error) {
    if (reading !== undefined) run.at = extend(at, reading);
    throw error;
  }
  return true;
}

/** The verdict on two plain objects or arrays of one shape; `undefined` for any other pair. */
export function samePlain(
  same: Same,
  run: Comparison,
  a: object,
  b: object,
  scope: Scope,
  at: Trail,
  depth: number,
): boolean | undefined {
  if (!scope.isDirect || !run.listsOwnKeys) return undefined;
  if (!Array.isArray(a)) {
    return areLaneObjects(a, b, scope.symbols) && haveSameKeys(a, b)
      ? sameFields(same, run, a as Dictionary, b as Dictionary, scope, at, depth + 1)
      : undefined;
  }
  const isAlike = scope.arrays !== 'unordered' && !scope.namesIndex && areLaneArrays(a, b) && a.length === b.length;
  return isAlike ? sameItems(same, run, a, b, scope, at, depth + 1) : undefined;
}
