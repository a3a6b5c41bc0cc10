import { equalWith } from '../../compare/equal.js';
import { matchItems } from '../../compare/matching.js';
import { settle, startComparison } from '../../compare/same.js';
import { DEFAULT_SCOPE } from '../../compare/scope.js';

/** Up to this many pairs, trying them all costs less than hashing the items. */
const FEW_PAIRS = 36;

/** Appends to `items` each newcomer that no still-unmatched one among `existing` equals. It uses `existing` up. */
export function unite(items: unknown[], existing: unknown[], newcomers: unknown[]): void {
  if (existing.length * newcomers.length <= FEW_PAIRS) {
    for (const newcomer of newcomers) {
      const match = existing.findIndex((item) => item === newcomer || equalWith(DEFAULT_SCOPE, item, newcomer));
      if (match < 0) items.push(newcomer);
      else existing.splice(match, 1);
    }
    return;
  }
  const run = startComparison(DEFAULT_SCOPE);
  const test = (i: number, j: number): boolean => settle(run, existing[i], newcomers[j], DEFAULT_SCOPE, undefined);
  matchItems(run, { left: existing, right: newcomers, scope: DEFAULT_SCOPE, test }).forEach((partner, index) => {
    if (partner < 0) items.push(newcomers[index]);
  });
}
