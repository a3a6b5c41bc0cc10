import { refusal } from '../errors.js';
import { type Dictionary, isObject, ownKeys, put } from '../objects.js';
import { findMember, readProperty, setProperty } from '../reflection.js';
import type { Adapter } from './adapter.js';

/** A `EntityCollection`, or a reference to an entity or to a lazy column. */
interface Wrapper {
  constructor: new (content: unknown) => Wrapper;
  isInitialized(): boolean;
  unwrap?(): unknown;
  getItems?(check?: boolean): unknown[];
}

type EntityCollection = Required<Wrapper> &
  Record<`${'add' | 'remove'}${'' | 'WithoutPropagation'}`, (item: unknown) => void>;

/** What the ORM knows of an entity. A reference has that of the entity which it stands for. */
interface Helper {
  entity: Dictionary;
  __meta: { properties: Record<PropertyKey, { kind: string; ref?: boolean; embedded?: unknown } | undefined> };
  __initialized: boolean;
  __managed: boolean;
  toReference(): unknown;
}

/** What MikroORM knows of a value, if that is one of its entities. */
function helperOf(value: unknown): Helper | undefined {
  return isObject(value) && '__platform' in value ? (value.__helper as Helper) : undefined;
}

/** True for a `EntityCollection`. */
export function isEntityCollection(value: unknown): value is EntityCollection {
  return isObject(value) && 'addWithoutPropagation' in value && 'getItems' in value;
}

/** The items of a `EntityCollection`. One that is not loaded has none to tell, and is not loaded here. */
export function loadedItems(collection: object): unknown[] | undefined {
  return (collection as EntityCollection).isInitialized() ? (collection as EntityCollection).getItems() : undefined;
}

function entityOf(model: Dictionary): Dictionary {
  return (helperOf(model) as Helper).entity;
}

function propertiesOf(model: Dictionary): Helper['__meta']['properties'] {
  return (helperOf(model) as Helper).__meta.properties;
}

/** True for a property of the kinds `m:1`, `1:m` and so on. */
function isRelation(model: Dictionary, key: PropertyKey): boolean {
  return !!propertiesOf(model)[key]?.kind?.includes(':');
}

function get(model: Dictionary, key: PropertyKey): unknown {
  const value = hides(model, key) ? undefined : (readProperty(entityOf(model), key) as Wrapper | undefined);
  if (isEntityCollection(value)) return loadedItems(value);
  return propertiesOf(model)[key]?.ref && value?.unwrap ? value.unwrap() : value;
}

function hides(_: unknown, key: PropertyKey): boolean {
  return /^(__[^v]|\$$)/.test(String(key));
}

/** Gives a collection these items in this order, and tells the ORM nothing. */
function arrange(collection: EntityCollection, items: unknown[]): void {
  const old = collection.getItems();
  const first = old.findIndex((item, index) => item !== items[index]);
  for (const item of first < 0 ? [] : old.slice(first).reverse()) collection.removeWithoutPropagation(item);
  for (const item of items) collection.addWithoutPropagation(item);
}

/** Only what leaves or joins goes through the methods, since a removal may be scheduled as a deletion. */
function edit(collection: EntityCollection, items: unknown): boolean {
  try {
    const [old, wanted] = [new Set(collection.getItems()), new Set(items as unknown[])];
    if (!Array.isArray(items) || !items.every(helperOf)) return false;
    for (const item of old) if (!wanted.has(item)) collection.remove(item);
    for (const item of wanted) if (!old.has(item)) collection.add(item);
    arrange(collection, items);
    return true;
  } catch {
    return false;
  }
}

/** A value as the property holds it: in a reference, where the schema says so. */
function wrapped(model: Dictionary, key: PropertyKey, value: unknown): unknown {
  if (!propertiesOf(model)[key]?.ref) return value;
  const old = entityOf(model)[key] as Wrapper | undefined;
  return helperOf(value)?.toReference() ?? (old?.unwrap && !helperOf(old) ? new old.constructor(value) : value);
}

function set(model: Dictionary, key: PropertyKey, value: unknown): boolean {
  const old = readProperty(entityOf(model), key);
  if (isEntityCollection(old)) return edit(old, value);
  const isNoEntity = isRelation(model, key) && isObject(value) && !helperOf(value);
  return !isNoEntity && setProperty(entityOf(model), key, wrapped(model, key, value));
}

/** Writes a field, and tells the ORM nothing. */
function setQuietly(model: Dictionary, key: PropertyKey, value: unknown): boolean {
  const old = entityOf(model)[key];
  if (!isEntityCollection(old)) put(entityOf(model), key, wrapped(model, key, value));
  else if (old.isInitialized()) arrange(old, (value ?? []) as unknown[]);
  return true;
}

/** An entity that the ORM does not know, with the same values and empty collections. */
function clone(model: Dictionary): unknown {
  const entity = entityOf(model);
  const copy = Object.create(Object.getPrototypeOf(entity));
  for (const key of ownKeys(entity, true)) {
    const value = entity[key];
    if (!isEntityCollection(value)) put(copy, key, value);
    else put(copy, key, Object.assign(new value.constructor(copy), { initialized: value.isInitialized() }));
  }
  return entity === model ? copy : helperOf(copy)?.toReference();
}

const keys = (model: Dictionary): PropertyKey[] => ownKeys(entityOf(model), true);

/** The adapter for an entity, and for a reference to one. A collection is a list, and a reference what it refers to. */
export const ENTITY: Adapter = {
  hasIdentity: true,
  keys,
  get,
  set,
  fallbackClone: clone,
  isManaged: (model) => !!helperOf(model)?.__managed,
  isUnloaded: (model) => helperOf(model)?.__initialized === false,
  // A collection that was loaded since is no edit, and stays.
  restore: (model, key, value) => value === undefined || setQuietly(model, key, value),
  refusal(model, key) {
    const remedy = 'load it, add only entities or give it a type, and remove only what the ORM allows; or ignore it';
    return isRelation(model, key)
      ? refusal('CONVERT', `the ORM refuses this change of a relation; ${remedy}`)
      : undefined;
  },
  hides,
  takes(model, key) {
    const member = findMember(entityOf(model), key);
    return !hides(model, key) && !(member?.get && !member.set);
  },
  columns: (model) => [
    ...keys(model),
    ...Object.keys(propertiesOf(model)).filter((key) => !propertiesOf(model)[key]?.embedded),
  ],
  raw: { keys: () => [], get, set: setQuietly },
};
