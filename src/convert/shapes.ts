import { isFunction, isObject } from '../core/objects.js';
import { isClass } from '../core/type-check.js';
import type { CollectionType, Type, UserClass } from '../core/types.js';
import { isContainer, isInstance, isKeyed, type Kind } from '../core/values/kinds.js';
import { kindAsRoot, kindOf, standsForList, traitsOf, traitsOfClass } from '../core/values/traits.js';
import { hasNamedEntries } from '../guards/named-entries.js';
import { fieldsOfForm } from './form.js';
import { parseJson, parseList, parsePairs } from './literals.js';
import { readerFor } from './scalar.js';

function typeOfPrimitive(value: unknown): Type | undefined {
  if (typeof value === 'string') return String;
  if (typeof value === 'number') return Number;
  return typeof value === 'boolean' ? Boolean : typeof value === 'bigint' ? BigInt : undefined;
}

/** The type of a value, as a converter is told it and as `coerce` converts to it. */
export function typeOf(value: unknown): Type | undefined {
  if (!isObject(value)) return typeOfPrimitive(value);
  const kind = kindOf(value);
  if (kind === 'plain') return Object;
  // Fake timers subclass Date, and libraries like decimal.js keep `constructor` on the instance.
  const type = kind === 'Date' ? Date : value.constructor;
  return isFunction(type) && type.prototype ? (type as Type) : undefined;
}

/** The type of some items or keys, when they are all of one simple type. */
export function commonType(items: unknown[]): Type | undefined {
  const type = !isObject(items[0]) || kindOf(items[0]) === 'Date' ? typeOf(items[0]) : undefined;
  return type && items.every((item) => typeOf(item) === type) ? type : undefined;
}

const KINDS = { set: 'Set', map: 'Map', record: 'plain' } as const;

/** The kind of the values of a collection type or class, and the type of their items. */
export function shapeOf(type: Type): [Kind, Type?] {
  if (Array.isArray(type)) return ['Array', type[0]];
  if (isFunction(type)) return [traitsOfClass(type).kind];
  const { collection, item } = type as CollectionType;
  return [KINDS[collection], item];
}

/** True for a class whose instances are records. */
export function isUserClass(type: Type | undefined): type is UserClass {
  return isClass(type) && isInstance(shapeOf(type)[0]);
}

/** A source as a list: itself, the items that its text holds, or a list of it alone. */
export function asList(source: unknown, itemType: Type | undefined): object {
  const kind = kindOf(source);
  if (kind === 'Array' || kind === 'Set') return source as object;
  if (standsForList(source, kind)) return traitsOf(source).asList?.(source) ?? [];
  if (kind === 'typed' && itemType !== Uint8Array && itemType !== String) return [...(source as Uint8Array)];
  if (typeof source !== 'string') return [source];
  // For a list of lists, these braces are PostgreSQL's empty array and not an empty object.
  if (Array.isArray(itemType) && source.trim() === '{}') return [];
  const json = readsText(itemType) ? undefined : parseJson(source);
  return json ? [json].flat() : parseList(source);
}

/** Simple types read the text itself, where `1.0` is still `1.0`. Anything else is better served by JSON. */
function readsText(itemType: Type | undefined): boolean {
  return !!itemType && !!readerFor(itemType);
}

/** A source as something with fields: itself, its only item, or what its text holds. `undefined` when it has none. */
export function asKeyed(source: unknown, takesPairs: boolean, itemType?: Type): object | undefined {
  let value = source;
  if (typeof source === 'string') {
    const mayBePairs = takesPairs && (itemType || source.includes('{'));
    const json = takesPairs && readsText(itemType) ? undefined : parseJson(source);
    value = json ?? (mayBePairs ? parsePairs(source) : undefined);
  }
  if (Array.isArray(value) && value.length === 1 && isKeyed(kindOf(value[0]))) return value[0];
  if (hasNamedEntries(value)) return fieldsOfForm(value);
  return isContainer(kindAsRoot(value)) ? (value as object) : undefined;
}
