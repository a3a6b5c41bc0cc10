import type { Change } from '../core/changes.js';
import { relocate } from '../core/errors.js';
import type { Comparer } from '../core/extensions.js';
import { HEAVY_BRANCH, LANE_DEPTH } from '../core/limits.js';
import { isObject } from '../core/objects.js';
import { slotFor } from '../core/pair-table.js';
import { callbackPath, extend, type Path, pathBelow, pathOf, type Trail } from '../core/path.js';
import { isUncompared } from '../guards/guards.js';
import { areEqualByKind } from './by-kind.js';
import type { VisitPair } from './children.js';
import { near, ObjectKeyEntry } from './content.js';
import { walkInLane } from './lane.js';
import { verdictOnPlainData } from './plain.js';
import {
  ABSENT,
  areInterchangeable,
  blankAsUndefined,
  type Comparison,
  comparerFor,
  hasComparers,
  needsNoLook,
  noteHeavyBranch,
  notesOf,
  startRemembering,
} from './run.js';
import { type Scope, scopeAt } from './scope.js';

// The general code. A pair passes through `areEqualOrDeferred`, `areEqualWithMemory`, `areEqualWithComparers` and
// `areEqualWithoutComparers`, and each of them may settle it.

/** Pairs below this depth wait in a queue, which keeps the call stack short. */
const STACK_DEPTH = LANE_DEPTH + 20;

// What runs for every pair compares with `undefined`, since asking whether an object is truthy makes the engine look inside it.

const NO_CHANGES: readonly Change[] = [];

/** Compares two values that are not identical, under options that the fast lane can serve. */
export function equalInLane(run: Comparison, a: unknown, b: unknown, depth: number): boolean {
  return walkInLane(run, a, b, depth, takeOver);
}

/** The general code takes a pair over from a fast lane. Error paths are relative to the pair. */
function takeOver(run: Comparison, a: unknown, b: unknown, depth: number): boolean {
  const { options, siblings } = run.scope;
  const outer = run.at;
  try {
    return compareFully(run, a, b, scopeAt(options, undefined, siblings), undefined, depth, areEqualWithMemory);
  } catch (error) {
    throw relocate(error, pathOf(run.at));
  } finally {
    run.at = outer;
  }
}

/**
 * Compares a pair to the end, deferred pairs included. When it differs, whatever was assumed on the way
 * is taken back, so the caller may go on to try another partner.
 */
export function compareFully(
  run: Comparison,
  a: unknown,
  b: unknown,
  scope: Scope,
  at: Trail,
  depth = 0,
  first = areEqualOrDeferred,
): boolean {
  const floor = run.notes?.deferred.length ?? 0;
  const mark = run.notes?.assumed.length ?? 0;
  run.at = at;
  let equal = first(run, a, b, scope, at, depth);
  // Without notes, nothing waits and nothing was assumed.
  if (!run.notes) return equal;
  const { deferred, assumed, verdicts } = run.notes;
  const waited = deferred.length > floor;
  while (equal && deferred.length > floor) {
    equal = areEqualWithMemory(run, ...(deferred.pop() as (typeof deferred)[0]), Math.max(depth, LANE_DEPTH));
  }
  if (equal) return true;
  deferred.length = floor;
  for (const slot of assumed.splice(mark)) if (slot.note) slot.note = undefined;
  if (waited && first !== areEqualWithoutComparers) slotFor(verdicts, a, b, scope).note = false;
  return false;
}

/** The lane knows only the options of the root, and not those under which keys and values are compared. */
function fitsLane(run: Comparison, scope: Scope, depth: number): boolean {
  return scope.simple && scope.options === run.scope.options && depth <= run.laneDepth;
}

/** False when the pair differs. True may rest on deferred pairs, which `compareFully` compares. */
function areEqualOrDeferred(run: Comparison, a: unknown, b: unknown, scope: Scope, at: Trail, depth: number): boolean {
  if (needsNoLook(run, a, b, scope)) return true;
  if (!isObject(a) && !isObject(b)) return areEqualWithComparers(run, a, b, scope, at, depth);
  run.at = at;
  if (fitsLane(run, scope, depth) && !(a instanceof ObjectKeyEntry)) return equalInLane(run, a, b, depth);
  if (depth <= STACK_DEPTH) return areEqualWithMemory(run, a, b, scope, at, depth);
  startRemembering(run);
  notesOf(run).deferred.push([a, b, scope, at]);
  return true;
}

/** `areEqualOrDeferred`, for the children of plain containers. It skips the steps that have nothing to do. */
function areChildrenEqual(
  run: Comparison,
  a: unknown,
  b: unknown,
  scope: Scope,
  up: Trail,
  key: unknown,
  depth: number,
): boolean {
  const areLeaves = !isObject(a) && !isObject(b);
  const isStraight = areLeaves || (depth <= run.laneDepth && !scope.simple);
  const isPlainlyCompared = scope.isDirect && !isUncompared(scope.cursor);
  if (!isStraight || !isPlainlyCompared) return areEqualOrDeferred(run, a, b, scope, extend(up, key), depth);
  const start = run.work;
  let equal = verdictOfComparers(run, a, b, scope, up, key, depth);
  if (areLeaves) return equal ?? near(a, b, scope.absolute, scope.relative);
  if (equal === undefined) {
    run.at = extend(up, key);
    equal = areEqualWithoutComparers(run, a, b, scope, run.at, depth);
  }
  if (run.work - start > HEAVY_BRANCH) noteHeavyBranch(run, a, start);
  return equal;
}

/** The verdict of the first comparer that matches. Most pairs match none, and then no trail is made. */
function verdictOfComparers(
  run: Comparison,
  a: unknown,
  b: unknown,
  scope: Scope,
  up: Trail,
  key: unknown,
  depth: number,
): boolean | undefined {
  if (!hasComparers(run, scope)) return undefined;
  const path = pathBelow(up, key);
  let comparer: Comparer | undefined;
  try {
    comparer = comparerFor(run, scope, a, b, path);
  } catch (error) {
    run.at = extend(up, key);
    throw error;
  }
  if (comparer === undefined) return undefined;
  run.at = extend(up, key);
  return ask(comparer, run, a, b, scope, run.at, path, depth) === NO_CHANGES;
}

/** Meeting a pair again, through a cycle or a shared reference, gives the verdict that stands. */
function areEqualWithMemory(run: Comparison, a: unknown, b: unknown, scope: Scope, at: Trail, depth: number): boolean {
  const slot = run.remembersPairs ? slotFor(notesOf(run).verdicts, a, b, scope) : undefined;
  if (slot) {
    if (slot.note !== undefined) return slot.note;
    slot.note = true;
    notesOf(run).assumed.push(slot);
  }
  const start = run.work;
  run.at = at;
  const equal = areEqualWithComparers(run, a, b, scope, at, depth);
  if (slot) slot.note = equal;
  else if (run.work - start > HEAVY_BRANCH) noteHeavyBranch(run, a, start);
  return equal;
}

/** What the first comparer that matches says of a pair: its differences, or `undefined` when none matches. */
export function askComparers(
  run: Comparison,
  a: unknown,
  b: unknown,
  scope: Scope,
  at: Trail,
  depth = 0,
): readonly Change[] | undefined {
  if (!hasComparers(run, scope) || scope.cursor?.pending) return undefined;
  const isUsersPair = a !== ABSENT && b !== ABSENT && !(a instanceof ObjectKeyEntry);
  if (!isUsersPair) return undefined;
  run.at = at;
  const path = callbackPath(at);
  const comparer = comparerFor(run, scope, a, b, path);
  return comparer === undefined ? undefined : ask(comparer, run, a, b, scope, at, path, depth);
}

function ask(
  comparer: Comparer,
  run: Comparison,
  a: unknown,
  b: unknown,
  scope: Scope,
  at: Trail,
  path: Path,
  depth: number,
): readonly Change[] {
  let changes: Change[] | undefined;
  const equal = comparer.equal(a, b, {
    path,
    // Asked about its own pair, the comparer would only be called again.
    equal: (x, y) =>
      compareFully(
        run,
        x,
        y,
        scope,
        at,
        depth + 1,
        Object.is(x, a) && Object.is(y, b) ? areEqualWithoutComparers : areEqualOrDeferred,
      ),
    report: (change) => {
      changes ??= [];
      changes.push({ ...change, path: change.path ?? path });
    },
  });
  return changes ?? (equal ? NO_CHANGES : [{ kind: 'modified', path, value: b, oldValue: a }]);
}

function areEqualWithComparers(
  run: Comparison,
  a: unknown,
  b: unknown,
  scope: Scope,
  at: Trail,
  depth: number,
): boolean {
  const changes = askComparers(run, a, b, scope, at, depth);
  return changes === undefined ? areEqualWithoutComparers(run, a, b, scope, at, depth) : changes === NO_CHANGES;
}

/** Compares a pair without asking a comparer about the pair itself. */
export function areEqualWithoutComparers(
  run: Comparison,
  a: unknown,
  b: unknown,
  scope: Scope,
  at: Trail,
  depth: number,
): boolean {
  if (a === b || areInterchangeable(run, a, b)) return true;
  const pending = scope.cursor?.pending;
  const areObjects = isObject(a) && isObject(b);
  if (!pending && !areObjects)
    return near(blankAsUndefined(a, scope), blankAsUndefined(b, scope), scope.absolute, scope.relative);
  const verdict = verdictOnPlainData(areChildrenEqual, run, a as object, b as object, scope, at, depth);
  if (verdict !== undefined) return verdict;
  const visit: VisitPair = (x, y, inner, trail) => areEqualOrDeferred(run, x, y, inner, trail, depth + 1);
  const attempt: VisitPair = (x, y, inner, trail) => compareFully(run, x, y, inner, trail, depth + 1);
  return areEqualByKind({ run, scope, at, visit, attempt }, a, scope.options.viewOf?.(a, b, scope) ?? b);
}
