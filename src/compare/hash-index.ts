import { cached } from '../core/objects.js';
import { digest, FIRST_HASH_DEPTH, HASH, MAX_HASH_DEPTH } from './digest.js';
import { type Comparison, notesOf, startComparison } from './run.js';
import type { Scope } from './scope.js';
import { compareFully } from './walk.js';

/** When a hash has more values than this, a deeper one may tell them apart. */
const CROWD = 8;

/** Items by the hash of their `value`, so that the search for an equal value tries only a few. */
export class HashIndex<Item extends { value: unknown }> {
  readonly run: Comparison;
  /** All items, in the order in which they were added. */
  readonly items: Item[] = [];
  readonly #buckets = new Map<number, Item[]>();
  #depth: number;

  /** Hashes look `depth` levels down, until too many values share one. */
  constructor(scope: Scope, depth = FIRST_HASH_DEPTH) {
    this.run = startComparison(scope);
    this.#depth = depth;
  }

  /** The items whose values have the hash of this one, the oldest first. */
  bucketOf(value: unknown): Item[] {
    const notes = notesOf(this.run);
    notes.truncated = false;
    const bucket = this.#bucketAtDepth(value);
    const needsDeeperHash = bucket.length > CROWD && notes.truncated && this.#depth < MAX_HASH_DEPTH;
    if (!needsDeeperHash) return bucket;
    this.#depth *= 4;
    this.#buckets.clear();
    for (const item of this.items) this.#bucketAtDepth(item.value).push(item);
    return this.bucketOf(value);
  }

  /** Adds an item. A caller that has just looked its bucket up passes that on. */
  add(item: Item, bucket = this.bucketOf(item.value)): Item {
    bucket.push(item);
    this.items.push(item);
    return item;
  }

  /** True when two values are equal under the scope of the index. */
  areEqual(a: unknown, b: unknown): boolean {
    return compareFully(this.run, a, b, this.run.scope, undefined);
  }

  #bucketAtDepth(value: unknown): Item[] {
    return cached(this.#buckets, digest(this.run, value, this.run.scope, this.#depth, HASH), () => []);
  }
}
