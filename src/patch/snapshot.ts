import { cloneWithin } from '../clone/clone.js';
import { equal } from '../compare/equal.js';
import { entriesOf } from '../core/containers.js';
import type { Copies } from '../core/copies.js';
import { refusal } from '../core/errors.js';
import { adapterOf, fieldsOfModel, isSuspected, mayOutgrowKeys, withFields } from '../core/models/fields.js';
import { hasGetAndSet } from '../core/models/suspected.js';
import type { Dictionary } from '../core/objects.js';
import { className } from '../core/text.js';
import { type InstanceOptions, isCollection, isContainer } from '../core/values/kinds.js';
import { reveal } from '../core/values/reveal.js';
import { hasPrivateState, kindAsRoot, kindBelow, kindOf, needsConstructor, traitsOf } from '../core/values/traits.js';
import { startSnapshot, topFields } from './changeset.js';

/** A record as it was. */
export interface Snapshot {
  fields: Dictionary;
  /** The copy of each object that the record reached. */
  copies: Copies;
  /** The instances that could not be cloned, each with what it let on at the time. */
  shared: [instance: Dictionary, shown: unknown][];
  /** The entities of which only the key was known. What is loaded into one later is no edit to take back. */
  unloaded: Set<unknown>;
}

function shownBy(instance: Dictionary): unknown {
  const kind = kindOf(instance);
  if (isSuspected(instance) || traitsOf(instance).isClosed) return fieldsOfModel(instance);
  const shown = reveal(instance, kind, true);
  return isCollection(kind) ? [shown, entriesOf(instance, kind, false)] : shown;
}

/** True for a value that a snapshot shares because it could not be cloned. */
function isUnclonable(value: unknown): value is Dictionary {
  const adapter = adapterOf(value);
  return (
    isContainer(kindAsRoot(value)) && (needsConstructor(value as object) || (!!adapter && mayOutgrowKeys(adapter)))
  );
}

/** Refuses an instance that is edited through `set`, where nothing lists what it then holds. */
function checkVisible(instance: Dictionary, isRoot: boolean): void {
  const isBlind =
    kindOf(instance) === 'instance' && hasPrivateState(instance) && hasGetAndSet(instance) && !shownBy(instance);
  if (isBlind)
    throw refusal(
      'PRIVATE_STATE',
      `the fields of a ${className(instance)} cannot be listed; use defineModel${isRoot ? '' : " or instances: 'whole'"}`,
    );
}

/** What a record is tracked by: itself, or its fields where a copy of its keys might not hold them. */
export function trackedForm(record: object): Dictionary {
  const fields = topFields(record);
  const { kind, model } = traitsOf(fields);
  if (kind === 'value') return { ...fields };
  const isCopyable = !!model?.store?.keys.length && !needsConstructor(fields);
  return isCopyable ? fields : withFields(fields);
}

function unloadedAmong(values: Iterable<unknown>): Set<unknown> {
  const unloaded = new Set<unknown>();
  for (const value of values) if (adapterOf(value)?.isUnloaded?.(value as Dictionary)) unloaded.add(value);
  return unloaded;
}

/** Copies a record and all that it reaches. */
export function takeSnapshot(record: object, options: InstanceOptions): Snapshot {
  const cloning = startSnapshot(options);
  const copies = cloning.copies as Copies;
  const shared = new Set<unknown>();
  cloning.shared = shared;
  const form = trackedForm(record);
  if (form !== record) copies.set(record, record);
  const fields = cloneWithin(cloning, form) as Dictionary;
  const unclonable = [...shared]
    .filter((value) => value !== record && kindBelow(value, options) !== 'whole')
    .filter(isUnclonable);
  for (const instance of [record as Dictionary, ...unclonable]) checkVisible(instance, instance === record);
  return {
    fields,
    copies,
    shared: unclonable.map((instance) => [instance, cloneWithin(cloning, shownBy(instance))]),
    unloaded: unloadedAmong(copies.originals()),
  };
}

/** Refuses a snapshot whose shared instances have changed, since it no longer says what was. */
export function checkIntact({ shared }: Snapshot): void {
  const [changed] = shared.find(([instance, shown]) => !equal(shownBy(instance), shown)) ?? [];
  if (!changed) return;
  const remedy = "give it a clone() method, or use defineValue or instances: 'whole'";
  throw refusal('PRIVATE_STATE', `a ${className(changed)} changed in place, and its old state is lost; ${remedy}`);
}
