import { type Dictionary, isObject, isSparse, withoutHoles } from '../core/objects.js';
import { extend, type Trail } from '../core/path.js';
import type { Kind } from '../core/values/kinds.js';
import { pairIndexes, pairMapValues, pairProperties, type VisitPair } from './children.js';
import { contentOf, deepEntries, near, numbersOf, ObjectKeyEntry } from './content.js';
import { orderedKeys } from './immutable.js';
import { type Matching, matchItems } from './matching.js';
import { ABSENT, blankAsUndefined, type Comparison } from './run.js';
import { arrayMode, below, DEFAULT_SCOPE, type Scope } from './scope.js';

/** A pair of containers being compared, with the two ways to compare their children. */
export interface Parent {
  run: Comparison;
  scope: Scope;
  at: Trail;
  /** For children that must be equal if their parents are. Its `true` may rest on deferred pairs. */
  visit: VisitPair;
  /** For children that may turn out to differ with no harm done. Its answer is final. */
  attempt: VisitPair;
}

/** The key that an item of an unordered collection has in a path. */
function keyOfItem(item: unknown, index: number, kind: Kind): unknown {
  return kind === 'Array' ? index : item instanceof ObjectKeyEntry ? item.key : item;
}

/** False for an item that patterns leave nothing of. */
function counts({ scope, at, attempt }: Parent, item: unknown, kind: Kind, key: unknown): boolean {
  return !attempt(item instanceof ObjectKeyEntry ? item.value : item, ABSENT, below(scope, kind, key), extend(at, key));
}

/** The length of an array, less the items at its end, down to `floor`, that do not count. */
export function countedLength(parent: Parent, array: unknown[], floor: number): number {
  let { length } = array;
  if (!parent.scope.cursor || isSparse(array)) return length;
  while (length > floor && !counts(parent, array[length - 1], 'Array', length - 1)) length--;
  return length;
}

/** The members of two Sets that need matching: all but those that both hold, where equality is transitive. */
export function unsharedMembers({ run, scope }: Parent, a: object, b: object): unknown[][] {
  const unshared = (set: object, other: object): unknown[] =>
    [...(set as Set<unknown>)].filter(
      (member) => scope.loose || run.registered || !(other as Set<unknown>).has(member),
    );
  return [unshared(a, b), unshared(b, a)];
}

/** The items that count on both sides of an unordered collection, ready to be matched. */
export function matchingOf(parent: Parent, sides: unknown[][], kind: Kind): Matching {
  const [left, right] = sides.map((items) =>
    parent.scope.cursor
      ? items.filter((item, index) => counts(parent, item, kind, keyOfItem(item, index, kind)))
      : items,
  );
  const scope = below(parent.scope, kind);
  const test = (i: number, j: number, last?: boolean): boolean =>
    (last ? parent.visit : parent.attempt)(left[i], right[j], scope, extend(parent.at, keyOfItem(right[j], j, kind)));
  return { left, right, scope, test };
}

/** The entries of two Maps whose keys are objects, less those that a partial side leaves out. */
export function comparedEntries(
  { run, scope, at, attempt }: Parent,
  maps: Map<unknown, unknown>[],
): ObjectKeyEntry[][] {
  const sides = maps.map(deepEntries);
  if (scope.partialSide === undefined) return sides;
  const wholeSide = 1 - scope.partialSide;
  const [left, right] = [scope.partialSide, wholeSide].map((side) => sides[side].map(({ key }) => key));
  const test = (i: number, j: number): boolean => attempt(left[i], right[j], DEFAULT_SCOPE, at);
  const partners = matchItems(run, { left, right, scope: DEFAULT_SCOPE, test });
  sides[wholeSide] = sides[wholeSide].filter((_, index) => partners[index] >= 0);
  return sides;
}

function areItemsEqualInAnyOrder(parent: Parent, sides: unknown[][], kind: Kind): boolean {
  const matching = matchingOf(parent, sides, kind);
  parent.run.work += matching.left.length;
  return (
    matching.left.length === matching.right.length && !matchItems(parent.run, { ...matching, goal: 'all' }).includes(-1)
  );
}

/** A sparse array's items, less the holes and what equals them. */
function definedItems(array: unknown[], scope: Scope): unknown[] {
  return withoutHoles(array).filter((item) => blankAsUndefined(item, scope) !== undefined);
}

function areArraysEqual(parent: Parent, a: unknown[], b: unknown[]): boolean {
  const { run, scope, at, visit } = parent;
  if (arrayMode(scope) !== 'unordered') {
    const common = Math.min(a.length, b.length);
    return (
      countedLength(parent, a.length < b.length ? b : a, common) === common && pairIndexes(run, a, b, scope, at, visit)
    );
  }
  const sparse = isSparse(a) || isSparse(b);
  const doesEveryItemCount = sparse || !scope.cursor;
  if (a.length !== b.length && doesEveryItemCount) return false;
  return areItemsEqualInAnyOrder(
    parent,
    [a, b].map((array) => (sparse ? definedItems(array, below(scope, 'Array')) : Array.from(array))),
    'Array',
  );
}

/** Compares the items or content of two built-in objects of one kind, but not their own properties. */
export function areBuiltinsEqual(parent: Parent, a: Dictionary, b: Dictionary, kind: Kind): boolean {
  const { run, scope, at, visit } = parent;
  if (Array.isArray(a) && Array.isArray(b)) return areArraysEqual(parent, a, b);
  if (kind === 'Set') return areItemsEqualInAnyOrder(parent, unsharedMembers(parent, a, b), kind);
  if (kind === 'Map') {
    const maps = [a, b] as unknown as Map<unknown, unknown>[];
    return (
      pairMapValues(run, maps, scope, at, visit) && areItemsEqualInAnyOrder(parent, comparedEntries(parent, maps), kind)
    );
  }
  const numbers = numbersOf(a, kind);
  if (numbers) {
    const others = numbersOf(b, kind) as Uint8Array;
    let index = numbers.length === others.length ? numbers.length : -1;
    while (index > 0 && near(numbers[index - 1], others[index - 1], scope.absolute, scope.relative)) index--;
    return index === 0;
  }
  const first = contentOf(a, kind);
  const second = contentOf(b, kind);
  if (kind === 'immutable')
    return visit(first, second, scope, at) && visit(orderedKeys(a), orderedKeys(b), DEFAULT_SCOPE, at);
  if (isObject(first)) return pairProperties(run, [first, second as Dictionary], 'plain', scope, at, visit);
  return kind === 'Date' ? near(first, second, scope.time) : near(first, second, scope.absolute, scope.relative);
}
