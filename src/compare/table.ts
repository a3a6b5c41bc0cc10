import { cached, isObject } from '../core/objects.js';
import { type BucketOf, hashBuckets } from './buckets.js';
import { hashLists, MAX_HASH_DEPTH } from './digest.js';
import { type Comparison, isLooseMatch, notesOf, startComparison } from './run.js';
import { DEFAULT_SCOPE, type Scope } from './scope.js';
import { compareFully } from './walk.js';

/** When a hash has more values than this, a deeper one may tell them apart. */
const CROWD = 8;

/** Numbers values as they come, so that equal ones get the same number. */
export class EqualityTable {
  readonly #run: Comparison;
  readonly #primitives = new Map<unknown, number>();
  /** The first object of each number, and those by hash. */
  readonly #objects: [value: unknown, number: number][] = [];
  #bucketOf: BucketOf<[value: unknown, number: number]>;
  #depth = 1;
  #size = 0;

  constructor(readonly scope: Scope) {
    this.#run = startComparison(scope);
    this.#bucketOf = hashBuckets(this.#run, this.#depth);
  }

  /** The number of a value. They count up from 0, in the order in which values are first met. */
  number(value: unknown): number {
    if (isObject(value) || this.#run.registered) return this.#numberObject(value);
    return cached(this.#primitives, value, () => this.#size++);
  }

  #numberObject(value: unknown): number {
    const run = this.#run;
    notesOf(run).truncated = false;
    const bucket = this.#bucketOf(value);
    const needsDeeperHash = bucket.length > CROWD && notesOf(run).truncated && this.#depth < MAX_HASH_DEPTH;
    if (needsDeeperHash) {
      this.#depth *= 4;
      this.#bucketOf = hashBuckets(run, this.#depth);
      for (const entry of this.#objects) this.#bucketOf(entry[0]).push(entry);
      return this.#numberObject(value);
    }
    const matches = ([other]: [unknown, number]): boolean => compareFully(run, other, value, this.scope, undefined);
    // A comparer or an `equals` of their own can make values equal whatever their hashes.
    const known = bucket.find(matches) ?? (isLooseMatch(run, this.scope) ? this.#objects.find(matches) : undefined);
    if (known) return known[1];
    const entry: [unknown, number] = [value, this.#size++];
    bucket.push(entry);
    this.#objects.push(entry);
    return entry[1];
  }
}

/**
 * For each key, the index of the first that equals it. An `EqualityTable` would not do: under a registered comparer it
 * tries every pair, which would make a keyed diff quadratic.
 */
export function firstEqualKeys(keys: readonly unknown[]): number[] {
  const run = startComparison(DEFAULT_SCOPE);
  const objects = keys.map((key) => (isObject(key) ? key : 0));
  const [hashes, , depth] = hashLists(run, objects, [], DEFAULT_SCOPE);
  const primitives = new Map<unknown, number>();
  const bucketOf = hashBuckets<number>(run, depth);
  return keys.map((key, index) => {
    if (!isObject(key)) return cached(primitives, key, () => index);
    const bucket = bucketOf(key, hashes[index]);
    const first = bucket.find((other) => compareFully(run, keys[other], key, DEFAULT_SCOPE, undefined));
    if (first === undefined) bucket.push(index);
    return first ?? index;
  });
}
