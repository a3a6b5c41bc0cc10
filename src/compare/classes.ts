import { cached, isObject } from '../core/objects.js';
import { hashLists } from './digest.js';
import { startComparison } from './run.js';
import { compareFully } from './same.js';
import { DEFAULT_SCOPE } from './scope.js';

/** Numbers values so that equal ones get the same number: the index of the first of them. */
export function numberByEquality(values: readonly unknown[]): number[] {
  const run = startComparison(DEFAULT_SCOPE);
  const [hashes] = hashLists(
    run,
    values.map((value) => (isObject(value) ? value : 0)),
    [],
    DEFAULT_SCOPE,
  );
  const primitives = new Map<unknown, number>();
  const buckets = new Map<number, number[]>();
  return values.map((value, index) => {
    if (!isObject(value)) return cached(primitives, value, () => index);
    const bucket = cached(buckets, hashes[index], () => []);
    const first = bucket.find((other) => compareFully(run, values[other], value, DEFAULT_SCOPE, undefined));
    if (first === undefined) bucket.push(index);
    return first ?? index;
  });
}
