import { mirrored } from '../compare/matching.js';
import type { Comparison } from '../compare/run.js';
import { below, type Scope } from '../compare/scope.js';
import { compareFully } from '../compare/walk.js';
import type { Trail } from '../core/path.js';
import { type ItemPairing, pairItems } from '../diff/pairing.js';
import { Identities } from './identity.js';
import { type ListEdits, miscountsRecord, miscountsValue, touchedIn } from './list-checks.js';

/** Joins the three versions of an item. Unless they are surely one item, it must not be merged inside. */
export type MergeItem = (versions: unknown[], index: number, isOneItem: boolean) => unknown;

/** What one side did to a list whose order counts. */
interface Edits extends ListEdits {
  hunks: ListHunk[];
}

/** The items of the base from `start` up to `end`, and the items that a side has in their place. */
interface ListHunk {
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
  const hunks: ListHunk[] = [];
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
function clustersOf(hunks: ListHunk[]): ListHunk[][] {
  const clusters: ListHunk[][] = [];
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
function versionOf({ items, places }: Edits, hunks: ListHunk[], start: number, end: number): unknown[] {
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
  cluster: ListHunk[],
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
    compareFully(lists.run, item, theirs[index], below(lists.scope, 'Array'), lists.at);
  return [ours, ours.length !== theirs.length || !ours.every(isSame)];
}

/** Joins the edits to different parts of a list, and tells whether any were to one place. There, ours stand. */
export function mergeInOrder(lists: Lists, mergeItem: MergeItem): [items: unknown[], clash: boolean] {
  const [base] = lists.versions;
  const sides = [editsOf(lists, 0), editsOf(lists, 1)];
  const identities = new Identities(below(lists.scope, 'Array'));
  const merged: unknown[] = [];
  // Where ours stands in a conflict of its own, it proves no other.
  const disputed = new Set<unknown>();
  let clash = false;
  let index = 0;
  const mergeUpTo = (end: number): void => {
    for (; index < end; index++) {
      const ours = sides[0].items[sides[0].places[index]];
      if (sides[1].isEqual[sides[1].places[index]]) {
        merged.push(ours);
        continue;
      }
      const versions = [base[index], ours, sides[1].items[sides[1].places[index]]];
      const isOneItem = !!sides[0].isEqual[sides[0].places[index]] || identities.areOneItem(versions, lists.versions);
      merged.push(mergeItem(versions, merged.length, isOneItem));
      if (!isOneItem) disputed.add(ours);
    }
  };
  for (const cluster of clustersOf(sides.flatMap(({ hunks }) => hunks))) {
    const [{ start }] = cluster;
    mergeUpTo(start);
    index = cluster.reduce((end, hunk) => Math.max(end, hunk.end), start);
    const [items, isClash] = resolveCluster(lists, sides, cluster, start, index);
    for (const item of items) merged.push(item);
    if (isClash) for (const item of items) disputed.add(item);
    clash ||= isClash;
  }
  mergeUpTo(base.length);
  const agreed = disputed.size ? merged.filter((item) => !disputed.has(item)) : merged;
  const touched = touchedIn(lists.versions, sides);
  const isMiscounted = miscountsValue(identities, touched, merged) || miscountsRecord(identities, touched, agreed);
  return isMiscounted ? [sides[0].items, true] : [merged, clash];
}

/**
 * Ours, less what they removed and with what they added. What both sides did is done once. It is a clash, and ours
 * stands, when the sides may have put different records in the place of one.
 */
export function mergeAsMultisets({ run, versions, scope, at }: Lists): [items: unknown[], clash: boolean] {
  const [base, ours, theirs] = versions;
  const pair = (left: unknown[], right: unknown[]): ItemPairing => pairItems(run, [left, right], undefined, scope, at);
  const pairings = [pair(base, ours), pair(base, theirs)];
  const sides = pairings.map(
    ({ partners, isEqual }, side): ListEdits => ({
      items: versions[side + 1],
      places: mirrored(partners, base.length),
      isEqual,
    }),
  );
  const touched = touchedIn(versions, sides);
  const [ourNew, theirNew] = touched.fresh;
  const twins = pair(ourNew, theirNew).partners;
  const ourTwins = mirrored(twins, ourNew.length);
  const ownNews = [ourNew.filter((_, index) => ourTwins[index] < 0), theirNew.filter((_, index) => twins[index] < 0)];
  const origins = pairings[0].partners;
  const kept = ours.filter((_, index) => origins[index] < 0 || sides[1].places[origins[index]] >= 0);
  const merged = [...kept, ...ownNews[1]];

  const identities = new Identities(below(scope, 'Array'));
  const isRecord = (item: unknown): boolean => identities.fieldsOf(item).length > 0;
  const replacedAlike = theirNew.filter((_, index) => twins[index] >= 0);
  const mayBeReplacedApart = (item: unknown): boolean => {
    const name = identities.nameOf(item);
    const isAccountedFor = name && [base, replacedAlike].every((list) => identities.holders(list, name).length === 1);
    return isRecord(item) && !isAccountedFor;
  };
  const replacesApart = ownNews.every((items) => items.some(isRecord)) && touched.gone.some(mayBeReplacedApart);
  return replacesApart || miscountsRecord(identities, touched, merged) ? [ours, true] : [merged, false];
}
