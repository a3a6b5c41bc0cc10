import { cloneWithin } from '../clone/clone.js';
import type { CloneRun } from '../clone/run.js';
import { comparedFields } from '../compare/models.js';
import { ABSENT } from '../compare/run.js';
import { DEFAULT_SCOPE } from '../compare/scope.js';
import { compareFully } from '../compare/walk.js';
import { trySet } from '../core/containers.js';
import type { Copies } from '../core/copies.js';
import { relocate } from '../core/errors.js';
import {
  adapterOf,
  hasPropertyFields,
  readStored,
  refusedWrite,
  removeModelField,
  storedKeys,
  writeStored,
} from '../core/models/fields.js';
import { type Dictionary, ownKeys, shows } from '../core/objects.js';
import { findMember } from '../core/reflection.js';
import { kindOf } from '../core/values/traits.js';
import { compareVersions, startSnapshot } from './changeset.js';
import { type Snapshot, trackedForm } from './snapshot.js';

/** Tells whether a value is exactly as its copy in a snapshot. What a comparison is told to pass over counts here. */
function exactness(versions: object[]): (old: unknown, now: unknown) => boolean {
  const run = compareVersions(DEFAULT_SCOPE, versions, { countsHiddenFields: true, countsKeysOfValues: true });
  run.registered = undefined;
  return (old, now) => compareFully(run, old, now, DEFAULT_SCOPE, undefined);
}

function restoreModelField(model: Dictionary, key: PropertyKey, given: unknown): boolean {
  const value = given === ABSENT ? undefined : given;
  if (given === ABSENT ? removeModelField(model, key) : trySet(model, key, value)) return true;
  return !!adapterOf(model)?.restore?.(model, key, value);
}

function restoreField(record: Dictionary, key: PropertyKey, value: unknown): void {
  const adapter = adapterOf(record);
  const member = !adapter || adapter.hides ? findMember(record, key) : undefined;
  // A getter without a setter follows from the other fields.
  if (member?.get && !member.set) return;
  const restoreOwn = (): boolean =>
    value === ABSENT ? Reflect.deleteProperty(record, key) : trySet(record, key, value);
  if (!(adapter ? restoreModelField(record, key, value) : restoreOwn())) throw refusedWrite(record, key);
}

/** A key that was put back stands last. Those that followed it are written again. */
function restoreOrder(record: Dictionary, old: Dictionary): void {
  const [keys, now] = [old, record].map((side) =>
    Object.keys(side).filter((key) => shows(old, key) && shows(record, key)),
  );
  const first = keys.findIndex((key, index) => key !== now[index]);
  for (const key of first < 0 ? [] : keys.slice(first)) {
    const descriptor = findMember(record, key) as PropertyDescriptor;
    if (Object.isExtensible(record) && Reflect.deleteProperty(record, key))
      Reflect.defineProperty(record, key, descriptor);
  }
}

/** One rollback. `cloning` turns the snapshot's objects into the record's. */
interface RollbackRun {
  cloning: CloneRun;
  same(old: unknown, now: unknown): boolean;
}

/** A setter may hash what it is given, or refuse it, so the store is looked at once the setters have had their turn. */
function restoreStore({ cloning, same }: RollbackRun, model: Dictionary, old: Dictionary): void {
  for (const key of new Set([...storedKeys(old), ...storedKeys(model)])) {
    const value = readStored(old, key);
    if (!same(value, readStored(model, key))) writeStored(model, key, cloneWithin(cloning, value));
  }
}

function restoreRecord(run: RollbackRun, record: Dictionary, saved: Dictionary): void {
  const [old, now] = comparedFields(saved, trackedForm(record));
  for (const key of new Set([...ownKeys(old, true), ...ownKeys(now, true)])) {
    if (shows(old, key) === shows(now, key) && run.same(old[key], now[key])) continue;
    try {
      restoreField(record, key, shows(old, key) ? cloneWithin(run.cloning, old[key]) : ABSENT);
    } catch (error) {
      throw relocate(error, [key]);
    }
  }
  if (adapterOf(saved)) restoreStore(run, record, saved);
  else if (hasPropertyFields(record)) restoreOrder(record, old);
}

/**
 * Puts a snapshot back into its record. What is unchanged stays the same object. So does a model, which stands for
 * its row, and is restored through its own setters.
 */
export function rollBack(record: Dictionary, { fields, copies, unloaded }: Snapshot): void {
  const cloning = startSnapshot();
  const originals = cloning.copies as Copies;
  const copied = copies.pairs();
  const pairs = copied.filter(([original, copy]) => original !== copy && copy !== fields) as Dictionary[][];
  const models = pairs.filter(([original]) => adapterOf(original)?.hasIdentity);
  originals.set(fields, record).set(record, record);
  for (const [original, copy] of models) originals.set(copy, original);
  // What the snapshot shares goes back as it is.
  for (const [original, copy] of copied) if (original === copy) originals.set(copy, original);
  const versions = [fields, record];
  const loaded = models.filter(([original]) => !unloaded.has(original));
  for (const [original, copy] of loaded) restoreRecord({ cloning, same: exactness(versions) }, original, copy);
  const same = exactness(versions);
  const topValues = new Set(Object.values(fields));
  for (const [original, copy] of pairs) {
    const hasIdentity = topValues.has(copy) || kindOf(original) === 'instance';
    if (hasIdentity && same(copy, original)) originals.set(copy, original);
  }
  restoreRecord({ cloning, same }, record, fields);
}
