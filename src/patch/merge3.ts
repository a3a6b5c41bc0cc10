import { chooseKey, keyOf } from '../compare/item-key.js';
import { resolveCompareOptions } from '../compare/options.js';
import { ABSENT, blankAsUndefined, type Comparison, startComparison } from '../compare/run.js';
import { arrayMode, below, coveredScope, type Scope } from '../compare/scope.js';
import { firstEqualKeys } from '../compare/table.js';
import type { CompareOptions } from '../compare/types.js';
import { askComparers, compareFully } from '../compare/walk.js';
import { addEntry, emptyLike, entriesOf, propertyKeys } from '../core/containers.js';
import { relocate, tooDeep } from '../core/errors.js';
import { depthLimit } from '../core/limits.js';
import { withFields } from '../core/models/fields.js';
import { type Dictionary, isSparse } from '../core/objects.js';
import { aBoolean } from '../core/options.js';
import { type PairTable, slotFor } from '../core/pair-table.js';
import { extend, type Path, pathOf, type Trail } from '../core/path.js';
import { isCollection, isRecord, type Kind } from '../core/values/kinds.js';
import { isLeaf, kindOf } from '../core/values/traits.js';
import { sharedKind } from '../diff/walk.js';
import { rulesOf } from '../fields/lookup.js';
import { guardsKey, isUncompared } from '../guards/guards.js';
import { adoptFields, editableCopy } from './edit-model.js';
import { type MergeItem, mergeAsMultisets, mergeInOrder } from './merge-lists.js';
import { mergeOrder } from './reorder.js';

/**
 * A place that both sides changed, in different ways. A side that lacks it has `undefined`.
 *
 * @example
 * const paths = conflicts.map((conflict: Conflict) => conflict.path);
 */
export interface Conflict {
  path: Path;
  base: unknown;
  ours: unknown;
  theirs: unknown;
}

/**
 * The options of `merge3`.
 *
 * @example
 * const options: Merge3Options = { key: ['id', 'name'], mergeArrays: true };
 */
export interface Merge3Options<Value = unknown> extends CompareOptions<Value> {
  /** Joins edits to different parts of an array that has no key. */
  mergeArrays?: boolean;
}

interface Merge3Run {
  mergeArrays: boolean;
  equality: Comparison;
  conflicts: Conflict[];
  results: PairTable<Dictionary>;
}

/** One side's entries as `[key, value]`, by a field's name, or else by a number that equal keys share across the sides. */
type EntriesByKey = Map<unknown, [unknown, unknown]>;

/** `undefined` when some entry has no key of its own. */
function indexSides(values: Dictionary[], kind: Kind, { key: given, symbols }: Scope): EntriesByKey[] | undefined {
  const key = kind === 'Array' ? chooseKey(given, values as unknown as unknown[][]) : undefined;
  if (kind === 'Array' && !key) return undefined;
  const entries = values.map((value) => entriesOf(withFields(value), kind, symbols));
  if (isRecord(kind)) return entries.map((list): EntriesByKey => new Map(list.map((entry) => [entry[0], entry])));
  const keys = entries.flat().map(([name, item]) => (key ? keyOf(item, key) : name));
  if (
    kind === 'Array' &&
    (keys.includes(undefined) || values.some(({ length }, side) => length !== entries[side].length))
  )
    return undefined;
  const ids = firstEqualKeys(keys).values();
  const sides = entries.map((list): EntriesByKey => new Map(list.map((entry) => [ids.next().value as number, entry])));
  return sides.every((side, index) => side.size === entries[index].length) ? sides : undefined;
}

function addConflict({ conflicts }: Merge3Run, values: unknown[], at: Trail): void {
  const [base, ours, theirs] = values.map((value) => (value === ABSENT ? undefined : value));
  conflicts.push({ path: pathOf(at), base, ours, theirs });
}

function mergeEntries(
  run: Merge3Run,
  values: Dictionary[],
  sides: EntriesByKey[],
  kind: Kind,
  scope: Scope,
  at: Trail,
  result: Dictionary,
): void {
  const [, ours] = values;
  const lists = sides.map((side) => [...side.keys()]);
  const [order, clash] = kind === 'Array' ? mergeOrder(lists as number[][]) : [new Set([...lists[1], ...lists[2]])];
  if (clash && arrayMode(scope) === 'align') addConflict(run, values, at);
  const rules = rulesOf(ours, 'diff');
  const covered = coveredScope(scope, ours);
  for (const id of order) {
    const key = kind === 'Array' ? result.length : (sides[1].get(id) ?? sides[2].get(id))?.[0];
    const children = sides.map((side) => (!side.has(id) ? ABSENT : kind === 'Set' ? key : side.get(id)?.[1]));
    const ignored = guardsKey(undefined, key, rules);
    const value = ignored ? children[1] : mergeValues(run, children, below(covered, kind, key), extend(at, key));
    if (value !== ABSENT) addEntry(result, kind, key, value);
  }
}

function checkDepth({ options }: Scope, at: Trail): void {
  if ((at?.depth ?? 0) >= depthLimit(options)) throw tooDeep(depthLimit(options));
}

/** True for containers whose parts are not merged one by one. */
function isOneValue(run: Merge3Run, values: unknown[], kind: Kind, scope: Scope, at: Trail): boolean {
  const [, ours, theirs] = values;
  if (isLeaf(ours, kind, at)) return true;
  const isUnmergedList = kind === 'Array' && !scope.key && !run.mergeArrays;
  if (isUnmergedList) return true;
  const hasOwnKeys = isCollection(kind) && values.some((value) => propertyKeys(value as object, kind, true).length);
  return hasOwnKeys || !!askComparers(run.equality, ours, theirs, scope, at);
}

function mergeUnkeyed(run: Merge3Run, versions: unknown[][], scope: Scope, at: Trail): unknown {
  const [base, ours, theirs] = versions;
  checkDepth(scope, at);
  const result = emptyLike(ours, 'Array');
  slotFor(run.results, ours, theirs, base).note = result;
  const lists = { run: run.equality, versions, scope, at };
  const mergeItem: MergeItem = (values, index, isOneItem) =>
    mergeValues(run, values, below(scope, 'Array', index), extend(at, index), isOneItem);
  const [items, clash] = arrayMode(scope) === 'unordered' ? mergeAsMultisets(lists) : mergeInOrder(lists, mergeItem);
  if (clash) addConflict(run, versions, at);
  for (const item of items) addEntry(result, 'Array', result.length, item);
  return result;
}

function mergeValues(run: Merge3Run, values: unknown[], scope: Scope, at: Trail, mayEnter = true): unknown {
  const [base, ours, theirs] = values;
  const { equality } = run;
  if (isUncompared(scope.cursor) || base === theirs || ours === theirs) return ours;
  equality.at = at;
  const kind = sharedKind(base, ours, scope, at) && sharedKind(ours, theirs, scope, at);
  const whole = !kind || !mayEnter || isOneValue(run, values, kind, scope, at);
  if (!whole) {
    const slot = slotFor(run.results, ours, theirs, base);
    if (slot.note) return slot.note;
    const sides = indexSides(values as Dictionary[], kind, scope);
    if (sides) {
      checkDepth(scope, at);
      const isModel = kindOf(ours) === 'model';
      const result = isModel ? {} : emptyLike(ours as object, kind);
      slot.note = isModel ? editableCopy(ours as Dictionary) : result;
      mergeEntries(run, values as Dictionary[], sides, kind, scope, at, result);
      if (isModel) adoptFields(slot.note, result);
      return slot.note;
    }
  }
  const [old, mine, other] = values.map((value) =>
    blankAsUndefined(value, scope) === undefined && scope.undefinedAsMissing ? ABSENT : value,
  );
  const same = (a: unknown, b: unknown): boolean => compareFully(equality, a, b, scope, at);
  if (same(old, other) || same(mine, other)) return ours;
  if (same(old, mine)) return theirs;
  const isList = !whole && kind === 'Array' && !(values as unknown[][]).some(isSparse);
  if (isList && run.mergeArrays) return mergeUnkeyed(run, values as unknown[][], scope, at);
  addConflict(run, values, at);
  return ours;
}

/**
 * Joins two sets of edits to `base`. Where they conflict, ours stands and the conflict is listed.
 *
 * @example
 * merge3({ a: 1, b: 1 }, { a: 2, b: 1 }, { a: 1, b: 3 }); // { value: { a: 2, b: 3 }, conflicts: [] }
 */
export function merge3<Value>(
  base: Value,
  ours: Value,
  theirs: Value,
  options: Merge3Options<NoInfer<Value>> = {},
): { value: Value; conflicts: Conflict[] } {
  const scope = resolveCompareOptions(options, {
    mergeArrays: aBoolean,
    partial: (value) => value !== false && 'false, since merge3 reads a missing key as a removal',
  });
  const run: Merge3Run = {
    mergeArrays: !!options.mergeArrays,
    equality: startComparison(scope),
    conflicts: [],
    results: new Map(),
  };
  try {
    return {
      value: mergeValues(run, [base, ours, theirs], scope, undefined) as Value,
      conflicts: run.conflicts,
    };
  } catch (error) {
    throw relocate(error, pathOf(run.equality.at));
  }
}
