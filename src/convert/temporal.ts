import { isFunction, isObject } from '../core/objects.js';
import { classOf } from '../core/values/classes.js';
import { traitsOfClass } from '../core/values/traits.js';
import { unconvertible } from './parsing.js';

/** Reads ISO text as a value of a Temporal class, which is called `name`. A definition, or else its own `from`, decides what is valid. */
export function toTemporal(value: unknown, Class: { prototype: object }, name: string): unknown {
  if (isObject(value) && classOf(value).builtinName === name) return value;
  const decoded = traitsOfClass(Class).definition?.decode?.(value);
  if (decoded) return decoded;
  const { from } = Class as { from?: unknown };
  try {
    if (typeof value === 'string' && isFunction(from)) return from.call(Class, value.trim());
  } catch {
    // Refused below, like any other value.
  }
  throw unconvertible(value, `a ${name}`, 'write it in ISO 8601, as its toString() does');
}
