import { propertyKeys } from '../containers.js';
import { fieldsOfModel, isSuspected } from '../models/fields.js';
import { type Dictionary, finiteItems, isObject } from '../objects.js';
import { classMethod } from '../reflection.js';
import { sourceOf } from '../source.js';
import { isCollection, type Kind } from './kinds.js';
import { gettersOf, methodOf } from './members.js';
import { hasPrivateState, kindOf, readingOf } from './readings.js';

type Told = [PropertyKey, unknown][];

/** What a reader gives. One that throws shows nothing. */
export function unlessThrown<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function toldByMethods(object: Dictionary): Told {
  return ['toJSON', 'valueOf'].flatMap((name): Told => {
    const value = classMethod(object, name)?.call(object);
    // The fields of a JSON form keep their names, so that patterns find them.
    if (kindOf(value) === 'plain') return Object.entries(value as object);
    return value === undefined || value === object ? [] : [[`${name}()`, value]];
  });
}

function toldByGetters(object: Dictionary): Told {
  // A getter like `negated` makes a new instance each time, and following it would never end.
  const isMadeAnew = (name: string, value: unknown): boolean =>
    isObject(value) && !!readingOf(value).derived && value !== object[name];
  return gettersOf(object).flatMap((name): Told => {
    const value = object[name];
    return isMadeAnew(name, value) ? [] : [[name, value]];
  });
}

/** Text that does not depend on the instance tells nothing of it. */
function toldByText(object: Dictionary): Told {
  const method = methodOf(object, 'toString');
  return method && sourceOf(method).includes('this') ? [['toString()', method.call(object)]] : [];
}

/** Reading an iterator would use it up. */
function isRereadable(object: object): object is Iterable<unknown> {
  return !!methodOf(object, Symbol.iterator) && !methodOf(object, 'next');
}

/**
 * All that a concealing object lets on, as a plain record. `undefined` when it has private state and
 * lets on nothing of it.
 */
export function reveal(object: Dictionary, kind: Kind, symbols: boolean): Dictionary | undefined {
  // What is hidden from a report may still tell two of them apart.
  if (isSuspected(object)) return { ...object, ...fieldsOfModel(object) };
  const told = [...toldByMethods(object), ...toldByGetters(object), ...toldByText(object)];
  if (kind === 'model') return { ...fieldsOfModel(object), ...Object.fromEntries(told) };
  if (!isCollection(kind) && isRereadable(object)) {
    const items = finiteItems(object);
    if (!items) return undefined;
    told.push(['items()', items]);
  }
  const isPrivate = hasPrivateState(object);
  if (isPrivate && !told.length) return undefined;
  const keys = isPrivate ? propertyKeys(object, kind, symbols) : Object.getOwnPropertyNames(object);
  return Object.fromEntries([...keys.map((key) => [key, object[key]]), ...told]);
}

/** True for a subclass of a built-in whose own members do not work on it, like the `Headers` of node-fetch. */
export function isUnreadable(object: unknown, kind: Kind): object is Iterable<unknown> {
  if (kind !== 'opaque' || !isObject(object)) return false;
  const reading = readingOf(object);
  return reading.kind !== kind && !!reading.derived && isRereadable(object);
}
