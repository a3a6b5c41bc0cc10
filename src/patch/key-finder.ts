import { HashIndex } from '../compare/hash-index.js';
import type { Scope } from '../compare/scope.js';
import { isObject } from '../core/objects.js';

/** Finds the object keys of a Map, or the members of a Set, by equality: a change may be for a clone of it. */
export interface KeyFinder {
  add(key: unknown): void;
  /** The first key, of those still in the collection, that equals `key` and that `accept` takes. */
  find(key: unknown, accept: (found: unknown) => boolean): unknown;
}

/** Hashes the keys once, so that many changes to one collection stay near linear. */
export function keyFinder(collection: Set<unknown> | Map<unknown, unknown>, scope: Scope): KeyFinder {
  const index = new HashIndex<{ value: unknown }>(scope);
  const add = (value: unknown): void => void index.add({ value });
  for (const key of collection.keys()) if (isObject(key)) add(key);
  return {
    add,
    find(key, accept) {
      const matches = (other: unknown): boolean => collection.has(other) && index.areEqual(other, key) && accept(other);
      const bucket = index.bucketOf(key);
      while (bucket.length && !collection.has(bucket.at(-1)?.value)) bucket.pop();
      const found = bucket.findLast(({ value }) => matches(value))?.value;
      // Instances that have an `equals` of their own can be equal whatever their hashes.
      return found ?? (index.run.notes?.unpredictable ? [...collection.keys()].find(matches) : undefined);
    },
  };
}
