import type { Kind } from '../core/kinds.js';
import { type Dictionary, filledIndexes, isObject, isSparse, shows } from '../core/objects.js';
import { extend, type Trail } from '../core/path.js';
import { rulesOf } from '../fields/lookup.js';
import { IGNORE } from '../fields/strategies.js';
import { comparedKeys } from './content.js';
import { ABSENT, type Comparison } from './run.js';
import { below, type Scope } from './scope.js';

// `equal` and `diff` both pair children through this file, which is why they agree.

/** Takes one pair of children, and returns `false` to stop the walk. */
export type Visit = (a: unknown, b: unknown, scope: Scope, at: Trail) => boolean;

function visitKey(
  run: Comparison,
  key: unknown,
  read: (side: 0 | 1) => unknown,
  scope: Scope,
  at: Trail,
  visit: Visit,
): boolean {
  const inner = below(scope, key);
  if (inner.cursor?.ignored) return true;
  const trail = extend(at, key);
  run.at = trail;
  run.work++;
  const a = read(0);
  const b = read(1);
  const isMissing = (value: unknown): boolean => value === undefined || value === ABSENT;
  return (inner.undefinedAsMissing && isMissing(a) && isMissing(b)) || visit(a, b, inner, trail);
}

/** Pairs own properties by key, leaving out the fields that `owners` ignore under the tag `'diff'`. */
export function pairProperties(
  run: Comparison,
  sides: [Dictionary, Dictionary],
  kind: Kind,
  scope: Scope,
  at: Trail,
  visit: Visit,
  owners: object[] = sides,
): boolean {
  const [keys, otherKeys] = sides.map((side) => comparedKeys(side, kind, scope.symbols));
  const inOrder = keys.length === otherKeys.length && keys.every((key, index) => key === otherKeys[index]);
  const [rules, otherRules] = run.dropIn ? [] : owners.map((owner) => rulesOf(owner, 'diff'));
  for (const key of inOrder ? keys : new Set([...keys, ...otherKeys])) {
    if (((rules?.get(key)?.bits ?? 0) | (otherRules?.get(key)?.bits ?? 0)) & IGNORE) continue;
    const read = (side: 0 | 1): unknown => (inOrder || shows(sides[side], key) ? sides[side][key] : ABSENT);
    if (!visitKey(run, key, read, scope, at, visit)) return false;
  }
  return true;
}

/** Pairs the items at the indexes that both arrays have. A hole reads as `undefined`. */
export function pairIndexes(
  run: Comparison,
  a: unknown[],
  b: unknown[],
  scope: Scope,
  at: Trail,
  visit: Visit,
): boolean {
  const length = Math.min(a.length, b.length);
  const indexes = isSparse(a) && isSparse(b) ? new Set([a, b].flatMap(filledIndexes)) : Array(length).keys();
  for (const index of indexes) {
    if (index < length && !visitKey(run, index, (side) => (side ? b : a)[index], scope, at, visit)) return false;
  }
  return true;
}

/** Pairs the Map entries whose keys are primitives. */
export function pairMapValues(
  run: Comparison,
  maps: Map<unknown, unknown>[],
  scope: Scope,
  at: Trail,
  visit: Visit,
): boolean {
  for (const key of new Set([...maps[0].keys(), ...maps[1].keys()])) {
    const read = (side: 0 | 1): unknown => (maps[side].has(key) ? maps[side].get(key) : ABSENT);
    if (!isObject(key) && !visitKey(run, key, read, scope, at, visit)) return false;
  }
  return true;
}
