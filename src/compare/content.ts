import { bytesOf, propertyKeys } from '../core/containers.js';
import { type Dictionary, isFunction, isObject } from '../core/objects.js';
import { findMember, type Method, sharePrototype } from '../core/reflection.js';
import { classOf } from '../core/values/classes.js';
import { isContainer, isRecord, type Kind } from '../core/values/kinds.js';
import { EQUALITY_METHODS } from '../core/values/members.js';
import { encoded, kindBelow, traitsOf } from '../core/values/traits.js';
import { immutableContent } from './immutable.js';
import type { Scope } from './scope.js';

/** The content of an Error. The last two are those of a SuppressedError. */
const ERROR_PARTS: PropertyKey[] = ['name', 'message', 'cause', 'errors', 'error', 'suppressed'];

/** Equality of numbers under a tolerance. `NaN` equals `NaN`, and `0` equals `-0`. */
export function near(a: unknown, b: unknown, absolute: number, relative = 0): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof a !== 'number' || typeof b !== 'number') return false;
  const gap = Math.abs(a - b);
  return gap < Infinity && (gap <= absolute || gap <= relative * Math.max(Math.abs(a), Math.abs(b)));
}

/** True when two objects are of classes that can be equal. */
export function haveComparableClasses(
  a: Dictionary,
  kind: Kind,
  b: Dictionary,
  otherKind: Kind,
  scope: Scope,
): boolean {
  if (kind !== otherKind) return isRecord(kind) && isRecord(otherKind) && (!scope.prototypes || sharePrototype(a, b));
  const hasNoClass = kind === 'plain' || kind === 'element';
  if (hasNoClass || sharePrototype(a, b)) return true;
  const first = traitsOf(a);
  const second = traitsOf(b);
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

/** What the kinds that no path leads into are compared by: a primitive, or plain data. */
export function contentOf(value: Dictionary, kind: Kind): unknown {
  if (kind === 'Error') return Object.fromEntries(ERROR_PARTS.map((name) => [name, value[name]]));
  if (kind === 'element') return { type: value.type, key: value.key, props: value.props };
  if (kind === 'value') return encoded(value);
  if (kind === 'rawJSON') return value.rawJSON;
  if (kind === 'immutable') return immutableContent(value);
  // A subclass may not work with the built-in's other methods.
  if (kind === 'Headers' || kind === 'URLSearchParams') return JSON.stringify([...(value as unknown as Headers)]);
  const builtin = classOf(value).builtin?.prototype;
  return (kind === 'Date' || kind === 'boxed' ? builtin.valueOf : builtin.toString).call(value);
}

/** The keys that are compared one by one, beside an object's content or items. */
export function comparedKeys(object: Dictionary, kind: Kind, symbols: boolean): PropertyKey[] {
  const keys = propertyKeys(object, kind, symbols);
  return kind === 'Error' ? keys.filter((key) => key !== 'stack' && !ERROR_PARTS.includes(key)) : keys;
}

/** A Map entry whose key is an object. Such entries are matched whole, like the members of a Set. */
export class ObjectKeyEntry {
  constructor(
    readonly key: unknown,
    readonly value: unknown,
  ) {}
}

/** The entries of a Map that cannot be looked up in another Map, because their keys are compared deeply. */
export function deepEntries(map: Map<unknown, unknown>): ObjectKeyEntry[] {
  return [...map].filter(([key]) => isObject(key)).map(([key, value]) => new ObjectKeyEntry(key, value));
}

/** The method by which an instance is compared under `instances: 'whole'`, if it has one. */
export function equalityOfWhole(value: object, scope: Scope): Method | undefined {
  if (!scope.instances || kindBelow(value, scope) !== 'whole') return undefined;
  return EQUALITY_METHODS.map((name) => findMember(value, name)?.value).find(isFunction);
}

/** True for the kinds whose parts a pattern can name. */
export function holdsPaths(kind: Kind): boolean {
  return isContainer(kind) || kind === 'immutable';
}
