import { isObject } from '../core/objects.js';
import { readName } from '../core/read-path.js';
import type { ItemKey } from '../fields/rule.js';
import type { Scope } from './scope.js';

/**
 * An item's key, or `undefined` when it has none. `null` is no key, since unsaved rows all have it.
 * Only objects have keys, so one function can serve all the arrays of a document.
 */
export function keyOf(item: unknown, key: ItemKey): unknown {
  if (!isObject(item)) return undefined;
  return (typeof key === 'string' ? readName(item, key) : key(item)) ?? undefined;
}

/** The key for some versions of one array. Of several candidates it is the first that every item has. */
export function chooseKey(given: Scope['key'], versions: readonly (readonly unknown[])[]): ItemKey | undefined {
  if (typeof given !== 'object') return given;
  return given.find((name) => versions.every((items) => items.every((item) => keyOf(item, name) !== undefined)));
}
