import { essenceOf } from '../edit/parts.js';
import { areSame, each, type Hunk, mergeSequences, type Overlap, type Versions } from './hunks.js';

// Merges the comments and blank lines of a container around entries whose order is already settled.

/**
 * What is merged as one: a line, or an entry. An entry that stays is its place in the result, and one that goes is a
 * number below 0.
 */
export type MergeUnit = string | number;

/** How the units of one container are merged. */
export interface UnitMerge {
  /** How many entries stay. */
  count: number;
  /** Their order holds even where comments suggest another. */
  isOrderBinding: boolean;
  /** Notes that the sides disagree on a comment, and gives the version that stands. */
  clash<Version>(versions: Versions<Version>): Version;
}

function stays(unit: MergeUnit): unit is number {
  return typeof unit === 'number' && unit >= 0;
}

function isComment(unit: MergeUnit): unit is string {
  return typeof unit === 'string' && !/^\s*(---)?\s*$/.test(unit);
}

/** Where the comments start that stand right above `end`. */
function startOfComments(units: MergeUnit[], end: number): number {
  let start = end;
  while (start > 0 && isComment(units[start - 1])) start--;
  return start;
}

/** Each entry that stays with the units above it, and the units below the last. */
function blocksOf(units: MergeUnit[]): [blocks: Map<number, MergeUnit[]>, rest: MergeUnit[]] {
  const blocks = new Map<number, MergeUnit[]>();
  let block: MergeUnit[] = [];
  for (const unit of units) {
    block.push(unit);
    if (!stays(unit)) continue;
    blocks.set(unit, block);
    block = [];
  }
  return [blocks, block];
}

/** The units with their entries in the order of the result. A heading that is set apart stays at the top. */
function inOrder(units: MergeUnit[], missing: number[] = []): MergeUnit[] {
  const places = units.filter(stays);
  if (!missing.length && places.every((place, index) => !index || place > places[index - 1])) return units;
  const top = units.slice(0, startOfComments(units, units.findIndex(stays)));
  const heading = top.some((unit) => `${unit}`.trim()) ? top : [];
  const [blocks, rest] = blocksOf(units.slice(heading.length));
  const sorted = [...places, ...missing].sort((a, b) => a - b);
  return [...heading, ...sorted.flatMap((place) => blocks.get(place) ?? place), ...rest];
}

/** The units without these entries and their own comments. */
function without(units: MergeUnit[], isLeftOut: (place: number) => boolean): MergeUnit[] {
  const kept: MergeUnit[] = [];
  for (const unit of units) {
    if (stays(unit) && isLeftOut(unit)) kept.length = startOfComments(kept, kept.length);
    else kept.push(unit);
  }
  return kept;
}

/** The run that has all the units of the other, in their order. */
function fuller(ours: MergeUnit[], theirs: MergeUnit[]): MergeUnit[] | undefined {
  const [long, short] = ours.length < theirs.length ? [theirs, ours] : [ours, theirs];
  const essence = (unit: MergeUnit): MergeUnit => (typeof unit === 'string' ? essenceOf(unit) : unit);
  let found = 0;
  for (const unit of long) if (found < short.length && essence(unit) === essence(short[found])) found++;
  return found === short.length ? long : undefined;
}

/** Interleaves what two sides put into one gap. Comments that end a run are about the next entry, so they come last. */
function interleave(runs: MergeUnit[][], merging: UnitMerge): MergeUnit[] {
  const [ours, theirs] = runs.map((run) => {
    const [blocks, rest] = blocksOf(run);
    const below = blocks.size ? rest.splice(0, startOfComments(rest, rest.length)) : [];
    return { blocks, below, last: run.findLast(stays), rest };
  });
  const places = [...new Set([...ours.blocks.keys(), ...theirs.blocks.keys()])].sort((a, b) => a - b);
  const units = places.flatMap((place) => {
    const [our, their] = [ours, theirs].map(({ blocks }) => blocks.get(place) ?? []);
    const [ourBelow, theirBelow] = [ours, theirs].map(({ below, last }) => (last === place ? below : []));
    const block = fuller(our, their) ?? merging.clash([[place], our, their]);
    return [...block, ...(fuller(ourBelow, theirBelow) ?? [...ourBelow, ...theirBelow])];
  });
  return [...units, ...(fuller(ours.rest, theirs.rest) ?? [...ours.rest, ...theirs.rest])];
}

/** True when both sides took away one comment, and did not put the same in its place. */
function rewordsApart(base: MergeUnit[], { start, sides }: Overlap<MergeUnit>, runs: MergeUnit[][]): boolean {
  const [ourGone, theirGone] = sides.map(
    (hunks) =>
      new Set(hunks.flatMap((hunk) => Array.from({ length: hunk.end - hunk.start }, (_, n) => hunk.start + n))),
  );
  const losesComment = base.some((unit, n) => isComment(unit) && ourGone.has(start + n) && theirGone.has(start + n));
  const [ours, theirs] = runs.map((run) => run.filter(isComment));
  return losesComment && !(ours.length && theirs.length ? fuller(ours, theirs) : areSame(ours, theirs));
}

function precedes(first: Hunk<MergeUnit>[], second: Hunk<MergeUnit>[]): boolean {
  return first[first.length - 1].end <= second[0].start && first[0].start < second[second.length - 1].end;
}

function resolve(versions: Versions<MergeUnit[]>, overlap: Overlap<MergeUnit>, merging: UnitMerge): MergeUnit[] {
  const runs = overlap.sides.map((hunks) => hunks.flatMap(({ items }) => items));
  if (rewordsApart(versions[0], overlap, runs)) {
    const standing = merging.clash(versions);
    const present = new Set(standing);
    return inOrder(
      standing,
      [...new Set(runs.flat())].filter(stays).filter((place) => !present.has(place)),
    );
  }
  const [ours, theirs] = runs;
  const whole = fuller(ours, theirs);
  if (whole) return whole;
  const ourPlaces = new Set(ours.filter(stays));
  if (!theirs.some((unit) => ourPlaces.has(unit as number))) {
    if (precedes(overlap.sides[0], overlap.sides[1])) return [...ours, ...theirs];
    if (precedes(overlap.sides[1], overlap.sides[0])) return [...theirs, ...ours];
  }
  return interleave(runs, merging);
}

/** The merged units. Each entry that stays is among them once. */
export function mergeUnits([base, ours, theirs]: Versions<MergeUnit[]>, merging: UnitMerge): MergeUnit[] {
  const sides = [ours, theirs].map((units) => new Set(units));
  // An entry that stays though one side removed it counts as new, and so keeps its comments.
  const agreed = without(base, (place) => sides.some((units) => !units.has(place)));
  const ordered = each([agreed, ours, theirs], (units) => inOrder(units));
  const unplaced = new Set(Array.from({ length: merging.count }, (_, place) => place));
  const units = mergeSequences(ordered, (versions, overlap) => resolve(versions, overlap, merging)).filter(
    (unit) => typeof unit === 'string' || unplaced.delete(unit),
  );
  return merging.isOrderBinding || unplaced.size ? inOrder(units, [...unplaced]) : units;
}
