import { equal } from '../../compare/equal.js';
import { hasEntry, readKey, shallowCopy, trySet } from '../../core/containers.js';
import { adapterOf, hasPropertyFields, refusedWrite } from '../../core/models/fields.js';
import type { Dictionary } from '../../core/objects.js';
import { extend, pathOf } from '../../core/path.js';
import { findMember, isAccessor, type Method } from '../../core/reflection.js';
import { snapshot, type Undo, undoBoth } from '../../core/saved-state.js';
import { isCollection } from '../../core/values/kinds.js';
import { hasPrivateState, kindOf } from '../../core/values/traits.js';
import type { Container, Field } from '../plan/types.js';
import type { CopyRun } from '../run.js';
import { type Action, assignOwn, hold, type Journal, submit } from './journal.js';
import { readModelField, undoOfModelWrite } from './models.js';

/**
 * What a `set` callback returns to ask for the normal write.
 *
 * @example
 * copy(body, user, { set: (value, path) => (path[0] === 'password' ? user.setPassword(value) : FALLBACK) });
 */
export const FALLBACK: unique symbol = /* @__PURE__ */ Symbol.for('deepsmith.fallback');

function asMap(object: Dictionary): Map<unknown, unknown> {
  return object as unknown as Map<unknown, unknown>;
}

/** What a field holds, without regard to held-back writes. */
export function readField({ object, kind }: Container, { key, isDirect }: Field): unknown {
  if (isDirect && kind !== 'Map') return object[key as string];
  if (kind === 'model') return readModelField(object, key as string);
  return kind !== 'Map' && Object.hasOwn(object, key as string) ? object[key as string] : readKey(object, key);
}

/** What a target field holds, or will once the held-back writes are done. */
export function readTarget(run: CopyRun, container: Container, field: Field): unknown {
  const pending = run.journal?.overlay?.get(container.object);
  if (pending?.has(field.key)) return pending.get(field.key);
  return field.isInherited ? container.object[field.key as string] : readField(container, field);
}

function assign({ object, kind }: Container, { key, isDirect }: Field, value: unknown): void {
  const name = key as string;
  if (kind === 'Map') asMap(object).set(key, value);
  else if (isDirect || (kind !== 'model' && Object.hasOwn(object, name))) assignOwn(object, name, value);
  else if (!trySet(object, name, value)) throw refusedWrite(object, name);
}

function erase({ object, kind }: Container, key: unknown): void {
  if (kind === 'Map') asMap(object).delete(key);
  else if (!Reflect.deleteProperty(object, key as string)) throw refusedWrite(object);
}

function restorerOf(container: Container, field: Field, old: unknown, saved: Set<unknown>): Undo {
  const { object, kind } = container;
  const key = field.key as string;
  const hasSetter = kind === 'model' || (kind !== 'Map' && !!findMember(object, key)?.set);
  if (!hasSetter && !hasEntry(object, kind, key)) return () => erase(container, key);
  const putBack = (): void => {
    // What the target has refused needs no second write.
    const isThere = hasSetter || hasEntry(object, kind, key);
    if (!isThere || !Object.is(readField(container, field), old)) assign(container, field, old);
  };
  if (kind === 'model') return undoOfModelWrite(object, key, saved, putBack);
  return hasSetter ? undoBoth(snapshot(object), putBack) : putBack;
}

function prepareUndo(container: Container, field: Field, saved: Set<unknown>): Undo {
  const { object, kind } = container;
  const member =
    kind === 'Map' || !hasPropertyFields(object, kind) ? undefined : findMember(object, field.key as string);
  if (field.method || (member?.set && !member.get)) {
    // With no getter to read the old value from, only the object's whole state can bring it back.
    const restore = snapshot(object, saved);
    return (wasRefused) => {
      restore();
      return wasRefused || !hasPrivateState(object);
    };
  }
  const old = readField(container, field);
  const restore = restorerOf(container, field, old, saved);
  // A setter may refill the very list that its getter hands out.
  const before = member?.set && isCollection(kindOf(old)) ? shallowCopy(old as Dictionary, kindOf(old)) : old;
  return () => {
    try {
      restore();
    } catch {
      // The snapshot may have brought it back all the same.
    }
    return equal(readField(container, field), before);
  };
}

/** The journal that holds back the writes to a container, if they must wait. */
export function journalOf(run: CopyRun, { isNew }: Container): Journal | undefined {
  return isNew ? undefined : run.journal;
}

/** An action as the `set` option takes it over. A value that the copier makes is offered only once it is whole. */
export function throughSet(run: CopyRun, { isNew }: Container, value: () => unknown, action: Action): Action {
  const { set } = run.options;
  if (!set || isNew) return action;
  return {
    at: action.at,
    prepare: (saved) => undoBoth(snapshot(run.root as object, saved), action.prepare(saved)),
    perform: () => set(value(), pathOf(action.at)) === FALLBACK && action.perform(),
  };
}

function writeByAction(run: CopyRun, container: Container, field: Field, value: unknown): void {
  const { key, method } = field;
  const action = throughSet(run, container, () => value, {
    at: extend(container.place.at, key),
    prepare: (saved) => prepareUndo(container, field, saved),
    perform: () => (method ? (container.object[method] as Method)(value) : assign(container, field, value)),
  });
  submit(journalOf(run, container), method ? action : Object.assign(action, { object: container.object, key, value }));
}

/** Gives a field its new value. A write that the target would not allow is refused now, with the other failures. */
export function writeField(run: CopyRun, container: Container, field: Field, value: unknown): void {
  const { object, kind } = container;
  const key = field.key as string;
  const journal = journalOf(run, container);
  if (field.method || run.options.set || (journal && kind === 'Map')) {
    writeByAction(run, container, field, value);
    return;
  }
  if (!journal) {
    assign(container, field, value);
    return;
  }
  if (!hasPropertyFields(object, kind)) {
    if (!adapterOf(object)?.set) throw refusedWrite(object, key);
    writeByAction(run, container, field, value);
    return;
  }
  const own = Object.getOwnPropertyDescriptor(object, key);
  const member = own ?? findMember(object, key);
  const isData = !!own && 'value' in own;
  const isUnchanged = !!own && !own.set && Object.is(isData ? own.value : object[key], value);
  if (isUnchanged && !journal.overlay?.get(object)?.has(key)) return;
  const isLocked = own ? !own.writable : isAccessor(member) || !Object.isExtensible(object);
  if (isLocked && !member?.set) throw refusedWrite(object);
  if (isData && kind !== 'model') hold(journal, { object, within: container.place.at, key, value, old: own.value });
  else writeByAction(run, container, field, value);
}

/** Takes a key out of a plain object or Map. A draft loses it at once, since its setter runs before the removals. */
export function removeField(run: CopyRun, container: Container, field: Field): void {
  const { object, kind, place } = container;
  const journal = run.drafts?.get(object) === object ? undefined : journalOf(run, container);
  const perform = (): void => erase(container, field.key);
  if (!journal) perform();
  else if (kind !== 'Map' && !findMember(object, field.key as string)?.configurable) throw refusedWrite(object);
  else
    journal.removals.push({
      at: extend(place.at, field.key),
      prepare: (saved) => prepareUndo(container, field, saved),
      perform,
    });
}
