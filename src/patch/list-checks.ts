import type { Partners } from '../compare/matching.js';
import { EqualityTable } from '../compare/table.js';
import type { Identities, NamedValue } from './identity.js';

// Alignment reads a move as a removal and an insertion, and may take a successor for a new version. So a merged list
// is checked by counting: no item may come out more or less often than the two sides meant.

/** What one side made of a list. */
export interface ListEdits {
  items: unknown[];
  /** For each item of the base, its index on this side, or -1. */
  places: Partners;
  /** 1 for each item of this side that is as it was. */
  isEqual: Uint8Array;
}

/** The items that the sides have touched, and the three lists that they are from. */
export interface Touched {
  versions: unknown[][];
  /** Those of the base that neither side has as they were. */
  gone: unknown[];
  /** For each side, those that it added or changed. */
  fresh: unknown[][];
}

/** Finds the items that can be miscounted. */
export function touchedIn(versions: unknown[][], [ours, theirs]: ListEdits[]): Touched {
  const isKept = ({ places, isEqual }: ListEdits, index: number): boolean =>
    places[index] >= 0 && isEqual[places[index]] > 0;
  return {
    versions,
    gone: versions[0].filter((_, index) => !isKept(ours, index) && !isKept(theirs, index)),
    fresh: [ours, theirs].map(({ items, isEqual }) => items.filter((_, index) => !isEqual[index])),
  };
}

/** How often an item is in the base, in ours, in theirs and in the result. */
type Counts = number[];

/** One side put the item back, and the other did not do so equally often, or the result differs from both. */
function isMovedApart([before, ours, theirs, after]: Counts): boolean {
  const isMoved = ours >= before || theirs >= before;
  return isMoved && (ours !== theirs || after !== ours);
}

function isAddedTwice([before, ours, theirs, after]: Counts): boolean {
  return Math.min(ours, theirs) > before && after > Math.max(ours, theirs);
}

/** True when a value that both sides took away, or both put in, is not in the result as often as it should be. */
export function miscountsValue({ scope }: Identities, touched: Touched, merged: unknown[]): boolean {
  const table = new EqualityTable(scope);
  const numbersOf = (items: unknown[]): number[] => items.map((item) => table.number(item));
  const [ourNew, theirNew] = touched.fresh.map((items) => new Set(numbersOf(items)));
  const added = [...theirNew].filter((number) => ourNew.has(number));
  const putBack = numbersOf(touched.gone).filter((number) => ourNew.has(number) || theirNew.has(number));
  if (!putBack.length && !added.length) return false;
  const tallies = [...touched.versions, merged].map((items) => {
    const tally: number[] = [];
    for (const number of numbersOf(items)) tally[number] = (tally[number] ?? 0) + 1;
    return tally;
  });
  const countsOf = (number: number): Counts => tallies.map((tally) => tally[number] ?? 0);
  return putBack.map(countsOf).some(isMovedApart) || added.map(countsOf).some(isAddedTwice);
}

/** True when a record that both sides touched is there twice, or is there though one side removed it. */
export function miscountsRecord(identities: Identities, touched: Touched, merged: unknown[]): boolean {
  const [ourNew, theirNew] = touched.fresh;
  const namesOf = (items: unknown[]): NamedValue[] =>
    items.map((item) => identities.nameOf(item)).filter((name) => !!name);
  const addedByBoth = namesOf(theirNew).filter((name) => identities.holders(ourNew, name).length);
  return [...namesOf(touched.gone), ...addedByBoth].some((name) => {
    const lists = [...touched.versions, merged];
    const [before, ours, theirs, after] = lists.map((list) => identities.holders(list, name).length);
    const isUnique = Math.max(before, ours, theirs) === 1;
    return isUnique && after > (before ? Math.min(ours, theirs) : 1);
  });
}
