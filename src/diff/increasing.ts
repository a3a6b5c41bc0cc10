import { type Partners, unpaired } from '../compare/matching.js';
import { firstNotBefore } from '../core/search.js';

/** The most pairs that keep their order on both sides: a longest increasing subsequence. The rest become -1. */
export function keepOrder(partners: Partners): Partners {
  const tails: number[] = [];
  const previous = unpaired(partners.length);
  partners.forEach((partner, index) => {
    if (partner < 0) return;
    const low = firstNotBefore(tails.length, (rank) => partners[tails[rank]] < partner);
    previous[index] = low ? tails[low - 1] : -1;
    tails[low] = index;
  });
  const kept = unpaired(partners.length);
  for (let index = tails.at(-1) ?? -1; index >= 0; index = previous[index]) kept[index] = partners[index];
  return kept;
}
