import { cached } from '../core/objects.js';
import { digest, HASH } from './digest.js';
import type { Comparison } from './run.js';

/** Gives the list for all values that have the hash of this one. A caller that has the hash already passes it on. */
export type BucketOf<Item> = (value: unknown, hash?: number) => Item[];

/** Empty buckets, by hashes that look `depth` levels down. The search for an equal value then tries only a few. */
export function hashBuckets<Item>(run: Comparison, depth: number): BucketOf<Item> {
  const buckets = new Map<number, Item[]>();
  return (value, hash = digest(run, value, run.scope, depth, HASH)) => cached(buckets, hash, () => []);
}
