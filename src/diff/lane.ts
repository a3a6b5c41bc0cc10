import { areLaneArrays, areLaneInstances, areLaneObjects, areSamePairs } from '../compare/lane.js';
import { ABSENT, noteHeavyBranch } from '../compare/run.js';
import type { Scope } from '../compare/scope.js';
import { isOrdinaryDate } from '../core/lanes.js';
import { HEAVY_BRANCH } from '../core/limits.js';
import { type Dictionary, isObject, shows } from '../core/objects.js';
import { extend, type Trail } from '../core/path.js';
import { hasMarker, isMarker } from '../core/values/markers.js';
import { traitsOf } from '../core/values/traits.js';
import { type DiffRun, heldBy, holdersOf, record, recordSurplus } from './run.js';

/** Reports the changes between two values of any kind. */
type Differ = (run: DiffRun, a: unknown, b: unknown, scope: Scope, at: Trail) => void;

/**
 * The fast lane, for two values that are not identical: walks plain objects, ordinary instances, and arrays by
 * index, and hands every other pair to `general`.
 */
export function diffInLane(run: DiffRun, a: unknown, b: unknown, at: Trail, general: Differ): void {
  if (!isObject(a) || !isObject(b)) {
    if (!Object.is(a, b)) record(run, a, b, at);
    return;
  }
  const start = run.work;
  let walked = false;
  if (at === undefined || at.depth <= run.laneDepth) {
    if (Array.isArray(a)) walked = run.byIndex && areLaneArrays(a, b) && diffArrays(run, a, b, at, general);
    else if (areLaneObjects(a, b, run.scope.symbols)) walked = diffObjects(run, a, b, at, general);
    else if (isOrdinaryDate(a)) walked = isOrdinaryDate(b) && a.getTime() === b.getTime();
    else if (areLaneInstances(run.equality, a, b, Object.getPrototypeOf(a)) && traitsOf(b).isOrdinary)
      walked = diffObjects(run, a, b, at, general, holdersOf(a, b));
  }
  if (!walked) general(run, a, b, run.scope, at);
  else if (run.work - start > HEAVY_BRANCH) noteHeavyBranch(run, a, start);
}

function diffArrays(run: DiffRun, a: unknown[], b: unknown[], at: Trail, general: Differ): boolean {
  const common = Math.min(a.length, b.length);
  for (let index = 0; index < common; index++) {
    const x = a[index];
    const y = b[index];
    if (x !== y && !areSamePairs(x, y)) diffInLane(run, x, y, extend(at, index), general);
  }
  if (a.length !== b.length) recordSurplus(run, a, b, Math.max(a.length, b.length), at);
  run.work += common;
  return true;
}

function diffObjects(
  run: DiffRun,
  a: Dictionary,
  b: Dictionary,
  at: Trail,
  general: Differ,
  holders?: object[],
): boolean {
  const keys = Object.keys(b);
  const first = run.changes.length;
  let common = 0;
  let keyBeingRead: string | undefined;
  try {
    for (const key in a) {
      // Marked objects have rules of their own.
      if (isMarker(key)) return giveUp(run, first);
      keyBeingRead = key;
      const x = a[key];
      // Keys mostly come in the same order on both sides, and that proves that `b` has this one.
      const shared = keys[common] === key || shows(b, key);
      const y = shared ? b[key] : ABSENT;
      keyBeingRead = undefined;
      if (shared) common++;
      if (x !== y) diffInLane(run, x, y, heldBy(extend(at, key), holders), general);
    }
    if (common < keys.length) {
      if (hasMarker(b)) return giveUp(run, first);
      for (keyBeingRead of keys)
        if (!shows(a, keyBeingRead)) record(run, ABSENT, b[keyBeingRead], heldBy(extend(at, keyBeingRead), holders));
    }
  } catch (error) {
    // What failed stood before a marker, and may not count.
    if (hasMarker(a)) return giveUp(run, first);
    // The lane does not note where it stands, unless a getter throws.
    if (keyBeingRead !== undefined) run.equality.at = extend(at, keyBeingRead);
    throw error;
  }
  run.work += common + 1;
  return true;
}

function giveUp(run: DiffRun, firstChange: number): false {
  run.changes.length = firstChange;
  return false;
}
