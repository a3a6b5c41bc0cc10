import { cloneWithin } from '../clone/clone.js';
import { equal } from '../compare/equal.js';
import { refusal } from '../core/errors.js';
import { fieldsOfModel } from '../core/models/fields.js';
import type { Dictionary } from '../core/objects.js';
import { className } from '../core/text.js';
import { isInstance } from '../core/values/kinds.js';
import { kindAsRoot, kindOf, needsConstructor, readingOf } from '../core/values/readings.js';
import { reveal } from '../core/values/reveal.js';
import { startSnapshot, topFields } from './changeset.js';

/** A record as it was. */
export interface Snapshot {
  fields: Dictionary;
  /** The copy of each object that the record reached. */
  copies: Map<unknown, unknown>;
  /** The instances that could not be cloned, each with what it let on at the time. */
  shared: [instance: Dictionary, shown: unknown][];
}

function shownBy(instance: Dictionary): unknown {
  return reveal(instance, kindOf(instance), true);
}

/** What a record is tracked by: itself, or its fields where a copy of its keys might not hold them. */
export function trackedForm(record: object): Dictionary {
  const fields = topFields(record);
  const { kind, store } = readingOf(fields);
  if (kind === 'value') return { ...fields };
  const isCopyable = store?.key !== undefined && !needsConstructor(fields);
  return kind === 'model' && !isCopyable ? fieldsOfModel(fields) : fields;
}

/** Copies a record and all that it reaches. */
export function takeSnapshot(record: object): Snapshot {
  const cloning = startSnapshot();
  const copies = cloning.copies as Snapshot['copies'];
  const shared = new Set<unknown>();
  cloning.shared = shared;
  const form = trackedForm(record);
  if (form !== record) copies.set(record, record);
  const fields = cloneWithin(cloning, form) as Dictionary;
  const isUnclonable = (value: unknown): value is Dictionary =>
    value !== record && isInstance(kindAsRoot(value)) && needsConstructor(value as object);
  return {
    fields,
    copies,
    shared: [...shared].filter(isUnclonable).map((instance) => [instance, cloneWithin(cloning, shownBy(instance))]),
  };
}

/** Refuses a snapshot whose shared instances have changed, since it no longer says what was. */
export function checkIntact({ shared }: Snapshot): void {
  const [changed] = shared.find(([instance, shown]) => !equal(shownBy(instance), shown)) ?? [];
  if (!changed) return;
  const remedy = 'give it a clone() method, or use defineValue';
  throw refusal('PRIVATE_STATE', `a ${className(changed)} changed in place, and its old state is lost; ${remedy}`);
}
