import { cached, type Dictionary, isFunction, ownKeys } from '../objects.js';
import { findMember, setProperty } from '../reflection.js';
import { sourceOf, wordsOf } from '../source.js';
import { membersOf, namedMembersOf } from '../values/members.js';
import type { Adapter, Store } from './adapter.js';
import { accessTo, holds } from './bags.js';
import { isViewOfStore } from './mongoose.js';
import { undeclaredField } from './suspected.js';

/** The adapter for accessors or a Proxy over a store. `declared` are the fields that have rules. */
export function storeAdapter(store: Store, declared: PropertyKey[]): Adapter {
  const { keys: storeKeys, generated = [], isProxied } = store;
  const raw = accessTo((model) => storeKeys.map((key) => model[key]));
  const isStored = (model: Dictionary, key: PropertyKey): boolean => storeKeys.some((own) => holds(model[own], key));

  const hiddenGetters = new Map<PropertyKey, boolean>();
  let accessors: [string, PropertyDescriptor][] | undefined;

  function hides(model: Dictionary, key: PropertyKey): boolean {
    if (declared.includes(key)) return false;
    const getter = Object.hasOwn(model, key) ? undefined : membersOf(model).get(key as string)?.get;
    if (!getter) return storeKeys.includes(key) || store.isBookkeeping(model, key);
    if (generated.includes(key as string)) return false;
    // Mongoose's `isNew` and `errors` are other names for its bookkeeping.
    const isAlias = (): boolean => String(key)[0] === '$' || wordsOf(sourceOf(getter)).includes(`$${String(key)}`);
    return cached(hiddenGetters, key, () => isAlias() && !storeKeys.includes(`$${String(key)}`));
  }

  /** The accessors that may show more than the store holds. A getter alone counts when it shows a hidden key. */
  function tellingAccessors(model: Dictionary): string[] {
    const isTelling = (name: string, { get, set }: PropertyDescriptor): boolean =>
      set ? !!get && !generated.includes(name) : Object.hasOwn(model, `_${name}`) && hides(model, `_${name}`);
    accessors ??= namedMembersOf(model).filter(([, member]) => member.get);
    return accessors.filter(([name, member]) => isTelling(name, member) && !hides(model, name)).map(([name]) => name);
  }

  const plainKeys = (model: Dictionary): PropertyKey[] => ownKeys(model, true).filter((key) => !hides(model, key));

  function get(model: Dictionary, key: PropertyKey): unknown {
    const stored = raw.get(model, key);
    const member = findMember(model, key);
    const isServed = member ? member.get || Object.hasOwn(model, key) : isProxied && !(key in {});
    if (!isServed || hides(model, key)) return stored;
    const value = model[key];
    // A getter may return a function, to keep a secret out of JSON.
    if (isFunction(value)) return stored ?? value;
    if (!isViewOfStore(value)) return value;
    return isViewOfStore(model) ? Object.fromEntries(plainKeys(value).map((name) => [name, get(value, name)])) : stored;
  }

  function takes(model: Dictionary, key: PropertyKey): boolean {
    if (hides(model, key)) return false;
    const member = findMember(model, key);
    if (member) return Object.hasOwn(model, key) || !!member.set;
    return !(key in {}) && (!!isProxied || !isStored(model, key));
  }

  function set(model: Dictionary, key: PropertyKey, value: unknown): boolean {
    const isOnlyStored = !findMember(model, key)?.set && isStored(model, key);
    const old = isProxied && raw.get(model, key);
    const isWritten = takes(model, key) && setProperty(model, key, value);
    if (!isOnlyStored) return isWritten;
    // Sequelize keeps a loaded relation both as a key and in the store.
    if (!isProxied) return raw.set(model, key, value);
    // A Proxy that only reads leaves the value beside its store, where nothing would save it.
    const hasArrived = Object.is(old, value) || !Object.is(old, raw.get(model, key));
    return isWritten && (hasArrived || !Object.hasOwn(model, key));
  }

  return {
    byProperties: true,
    hasIdentity: storeKeys.length > 0,
    refusal: isProxied ? undeclaredField : undefined,
    keys: (model) => [...plainKeys(model), ...raw.keys(model), ...tellingAccessors(model), ...declared],
    columns: (model) => [...raw.keys(model), ...plainKeys(model), ...(store.columns?.(model) ?? [])],
    get,
    set,
    hides,
    takes,
    raw,
    store,
  };
}
