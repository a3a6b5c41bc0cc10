import { cached, type Dictionary, finiteItems } from '../core/objects.js';
import { traitsOf } from '../core/values/traits.js';

const identities = /* @__PURE__ */ new WeakMap<object, symbol>();

function hasMark(collection: object, mark: string): boolean {
  return `@@__IMMUTABLE_${mark}__@@` in collection;
}

/** What a collection that is read whole holds, in a built-in one. An endless sequence can only stand for itself. */
export function immutableContent(collection: Dictionary): unknown {
  const { asList } = traitsOf(collection);
  if (asList) return asList(collection);
  const items = collection.size === Infinity ? undefined : finiteItems(collection as unknown as Iterable<unknown>);
  if (!items) return cached(identities, collection, () => Symbol('endless'));
  const entries = items as [string, unknown][];
  if (hasMark(collection, 'RECORD')) return Object.fromEntries(entries);
  if (hasMark(collection, 'KEYED') && !hasMark(collection, 'SEQ')) return new Map(entries);
  return hasMark(collection, 'ORDERED') ? items : new Set(items);
}

/** The keys of an OrderedMap, whose order counts as that of a built-in Map does not. */
export function orderedKeys(collection: object): unknown[] {
  return hasMark(collection, 'MAP') && hasMark(collection, 'ORDERED')
    ? [...(collection as Map<unknown, 0>).keys()]
    : [];
}
