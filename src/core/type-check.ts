import { isFunction, isObject } from './objects.js';
import { type Check, nearest } from './options.js';
import type { StandardSchema, Type, TypeChooser, UserClass } from './types.js';

const NAMES = 'any float32 int int8 int16 int32 int64 uint uint8 uint16 uint32 uint64 duration complex';

/** True for a Zod, Valibot or other Standard Schema. Some libraries make them functions. */
export function isSchema(type: unknown): type is StandardSchema {
  return (isObject(type) || isFunction(type)) && '~standard' in type;
}

/** True for a function that gives a type. Unlike a class, an arrow function has no prototype. */
export function isTypeChooser(type: unknown): type is TypeChooser {
  return isFunction(type) && !type.prototype && !isSchema(type);
}

/** True for such a function that takes no value, and so can be asked before there is one. */
export function isForwardReference(type: unknown): type is () => Type {
  return isTypeChooser(type) && !type.length;
}

/** True for a class, built-in or not. */
export function isClass(type: unknown): type is UserClass {
  return isFunction(type) && !!type.prototype && !isSchema(type);
}

/** Takes what a value can be converted to. */
export const aType: Check = (type) => {
  if (typeof type === 'string') {
    const names = NAMES.split(' ');
    if (names.includes(type)) return false;
    const near = nearest(type, [...names, 'Number', 'String', 'Boolean', 'Date', 'BigInt']);
    return `a type; ${near ? `did you mean ${near}?` : `the names are ${names.join(', ')}.`} Classes go without quotes`;
  }
  if (Array.isArray(type)) return type.length === 1 ? aType(type[0]) : 'a list type with one item type, like [Number]';
  if (isSchema(type) || isFunction(type)) return false;
  return isObject(type) && type.collection
    ? aType(type.item)
    : 'a class, a type name, [type], an arrow function that gives one, or a Standard Schema';
};
