import { withFields } from './models/fields.js';
import { type Dictionary, filledIndexes, isDenseArray, isIndex, isObject, ownKeys, put } from './objects.js';
import { readProperty, setProperty } from './reflection.js';
import { isCollection, isInstance, type Kind } from './values/kinds.js';
import { sharedTraitsOf, traitsOf } from './values/traits.js';

/** An empty Array, Map or Set, or else an empty plain object. */
export function emptyOf(kind: Kind): object {
  return kind === 'Array' ? [] : kind === 'Map' ? new Map() : kind === 'Set' ? new Set() : {};
}

/** An empty container of the same class, made without a user's constructor. */
export function emptyLike(container: object, kind: Kind): Dictionary {
  if (!isCollection(kind)) return Object.create(Object.getPrototypeOf(container));
  const { standIn } = sharedTraitsOf(container);
  return standIn ? (new standIn() as Dictionary) : withClassOf(container, emptyOf(kind));
}

/** Gives `copy` the prototype of `original`. */
export function withClassOf(original: object, copy: object): Dictionary {
  const prototype = Object.getPrototypeOf(original);
  return (Object.getPrototypeOf(copy) === prototype ? copy : Object.setPrototypeOf(copy, prototype)) as Dictionary;
}

/** The own keys that count beside an object's items or content: a record's, an Error's, a subclass's. */
export function propertyKeys(object: object, kind: Kind, symbols: boolean): PropertyKey[] {
  if (kind === 'plain' || kind === 'Error') return ownKeys(object, symbols);
  if (kind === 'typed' || kind === 'immutable') return [];
  if (!isInstance(kind) && !sharedTraitsOf(object).derived) return [];
  const keys = ownKeys(object, symbols);
  return kind === 'Array' ? keys.filter((key) => !isIndex(key)) : keys;
}

/** What a container holds, as `[key, value]`. A Set member is its own key, and holes are left out. */
export function entriesOf(container: Dictionary, kind: Kind, symbols: boolean): [unknown, unknown][] {
  if (kind === 'Map' || kind === 'Set') return [...(container as unknown as Set<unknown>).entries()];
  const fields = withFields(container, kind);
  const keys = kind === 'Array' ? filledIndexes(container as unknown as unknown[]) : ownKeys(fields, symbols);
  return keys.map((key) => [key, fields[key]]);
}

/** Adds one entry to a container under construction. No method of a subclass runs. */
export function addEntry(container: object, kind: Kind, key: unknown, value: unknown): void {
  if (kind !== 'Map' && kind !== 'Set') {
    put(container, key as PropertyKey, value);
    return;
  }
  const own = sharedTraitsOf(container).standIn && (container as Map<unknown, unknown> & Set<unknown>);
  if (kind === 'Map') (own ?? Map.prototype).set.call(container, key, value);
  else (own ?? Set.prototype).add.call(container, value);
}

/** A new container of the same class that holds the same values. That of a stand-in is the built-in. */
export function shallowCopy(container: Dictionary, kind: Kind): Dictionary {
  if (isDenseArray(container)) return container.slice() as unknown as Dictionary;
  const isStandIn = isCollection(kind) && sharedTraitsOf(container).standIn;
  const copy = isStandIn ? (emptyOf(kind) as Dictionary) : emptyLike(container, kind);
  if (kind === 'Array') copy.length = container.length;
  if (isCollection(kind)) for (const [key, value] of entriesOf(container, kind, true)) addEntry(copy, kind, key, value);
  const fields = withFields(container, kind);
  for (const key of propertyKeys(fields, kind, true)) put(copy, key, fields[key]);
  return copy;
}

/** The bytes of an ArrayBuffer or of a view on one, without copying. */
export function bytesOf(value: object): Uint8Array {
  if (!(value as ArrayBuffer).byteLength) return new Uint8Array();
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value as ArrayBuffer);
}

/** The data that an object holds under `key`: a Map entry, a model's field, an own property or a getter's value. */
export function readKey(object: Dictionary, key: unknown): unknown {
  const { kind, model } = traitsOf(object);
  if (kind === 'Map') {
    const map = object as unknown as Map<unknown, unknown>;
    return map.has(key) ? map.get(key) : undefined;
  }
  if (isObject(key)) return undefined;
  const field = model?.get(object, key as PropertyKey);
  const mayBeProperty = field === undefined && (!model || model.hides);
  return mayBeProperty ? readProperty(object, key as PropertyKey) : field;
}

/** Writes a field of a user's record, through its adapter or its setter. False when the record refuses. */
export function trySet(object: Dictionary, key: PropertyKey, value: unknown): boolean {
  const { model } = traitsOf(object);
  return model ? !!model.set?.(object, key, value) : setProperty(object, key, value);
}

/** True when a Map has an entry, or any other object an own property, under `key`. */
export function hasEntry(object: object, kind: Kind, key: unknown): boolean {
  return kind === 'Map' ? (object as Map<unknown, unknown>).has(key) : Object.hasOwn(object, key as string);
}
