import { addEntry, readKey, trySet } from '../containers.js';
import { type Dictionary, isFunction, isObject, ownKeys, put } from '../objects.js';
import { findMember, sourceOf } from '../reflection.js';
import type { Kind } from '../values/kinds.js';
import { membersOf, namedMembersOf } from '../values/members.js';
import { isViewOfStore, kindOf, readingOf } from '../values/readings.js';
import { isInternal } from './stores.js';

// The fields of the kind `model`. Every engine but `clone` reads and writes one through this file.

/** The object or Map that holds a model's data; an empty one when it has no store. */
export function storeOf(model: Dictionary): Dictionary {
  const key = readingOf(model).store?.key;
  const store = key === undefined ? undefined : model[key];
  return isObject(store) ? store : {};
}

/** What a model's store holds, by field. */
export function storedKeys(model: Dictionary): PropertyKey[] {
  const store = storeOf(model);
  return store instanceof Map ? [...store.keys()] : ownKeys(store, true);
}

/** What the store holds for a field, which its getter may show otherwise. */
export function readStored(model: Dictionary, key: unknown): unknown {
  return readKey(storeOf(model), key);
}

/** True for a key or accessor of a model that is no field of it. */
export function isHiddenKey(model: Dictionary, key: PropertyKey): boolean {
  const { store, declared, isClosed } = readingOf(model);
  if (declared?.includes(key)) return false;
  if (isClosed || !store) return true;
  const getter = Object.hasOwn(model, key) ? undefined : membersOf(model).get(key as string)?.get;
  if (!getter) return isInternal(model, store, key);
  if (store.generated.includes(key as string)) return false;
  // Mongoose's `isNew` and `errors` are other names for its bookkeeping.
  return String(key)[0] === '$' || sourceOf(getter).includes(`.$${String(key)}`);
}

/** The fields that are keys of the model itself. */
export function plainFields(model: Dictionary): PropertyKey[] {
  return ownKeys(model, true).filter((key) => !isHiddenKey(model, key));
}

/** The accessors that may show more than the store holds. A getter alone counts when it shows a hidden key. */
function tellingAccessors(model: Dictionary): string[] {
  const generated = readingOf(model).store?.generated ?? [];
  const isTelling = (name: string, { get, set }: PropertyDescriptor): boolean =>
    set ? !!get && !generated.includes(name) : Object.hasOwn(model, `_${name}`) && isHiddenKey(model, `_${name}`);
  return namedMembersOf(model).flatMap(([name, member]) =>
    isTelling(name, member) && !isHiddenKey(model, name) ? name : [],
  );
}

/** What a field of a model holds. */
export function readModelField(model: Dictionary, key: PropertyKey): unknown {
  const member = isHiddenKey(model, key) ? undefined : findMember(model, key);
  if (!member || !(member.get || Object.hasOwn(model, key))) return readStored(model, key);
  const value = model[key];
  const stored = readStored(model, key);
  // A getter may return a function, to keep a secret out of JSON.
  if (isFunction(value)) return stored ?? value;
  if (!isViewOfStore(value)) return value;
  return isViewOfStore(model) ? fieldsOfModel(value as Dictionary) : stored;
}

/** The fields that a model has a value for, as a plain record. */
export function fieldsOfModel(model: Dictionary): Dictionary {
  const { declared = [], isClosed } = readingOf(model);
  const present = new Set([...plainFields(model), ...storedKeys(model)]);
  const fields: Dictionary = {};
  for (const key of new Set(isClosed ? declared : [...present, ...tellingAccessors(model), ...declared])) {
    const value = readModelField(model, key);
    if (value !== undefined || present.has(key)) put(fields, key, value);
  }
  return fields;
}

/** A container as the engines walk it: a model's fields, and any other as it is. */
export function withFields(container: Dictionary, kind: Kind): Dictionary {
  return kind === 'model' ? fieldsOfModel(container) : container;
}

/** True when a field can be written through a setter, or is a key of the model itself. */
export function isSettable(model: Dictionary, key: PropertyKey): boolean {
  if (isHiddenKey(model, key)) return false;
  if (Object.hasOwn(model, key) || findMember(model, key)?.set) return true;
  return !(key in model) && !storedKeys(model).includes(key);
}

/** Puts a value into the store, past any setter. `undefined` takes the field out. */
export function writeStored(model: Dictionary, key: PropertyKey, value: unknown): void {
  const store = storeOf(model);
  if (value !== undefined) addEntry(store, kindOf(store), key, value);
  else if (store instanceof Map) store.delete(key);
  else delete store[key];
}

/** Writes a field through its setter, or else where it is kept. False when the model refuses. */
export function writeModelField(model: Dictionary, key: PropertyKey, value: unknown): boolean {
  const isStored = storedKeys(model).includes(key);
  const isWritten = isSettable(model, key) && trySet(model, key, value);
  // Sequelize keeps a loaded relation both as a key and in the store.
  if (isStored && !findMember(model, key)?.set) writeStored(model, key, value);
  return isWritten || isStored;
}

/** Takes a field out of a model. Few setters expect `undefined`, so one is asked only where no store holds the field. */
export function removeModelField(model: Dictionary, key: PropertyKey): void {
  const hasSetter = !!findMember(model, key)?.set;
  if (storedKeys(model).includes(key)) writeStored(model, key, undefined);
  else if (hasSetter) model[key] = undefined;
  if (!hasSetter && !isHiddenKey(model, key)) delete model[key];
}

/** The data that an object holds under `key`, where a model's fields come before its keys. */
export function readData(object: Dictionary, key: unknown): unknown {
  const isField = isModel(object) && !isObject(key);
  const value = isField ? readModelField(object, key as PropertyKey) : undefined;
  return value === undefined ? readKey(object, key) : value;
}

/** True for a record whose fields are other than its keys. */
export function isModel(object: object): boolean {
  return readingOf(object).kind === 'model';
}
