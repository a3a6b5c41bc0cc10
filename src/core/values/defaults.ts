import { emptyLike, shallowCopy } from '../containers.js';
import { type Dictionary, isFunction, isObject, put, shows } from '../objects.js';
import { isAccessor, isPrefixed, peek } from '../reflection.js';
import { classOf } from './classes.js';
import { isCollection, type Kind } from './kinds.js';
import { membersOf } from './members.js';
import { sharedTraitsOf, traitsOf } from './traits.js';

// A class gives its fields defaults in its constructor or on its prototype. All its instances may share one.

/** An observable has its administration under a symbol. It sees its own changes, and its observers hold on to it. */
export function tracksItself(object: object, kind: Kind): boolean {
  const isHidden = (symbol: symbol): boolean => !shows(object, symbol) && isObject(peek(object, symbol));
  if (kind === 'model' || sharedTraitsOf(object).standIn) return true;
  return Object.getOwnPropertySymbols(object).some(isHidden);
}

/** A copy of a plain object, array, Map or Set that can be written. `undefined` for a default that is kept as it is. */
export function copyOfDefault(present: Dictionary): Dictionary | undefined {
  const { kind, derived } = traitsOf(present);
  if (derived || !(kind === 'plain' || isCollection(kind)) || tracksItself(present, kind)) return undefined;
  if (kind !== 'plain') return shallowCopy(present, kind);
  const copy = emptyLike(present, kind);
  for (const key of Reflect.ownKeys(present)) {
    const member = Object.getOwnPropertyDescriptor(present, key) as PropertyDescriptor;
    if (member.enumerable && !isAccessor(member)) put(copy, key, member.value);
    else Object.defineProperty(copy, key, { ...member, configurable: true });
  }
  return copy;
}

/** True for data on a prototype that is the default of a field. A name with `_` or `$` there is a library's own. */
export function isDefaultMember(name: unknown, { enumerable, value, get, set }: PropertyDescriptor): boolean {
  return !!enumerable && !get && !set && !isFunction(value) && !isPrefixed(name);
}

/** The default that an object's class has for a field, on its prototype. */
export function inheritedDefault(object: object, name: unknown): unknown {
  const member = classOf(object).derived ? membersOf(object).get(name as string) : undefined;
  return member && isDefaultMember(name, member) ? member.value : undefined;
}
