import { propertyKeys } from '../containers.js';
import { fieldsOfModel, isSuspected } from '../models/fields.js';
import { type Dictionary, finiteItems, hasKeys, isObject } from '../objects.js';
import { classMethod } from '../reflection.js';
import { sourceOf } from '../source.js';
import { agreement, UNTOLD } from './agreement.js';
import { isCollection, type Kind } from './kinds.js';
import { gettersOf, membersOf, methodOf } from './members.js';
import { hasPrivateState, kindOf, traitsOf } from './traits.js';

type Answers = [PropertyKey, unknown][];

/** What a reader gives. One that throws gives `otherwise`. */
export function unlessThrown(read: () => unknown, otherwise?: unknown): unknown {
  try {
    return read();
  } catch {
    return otherwise;
  }
}

function toldByMethods(object: Dictionary): Answers {
  return ['toJSON', 'valueOf'].flatMap((name): Answers => {
    const value = unlessThrown(() => classMethod(object, name)?.call(object));
    // The fields of a JSON form keep their names, so that patterns find them.
    if (kindOf(value) === 'plain') return Object.entries(value as object);
    return value === undefined || value === object ? [] : [[`${name}()`, value]];
  });
}

function toldByGetters(object: Dictionary): Answers {
  // A getter like `negated` makes a new instance each time, and following it would never end.
  const isMadeAnew = (name: string, value: unknown): boolean =>
    isObject(value) && !!traitsOf(value).derived && value !== object[name];
  return gettersOf(object).flatMap((name): Answers => {
    const value = unlessThrown(() => object[name], UNTOLD);
    return value === UNTOLD || isMadeAnew(name, value) ? [] : [[name, value]];
  });
}

/** Text that does not depend on the instance tells nothing of it. */
function toldByText(object: Dictionary): Answers {
  const method = methodOf(object, 'toString');
  const text = method && sourceOf(method).includes('this') ? unlessThrown(() => method.call(object), UNTOLD) : UNTOLD;
  return text === UNTOLD ? [] : [['toString()', text]];
}

/** Reading an iterator would use it up. */
function isRereadable(object: object): object is Iterable<unknown> {
  return !!methodOf(object, Symbol.iterator) && !methodOf(object, 'next');
}

/** What an object's readers say when they are asked once; `undefined` when its iterator has no end. */
function askOnce(object: Dictionary, kind: Kind): Dictionary | undefined {
  const told = [...toldByMethods(object), ...toldByGetters(object), ...toldByText(object)];
  const items =
    kind !== 'model' && !isCollection(kind) && isRereadable(object)
      ? unlessThrown(() => finiteItems(object), UNTOLD)
      : UNTOLD;
  if (items !== UNTOLD) told.push(['items()', items]);
  return items ? Object.fromEntries(told) : undefined;
}

/** The same of an instance that a reader has made; `undefined` too when it has private state and says nothing. */
function askNew(object: Dictionary, kind: Kind): Dictionary | undefined {
  const told = askOnce(object, kind);
  return told && (hasKeys(told, true) || !hasPrivateState(object)) ? { ...object, ...told } : undefined;
}

/** What an instance's getters give, as far as they give it again. */
export function steadyGetters(object: Dictionary): Answers {
  const read = (name: string): unknown => unlessThrown(() => object[name], UNTOLD);
  return gettersOf(object).flatMap((name): Answers => {
    const value = read(name);
    const agreed = agreement(askNew, value, read(name));
    // What may be given back to a setter must be whole.
    return agreed === UNTOLD ? [] : [[name, membersOf(object).get(name)?.set ? value : agreed]];
  });
}

/**
 * All that a concealing object lets on, and gives again when it is asked again, as a plain record. `undefined` when it has
 * private state and lets on nothing of it.
 */
export function reveal(object: Dictionary, kind: Kind, symbols: boolean): Dictionary | undefined {
  // What is hidden from a report may still tell two of them apart.
  if (isSuspected(object)) return { ...object, ...fieldsOfModel(object) };
  const first = askOnce(object, kind);
  if (!first) return undefined;
  const agreed = agreement(askNew, first, askOnce(object, kind));
  const told = isObject(agreed) ? agreed : {};
  if (kind === 'model') return { ...fieldsOfModel(object), ...told };
  const isPrivate = hasPrivateState(object);
  // The items of an array are compared apart from this, and show it too.
  if (isPrivate && kind !== 'Array' && !hasKeys(told, true)) return undefined;
  const keys = isPrivate ? propertyKeys(object, kind, symbols) : Object.getOwnPropertyNames(object);
  return { ...Object.fromEntries(keys.map((key) => [key, object[key]])), ...told };
}

/** True for a subclass of a built-in whose own members do not work on it, like the `Headers` of node-fetch. */
export function isUnreadable(object: unknown, kind: Kind): object is Iterable<unknown> {
  if (kind !== 'opaque' || !isObject(object)) return false;
  const traits = traitsOf(object);
  return traits.kind !== kind && !!traits.derived && isRereadable(object);
}
