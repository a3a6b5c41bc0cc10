import { hashBuckets } from '../compare/buckets.js';
import { hashLists } from '../compare/digest.js';
import { startComparison } from '../compare/run.js';
import type { Scope } from '../compare/scope.js';
import { compareFully } from '../compare/walk.js';
import { isObject } from '../core/objects.js';

/** Finds the object keys of a Map, or the members of a Set, by equality: a change may be for a clone of it. */
export interface KeyFinder {
  add(key: unknown): void;
  /** The first key, of those still in the collection, that equals `key` and that `accept` takes. */
  find(key: unknown, accept: (found: unknown) => boolean): unknown;
}

/** Hashes the keys once, so that many changes to one collection stay near linear. */
export function keyFinder(collection: Set<unknown> | Map<unknown, unknown>, scope: Scope): KeyFinder {
  const run = startComparison(scope);
  const keys = [...collection.keys()].filter(isObject);
  const [hashes, , depth] = hashLists(run, keys, [], scope);
  const bucketOf = hashBuckets<unknown>(run, depth);
  keys.forEach((key, index) => {
    bucketOf(key, hashes[index]).push(key);
  });
  return {
    add: (key) => void bucketOf(key).push(key),
    find(key, accept) {
      const matches = (other: unknown): boolean =>
        collection.has(other) && compareFully(run, other, key, scope, undefined) && accept(other);
      const bucket = bucketOf(key);
      while (bucket.length && !collection.has(bucket.at(-1))) bucket.pop();
      // Instances that have an `equals` of their own can be equal whatever their hashes.
      return bucket.findLast(matches) ?? (run.notes?.unpredictable ? [...collection.keys()].find(matches) : undefined);
    },
  };
}
