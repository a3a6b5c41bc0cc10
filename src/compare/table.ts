import { cached, isObject } from '../core/objects.js';
import { HashIndex } from './hash-index.js';
import { isLooseMatch } from './run.js';
import { DEFAULT_SCOPE, type Scope } from './scope.js';

/** The first value that was given a number. */
interface Numbered {
  value: unknown;
  number: number;
}

/** Numbers values as they come, so that equal ones get the same number. */
export class EqualityTable {
  readonly #primitives = new Map<unknown, number>();
  readonly #objects: HashIndex<Numbered>;
  #size = 0;

  constructor(readonly scope: Scope) {
    this.#objects = new HashIndex(scope, 1);
  }

  /** The number of a value. They count up from 0, in the order in which values are first met. */
  number(value: unknown): number {
    if (isObject(value) || this.#objects.run.registered) return this.#numberObject(value);
    return cached(this.#primitives, value, () => this.#size++);
  }

  #numberObject(value: unknown): number {
    const objects = this.#objects;
    const bucket = objects.bucketOf(value);
    const matches = (other: Numbered): boolean => objects.areEqual(other.value, value);
    // A comparer or an `equals` of their own can make values equal whatever their hashes.
    const known =
      bucket.find(matches) ?? (isLooseMatch(objects.run, this.scope) ? objects.items.find(matches) : undefined);
    return (known ?? objects.add({ value, number: this.#size++ }, bucket)).number;
  }
}

/**
 * For each key, the index of the first that equals it. Unlike an `EqualityTable`, it never tries a key with another
 * hash, so a registered comparer does not make a keyed diff quadratic.
 */
export function firstEqualKeys(keys: readonly unknown[]): number[] {
  const primitives = new Map<unknown, number>();
  const objects = new HashIndex<Numbered>(DEFAULT_SCOPE);
  return keys.map((value, number) => {
    if (!isObject(value)) return cached(primitives, value, () => number);
    const bucket = objects.bucketOf(value);
    const known = bucket.find((other) => objects.areEqual(other.value, value));
    return (known ?? objects.add({ value, number }, bucket)).number;
  });
}
