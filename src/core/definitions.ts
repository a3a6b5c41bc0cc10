import { refusal } from './errors.js';
import { isFunction, isObject } from './objects.js';
import { forgetResolved } from './registry.js';
import { describe } from './text.js';
import { classOf } from './values/classes.js';

/** The prototype of a class that may be given a definition. The fast lanes serve plain data without asking for one. */
export function definablePrototype(Class: unknown): object {
  const prototype: unknown = isFunction(Class) && Class.prototype;
  const info = isObject(prototype) && classOf(Object.create(prototype));
  if (info && (info.derived || !['plain', 'Array', 'Date'].includes(info.kind))) return prototype;
  throw refusal('OPTIONS', `found ${describe(Class)}, wanted a class other than Object, Array and Date`);
}

/** Puts a definition first in some lists of the registry, and returns a function that takes it out. */
export function fileDefinition<Entry>(entry: Entry, lists: Entry[][]): () => void {
  for (const entries of lists) entries.unshift(entry);
  forgetResolved();
  return () => {
    for (const entries of lists) if (entries.includes(entry)) entries.splice(entries.indexOf(entry), 1);
    forgetResolved();
  };
}
