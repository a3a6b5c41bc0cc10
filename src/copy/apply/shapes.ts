import { parseJson, parseList, parsePairs } from '../../convert/literals.js';
import { unconvertible } from '../../convert/reading.js';
import { readerFor } from '../../convert/scalar.js';
import { classOf } from '../../core/classes.js';
import { isInstance, isRecord, type Kind } from '../../core/kinds.js';
import { cached, isFunction, isObject, withoutHoles } from '../../core/objects.js';
import { kindAt, kindOf, readingOfClass } from '../../core/readings.js';
import { visible } from '../../core/text.js';
import { isSchema } from '../../core/type-check.js';
import type { CollectionType, Type } from '../../core/types.js';
import { BY_ORDINAL } from '../../fields/strategies.js';
import type { Place } from '../run.js';

/** True for the kinds that copy into one another field by field. */
export function isKeyed(kind: Kind): boolean {
  return isRecord(kind) || kind === 'Map';
}

const PRIMITIVE_TYPES: Record<string, Type> = { string: String, number: Number, boolean: Boolean, bigint: BigInt };

/** The type of a value, as a converter is told it and as `coerce` converts to it. */
export function typeOf(value: unknown): Type | undefined {
  if (!isObject(value)) return PRIMITIVE_TYPES[typeof value];
  const kind = kindOf(value);
  if (kind === 'plain') return Object;
  // Fake timers subclass Date, and libraries like decimal.js keep `constructor` on the instance.
  const type = kind === 'Date' ? Date : value.constructor;
  return isFunction(type) && type.prototype ? (type as Type) : undefined;
}

/** The type of a list's items when they are all of one simple type. */
export function commonItemType(list: object): Type | undefined {
  const items = Array.isArray(list) ? withoutHoles(list) : [...(list as Set<unknown>)];
  const type = !isObject(items[0]) || kindOf(items[0]) === 'Date' ? typeOf(items[0]) : undefined;
  return type && items.every((item) => typeOf(item) === type) ? type : undefined;
}

const KINDS = { set: 'Set', map: 'Map', record: 'plain' } as const;

/** The kind of the values of a collection type or class, and the type of their items. */
export function shapeOf(type: Type): [Kind, Type?] {
  if (Array.isArray(type)) return ['Array', type[0]];
  if (isFunction(type)) return [readingOfClass(type).kind];
  const { collection, item } = type as CollectionType;
  return [KINDS[collection], item];
}

/** A class that the copier can call without arguments. */
export type UserClass = new () => object;

/** True for a class whose instances are records. */
export function isUserClass(type: Type | undefined): type is UserClass {
  return typeof type === 'function' && !isSchema(type) && isInstance(shapeOf(type)[0]);
}

/** A source as a list: itself, the items that its text holds, or a list of it alone. */
export function asList(source: unknown, itemType: Type | undefined): object {
  const kind = kindOf(source);
  if (kind === 'Array' || kind === 'Set') return source as object;
  if (kind === 'typed' && itemType !== Uint8Array && itemType !== String) return [...(source as Uint8Array)];
  if (typeof source !== 'string') return [source];
  const json = readsText(itemType) ? undefined : parseJson(source);
  return json ? [json].flat() : parseList(source);
}

/** Simple types read the text itself, where `1.0` is still `1.0`. Anything else is better served by JSON. */
function readsText(itemType: Type | undefined): boolean {
  return !!itemType && !!readerFor(itemType);
}

/** A source as something with fields: itself, its only item, or what its text holds. */
export function asKeyed(source: unknown, wanted: string, place: Place, pairs: boolean, itemType?: Type): object {
  if (kindOf(source) === 'plain') return source as object;
  let value = source;
  if (typeof source === 'string') {
    value =
      pairs && readsText(itemType)
        ? parsePairs(source)
        : (parseJson(source) ?? (pairs && (itemType || source.includes('{')) ? parsePairs(source) : source));
  }
  if (Array.isArray(value) && value.length === 1 && isKeyed(kindOf(value[0]))) return value[0];
  const kind = kindAt(value, place.at);
  if (isForm(value)) return gather(value);
  if (isKeyed(kind) || (kind === 'Array' && place.terms.strategies & BY_ORDINAL)) return value as object;
  throw unconvertible(source, visible(wanted), 'give an object, a Map or JSON text, or add a converter');
}

/** A source in the shape that a container of `kind` takes. */
export function asShape(source: unknown, kind: Kind, name: string, place: Place, itemType?: Type): object {
  if (kind === 'Array' || kind === 'Set') return asList(source, itemType);
  return asKeyed(source, name, place, !isInstance(kind), itemType);
}

/** True for the built-ins that hold named text. */
export function isForm(value: unknown): value is Iterable<[string, string]> {
  return isObject(value) && ['URLSearchParams', 'Headers', 'FormData'].includes(classOf(value).builtinName ?? '');
}

/** A form's fields. A name that repeats has a list of values. */
function gather(form: Iterable<[string, string]>): object {
  const lists = new Map<string, string[]>();
  for (const [name, value] of form) cached(lists, name, () => []).push(value);
  return new Map([...lists].map(([name, values]) => [name, values.length > 1 ? values : values[0]]));
}
