import { relocate } from '../core/errors.js';
import { pathOf } from '../core/path.js';
import type { EqualLane } from './lane.js';
import { rootScope } from './options.js';
import { startComparison } from './run.js';
import type { Scope } from './scope.js';
import type { CompareOptions } from './types.js';
import { compareFully, equalInLane } from './walk.js';

/** Compares two values under resolved options. */
export function equalWith(scope: Scope, a: unknown, b: unknown, lane: EqualLane = equalInLane): boolean {
  const run = startComparison(scope);
  try {
    return scope.simple && run.laneDepth >= 0
      ? a === b || lane(run, a, b, 0)
      : compareFully(run, a, b, scope, undefined);
  } catch (error) {
    throw relocate(error, pathOf(run.at));
  }
}

/**
 * True when two values are deeply equal, which is exactly when `diff` finds no change.
 *
 * @example
 * equal({ at: new Date(0), tags: new Set([1, 2]) }, { at: new Date(0), tags: new Set([2, 1]) }); // true
 */
export function equal<Value>(a: Value, b: unknown, options?: CompareOptions<NoInfer<Value>>): boolean {
  return equalWith(rootScope(options), a, b);
}
