import { firstNotBefore } from '../core/search.js';
import { digest, hashLists, POSITION, REACH } from './digest.js';
import { type Comparison, isLooseMatch } from './run.js';
import type { Scope } from './scope.js';

/** For each item on the right, the index of its partner on the left, or -1. */
export type Partners = Int32Array;

/** Two lists whose equal items are to be paired, one to one. */
export interface Matching {
  left: readonly unknown[];
  right: readonly unknown[];
  scope: Scope;
  /** Compares two items. `last` says that the right one has no other candidate. */
  test(leftIndex: number, rightIndex: number, last?: boolean): boolean;
  /**
   * `'all'` may stop at the first item that has no partner. `'exact'` settles for the items that are
   * equal without a tolerance or comparer. Otherwise as many pairs are found as can be.
   */
  goal?: 'all' | 'exact';
}

/** A list of `length` items without partners. */
export function unpaired(length: number): Partners {
  return new Int32Array(length).fill(-1);
}

/** The same pairs, as the `length` items on the left see them. */
export function mirrored(partners: Partners, length: number): Partners {
  const mirror = unpaired(length);
  partners.forEach((left, right) => {
    if (left >= 0) mirror[left] = right;
  });
  return mirror;
}

/** Pairs equal items in near-linear time. Equal items of one hash pair up in their order. */
export function matchItems(run: Comparison, matching: Matching): Partners {
  const { left, right, scope, test, goal } = matching;
  const partners = unpaired(right.length);
  if (!left.length || !right.length) return partners;
  if (left.length + right.length === 2) return partners.fill(test(0, 0, true) ? 0 : -1);
  const [leftHashes, rightHashes, depth] = hashLists(run, left, right, scope);
  const loose = isLooseMatch(run, scope);
  // Each hash heads a linked list of the left items that are still free.
  const heads = new Map<number, number>();
  const next = unpaired(left.length);
  for (let index = left.length; index--; ) {
    next[index] = heads.get(leftHashes[index]) ?? -1;
    heads.set(leftHashes[index], index);
  }
  for (const [index, hash] of rightHashes.entries()) {
    let previous = -1;
    let candidate = heads.get(hash) ?? -1;
    while (candidate >= 0 && !test(candidate, index, !loose && next[candidate] < 0)) {
      previous = candidate;
      candidate = next[candidate];
    }
    partners[index] = candidate;
    if (candidate < 0) {
      if (goal === 'all' && !loose) break;
    } else if (previous < 0) heads.set(hash, next[candidate]);
    else next[previous] = next[candidate];
  }
  const mayFindMore = loose && goal !== 'exact' && partners.includes(-1);
  if (mayFindMore) augment(run, matching, partners, depth);
  return partners;
}

/**
 * Under a tolerance or comparer, an item's only partner may be taken by one that has others. A search for
 * augmenting paths rearranges the pairs. Sorting by position keeps it to the candidates within reach.
 */
function augment(
  run: Comparison,
  { left, right, scope, test, goal }: Matching,
  partners: Partners,
  depth: number,
): void {
  const [places, centres] = [left, right].map((items) =>
    items.map((item) => digest(run, item, scope, depth, POSITION)),
  );
  const byPosition = (positions: number[]): number[] =>
    [...positions.keys()].sort((a, b) => positions[a] - positions[b]);
  const order = byPosition(places);
  const owners = mirrored(partners, left.length);
  const reachedFrom = unpaired(left.length);
  let firstFree = 0;

  const search = (queue: number[], reached: number[]): number => {
    for (const item of queue) {
      const reach = digest(run, right[item], scope, depth, REACH);
      const low = firstNotBefore(order.length, (rank) => places[order[rank]] < centres[item] - reach);
      for (const free of [true, false]) {
        for (let rank = free ? Math.max(low, firstFree) : low; places[order[rank]] <= centres[item] + reach; rank++) {
          const candidate = order[rank];
          const isPassedOver = reachedFrom[candidate] >= 0 || owners[candidate] < 0 !== free;
          if (isPassedOver || !test(candidate, item)) continue;
          reachedFrom[candidate] = item;
          reached.push(candidate);
          if (free) return candidate;
          queue.push(owners[candidate]);
        }
      }
    }
    return -1;
  };

  for (const root of byPosition(centres)) {
    if (partners[root] >= 0) continue;
    while (owners[order[firstFree]] >= 0) firstFree++;
    if (firstFree === left.length) return;
    const reached: number[] = [];
    let candidate = search([root], reached);
    // What a failed search reached is of no use to a later one, so its marks stay.
    if (candidate < 0 && goal === 'all') return;
    if (candidate < 0) continue;
    while (candidate >= 0) {
      const item = reachedFrom[candidate];
      owners[candidate] = item;
      [partners[item], candidate] = [candidate, partners[item]];
    }
    for (const each of reached) reachedFrom[each] = -1;
  }
}
