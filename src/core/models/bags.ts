import { areSameKeys, type Dictionary, isObject, listsNames, ownKeys, put, shows } from '../objects.js';
import { classOf } from '../values/classes.js';
import type { Access } from './adapter.js';

// A bag is the plain object or Map in which an instance may keep named values.

/** The names in a bag; `undefined` for any other value. */
export function namesIn(bag: unknown): PropertyKey[] | undefined {
  if (bag instanceof Map) return [...bag.keys()];
  return isObject(bag) && !Array.isArray(bag) && classOf(bag).kind === 'plain' ? ownKeys(bag, true) : undefined;
}

/** True when a value is a bag that has this name. */
export function holds(bag: unknown, name: unknown): boolean {
  return bag instanceof Map
    ? bag.has(name)
    : isObject(bag) && classOf(bag).kind === 'plain' && shows(bag, name as string);
}

/** What a bag holds under a name. */
export function readBag(bag: unknown, name: PropertyKey): unknown {
  return bag instanceof Map ? bag.get(name) : holds(bag, name) ? (bag as Dictionary)[name] : undefined;
}

/** The values in some bags of a model. A new name goes into the first. */
export function accessTo(bagsOf: (model: Dictionary) => unknown[]): Required<Access> {
  const bagOf = (model: Dictionary, name: PropertyKey): unknown => {
    const bags = bagsOf(model);
    return bags.length === 1 ? bags[0] : (bags.find((bag) => holds(bag, name)) ?? bags[0]);
  };
  return {
    keys: (model) => ([] as PropertyKey[]).concat(...bagsOf(model).map((bag) => namesIn(bag) ?? [])),
    get: (model, name) => readBag(bagOf(model, name), name),
    set(model, name, value) {
      const bag = bagOf(model, name);
      if (!isObject(bag)) return false;
      if (bag instanceof Map) bag[value === undefined ? 'delete' : 'set'](name, value);
      else if (value === undefined) delete bag[name];
      else put(bag, name, value);
      return true;
    },
  };
}

/** True for an object or Map with something in it, inherited or not. It lists nothing. */
export function hasNames(bag: unknown): boolean {
  for (const _ in bag as object) return true;
  return bag instanceof Map && bag.size > 0;
}

/** True for a bag with these names in this order; without names, for a value that is no bag. */
export function hasJustNames(bag: unknown, names: PropertyKey[] | undefined): boolean {
  if (!isObject(bag) || Array.isArray(bag)) return !names;
  if (!names) return !namesIn(bag);
  return bag instanceof Map ? areSameKeys([...bag.keys()], names) : listsNames(bag, names);
}
