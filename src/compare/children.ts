import { type Dictionary, filledIndexes, isObject, isSparse, shows } from '../core/objects.js';
import { extend, type Trail } from '../core/path.js';
import type { Kind } from '../core/values/kinds.js';
import { rulesOf } from '../fields/lookup.js';
import { guardsKey, isUncompared } from '../guards/guards.js';
import { comparedKeys } from './content.js';
import { comparedFields } from './models.js';
import { ABSENT, blankAsUndefined, type Comparison, needsNoLook } from './run.js';
import { below, coveredScope, type Scope } from './scope.js';

// `equal` and `diff` both pair children through this file, which is why they agree.

/** Takes one pair of children, and returns `false` to stop the walk. */
export type VisitPair = (a: unknown, b: unknown, scope: Scope, at: Trail) => boolean;

/** Visits what `read` finds on both sides under each key, unless patterns ignore it or it is plainly the same. */
function pairKeys<Side, Key>(
  run: Comparison,
  [a, b]: Side[],
  keys: Iterable<Key>,
  read: (side: Side, key: Key) => unknown,
  scope: Scope,
  at: Trail,
  visit: VisitPair,
): boolean {
  for (const key of keys) {
    const isItem = typeof key === 'number' && Array.isArray(a);
    const inner = below(scope, isItem ? 'Array' : 'plain', key);
    if (isUncompared(inner.cursor)) continue;
    const trail = extend(at, key);
    run.at = trail;
    run.work++;
    const x = read(a, key);
    const y = read(b, key);
    if (needsNoLook(run, x, y, inner)) continue;
    if (!isExcused(x, y, isItem, scope, inner) && !visit(x, y, inner, trail)) return false;
  }
  return true;
}

function isMissing(value: unknown): boolean {
  return value === undefined || value === ABSENT;
}

/** True when the options say that what is missing here is no difference. */
function isExcused(a: unknown, b: unknown, isItem: boolean, { partialSide, options }: Scope, inner: Scope): boolean {
  const areBothMissing = isMissing(blankAsUndefined(a, inner)) && isMissing(blankAsUndefined(b, inner));
  if (inner.undefinedAsMissing && areBothMissing) return true;
  if (partialSide === undefined || isItem) return false;
  const given = partialSide ? b : a;
  return inner.undefinedAsMissing || options.skipsUndefined ? isMissing(given) : given === ABSENT;
}

function readPresent(object: object, key: PropertyKey): unknown {
  return (object as Dictionary)[key];
}

function readOwn(object: object, key: PropertyKey): unknown {
  return shows(object, key) ? readPresent(object, key) : ABSENT;
}

/** Pairs own properties by key, leaving out the fields that `owners` ignore under the tag `'diff'`. */
export function pairProperties(
  run: Comparison,
  objects: Dictionary[],
  kind: Kind,
  scope: Scope,
  at: Trail,
  visit: VisitPair,
  owners: object[] = objects,
): boolean {
  const [a, b] = objects;
  const sides = comparedFields(a, b);
  let keys = comparedKeys(sides[0], kind, scope.symbols);
  const otherKeys = comparedKeys(sides[1], kind, scope.symbols);
  const inOrder = keys.length === otherKeys.length && keys.every((key, index) => key === otherKeys[index]);
  if (!inOrder) keys = [...new Set([...keys, ...otherKeys])];
  for (const owner of run.amendments?.countsHiddenFields ? [] : owners) {
    const rules = rulesOf(owner, 'diff');
    if (rules) keys = keys.filter((key) => !guardsKey(undefined, key, rules));
  }
  return pairKeys(run, sides, keys, inOrder ? readPresent : readOwn, owners.reduce(coveredScope, scope), at, visit);
}

/** Pairs the items at the indexes that both arrays have. A hole reads as `undefined`. */
export function pairIndexes(
  run: Comparison,
  a: unknown[],
  b: unknown[],
  scope: Scope,
  at: Trail,
  visit: VisitPair,
): boolean {
  const length = Math.min(a.length, b.length);
  const indexes =
    isSparse(a) && isSparse(b)
      ? new Set([a, b].flatMap(filledIndexes).filter((index) => index < length))
      : (a.length < b.length ? a : b).keys();
  return pairKeys(run, [a, b], indexes, readPresent, scope, at, visit);
}

/** Pairs the Map entries whose keys are primitives. */
export function pairMapValues(
  run: Comparison,
  maps: Map<unknown, unknown>[],
  scope: Scope,
  at: Trail,
  visit: VisitPair,
): boolean {
  const keys = [...maps[0].keys(), ...[...maps[1].keys()].filter((key) => !maps[0].has(key))].filter(
    (key) => !isObject(key),
  );
  return pairKeys(run, maps, keys, (map, key) => (map.has(key) ? map.get(key) : ABSENT), scope, at, visit);
}
