import { cloneWithin, startFaithfulClone } from '../clone/clone.js';
import type { CloneRun } from '../clone/run.js';
import { pairProperties, type VisitPair } from '../compare/children.js';
import { equal } from '../compare/equal.js';
import { areLaneObjects } from '../compare/lane.js';
import { haveSameKeys } from '../compare/plain.js';
import { ABSENT, type Amendments, type Comparison, startComparison, startRemembering } from '../compare/run.js';
import type { Scope } from '../compare/scope.js';
import { compareFully, equalInLane } from '../compare/walk.js';
import { entriesOf } from '../core/containers.js';
import { refusal, relocate } from '../core/errors.js';
import { fieldsOfModel } from '../core/models/fields.js';
import { type Dictionary, isObject, put } from '../core/objects.js';
import { extend, pathOf, type Trail } from '../core/path.js';
import { describe } from '../core/text.js';
import { inheritedDefault } from '../core/values/defaults.js';
import { type InstanceOptions, isContainer, isRecord } from '../core/values/kinds.js';
import { steadyGetters } from '../core/values/reveal.js';
import { conceals, kindAsRoot } from '../core/values/traits.js';
import { fillGaps } from './fill-gaps.js';
import { withoutUndefined } from './without-undefined.js';

/**
 * The fields to write: each with its whole new value, or `null` where it is gone.
 *
 * @example
 * const fields: Changeset<User> = changeset(loaded, edited);
 */
export type Changeset<Row> = {
  -readonly [Key in keyof Row]?: undefined extends Row[Key] ? Exclude<Row[Key], undefined> | null : Row[Key];
};

/** A record's top-level fields. Where its keys do not tell its state, its getters do. */
export function topFields(record: unknown): Dictionary {
  const kind = kindAsRoot(record);
  if (!isContainer(kind) || kind === 'Set')
    throw refusal('CONVERT', `found ${describe(record)}, wanted a record; use diff for other values`);
  const object = record as Dictionary;
  const hidden = conceals(object, kind, true);
  if (!hidden && isRecord(kind)) return object;
  if (kind === 'model') return fieldsOfModel(object);
  const getters = hidden ? steadyGetters(object) : [];
  return Object.fromEntries([...entriesOf(object, kind, true), ...getters]);
}

/** Starts a clone that stands for a value as it is now. No class's `clone()` can spoil it. */
export function startSnapshot(options?: InstanceOptions): CloneRun {
  const run = startFaithfulClone(options);
  run.accepts = equal;
  return run;
}

/** Starts a comparison of the fields of two versions of a record. A reference back to the record is no difference. */
export function compareVersions(scope: Scope, versions: object[], amendments?: Amendments): Comparison {
  const run = startComparison(scope);
  run.amendments = { ...amendments, interchangeable: versions };
  startRemembering(run);
  return run;
}

/** What an instance holds for a key that is gone. What a model's class holds is no field. */
function defaultOf(record: object, key: unknown): unknown {
  return kindAsRoot(record) === 'instance' ? inheritedDefault(record, key) : undefined;
}

function mayLackKeys({ partialSide, cursor }: Scope): boolean {
  return partialSide !== undefined || !!cursor?.live.some(({ effect }) => Object(effect).partial);
}

/**
 * The fast lane, for two plain rows with the same columns in the same order. It visits the fields that differ, or returns
 * `false` for any other pair.
 */
function visitUnequalFields(run: Comparison, before: Dictionary, after: Dictionary, visit: FieldVisit): boolean {
  const { scope } = run;
  const isLaneOpen = scope.simple && run.laneDepth >= 0 && isObject(before) && isObject(after);
  const areAlike = isLaneOpen && areLaneObjects(before, after, scope.symbols) && haveSameKeys(before, after);
  if (!areAlike) return false;
  let current = '';
  try {
    for (const key in before) {
      current = key;
      const old = before[key];
      const value = after[key];
      if (old !== value && !equalInLane(run, old, value, 1)) visit(old, value, scope, extend(undefined, key));
    }
  } catch (error) {
    run.at = extend(undefined, current);
    throw error;
  }
  return true;
}

/** Takes a field that differs. */
export type FieldVisit = (old: unknown, given: unknown, scope: Scope, at: Trail) => void;

/** What a field is written as when it differs only by a reference back to the record. */
export const UNCHANGED: unique symbol = /* @__PURE__ */ Symbol();

/** The search for what differs between two versions of a record. */
export interface FieldSearch {
  run: Comparison;
  before: object;
  after: object;
  cloning: CloneRun | undefined;
  /** The comparison for fields that refer back to the record. */
  cyclic: Comparison | undefined;
}

/** The state for a new search. */
export function startSearch(scope: Scope, before: object, after: object): FieldSearch {
  return { run: startComparison(scope), before, after, cloning: undefined, cyclic: undefined };
}

/** Visits the fields in which two versions of the record, or of an object in it, differ. */
export function visitChangedFields(
  { run }: FieldSearch,
  owners: object[],
  scope: Scope,
  at: Trail,
  visit: FieldVisit,
): void {
  const [before, after] = owners as Dictionary[];
  const visitIfUnequal: VisitPair = (old, given, inner, trail) => {
    if (!compareFully(run, old, given, inner, trail)) visit(old, given, inner, trail);
    return true;
  };
  if (at || !visitUnequalFields(run, before, after, visit))
    pairProperties(run, [topFields(before), topFields(after)], 'plain', scope, at, visitIfUnequal, owners);
}

/** A copy of the whole new value of a field of `owner`. What a partial value lacks is taken from the old one. */
export function valueToWrite(
  search: FieldSearch,
  owner: object,
  old: unknown,
  given: unknown,
  scope: Scope,
  at: Trail,
): unknown {
  const { run, before, after } = search;
  run.at = at;
  search.cloning ??= startSnapshot(scope);
  const isPartial = mayLackKeys(scope);
  const whole =
    given === ABSENT ? defaultOf(owner, at?.key) : isPartial && isObject(old) ? fillGaps(old, given, scope, at) : given;
  const value = cloneWithin(search.cloning, whole, undefined, at);
  if (search.cloning.copies?.get(after)) {
    search.cyclic ??= compareVersions(run.scope, [before, after]);
    if (compareFully(search.cyclic, old, given, scope, at)) return UNCHANGED;
  }
  return isPartial && scope.options.skipsUndefined ? withoutUndefined(value) : value;
}

/** The top-level change set under resolved options. */
export function changesetWith(scope: Scope, before: object, after: object): Dictionary {
  const search = startSearch(scope, before, after);
  const fields: Dictionary = {};
  try {
    visitChangedFields(search, [before, after], scope, undefined, (old, given, inner, at) => {
      const value = valueToWrite(search, after, old, given, inner, at);
      // An ORM skips `undefined`, so only `null` would clear the column.
      if (value !== UNCHANGED) put(fields, at?.key as PropertyKey, value ?? null);
    });
    return fields;
  } catch (error) {
    throw relocate(error, pathOf(search.run.at));
  }
}
