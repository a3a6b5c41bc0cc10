import { classOf } from '../core/classes.js';
import { bytesOf, propertyKeys } from '../core/containers.js';
import { isRecord, type Kind } from '../core/kinds.js';
import { gettersOf } from '../core/members.js';
import { type Dictionary, isObject, ownKeys } from '../core/objects.js';
import { hasPrivateState, kindOf } from '../core/readings.js';
import { classMethod } from '../core/reflection.js';
import type { Scope } from './scope.js';

/** Equality of numbers under a tolerance. `NaN` equals `NaN`, and `0` equals `-0`. */
export function near(a: unknown, b: unknown, absolute: number, relative = 0): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof a !== 'number' || typeof b !== 'number') return false;
  const gap = Math.abs(a - b);
  return gap < Infinity && (gap <= absolute || gap <= relative * Math.max(Math.abs(a), Math.abs(b)));
}

/** True when two objects are of classes that can be equal. */
export function sameClass(a: Dictionary, kind: Kind, b: Dictionary, otherKind: Kind, scope: Scope): boolean {
  if (kind !== otherKind) return !scope.prototypes && isRecord(kind) && isRecord(otherKind);
  if (kind === 'plain' || kind === 'element' || Object.getPrototypeOf(a) === Object.getPrototypeOf(b)) return true;
  const first = classOf(a);
  const second = classOf(b);
  if (!scope.prototypes) return kind !== 'typed' || first.builtinName === second.builtinName;
  // Fake timers subclass Date, and name the real one as the constructor.
  if (first.derived || second.derived) return kind === 'Date' && a.constructor === b.constructor;
  return first.builtinName === second.builtinName;
}

/** The numbers that a typed array holds, or the bytes of a buffer or DataView; `undefined` for other kinds. */
export function numbersOf(value: object, kind: Kind): Uint8Array | undefined {
  if (kind === 'typed') return value as Uint8Array;
  return kind === 'ArrayBuffer' || kind === 'DataView' ? bytesOf(value) : undefined;
}

/** What the other value kinds are compared by: a primitive, or a plain record of their parts. */
export function contentOf(value: Dictionary, kind: Kind): unknown {
  if (kind === 'Error') return { name: value.name, message: value.message, cause: value.cause, errors: value.errors };
  if (kind === 'element') return { type: value.type, key: value.key, props: value.props };
  if (kind === 'Headers') return JSON.stringify([...(value as unknown as Headers)]);
  const builtin = classOf(value).builtin?.prototype;
  return (kind === 'Date' || kind === 'boxed' ? builtin.valueOf : builtin.toString).call(value);
}

/** True when an object's keys do not tell its state. */
export function conceals(object: Dictionary, kind: Kind, symbols: boolean): boolean {
  return kind !== 'plain' && (hasPrivateState(object) || (kind === 'instance' && !ownKeys(object, symbols).length));
}

/**
 * All that a concealing object lets on, as a plain record. `undefined` when it has private state and
 * lets on nothing of it.
 */
export function reveal(object: Dictionary, kind: Kind, symbols: boolean): Dictionary | undefined {
  const told: [PropertyKey, unknown][] = [];
  for (const name of ['toJSON', 'valueOf']) {
    const value = classMethod(object, name)?.call(object);
    // The fields of a JSON form keep their names, so that patterns find them.
    const fields = kindOf(value) === 'plain' && Object.entries(value as object);
    if (fields) for (const field of fields) told.push(field);
    else if (value !== undefined && value !== object) told.push([`${name}()`, value]);
  }
  for (const name of gettersOf(object)) {
    const value = object[name];
    // A getter like `negated` makes a new instance each time, and following it would never end.
    if (!(isObject(value) && classOf(value).derived && value !== object[name])) told.push([name, value]);
  }
  const isPrivate = hasPrivateState(object);
  if (isPrivate && !told.length) return undefined;
  const keys = isPrivate ? propertyKeys(object, kind, symbols) : Object.getOwnPropertyNames(object);
  return Object.fromEntries([...keys.map((key) => [key, object[key]]), ...told]);
}

/** The keys that are compared one by one, beside an object's content or items. */
export function comparedKeys(object: Dictionary, kind: Kind, symbols: boolean): PropertyKey[] {
  const keys = propertyKeys(object, kind, symbols);
  return kind === 'Error' ? keys.filter((key) => !/^(name|message|cause|errors|stack)$/.test(String(key))) : keys;
}

/** A Map entry whose key is an object. Such entries are matched whole, like the members of a Set. */
export class Entry {
  constructor(
    readonly key: unknown,
    readonly value: unknown,
  ) {}
}

/** The entries of a Map that cannot be looked up in another Map, because their keys are compared deeply. */
export function deepEntries(map: Map<unknown, unknown>): Entry[] {
  return [...map].filter(([key]) => isObject(key)).map(([key, value]) => new Entry(key, value));
}
