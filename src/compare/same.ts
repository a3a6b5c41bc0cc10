import type { Change } from '../core/changes.js';
import { entriesOf } from '../core/containers.js';
import { relocate } from '../core/errors.js';
import type { Comparer } from '../core/extensions.js';
import { HEAVY_BRANCH, LANE_DEPTH } from '../core/limits.js';
import { type Dictionary, finiteItems, isObject } from '../core/objects.js';
import { slotFor } from '../core/pair-table.js';
import { callbackPath, extend, type Path, pathBelow, pathOf, type Trail } from '../core/path.js';
import { classMethod, sharePrototype } from '../core/reflection.js';
import { isContainer, isRecord, type Kind } from '../core/values/kinds.js';
import { methodOf } from '../core/values/members.js';
import { conceals, kindAsRoot, kindOf, standsForList } from '../core/values/readings.js';
import { isUnreadable, reveal } from '../core/values/reveal.js';
import { isUncompared } from '../guards/guards.js';
import { hasNamedEntries, withoutGuardedEntries } from '../guards/named-entries.js';
import { sameBuiltins } from './builtins.js';
import { pairProperties, type Visit } from './children.js';
import { Entry, equalityOfWhole, hasSummary, holdsPaths, near, sameClass } from './content.js';
import { immutableContent } from './immutable.js';
import { walkInLane } from './lane.js';
import { samePlain } from './plain.js';
import {
  ABSENT,
  areVersions,
  blankAsUndefined,
  type Comparison,
  comparerFor,
  hasComparers,
  needsNoLook,
  noteHeavyBranch,
  notesOf,
  startRemembering,
} from './run.js';
import { below, DEFAULT_SCOPE, type Scope, scopeAt, scopeWith } from './scope.js';
import { sameValues } from './values.js';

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
    return compareFully(run, a, b, scopeAt(options, undefined, siblings), undefined, depth, sameOnce);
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
  first = same,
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
    equal = sameOnce(run, ...(deferred.pop() as (typeof deferred)[0]), Math.max(depth, LANE_DEPTH));
  }
  if (equal) return true;
  deferred.length = floor;
  for (const slot of assumed.splice(mark)) if (slot.note) slot.note = undefined;
  if (waited && first !== sameContent) slotFor(verdicts, a, b, scope).note = false;
  return false;
}

/** The lane knows only the options of the root, and not those under which keys and values are compared. */
function fitsLane(run: Comparison, scope: Scope, depth: number): boolean {
  return scope.simple && scope.options === run.scope.options && depth <= run.laneDepth;
}

/** False when the pair differs. True may rest on deferred pairs, which `compareFully` compares. */
function same(run: Comparison, a: unknown, b: unknown, scope: Scope, at: Trail, depth: number): boolean {
  if (needsNoLook(run, a, b, scope)) return true;
  if (!isObject(a) && !isObject(b)) return sameByComparer(run, a, b, scope, at, depth);
  run.at = at;
  if (fitsLane(run, scope, depth) && !(a instanceof Entry)) return equalInLane(run, a, b, depth);
  if (depth <= STACK_DEPTH) return sameOnce(run, a, b, scope, at, depth);
  startRemembering(run);
  notesOf(run).deferred.push([a, b, scope, at]);
  return true;
}

/** `same`, for the children of plain containers. It goes straight on where nothing is to be deferred or remembered. */
function sameChild(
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
  if (!isStraight || !isPlainlyCompared) return same(run, a, b, scope, extend(up, key), depth);
  const start = run.work;
  let equal = childByComparer(run, a, b, scope, up, key, depth);
  if (areLeaves) return equal ?? near(a, b, scope.absolute, scope.relative);
  if (equal === undefined) {
    run.at = extend(up, key);
    equal = sameContent(run, a, b, scope, run.at, depth);
  }
  if (run.work - start > HEAVY_BRANCH) noteHeavyBranch(run, a, start);
  return equal;
}

/** The verdict of the first comparer that matches. Most pairs match none, and then no trail is made. */
function childByComparer(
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
function sameOnce(run: Comparison, a: unknown, b: unknown, scope: Scope, at: Trail, depth: number): boolean {
  const slot = run.remembersPairs ? slotFor(notesOf(run).verdicts, a, b, scope) : undefined;
  if (slot) {
    if (slot.note !== undefined) return slot.note;
    slot.note = true;
    notesOf(run).assumed.push(slot);
  }
  const start = run.work;
  run.at = at;
  const equal = sameByComparer(run, a, b, scope, at, depth);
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
  const isUsersPair = a !== ABSENT && b !== ABSENT && !(a instanceof Entry);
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
      compareFully(run, x, y, scope, at, depth + 1, Object.is(x, a) && Object.is(y, b) ? sameContent : same),
    report: (change) => {
      changes ??= [];
      changes.push({ ...change, path: change.path ?? path });
    },
  });
  return changes ?? (equal ? NO_CHANGES : [{ kind: 'modified', path, value: b, oldValue: a }]);
}

function sameByComparer(run: Comparison, a: unknown, b: unknown, scope: Scope, at: Trail, depth: number): boolean {
  const changes = askComparers(run, a, b, scope, at, depth);
  return changes === undefined ? sameContent(run, a, b, scope, at, depth) : changes === NO_CHANGES;
}

/** Above the matches of `only`, a value counts for what it holds of them. */
function isVacant(value: unknown, scope: Scope, at: Trail, visit: Visit): boolean {
  const kind = kindOf(value);
  if (kind === 'immutable') return isVacant(immutableContent(value as Dictionary), scope, at, visit);
  const entries = isContainer(kind) ? entriesOf(value as Dictionary, kind, scope.symbols) : [];
  return entries.every(([key, item]) => visit(item, ABSENT, below(scope, kind, key), extend(at, key)));
}

/** Patterns that are given for a value as the root can only mean its keys. */
function kindUnder(value: unknown, scope: Scope, at: Trail): Kind {
  const kind = !at && scope.cursor ? kindAsRoot(value) : kindOf(value);
  return kind === 'rawJSON' && !scope.prototypes ? 'plain' : kind;
}

/** Compares a pair without asking a comparer about the pair itself. */
export function sameContent(run: Comparison, a: unknown, b: unknown, scope: Scope, at: Trail, depth: number): boolean {
  if (a === b || areVersions(run, a, b)) return true;
  const pending = scope.cursor?.pending;
  const areObjects = isObject(a) && isObject(b);
  if (!pending && !areObjects)
    return near(blankAsUndefined(a, scope), blankAsUndefined(b, scope), scope.absolute, scope.relative);
  const verdict = samePlain(sameChild, run, a as object, b as object, scope, at, depth);
  return verdict ?? sameObjects(run, a, scope.options.viewOf?.(a, b, scope) ?? b, scope, at, depth);
}

function sameIterated(a: object, b: object, scope: Scope, at: Trail, visit: Visit): boolean {
  const [first, second] = [a, b].map((side) => finiteItems(side as Iterable<unknown>));
  return !!first && visit(first, second, scope, at);
}

function sameObjects(run: Comparison, a: unknown, b: unknown, scope: Scope, at: Trail, depth: number): boolean {
  const pending = scope.cursor?.pending;
  const visit: Visit = (x, y, inner, trail) => same(run, x, y, inner, trail, depth + 1);
  if (a instanceof Entry && b instanceof Entry) {
    return visit(a.key, b.key, DEFAULT_SCOPE, at) && visit(a.value, b.value, scope, at);
  }
  if (scope.cursor && [a, b].some(hasNamedEntries)) {
    const sides = [a, b].map((side) => withoutGuardedEntries(side, scope.cursor));
    const isLeftEmpty = (side: unknown): boolean =>
      hasNamedEntries(side) ? ![...side].length : isVacant(side, scope, at, visit);
    return (pending && sides.every(isLeftEmpty)) || visit(sides[0], sides[1], scopeWith(scope, undefined), at);
  }
  const x = a as Dictionary;
  const y = b as Dictionary;
  const kind = kindUnder(a, scope, at);
  const otherKind = kindUnder(b, scope, at);
  if (standsForList(a, kind)) return visit(immutableContent(x), b, scope, at);
  if (standsForList(b, otherKind)) return visit(a, immutableContent(y), scope, at);
  const comparable = kind !== 'primitive' && kind !== 'opaque' && sameClass(x, kind, y, otherKind, scope);
  const canBeEntered = comparable && holdsPaths(kind);
  if (pending && !canBeEntered) return isVacant(a, scope, at, visit) && isVacant(b, scope, at, visit);
  if (!comparable)
    return isUnreadable(x, kind) && otherKind === kind && sharePrototype(x, y) && sameIterated(x, y, scope, at, visit);

  const summary = run.dropIn && hasSummary(kind) && methodOf(x, 'valueOf', 'toString');
  if (summary) return Object.is(summary.call(a), summary.call(b));
  const attempt: Visit = (p, q, inner, trail) => compareFully(run, p, q, inner, trail, depth + 1);
  const parent = { run, scope, at, visit, attempt };
  if (kind === 'value') return sameValues(parent, x, y);
  const verdict = sharePrototype(x, y) && !pending ? equalityOfWhole(x, scope)?.call(a, b) : undefined;
  // An `eq` that builds a query or picks an element gives no verdict.
  if (typeof verdict === 'boolean') return verdict;
  const hidden = [conceals(x, kind, scope.symbols), conceals(y, otherKind, scope.symbols)];
  const equals = hidden[0] && hidden[1] && classMethod(x, 'equals');
  if (equals && sharePrototype(x, y)) return !!equals.call(a, b);
  if (!isRecord(kind) && !sameBuiltins(parent, x, y, kind)) return false;
  run.at = at;
  const first = hidden[0] ? reveal(x, kind, scope.symbols) : x;
  const second = hidden[1] ? reveal(y, otherKind, scope.symbols) : y;
  const shownAs = hidden.includes(true) ? 'plain' : kind;
  return !!first && !!second && pairProperties(run, [first, second], shownAs, scope, at, visit, [x, y]);
}
