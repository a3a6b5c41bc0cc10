import { cached, type Dictionary, isNil, isObject, shows } from '../objects.js';
import { peek } from '../reflection.js';
import type { Reading, Refine } from '../values/classes.js';
import { hasText, jsonOf } from '../values/json-text.js';
import { type Accessor, accessorsOf } from './accessors.js';
import type { Adapter, Store } from './adapter.js';
import { hasNames, namesIn } from './bags.js';
import { storeBehind, storeBehindProxy } from './find-store.js';
import { ENTITY } from './mikro-orm.js';
import { ormStore } from './orm-stores.js';
import { storeAdapter } from './store-adapter.js';
import { hasUnlistedBag, SUSPECTED, showsOtherFields } from './suspected.js';

// Recognition only makes adapters. Where instances of one class can differ in what they show, each is read by itself,
// so that no answer depends on which came first.

/** Past this many outlines of one class, its instances are looked at anew. */
const OUTLINES = 64;

/** Gives the reading of an instance, if it can tell. */
type Reader = (instance: Dictionary) => Reading | false | undefined;

/** A number for which of an instance's keys are nil, falsy or objects. That is what a `toJSON` chooses its form by. */
function outlineOf(instance: object): number {
  let outline = 0;
  for (const value of Object.values(instance))
    outline = (outline * 5 + (isNil(value) ? 1 : isObject(value) ? 2 : value ? 3 : 4)) | 0;
  return outline;
}

/** The reading of a record whose fields come through an adapter. */
export function asModel(record: Reading, model: Adapter): Reading {
  return { ...record, kind: 'model', isOrdinary: false, model };
}

/** Tells values, records and suspected models apart by their JSON. */
function readerByJson(record: Reading): Refine {
  const value: Reading = { ...record, kind: 'value', isOrdinary: false };
  const known = new Map<number, Reading>();
  return (instance) => {
    let outline = 0;
    try {
      outline = outlineOf(instance);
      const found = known.get(outline);
      if (found) return found;
      if (known.size > OUTLINES) known.clear();
      // `toJSON` may call this library on the instance, which is a record meanwhile.
      known.set(outline, record);
      const json = jsonOf(instance);
      const isSuspected = showsOtherFields(instance, json);
      const reading = isSuspected ? asModel(record, SUSPECTED) : json === undefined || isObject(json) ? record : value;
      // An invalid date gives `null`, but so does an empty wrapper.
      if (json === null) known.delete(outline);
      else known.set(outline, reading);
      return reading;
    } catch {
      known.delete(outline);
      return record;
    }
  };
}

/** True for a getter that reads the key of its own name, such as `_age`, or a `#private` field. It has no store. */
function hasBackingField({ name, reads }: Accessor, instance: object): boolean {
  return reads.includes('this.#') || (shows(instance, `_${name}`) && reads.includes(`this._${name}`));
}

/** Finds the store behind accessors. Instances whose bags have the same names have the same one. */
function readerByAccessors(first: Dictionary, withStore: (store: Store) => Reading): Reader | undefined {
  const accessors = accessorsOf(first).filter((accessor) => !hasBackingField(accessor, first));
  const known = new Map<string, Reading | false>();
  if (!accessors.length) return undefined;
  return (instance) => {
    let outline = '';
    for (const key of Reflect.ownKeys(instance)) {
      const { value, enumerable } = Object.getOwnPropertyDescriptor(instance, key) as PropertyDescriptor;
      const names = namesIn(value);
      if (names || !enumerable) outline += `${String(key)}:${names?.slice(0, 2 * OUTLINES).map(String)};`;
    }
    if (known.size > OUTLINES) known.clear();
    return cached(known, outline, () => {
      // A getter that is asked may call this library on the instance.
      known.set(outline, false);
      const store = ormStore(instance) ?? storeBehind(accessors, instance);
      return !!store && withStore(store);
    });
  };
}

/**
 * Looks out for a store that the first instance did not show: a Proxy shows nothing while its store is empty. The
 * first store that is found settles the class.
 */
function readerOfLateStores(
  first: Dictionary,
  record: Reading,
  withStore: (store: Store) => Reading,
): Reader | undefined {
  const keys = Reflect.ownKeys(first);
  let emptyBags = keys.filter((key) => namesIn(peek(first, key))?.length === 0);
  let settled: Reading | undefined;
  if (!emptyBags.length && !record.mentionsProxy) return undefined;
  return (instance) => {
    if (settled || !(record.mentionsProxy || emptyBags.some((key) => hasNames(instance[key])))) return settled;
    emptyBags = emptyBags.filter((key) => !hasNames(instance[key]));
    const store = ormStore(instance) ?? storeBehindProxy(instance);
    settled = store && withStore(store);
    return settled;
  };
}

/** The reading of a record class, given its first instance. `declared` are the fields that have rules. */
export function recognise(first: Dictionary, record: Reading, declared: PropertyKey[]): Reading {
  if ('__helper' in first && '__platform' in first) return asModel(record, ENTITY);
  const withStore = (store: Store): Reading => asModel(record, storeAdapter(store, declared));
  const store = ormStore(first) ?? storeBehindProxy(first);
  if (store) return withStore(store);
  if (hasUnlistedBag(first)) return asModel(record, SUSPECTED);
  const byProxy = readerOfLateStores(first, record, withStore);
  const byAccessors = readerByAccessors(first, withStore);
  const byJson = hasText(first) ? readerByJson(record) : undefined;
  const refine: Refine = (instance) => byProxy?.(instance) || byAccessors?.(instance) || byJson?.(instance) || record;
  return (byProxy ?? byAccessors ?? byJson) ? { ...record, refine } : record;
}
