import { cached, isObject } from '../core/objects.js';
import { digest, HASH, MAX_HASH_DEPTH } from './digest.js';
import { type Comparison, isLooseMatch, notesOf, startComparison } from './run.js';
import { compareFully } from './same.js';
import type { Scope } from './scope.js';

/** When a hash has more values than this, a deeper one may tell them apart. */
const CROWD = 8;

/** Numbers values as they come, so that equal ones get the same number. */
export class EqualityTable {
  readonly #run: Comparison;
  readonly #primitives = new Map<unknown, number>();
  /** The first object of each number, and those by hash. */
  readonly #objects: [value: unknown, number: number][] = [];
  readonly #buckets = new Map<number, [value: unknown, number: number][]>();
  #depth = 1;
  #size = 0;

  constructor(readonly scope: Scope) {
    this.#run = startComparison(scope);
  }

  /** The number of a value. They count up from 0, in the order in which values are first met. */
  number(value: unknown): number {
    if (isObject(value) || this.#run.registered) return this.#numberObject(value);
    return cached(this.#primitives, value, () => this.#size++);
  }

  #bucketOf(value: unknown): [unknown, number][] {
    return cached(this.#buckets, digest(this.#run, value, this.scope, this.#depth, HASH), () => []);
  }

  #numberObject(value: unknown): number {
    const run = this.#run;
    notesOf(run).truncated = false;
    const bucket = this.#bucketOf(value);
    const needsDeeperHash = bucket.length > CROWD && notesOf(run).truncated && this.#depth < MAX_HASH_DEPTH;
    if (needsDeeperHash) {
      this.#depth *= 4;
      this.#buckets.clear();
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
