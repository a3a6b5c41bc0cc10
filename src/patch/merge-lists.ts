import { mirrored, type Partners } from '../compare/matching.js';
import type { Comparison } from '../compare/run.js';
import { compareFully } from '../compare/same.js';
import { below, type Scope } from '../compare/scope.js';
import { EqualityTable } from '../compare/table.js';
import type { Trail } from '../core/path.js';
import { pairItems } from '../diff/pairing.js';

/** Joins the three versions of one item. */
export type MergeItem = (versions: unknown[], index: number) => unknown;

/** What one side did to a list. */
interface Edits {
  items: unknown[];
  /** For each item of the base, its index on this side, or -1. */
  places: Partners;
  /** 1 for each item of this side that is as it was. */
  isEqual: Uint8Array;
  hunks: Hunk[];
}

/** The items of the base from `start` up to `end`, and the items that a side has in their place. */
interface Hunk {
  side: number;
  start: number;
  end: number;
  items: unknown[];
}

/** The three versions of an unkeyed array, and how to compare their items. */
export interface Lists {
  run: Comparison;
  versions: unknown[][];
  scope: Scope;
  at: Trail;
}

function editsOf({ run, versions, scope, at }: Lists, side: number): Edits {
  const [base, items] = [versions[0], versions[side + 1]];
  const { partners, isEqual } = pairItems(run, [base, items], undefined, scope, at);
  const places = mirrored(partners, base.length);
  const hunks: Hunk[] = [];
  let start = 0;
  let from = 0;
  for (let end = 0; end <= base.length; end++) {
    const to = end < base.length ? places[end] : items.length;
    if (to < 0) continue;
    // As many items as there were: each is a new version of the one at its place.
    if (end - start === to - from) for (let index = start; index < end; index++) places[index] = from + index - start;
    else hunks.push({ side, start, end, items: items.slice(from, to) });
    start = end + 1;
    from = to + 1;
  }
  return { items, places, isEqual, hunks };
}

/** Groups the hunks that are at one place: they share an item of the base, or insert into one gap. */
function clustersOf(hunks: Hunk[]): Hunk[][] {
  const clusters: Hunk[][] = [];
  let [start, end] = [-1, -1];
  for (const hunk of hunks.sort((a, b) => a.start - b.start || a.end - b.end)) {
    const isSameGap = start === end && hunk.end === end;
    if (hunk.start < end || isSameGap) clusters[clusters.length - 1].push(hunk);
    else start = clusters[clusters.push([hunk]) - 1][0].start;
    end = Math.max(end, hunk.end);
  }
  return clusters;
}

/** What a side has for the items of the base from `start` up to `end`. */
function versionOf({ items, places }: Edits, hunks: Hunk[], start: number, end: number): unknown[] {
  const parts: unknown[][] = [];
  let index = start;
  for (const hunk of [...hunks, { start: end, end, items: [] }]) {
    for (; index < hunk.start; index++) parts.push([items[places[index]]]);
    parts.push(hunk.items);
    index = hunk.end;
  }
  return parts.flat();
}

/** The items for the stretch that a cluster covers, and whether the sides disagree on it. */
function resolveCluster(
  lists: Lists,
  sides: Edits[],
  cluster: Hunk[],
  start: number,
  end: number,
): [items: unknown[], clash: boolean] {
  const hunks = sides.map((_, side) => cluster.filter((hunk) => hunk.side === side));
  const [ours, theirs] = sides.map((edits, side) => versionOf(edits, hunks[side], start, end));
  const editsItems = sides.some(({ places, isEqual }) =>
    places.subarray(start, end).some((place) => place >= 0 && !isEqual[place]),
  );
  if (!editsItems && cluster.length === 1) return [cluster[0].items, false];
  if (!editsItems && cluster.every(({ items }) => !items.length)) return [[], false];
  const isSame = (item: unknown, index: number): boolean =>
    compareFully(lists.run, item, theirs[index], below(lists.scope), lists.at);
  return [ours, ours.length !== theirs.length || !ours.every(isSame)];
}

/**
 * A move reads as a removal and an insertion. True when both sides took an item from its place and did not put it
 * back equally often, or when it would now be there twice.
 */
function clashesByMove({ versions: [base], scope }: Lists, sides: Edits[], merged: unknown[]): boolean {
  const isGone = (index: number): boolean => sides.every(({ places, isEqual }) => !isEqual[places[index]]);
  const gone = base.filter((_, index) => isGone(index));
  if (!gone.length) return false;
  const table = new EqualityTable(below(scope));
  const [before, ours, theirs, after] = [base, sides[0].items, sides[1].items, merged].map((items) => {
    const counts: number[] = [];
    for (const number of items.map((item) => table.number(item))) counts[number] = (counts[number] ?? 0) + 1;
    return counts;
  });
  return gone.some((item) => {
    const number = table.number(item);
    const isMoved = ours[number] >= before[number] || theirs[number] >= before[number];
    return isMoved && (ours[number] !== theirs[number] || after[number] !== ours[number]);
  });
}

/** Joins the edits to different parts of a list, and tells whether any were to one place. There, ours stand. */
export function mergeInOrder(lists: Lists, mergeItem: MergeItem): [items: unknown[], clash: boolean] {
  const [base] = lists.versions;
  const sides = [editsOf(lists, 0), editsOf(lists, 1)];
  const merged: unknown[] = [];
  let clash = false;
  let index = 0;
  const mergeUpTo = (end: number): void => {
    for (; index < end; index++) {
      const [ours, theirs] = sides.map(({ items, places }) => items[places[index]]);
      const isOursAlone = sides[1].isEqual[sides[1].places[index]];
      merged.push(isOursAlone ? ours : mergeItem([base[index], ours, theirs], merged.length));
    }
  };
  for (const cluster of clustersOf(sides.flatMap(({ hunks }) => hunks))) {
    const [{ start }] = cluster;
    mergeUpTo(start);
    index = cluster.reduce((end, hunk) => Math.max(end, hunk.end), start);
    const [items, isClash] = resolveCluster(lists, sides, cluster, start, index);
    for (const item of items) merged.push(item);
    clash ||= isClash;
  }
  mergeUpTo(base.length);
  return clashesByMove(lists, sides, merged) ? [sides[0].items, true] : [merged, clash];
}

/** Ours, less what they removed and with what they added. What both sides did is done once. */
export function mergeAsMultisets({ run, versions: [base, ours, theirs], scope, at }: Lists): unknown[] {
  const pair = (left: unknown[], right: unknown[]): Partners =>
    pairItems(run, [left, right], undefined, scope, at).partners;
  const [ourOrigins, theirOrigins] = [pair(base, ours), pair(base, theirs)];
  const theirPlaces = mirrored(theirOrigins, base.length);
  const theirNew = theirs.filter((_, index) => theirOrigins[index] < 0);
  const twins = pair(
    ours.filter((_, index) => ourOrigins[index] < 0),
    theirNew,
  );
  const kept = ours.filter((_, index) => ourOrigins[index] < 0 || theirPlaces[ourOrigins[index]] >= 0);
  return [...kept, ...theirNew.filter((_, index) => twins[index] < 0)];
}
