import { type DeepError, refusal } from '../errors.js';
import { type Dictionary, isFunction, shows } from '../objects.js';
import { findMember, isPrefixed, type Method, peek, setProperty } from '../reflection.js';
import { className } from '../text.js';
import { classOf } from '../values/classes.js';
import { methodOf } from '../values/members.js';
import { accessorsOf } from './accessors.js';
import type { Adapter } from './adapter.js';
import { accessTo, holds, namesIn, readBag } from './bags.js';

// A class that shows fields through `get(name)` or a Proxy, where nothing tells how they are written.

/** What an instance answers for a name. Only beside a `set` is a `get` taken for a reader, and not for a request. */
function ask(instance: Dictionary, name: PropertyKey): unknown {
  if (hasGetAndSet(instance)) return (instance.get as Method)(name);
  return findMember(instance, name) || name in {} ? undefined : instance[name];
}

/** True for an instance with the method `get`, which may show fields that are not its keys. */
export function hasGet(instance: object): boolean {
  return isFunction(findMember(instance, 'get')?.value);
}

/** True for an instance with the methods `get` and `set`. */
export function hasGetAndSet(instance: object): boolean {
  return hasGet(instance) && isFunction(findMember(instance, 'set')?.value);
}

function bagsOf(instance: Dictionary): unknown[] {
  return Reflect.ownKeys(instance)
    .map((key) => peek(instance, key))
    .filter(namesIn);
}

/** The names that it answers to. Its JSON may leave some out, such as a password, and so its bags are looked at too. */
function shownNames(instance: Dictionary): PropertyKey[] {
  const bags = [methodOf(instance, 'toJSON')?.call(instance), ...bagsOf(instance)];
  const names = new Set(bags.flatMap((bag) => namesIn(bag) ?? []));
  return [...names].filter((name) => typeof name === 'string' && ask(instance, name) !== undefined);
}

function keys(instance: Dictionary): PropertyKey[] {
  const shown = shownNames(instance);
  const isData = (value: unknown): boolean => {
    const names = namesIn(value);
    // A bag with a shown name is the store or a record of changes, and an instance is an owner or a connection.
    return names
      ? names.length > 0 && !names.some((name) => shown.includes(name))
      : !isFunction(value) && !classOf(Object(value)).derived;
  };
  return [...shown, ...Object.keys(instance).filter((key) => !isPrefixed(key) && isData(instance[key]))];
}

function get(instance: Dictionary, key: PropertyKey): unknown {
  const value = ask(instance, key);
  return value === undefined && shows(instance, key) && keys(instance).includes(key) ? instance[key] : value;
}

/** With no setter, a value goes back into the bag that it was read from, if there is one. */
function restore(instance: Dictionary, key: PropertyKey, value: unknown): boolean {
  const shown = get(instance, key);
  const bag = Object.values(instance).find((each) => !!namesIn(each) && Object.is(readBag(each, key), shown));
  return accessTo(() => [bag]).set(instance, key, value) && Object.is(get(instance, key), value);
}

/** The refusal of a field that an instance shows, and that nothing tells how to write. */
export function undeclaredField(instance: object): DeepError {
  const detail = `${className(instance)} keeps this field where it cannot be written`;
  return refusal('CONVERT', `${detail}; say how with defineModel, or ignore the field`);
}

/** The adapter that reads such an instance. It writes only the fields that are its own keys. */
export const SUSPECTED: Adapter = {
  isGuess: true,
  keys,
  get,
  set: (instance, key, value) =>
    Object.is(get(instance, key), value) ||
    (ask(instance, key) === undefined && keys(instance).includes(key) && setProperty(instance, key, value)),
  restore,
  refusal: undeclaredField,
};

/** True when an instance's JSON has a name that is no key of it, and that it answers to. A DTO that renames does not. */
export function showsOtherFields(instance: Dictionary, json: unknown): boolean {
  const names = namesIn(json);
  if (!names?.length) return !!names && hasGetAndSet(instance);
  return names.some((name) => !Object.hasOwn(instance, name) && ask(instance, name) !== undefined);
}

/** True when an instance with a `get` has a field of this name, or has nothing at all that could tell. */
export function showsField(instance: Dictionary, name: unknown): boolean {
  if (typeof name !== 'string') return false;
  if (!hasGetAndSet(instance)) return bagsOf(instance).some((bag) => holds(bag, name));
  return !Object.keys(instance).length || ask(instance, name) !== undefined;
}

/** True when `get` and `set` may lie over a bag that no walk over the keys would come to. */
export function hasUnlistedBag(instance: Dictionary): boolean {
  const isUnlistedBag = (key: string): boolean => !shows(instance, key) && !!namesIn(peek(instance, key));
  return (
    hasGetAndSet(instance) && !accessorsOf(instance).length && Object.getOwnPropertyNames(instance).some(isUnlistedBag)
  );
}
