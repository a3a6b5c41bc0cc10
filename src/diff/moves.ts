import type { Partners } from '../compare/matching.js';
import { keepOrder } from './increasing.js';

/** Counts the taken slots before a given one in logarithmic time: a Fenwick tree. */
function slotCounter(size: number): { add(slot: number, amount: number): void; before(slot: number): number } {
  const sums = new Int32Array(size + 1);
  return {
    add(slot, amount) {
      for (let node = slot + 1; node <= size; node += node & -node) sums[node] += amount;
    },
    before(slot) {
      let sum = 0;
      for (let node = slot; node > 0; node -= node & -node) sum += sums[node];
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
  // Every place that an item has or will have gets a slot, in the order in which they lie.
  const counter = slotCounter(partners.length + mirror.length);
  const oldSlots = new Int32Array(mirror.length);
  const arrivals: [left: number, slot: number][] = [];
  let slot = 0;
  let left = 0;
  const placeOldUpTo = (end: number): void => {
    for (; left < end; left++) {
      oldSlots[left] = slot;
      if (mirror[left] >= 0) counter.add(slot++, 1);
    }
  };
  partners.forEach((partner, right) => {
    if (staying[right] >= 0) placeOldUpTo(partner + 1);
    else if (partner >= 0) arrivals.push([partner, slot++]);
  });
  placeOldUpTo(mirror.length);
  return arrivals.map(([item, newSlot]) => {
    const from = counter.before(oldSlots[item]);
    counter.add(oldSlots[item], -1);
    counter.add(newSlot, 1);
    return [from, counter.before(newSlot), item];
  });
}
