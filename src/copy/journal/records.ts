import { readKey, trySet } from '../../core/containers.js';
import { type DeepError, refusal } from '../../core/errors.js';
import { readData, writeModelField } from '../../core/models.js';
import { cached, type Dictionary } from '../../core/objects.js';
import { pathOf } from '../../core/path.js';
import { findMember, isAccessor } from '../../core/reflection.js';
import type { CopyRun, Field, Holder, Place, Write } from '../run.js';
import { snapshot, snapshotModel } from './snapshot.js';

/**
 * What a `set` callback returns to have the copier do the write after all.
 *
 * @example
 * copy(body, user, { set: (value, path) => (path[0] === 'password' ? user.setPassword(value) : FALLBACK) });
 */
export const FALLBACK: unique symbol = /* @__PURE__ */ Symbol.for('deepsmith.fallback');

/** The refusal of a write that the target does not allow. */
export function readonly(): DeepError {
  return refusal('READONLY', 'the target is frozen, sealed or has no setter here; use merge, or ignore the field');
}

function asMap(object: Dictionary): Map<unknown, unknown> {
  return object as unknown as Map<unknown, unknown>;
}

/** What a field holds, without regard to held-back writes. */
export function readField({ object, kind }: Holder, key: unknown): unknown {
  if (kind === 'model' && !findMember(object, key as string)?.set) return readData(object, key);
  return kind !== 'Map' && Object.hasOwn(object, key as string) ? object[key as string] : readKey(object, key);
}

/** What a target field holds, or will once the held-back writes are done. */
export function readTarget(run: CopyRun, holder: Holder, key: unknown): unknown {
  const draft = run.transaction?.drafts.get(holder.object);
  return draft?.has(key) ? draft.get(key) : readField(holder, key);
}

function hasEntry({ object, kind }: Holder, key: unknown): boolean {
  return kind === 'Map' ? asMap(object).has(key) : Object.hasOwn(object, key as string);
}

function assign({ object, kind }: Holder, key: unknown, value: unknown): void {
  if (kind === 'Map') asMap(object).set(key, value);
  else if (!(kind === 'model' ? writeModelField : trySet)(object, key as string, value)) throw readonly();
}

function erase({ object, kind }: Holder, key: unknown): void {
  if (kind === 'Map') asMap(object).delete(key);
  else if (!Reflect.deleteProperty(object, key as string)) throw readonly();
}

function prepareUndo(holder: Holder, { key, method }: Field, saved: Set<unknown>): () => void {
  const member = holder.kind === 'Map' ? undefined : findMember(holder.object, key as string);
  // With no getter to read the old value from, only the object's whole state can bring it back.
  if (method || (member?.set && !member.get)) return snapshot(holder.object, saved);
  const old = readField(holder, key);
  if (holder.kind === 'model')
    return undoBoth(snapshotModel(holder.object, saved), () => member?.set && assign(holder, key, old));
  if (!member?.set) return hasEntry(holder, key) ? () => assign(holder, key, old) : () => erase(holder, key);
  return undoBoth(snapshot(holder.object), () => assign(holder, key, old));
}

/** Performs a write now, or holds it back. The `set` option may take it over. */
export function submit(run: CopyRun, place: Place, value: () => unknown, write: Omit<Write, 'at'>): void {
  const set = run.building ? undefined : run.options.set;
  const perform = (): void => {
    if (!set || set(value(), pathOf(place.at)) === FALLBACK) write.perform();
  };
  const prepare: Write['prepare'] = set
    ? (saved) => undoBoth(snapshot(run.root as object, saved), write.prepare(saved))
    : write.prepare;
  if (run.transaction) run.transaction.writes.push({ at: place.at, prepare, perform });
  else perform();
}

function undoBoth(first: () => void, second: () => void): () => void {
  return () => {
    try {
      second();
    } finally {
      first();
    }
  };
}

/** Gives a field its new value. */
export function writeField(run: CopyRun, holder: Holder, field: Field, value: unknown, place: Place): void {
  const { object, kind } = holder;
  const { key, method } = field;
  const { transaction, options } = run;
  if (!transaction && !method && !options.set) {
    assign(holder, key, value);
    return;
  }
  if (transaction && !method) {
    const member = kind === 'Map' ? undefined : findMember(object, key as string);
    const own = kind !== 'Map' && hasEntry(holder, key);
    const draft = cached(transaction.drafts, object, () => new Map());
    if (!options.set && kind !== 'Map' && !member?.set) {
      if (own && !draft.has(key) && Object.is(readField(holder, key), value)) return;
      if (own ? !member?.writable : isAccessor(member) || !Object.isExtensible(object)) throw readonly();
    }
    draft.set(key, value);
  }
  submit(run, place, () => value, {
    prepare: (saved) => prepareUndo(holder, field, saved),
    perform: () => (method ? (object[method] as (value: unknown) => void)(value) : assign(holder, key, value)),
  });
}

/** Takes a key out of a plain object or Map. */
export function removeField(run: CopyRun, holder: Holder, field: Field, place: Place): void {
  const perform = (): void => erase(holder, field.key);
  if (!run.transaction || run.drafts.get(holder.object) === holder.object) perform();
  else if (holder.kind !== 'Map' && !findMember(holder.object, field.key as string)?.configurable) throw readonly();
  else run.transaction.removals.push({ at: place.at, prepare: (saved) => prepareUndo(holder, field, saved), perform });
}

/** Runs a user's code that changes `object`, at the time of the other writes. */
export function writeByUser(run: CopyRun, object: object, place: Place, perform: () => void): void {
  if (run.transaction)
    run.transaction.writes.push({ at: place.at, prepare: (saved) => snapshot(object, saved), perform });
  else perform();
}
