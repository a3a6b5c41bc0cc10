import { type Dictionary, isFunction, put } from './objects.js';

/** A method, as the engines call it. */
export type Method = (...parameters: unknown[]) => unknown;

/** Reads a data property without running a getter. */
export function peek(object: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(object, key)?.value;
}

/** True for the `Object.prototype` of any realm. */
export function isObjectPrototype(object: object): boolean {
  return !Object.getPrototypeOf(object) && isFunction(peek(object, 'isPrototypeOf'));
}

/** The descriptor of `key` on an object or its classes. What every object inherits does not count. */
export function findMember(object: object | null, key: PropertyKey): PropertyDescriptor | undefined {
  for (let owner = object; owner && !isObjectPrototype(owner); owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** True for the descriptor of a getter or setter. */
export function isAccessor(member: PropertyDescriptor | undefined): boolean {
  return !!member && 'get' in member;
}

/** The method that an object's class, not its data, has under `name`. */
export function classMethod(object: object, name: string): Method | undefined {
  const method = findMember(Object.getPrototypeOf(object), name)?.value;
  return isFunction(method) ? method : undefined;
}

/** True for two objects of the very same class. */
export function sharePrototype(a: object, b: object): boolean {
  return Object.getPrototypeOf(a) === Object.getPrototypeOf(b);
}

/** True when a value is of an object's class, or of a subclass. */
export function isOfClassOf(value: unknown, object: object): boolean {
  return Object.prototype.isPrototypeOf.call(Object.getPrototypeOf(object), value as object);
}

/** An own property, or a getter's value. Never a method. */
export function readProperty(object: Dictionary, key: PropertyKey): unknown {
  return Object.hasOwn(object, key) || findMember(object, key)?.get ? object[key] : undefined;
}

/** Writes a property of a user's object, through its class's setter if it has one. False when the object refuses. */
export function setProperty(object: object, key: PropertyKey, value: unknown): boolean {
  if (Object.hasOwn(object, key) || (key in object && isAccessor(findMember(object, key)))) {
    return Reflect.set(object, key, value);
  }
  if (!Object.isExtensible(object)) return false;
  put(object, key, value);
  return true;
}

/** True for a key that is private by convention. */
export function isPrefixed(key: unknown): boolean {
  return typeof key === 'symbol' || /^[_$]/.test(key as string);
}

/** The constructor, methods, getters and setters that one prototype has, each with its key and descriptor. */
export function functionsOf(prototype: object): [key: PropertyKey, member: Method, descriptor: PropertyDescriptor][] {
  return Reflect.ownKeys(prototype).flatMap((key) => {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, key) as PropertyDescriptor;
    return Object.values(descriptor)
      .filter(isFunction)
      .map((member): [PropertyKey, Method, PropertyDescriptor] => [key, member, descriptor]);
  });
}
