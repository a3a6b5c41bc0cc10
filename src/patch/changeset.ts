import { cloneWithin, startFaithfulClone } from '../clone/clone.js';
import type { CloneRun } from '../clone/run.js';
import { pairProperties, type Visit } from '../compare/children.js';
import { equal } from '../compare/equal.js';
import { areLaneObjects } from '../compare/lane.js';
import { rootScope } from '../compare/options.js';
import { haveSameKeys } from '../compare/plain.js';
import { ABSENT, type Comparison, startComparison, startRemembering } from '../compare/run.js';
import { compareFully, equalInLane } from '../compare/same.js';
import type { Scope } from '../compare/scope.js';
import type { CompareOptions } from '../compare/types.js';
import { entriesOf } from '../core/containers.js';
import { refusal, relocate } from '../core/errors.js';
import { fieldsOfModel } from '../core/models/fields.js';
import { type Dictionary, isObject, put } from '../core/objects.js';
import { extend, pathOf, type Trail } from '../core/path.js';
import { describe } from '../core/text.js';
import { inheritedDefault } from '../core/values/defaults.js';
import { type InstanceOptions, isContainer, isRecord } from '../core/values/kinds.js';
import { conceals, kindAsRoot } from '../core/values/readings.js';
import { steadyGetters } from '../core/values/reveal.js';
import { fillGaps } from './fill-gaps.js';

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
export function compareVersions(scope: Scope, versions: object[]): Comparison {
  const run = startComparison(scope);
  run.versions = versions;
  startRemembering(run);
  return run;
}

/** What an instance holds for a key that is gone. What a model's class holds is no field. */
function defaultOf(record: object, key: unknown): unknown {
  return kindAsRoot(record) === 'instance' ? inheritedDefault(record, key) : undefined;
}

/** A field is written whole, so what a partial value lacks is taken from the old one. */
function completed(old: unknown, given: unknown, scope: Scope, at: Trail): unknown {
  const mayLackKeys =
    scope.partialSide !== undefined || scope.cursor?.live.some(({ effect }) => Object(effect).partial);
  return mayLackKeys && isObject(old) ? fillGaps(old, given, scope, at) : given;
}

/**
 * The fast lane, for two plain rows with the same columns in the same order. It visits the fields that differ, or returns
 * `false` for any other pair.
 */
function visitUnequalFields(run: Comparison, before: Dictionary, after: Dictionary, visit: Visit): boolean {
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

/** `changeset` under resolved options. */
export function changesetWith(scope: Scope, before: object, after: object): Dictionary {
  const run = startComparison(scope);
  let cloning: CloneRun | undefined;
  let cyclic: Comparison | undefined;
  const fields: Dictionary = {};
  const visit: Visit = (a, b, inner, at) => {
    return compareFully(run, a, b, inner, at) || write(a, b, inner, at);
  };
  const write: Visit = (a, b, inner, at) => {
    run.at = at;
    cloning ??= startSnapshot(inner);
    const given = b === ABSENT ? defaultOf(after, at?.key) : completed(a, b, inner, at);
    const value = cloneWithin(cloning, given, undefined, at);
    // The field may differ only by a reference back to the record.
    if (cloning.copies?.has(after)) {
      cyclic ??= compareVersions(scope, [before, after]);
      if (compareFully(cyclic, a, b, inner, at)) return true;
    }
    // An ORM skips `undefined`, so only `null` would clear the column.
    put(fields, at?.key as PropertyKey, value ?? null);
    return true;
  };
  try {
    if (visitUnequalFields(run, before as Dictionary, after as Dictionary, write)) return fields;
    pairProperties(run, [topFields(before), topFields(after)], 'plain', scope, undefined, visit, [before, after]);
    return fields;
  } catch (error) {
    throw relocate(error, pathOf(run.at));
  }
}

/**
 * The top-level fields that differ: the argument of an ORM's `update`. Changes to `0`, `''` and `false` are in it.
 *
 * @example
 * changeset({ name: 'Ann', visits: 3 }, { name: 'Ann', visits: 0 }); // { visits: 0 }
 */
export function changeset<Before extends object, After extends object = Before>(
  before: Before,
  after: After,
  options?: CompareOptions,
): Changeset<After> {
  return changesetWith(rootScope(options), before, after) as Changeset<After>;
}
