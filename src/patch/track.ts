import { withoutMethod } from '../clone/by-class.js';
import { cloneWithin, startFaithfulClone } from '../clone/clone.js';
import { equal, equalWith } from '../compare/equal.js';
import { resolveCompareOptions } from '../compare/options.js';
import { ABSENT } from '../compare/run.js';
import type { CompareOptions } from '../compare/types.js';
import type { Change } from '../core/changes.js';
import { entriesOf, trySet } from '../core/containers.js';
import { refusal, relocate } from '../core/errors.js';
import { isRecord } from '../core/kinds.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { kindAsRoot, kindOf, needsConstructor } from '../core/readings.js';
import { findMember } from '../core/reflection.js';
import { reveal } from '../core/reveal.js';
import { className, describe } from '../core/text.js';
import { diffWith } from '../diff/diff.js';
import { type Changeset, changesetWith, topFields } from './changeset.js';

/**
 * What `track` returns.
 *
 * @example
 * const tracker: Tracker<User> = track(user);
 */
export interface Tracker<Row> {
  /** The record differs from the snapshot. */
  readonly dirty: boolean;
  changes(): Change[];
  changeset(): Changeset<Row>;
  /** Takes a new snapshot. */
  commit(): void;
  /** Puts the snapshot's values back into the record. */
  rollback(): void;
}

interface Snapshot {
  fields: Dictionary;
  /** The instances that could not be cloned, each with what it let on at the time. */
  shared: [instance: Dictionary, shown: unknown][];
}

function shownBy(instance: Dictionary): unknown {
  return reveal(instance, kindOf(instance), true);
}

function takeSnapshot(record: object): Snapshot {
  const cloning = startFaithfulClone();
  const shared = new Set<unknown>();
  cloning.shared = shared;
  const view = topFields(record);
  // An entity's own `clone()` often makes a new entity, without the id.
  const fields = withoutMethod(cloning, view, () => cloneWithin(cloning, view)) as Dictionary;
  const unclonable = [...shared].filter(
    (value) => isObject(value) && kindAsRoot(value) === 'instance' && needsConstructor(value),
  );
  return {
    fields,
    shared: (unclonable as Dictionary[]).map((instance) => [instance, cloneWithin(cloning, shownBy(instance))]),
  };
}

function restoreField(record: Dictionary, key: PropertyKey, value: unknown): void {
  const member = findMember(record, key);
  // A getter without a setter follows from the other fields.
  if (member?.get && !member.set) return;
  const done = value === ABSENT ? Reflect.deleteProperty(record, key) : trySet(record, key, value);
  if (!done) throw refusal('READONLY', 'the record is frozen or sealed');
}

function restore(record: Dictionary, fields: Dictionary): void {
  const cloning = startFaithfulClone();
  cloning.copies?.set(fields, record);
  const [old, now] = [fields, topFields(record)].map((side) => new Map(entriesOf(side, 'plain', true)));
  const stale = [...new Set([...old.keys(), ...now.keys()])].filter(
    (key) => old.has(key) !== now.has(key) || !equal(old.get(key), now.get(key)),
  );
  for (const key of stale) {
    try {
      restoreField(record, key as PropertyKey, old.has(key) ? cloneWithin(cloning, old.get(key)) : ABSENT);
    } catch (error) {
      throw relocate(error, [key]);
    }
  }
}

/**
 * Watches a record for changes, against a snapshot. The record stays the caller's own object, with no proxy.
 *
 * @example
 * const tracker = track(user);
 * user.visits = 0;
 * tracker.changeset(); // { visits: 0 }
 */
export function track<Row extends object>(record: Row, options: CompareOptions = {}): Tracker<Row> {
  const scope = resolveCompareOptions(options);
  if (!isRecord(kindAsRoot(record)))
    throw refusal('CONVERT', `found ${describe(record)}, wanted an object or instance; wrap it in one`);
  let snapshot = takeSnapshot(record);
  const saved = (): Dictionary => {
    const [changed] = snapshot.shared.find(([instance, shown]) => !equal(shownBy(instance), shown)) ?? [];
    if (!changed) return snapshot.fields;
    throw refusal(
      'PRIVATE_STATE',
      `a ${className(changed)} changed in place, and its old state is lost; give it a clone() method`,
    );
  };
  return {
    get dirty() {
      return !equalWith(scope, saved(), topFields(record));
    },
    // Both sides are copies, so that later edits cannot reach into a list that was handed out.
    changes: () => diffWith(scope, takeSnapshot(saved()).fields, takeSnapshot(record).fields),
    changeset: () => changesetWith(scope, saved(), record) as Changeset<Row>,
    commit() {
      snapshot = takeSnapshot(record);
    },
    rollback: () => restore(record as Dictionary, saved()),
  };
}
