import { pairProperties, type VisitPair } from '../compare/children.js';
import { haveComparableClasses } from '../compare/content.js';
import { equal } from '../compare/equal.js';
import { needsNoLook, noteHeavyBranch, startRemembering } from '../compare/run.js';
import type { Scope } from '../compare/scope.js';
import { areEqualWithoutComparers, askComparers, compareFully } from '../compare/walk.js';
import { type Change, placedAt, stepsOf } from '../core/changes.js';
import { tooDeep } from '../core/errors.js';
import { HEAVY_BRANCH, LANE_DEPTH } from '../core/limits.js';
import type { Dictionary } from '../core/objects.js';
import { type Path, pathOf, type Trail } from '../core/path.js';
import { textOf } from '../core/values/json-text.js';
import { isCollection, isContainer, isInstance, isRecord, type Kind } from '../core/values/kinds.js';
import { conceals, kindAsRoot, kindBelow, kindOf, needsConstructor, sharedTraitsOf } from '../core/values/traits.js';
import { diffItems } from './arrays.js';
import { diffInLane } from './lane.js';
import { diffMaps, diffSets } from './members.js';
import { walkOnce } from './revisit.js';
import { type DiffRun, heldBy, holdersOf, parentAt, record } from './run.js';

/** Reports the changes from `a` to `b`, through the fast lane where it may serve. */
export function diffValues(run: DiffRun, a: unknown, b: unknown, scope: Scope, at: Trail): void {
  if (needsNoLook(run.equality, a, b, scope)) return;
  if (scope.simple && run.laneDepth >= 0) diffInLane(run, a, b, at, diffAnything);
  else diffAnything(run, a, b, scope, at);
}

/** A change inside an object could not be applied if `patch` could not copy that object. */
function isOpen(object: object, kind: Kind, { symbols }: Scope): boolean {
  if (kind === 'plain') return true;
  return !conceals(object, kind, symbols) && (!needsConstructor(object) || !!sharedTraitsOf(object).isClosed);
}

/** Two values as roots are entered when patterns name their keys, or when their texts would not show how they differ. */
function entersRoot(a: unknown, b: unknown, scope: Scope): boolean {
  if (kindOf(a) !== 'value' || kindOf(b) !== 'value') return !!scope.cursor;
  return !!scope.cursor || (textOf(a as Dictionary) === textOf(b as Dictionary) && !equal(a, b));
}

/** The kind of two containers that a path can lead into; `undefined` for a pair that is compared whole. */
export function sharedKind(a: unknown, b: unknown, scope: Scope, at: Trail): Kind | undefined {
  const read = !at && entersRoot(a, b, scope) ? kindAsRoot : kindOf;
  const kind = read(a);
  const hasWhole = scope.instances && [a, b].some((side) => kindBelow(side, scope) === 'whole');
  if (!isContainer(kind) || hasWhole) return undefined;
  const otherKind = read(b);
  const x = a as Dictionary;
  const y = b as Dictionary;
  const open =
    haveComparableClasses(x, kind, y, otherKind, scope) &&
    (isRecord(kind) || sharedTraitsOf(x).derived === sharedTraitsOf(y).derived) &&
    isOpen(x, kind, scope) &&
    isOpen(y, otherKind, scope);
  return open ? kind : undefined;
}

/** A comparer knows only indexes. As far as its paths follow the trail, they get the trail's keyed steps. */
function withKeyedSteps(change: Change, at: Trail): Change {
  const [keys, steps] = [pathOf(at), stepsOf(at)];
  if (steps.every((step, index) => Object.is(step, keys[index]))) return change;
  const rewrite = (path: Path): Path => {
    const parting = keys.findIndex((key, index) => index >= path.length || !Object.is(key, path[index]));
    const shared = parting < 0 ? keys.length : parting;
    return [...steps.slice(0, shared), ...path.slice(shared)];
  };
  const path = rewrite(change.path);
  return change.kind === 'moved' ? { ...change, path, from: rewrite(change.from) } : { ...change, path };
}

/** The general code: reports the changes between two values of any kind. */
function diffAnything(run: DiffRun, a: unknown, given: unknown, scope: Scope, at: Trail): void {
  const { equality, findings } = run;
  if (run.remembersPairs && !findings) return;
  equality.at = at;
  const reported = askComparers(equality, a, given, scope, at);
  if (reported) {
    for (const change of reported) run.changes.push(placedAt(at, withKeyedSteps(change, at)));
    return;
  }
  if (a === given) return;
  const b = scope.options.viewOf?.(a, given, scope) ?? given;
  const kind = sharedKind(a, b, scope, at);
  if (!kind) {
    if (!compareFully(equality, a, b, scope, at, 0, areEqualWithoutComparers)) record(run, a, b, at);
    return;
  }
  const depth = at?.depth ?? 0;
  if (depth >= run.maxDepth) throw tooDeep(run.maxDepth);
  const walk = (): void => diffContainers(run, a as Dictionary, b as Dictionary, kind, scope, at);
  if (findings) {
    walkOnce(run, findings, [a, b], scope, at, walk);
  } else if (depth > LANE_DEPTH || isMatchedAgain(run, a, kind)) {
    startRemembering(run);
  } else {
    const start = run.work;
    walk();
    if (run.work - start > HEAVY_BRANCH) noteHeavyBranch(run, a, start);
  }
}

function isMatchedAgain(run: DiffRun, collection: unknown, kind: Kind): boolean {
  if (!isCollection(kind)) return false;
  const { length, size } = collection as Partial<unknown[] & Set<unknown>>;
  if (((length ?? size) as number) <= 64) return false;
  run.matched ??= new Set();
  return run.matched.size === run.matched.add(collection).size;
}

function diffContainers(run: DiffRun, a: Dictionary, b: Dictionary, kind: Kind, scope: Scope, at: Trail): void {
  const holders = isInstance(kind) ? holdersOf(a, b) : undefined;
  const visit: VisitPair = (x, y, inner, step) => {
    const trail = step && x !== y ? heldBy(step, holders) : step;
    run.work++;
    if (run.findings) run.findings.queue?.push(() => diffValues(run, x, y, inner, trail));
    else diffValues(run, x, y, inner, trail);
    return true;
  };
  if (kind === 'Map' || kind === 'Set') {
    // A path could not tell a subclass's own key from one of its entries.
    if (!pairProperties(run.equality, [a, b], kind, scope, at, parentAt(run, scope, at).attempt)) record(run, a, b, at);
    else if (kind === 'Set') diffSets(run, a, b, scope, at);
    else diffMaps(run, [a, b] as unknown as Map<unknown, unknown>[], scope, at, visit);
  } else if (Array.isArray(a) && !diffItems(run, a, b as unknown as unknown[], scope, at, visit)) {
    record(run, a, b, at);
  } else {
    pairProperties(run.equality, [a, b], kind, scope, at, visit);
  }
}
