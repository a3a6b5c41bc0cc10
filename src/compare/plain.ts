import type { Dictionary } from '../core/objects.js';
import { extend, type Trail } from '../core/path.js';
import { isMarker } from '../core/values/markers.js';
import { isUncompared } from '../guards/guards.js';
import { areLaneArrays, areLaneObjects } from './lane.js';
import { type Comparison, hasComparers } from './run.js';
import { belowField, belowItem, type Scope } from './scope.js';

// The children of plain objects and arrays, under patterns, tolerances and comparers. It pairs them as `children.ts`
// does, but lists no keys, and makes no trail for a pair that need not be looked at.

/** Compares the children under one key of the containers at `up`. */
export type AreChildrenEqual = (
  run: Comparison,
  a: unknown,
  b: unknown,
  scope: Scope,
  up: Trail,
  key: string | number,
  depth: number,
) => boolean;

function arePlainArraysEqual(
  areChildrenEqual: AreChildrenEqual,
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
    const needsLook = asksAlways || x !== y;
    if (needsLook && !areChildrenEqual(run, x, y, inner, at, index, depth)) return false;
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

function arePlainObjectsEqual(
  areChildrenEqual: AreChildrenEqual,
  run: Comparison,
  a: Dictionary,
  b: Dictionary,
  scope: Scope,
  at: Trail,
  depth: number,
): boolean {
  const mayAsk = scope.loose || !!run.registered;
  // Without patterns, all children have one scope.
  const common = scope.cursor ? undefined : belowItem(scope);
  let keyBeingRead: string | undefined;
  try {
    for (const key in a) {
      const inner = common ?? belowField(scope, key);
      run.work++;
      if (isUncompared(inner.cursor)) continue;
      keyBeingRead = key;
      const x = a[key];
      const y = b[key];
      keyBeingRead = undefined;
      const needsLook = mayAsk || x !== y;
      if (needsLook && !areChildrenEqual(run, x, y, inner, at, key, depth)) return false;
    }
  } catch (error) {
    if (keyBeingRead !== undefined) run.at = extend(at, keyBeingRead);
    throw error;
  }
  return true;
}

/** The verdict on two plain objects or arrays of one shape; `undefined` for any other pair. */
export function verdictOnPlainData(
  areChildrenEqual: AreChildrenEqual,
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
      ? arePlainObjectsEqual(areChildrenEqual, run, a as Dictionary, b as Dictionary, scope, at, depth + 1)
      : undefined;
  }
  const isAlike = scope.arrays !== 'unordered' && !scope.namesIndex && areLaneArrays(a, b) && a.length === b.length;
  return isAlike ? arePlainArraysEqual(areChildrenEqual, run, a, b, scope, at, depth + 1) : undefined;
}
