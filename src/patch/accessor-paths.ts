import { type Dictionary, ownKeys, put, shows } from '../core/objects.js';
import { findMember } from '../core/reflection.js';
import { pathReturnedBy } from '../guards/hiding-places.js';
import { editableCopy } from './edit-model.js';

// `diff` names the keys of an ordinary instance. A list that an earlier release stored may name its accessors instead.

/** True for a getter and setter of an instance's class. */
export function isAccessorPair(instance: Dictionary, name: unknown): name is string {
  const member = typeof name === 'string' && !Object.hasOwn(instance, name) ? findMember(instance, name) : undefined;
  return !!(member?.get && member.set) && name !== '__proto__';
}

/** The own key that a getter does nothing but return. Writing there runs no setter that might alter the value. */
export function keyBehind(instance: Dictionary, name: string): PropertyKey | undefined {
  const [key, ...more] = pathReturnedBy(instance, findMember(instance, name)?.get) ?? [];
  return key !== undefined && !more.length && shows(instance, key) ? key : undefined;
}

/** Runs the setters of an instance's shallow copy. They may write into what it shares, so that is cloned first. */
export function runSetters(copy: Dictionary, values: Map<string, unknown>): void {
  const own = editableCopy(Object.fromEntries(ownKeys(copy, true).map((key) => [key, copy[key]])));
  for (const key of ownKeys(own, true)) put(copy, key, own[key]);
  for (const [name, value] of values) copy[name] = value;
}
