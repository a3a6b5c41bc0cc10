import type { Partners } from '../compare/matching.js';
import { keepOrder } from './increasing.js';

/** Counts the taken ranks before a given one in logarithmic time: a Fenwick tree. */
function rankCounter(size: number): { add(rank: number, amount: number): void; before(rank: number): number } {
  const sums = new Int32Array(size + 1);
  return {
    add(rank, amount) {
      for (let node = rank + 1; node <= size; node += node & -node) sums[node] += amount;
    },
    before(rank) {
      let sum = 0;
      for (let node = rank; node > 0; node -= node & -node) sum += sums[node];
      return sum;
    },
  };
}

/**
 * The fewest moves that put the paired items in their new order, once the others are gone. Each move's
 * indexes are those at its turn. `mirror` is the pairing as the left side sees it.
 */
export function fewestMoves(partners: Partners, mirror: Partners): [from: number, to: number, item: number][] {
  const staying = keepOrder(partners);
  // Every place that an item has or will have gets a rank, in the order in which they lie.
  const counter = rankCounter(partners.length + mirror.length);
  const oldRanks = new Int32Array(mirror.length);
  const arrivals: [left: number, rank: number][] = [];
  let rank = 0;
  let left = 0;
  const placeOldUpTo = (end: number): void => {
    for (; left < end; left++) {
      oldRanks[left] = rank;
      if (mirror[left] >= 0) counter.add(rank++, 1);
    }
  };
  partners.forEach((partner, right) => {
    if (staying[right] >= 0) placeOldUpTo(partner + 1);
    else if (partner >= 0) arrivals.push([partner, rank++]);
  });
  placeOldUpTo(mirror.length);
  return arrivals.map(([item, newRank]) => {
    const from = counter.before(oldRanks[item]);
    counter.add(oldRanks[item], -1);
    counter.add(newRank, 1);
    return [from, counter.before(newRank), item];
  });
}
