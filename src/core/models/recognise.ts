import { areSameKeys, cached, type Dictionary, isNil, isObject, shows } from '../objects.js';
import { findMember, isAccessor, peek } from '../reflection.js';
import { type Refine, type Traits, uniform } from '../values/classes.js';
import { hasText, jsonOf } from '../values/json-text.js';
import { membersOf } from '../values/members.js';
import { type Accessor, accessorsOf, keysNamed } from './accessors.js';
import type { Adapter, Store } from './adapter.js';
import { hasJustNames, hasNames, namesIn } from './bags.js';
import { storeBehind, storeBehindProxy } from './find-store.js';
import { ENTITY } from './mikro-orm.js';
import { ormStore } from './orm-stores.js';
import { storeAdapter } from './store-adapter.js';
import { hasGetAndSet, hasUnlistedBag, SUSPECTED, showsOtherFields } from './suspected.js';

// Recognition only makes adapters. Where instances of one class can differ in what they show, each is read by itself,
// so that no answer depends on which came first.

/** Past this many outlines of one class, its instances are looked at anew. */
const OUTLINES = 64;

/** Gives the traits of an instance, if it can tell. */
type Recogniser = (instance: Dictionary) => Traits | false | undefined;

function outlineWith(outline: number, value: unknown): number {
  return (outline * 5 + (isNil(value) ? 1 : isObject(value) ? 2 : value ? 3 : 4)) & 0xfffffff;
}

/** A number for which of an instance's keys are nil, falsy or objects. That is what a `toJSON` chooses its form by. */
function outlineOf(instance: Dictionary, { isOrdinary }: Traits): number {
  let outline = 0;
  // `for…in` makes no list, but is slow where a class has enumerable members.
  if (isOrdinary) for (const key in instance) outline = outlineWith(outline, instance[key]);
  else for (const value of Object.values(instance)) outline = outlineWith(outline, value);
  return outline;
}

/** The traits of a record whose fields come through an adapter. */
export function asModel(record: Traits, model: Adapter): Traits {
  return uniform({ ...record, kind: 'model', isOrdinary: false, isIndirect: true, model });
}

/** Tells values, records and suspected models apart by their JSON. */
function recogniserByJson(record: Traits): Refine {
  const value = uniform({ ...record, kind: 'value', isOrdinary: false });
  const known = new Map<number, Traits>();
  return (instance) => {
    let outline = 0;
    try {
      outline = outlineOf(instance, record);
      const found = known.get(outline);
      if (found) return found;
      if (known.size > OUTLINES) known.clear();
      // `toJSON` may call this library on the instance, which is a record meanwhile.
      known.set(outline, record);
      const json = jsonOf(instance);
      const isSuspected = showsOtherFields(instance, json);
      const traits = isSuspected ? asModel(record, SUSPECTED) : json === undefined || isObject(json) ? record : value;
      // An invalid date gives `null`, but so does an empty wrapper. A store that is kept elsewhere may fill later.
      const mayFill = traits === record && (record.mentionsProxy || hasGetAndSet(instance));
      if (json === null || mayFill) known.delete(outline);
      else known.set(outline, traits);
      return traits;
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

/** The own keys that some accessors name; `undefined` when one of them does not say where it looks. */
function keysNamedBy(accessors: Accessor[], instance: object): string[] | undefined {
  const named = accessors.map(({ reads }) => (/this(?!\.)/.test(reads) ? [] : keysNamed(instance, reads)));
  return named.every(({ length }) => length)
    ? [...new Set(named.flat())].filter((key) => !membersOf(instance).has(key))
    : undefined;
}

/** Finds the store behind accessors. An instance whose bags have the names of the last one's has the same store. */
function recogniserByAccessors(first: Dictionary, withStore: (store: Store) => Traits): Recogniser | undefined {
  const accessors = accessorsOf(first).filter((accessor) => !hasBackingField(accessor, first));
  if (!accessors.length) return undefined;
  const named = keysNamedBy(accessors, first);
  const unlisted = Reflect.ownKeys(first).filter((key) => typeof key === 'symbol' || !shows(first, key));
  const known = new Map<string, Traits | false>();
  let isLikeLast: ((instance: Dictionary, keys: PropertyKey[]) => boolean) | undefined;
  let last: Traits | false = false;
  return (instance) => {
    const keys = named ?? [...Object.keys(instance), ...unlisted];
    if (isLikeLast?.(instance, keys)) return last;
    const bags = keys.map((key) => namesIn(peek(instance, key)));
    const outline = keys.map((key, index) => [String(key), shows(instance, key), bags[index]?.map(String)]).join(';');
    if (known.size > OUTLINES) known.clear();
    last = cached(known, outline, () => {
      // A getter that is asked may call this library on the instance.
      known.set(outline, false);
      const store = ormStore(instance) ?? storeBehind(accessors, instance);
      return !!store && withStore(store);
    });
    // Reading the key of an own getter again could run a user's code.
    const isData = keys.map((key) => !isAccessor(findMember(instance, key)));
    isLikeLast = (other, otherKeys) => {
      if (otherKeys !== keys && !areSameKeys(keys, otherKeys)) return false;
      for (let index = 0; index < keys.length; index++) {
        if (isData[index] && !hasJustNames(other[keys[index]], bags[index])) return false;
      }
      return true;
    };
    return last;
  };
}

/**
 * Looks out for a store that the first instance did not show: a Proxy shows nothing while its store is empty. The
 * first store that is found settles the class.
 */
function recogniserOfLateStores(
  first: Dictionary,
  record: Traits,
  withStore: (store: Store) => Traits,
): Recogniser | undefined {
  const keys = Reflect.ownKeys(first);
  let emptyBags = keys.filter((key) => namesIn(peek(first, key))?.length === 0);
  let settled: Traits | undefined;
  if (!emptyBags.length && !record.mentionsProxy) return undefined;
  return (instance) => {
    if (settled || !(record.mentionsProxy || emptyBags.some((key) => hasNames(instance[key])))) return settled;
    emptyBags = emptyBags.filter((key) => !hasNames(instance[key]));
    const store = ormStore(instance) ?? storeBehindProxy(instance);
    settled = store && withStore(store);
    return settled;
  };
}

/** The traits of a record class, given its first instance. `declared` are the fields that have rules. */
export function recognise(first: Dictionary, record: Traits, declared: PropertyKey[]): Traits {
  if ('__helper' in first && '__platform' in first) return asModel(record, ENTITY);
  const withStore = (store: Store): Traits => asModel(record, storeAdapter(store, declared));
  const store = ormStore(first) ?? storeBehindProxy(first);
  if (store) return withStore(store);
  if (hasUnlistedBag(first)) return asModel(record, SUSPECTED);
  const byProxy = recogniserOfLateStores(first, record, withStore);
  const byAccessors = recogniserByAccessors(first, withStore);
  const byJson = hasText(first) ? recogniserByJson(record) : undefined;
  const byAll: Refine = (instance) => byProxy?.(instance) || byAccessors?.(instance) || byJson?.(instance) || record;
  return { ...record, refine: byProxy || byAccessors ? byAll : byJson };
}
