import { type DeepError, refusal } from '../errors.js';
import { type Dictionary, isLiteral, isObject, put, shows } from '../objects.js';
import { findMember } from '../reflection.js';
import { className } from '../text.js';
import type { Kind } from '../values/kinds.js';
import { traitsOf } from '../values/traits.js';
import type { Adapter } from './adapter.js';

// Every engine reads and writes a model through this file, and this file through the model's adapter. A parameter that is
// called `record` may be any record, so that an engine need not ask first.

/** The adapter of a value, if that is a model. A caller that knows its `kind` spares another look at the instance. */
export function adapterOf(value: unknown, kind: Kind = 'model'): Adapter | undefined {
  return kind === 'model' && isObject(value) && !isLiteral(value) ? traitsOf(value).model : undefined;
}

function adapterOfModel(model: object): Adapter {
  return traitsOf(model).model as Adapter;
}

/** The fields that a model has a value for, as a plain record. Only a key or a store can hold `undefined`. */
export function fieldsOfModel(model: Dictionary): Dictionary {
  const { keys, get, raw } = adapterOfModel(model);
  const isHeld = (key: PropertyKey): boolean =>
    hasPropertyFields(model) && (shows(model, key) || !!raw?.keys(model).includes(key));
  const fields: Dictionary = {};
  for (const key of new Set(keys(model))) {
    const value = get(model, key);
    if (value !== undefined || isHeld(key)) put(fields, key, value);
  }
  return fields;
}

/** A container as the engines walk it: a model's fields, and any other as it is. */
export function withFields(container: Dictionary, kind?: Kind): Dictionary {
  return adapterOf(container, kind) ? fieldsOfModel(container) : container;
}

/** The fields that a model has a place for, with a value or without. */
export function columnsOf(model: Dictionary): PropertyKey[] {
  const { columns, keys } = adapterOfModel(model);
  return (columns ?? keys)(model);
}

/** What a model's store holds, by field. */
export function storedKeys(model: Dictionary): PropertyKey[] {
  return adapterOf(model)?.raw?.keys(model) ?? [];
}

/** What the store holds for a field, which its getter may show otherwise. */
export function readStored(model: Dictionary, key: PropertyKey): unknown {
  return adapterOf(model)?.raw?.get(model, key);
}

/** Puts a value into the store, past any setter. `undefined` takes the field out. False when it has none. */
export function writeStored(model: Dictionary, key: PropertyKey, value: unknown): boolean {
  return !!adapterOf(model)?.raw?.set(model, key, value);
}

/** True for a key or accessor of a model that is no field of it. */
export function isHiddenKey(model: Dictionary, key: PropertyKey): boolean {
  return adapterOfModel(model).hides?.(model, key) ?? !columnsOf(model).includes(key);
}

/** False for a name that data may not write into a model. */
export function isSettable(record: Dictionary, key: PropertyKey): boolean {
  return adapterOf(record)?.takes?.(record, key) ?? true;
}

/** True when a record's fields are its properties, so that their descriptors say how they are written. */
export function hasPropertyFields(record: object, kind?: Kind): boolean {
  const adapter = adapterOf(record, kind);
  return !adapter || !!adapter.byProperties;
}

/** Takes a field out of a model. Few setters expect `undefined`, so one is asked only where no store holds the field. */
export function removeModelField(model: Dictionary, key: PropertyKey): boolean {
  if (!hasPropertyFields(model)) return !!adapterOfModel(model).set?.(model, key, undefined);
  const hasSetter = !!findMember(model, key)?.set;
  if (storedKeys(model).includes(key)) writeStored(model, key, undefined);
  else if (hasSetter) model[key] = undefined;
  return hasSetter || isHiddenKey(model, key) || Reflect.deleteProperty(model, key);
}

/** The refusal of a write that an object does not allow. */
export function refusedWrite(object: object, key?: unknown): DeepError {
  const adapter = adapterOf(object);
  const explained = Object.isExtensible(object) && adapter?.refusal?.(object as Dictionary, key as string);
  if (explained) return explained;
  if (adapter && !adapter.set)
    return refusal('READONLY', `${className(object)} cannot be written; give defineModel a set function`);
  return refusal('READONLY', 'the target is frozen, sealed or has no setter here; use merge, or ignore the field');
}

/** True for a model that shows fields which nothing tells how to write. */
export function isSuspected(value: unknown): boolean {
  return !!adapterOf(value)?.isGuess;
}

/** True for a model whose fields a copy of its keys might not hold. */
export function mayOutgrowKeys({ byProperties, store }: Adapter): boolean {
  return !byProperties || !!store?.isProxied;
}
