import { diff } from 'deepsmith';

// The three-way merge of sequences: of lines, and of the units of a container.

/** The base, ours and theirs. */
export type Versions<Version> = [base: Version, ours: Version, theirs: Version];

/** The index of the version that stands wherever the sides conflict. */
export type Winner = 0 | 1 | 2;

/** The indexes of `Versions`. */
export const [BASE, OURS, THEIRS] = [0, 1, 2] as const;

/** The items of one sequence from `start` up to `end`, and the items that another has in their place. */
export interface Hunk<Item> {
  start: number;
  end: number;
  items: Item[];
}

/** A stretch of the base that both sides changed, with the hunks of each. Hunks that touch count as one place. */
export interface Overlap<Item> {
  start: number;
  end: number;
  sides: Hunk<Item>[][];
}

/** The three versions, each passed through `change`. */
export function each<From, To>(versions: Versions<From>, change: (version: From, index: number) => To): Versions<To> {
  return versions.map(change) as Versions<To>;
}

/** True when two sequences have the same items in the same order. */
export function areSame<Item>(a: Item[], b: Item[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

/** The side that has all that was done, if the other did nothing or the same. */
export function soleEditor([base, ours, theirs]: Versions<unknown>): Winner | undefined {
  if (theirs === base || theirs === ours) return OURS;
  return ours === base ? THEIRS : undefined;
}

/** Theirs if only they changed it, and else ours. A version that is `undefined` has no say. */
export function preferChanged<Value>([base, ours, theirs]: Versions<Value>): Value {
  return (ours === undefined || ours === base ? theirs : undefined) ?? ours ?? base;
}

/** Where a sequence of primitives differs from the one before. */
export function hunksOf<Item>(before: Item[], after: Item[]): Hunk<Item>[] {
  const changes = areSame(before, after) ? [] : diff(before, after, { arrays: 'align' });
  const [removed, added] = ['removed', 'added'].map(
    (kind) => new Set(changes.filter((change) => change.kind === kind).map(({ path }) => path[0])),
  );
  const hunks: Hunk<Item>[] = [];
  for (let old = 0, now = 0; old <= before.length; old++, now++) {
    const [start, from] = [old, now];
    while (removed.has(old)) old++;
    while (added.has(now)) now++;
    if (old > start || now > from) hunks.push({ start, end: old, items: after.slice(from, now) });
  }
  return hunks;
}

/** Groups the hunks of two sides by the place that they are at. */
export function overlapsOf<Item>(sides: Hunk<Item>[][]): Overlap<Item>[] {
  const all = sides.flatMap((hunks, side) => hunks.map((hunk) => ({ hunk, side })));
  const overlaps: Overlap<Item>[] = [];
  for (const { hunk, side } of all.sort((a, b) => a.hunk.start - b.hunk.start)) {
    if (hunk.start > (overlaps.at(-1)?.end ?? -1)) overlaps.push({ start: hunk.start, end: hunk.end, sides: [[], []] });
    const last = overlaps[overlaps.length - 1];
    last.end = Math.max(last.end, hunk.end);
    last.sides[side].push(hunk);
  }
  return overlaps;
}

/** A stretch of a sequence after the hunks that lie in it. */
export function withHunks<Item>(items: Item[], hunks: Hunk<Item>[], start = 0, end = items.length): Item[] {
  const runs = hunks.flatMap((hunk, index) => [items.slice(hunks[index - 1]?.end ?? start, hunk.start), hunk.items]);
  return [...runs, items.slice(hunks.at(-1)?.end ?? start, end)].flat() as Item[];
}

/** Joins the edits of two sides. `resolve` gives the items for a place that they changed differently. */
export function mergeSequences<Item>(
  [base, ...sides]: Versions<Item[]>,
  resolve: (versions: Versions<Item[]>, overlap: Overlap<Item>) => Item[],
): Item[] {
  const merged = overlapsOf(sides.map((items) => hunksOf(base, items))).map((overlap): Hunk<Item> => {
    const { start, end } = overlap;
    const [ours, theirs] = overlap.sides.map((hunks) => withHunks(base, hunks, start, end));
    if (!overlap.sides[0].length) return { start, end, items: theirs };
    const isOursAlone = !overlap.sides[1].length || areSame(ours, theirs);
    return { start, end, items: isOursAlone ? ours : resolve([base.slice(start, end), ours, theirs], overlap) };
  });
  return withHunks(base, merged);
}
