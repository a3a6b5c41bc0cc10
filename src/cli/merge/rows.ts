import { essenceOf } from '../edit/parts.js';
import { areSame, each, type Hunk, mergeSequences, type Overlap, type Versions } from './hunks.js';

// Merges the comments and blank lines of a container around entries whose order is already settled.

/** A line, or an entry. One that stays is its place in the result, and one that goes is a number below 0. */
export type Row = string | number;

/** How the rows of one container are merged. */
export interface RowMerging {
  /** How many entries stay. */
  count: number;
  /** Their order holds even where comments suggest another. */
  isOrderBinding: boolean;
  /** Notes that the sides disagree on a comment, and gives the version that stands. */
  clash<Version>(versions: Versions<Version>): Version;
}

function stays(row: Row): row is number {
  return typeof row === 'number' && row >= 0;
}

function isComment(row: Row): row is string {
  return typeof row === 'string' && !/^\s*(---)?\s*$/.test(row);
}

/** Where the comments start that stand right above `end`. */
function startOfComments(rows: Row[], end: number): number {
  let start = end;
  while (start > 0 && isComment(rows[start - 1])) start--;
  return start;
}

/** Each entry that stays with the rows above it, and the rows below the last. */
function blocksOf(rows: Row[]): [blocks: Map<number, Row[]>, rest: Row[]] {
  const blocks = new Map<number, Row[]>();
  let block: Row[] = [];
  for (const row of rows) {
    block.push(row);
    if (!stays(row)) continue;
    blocks.set(row, block);
    block = [];
  }
  return [blocks, block];
}

/** The rows with their entries in the order of the result. A heading that is set apart stays at the top. */
function inOrder(rows: Row[], missing: number[] = []): Row[] {
  const places = rows.filter(stays);
  if (!missing.length && places.every((place, index) => !index || place > places[index - 1])) return rows;
  const top = rows.slice(0, startOfComments(rows, rows.findIndex(stays)));
  const heading = top.some((row) => `${row}`.trim()) ? top : [];
  const [blocks, rest] = blocksOf(rows.slice(heading.length));
  const sorted = [...places, ...missing].sort((a, b) => a - b);
  return [...heading, ...sorted.flatMap((place) => blocks.get(place) ?? place), ...rest];
}

/** The rows without these entries and their own comments. */
function without(rows: Row[], isLeftOut: (place: number) => boolean): Row[] {
  const kept: Row[] = [];
  for (const row of rows) {
    if (stays(row) && isLeftOut(row)) kept.length = startOfComments(kept, kept.length);
    else kept.push(row);
  }
  return kept;
}

/** The run that has all the rows of the other, in their order. */
function fuller(ours: Row[], theirs: Row[]): Row[] | undefined {
  const [long, short] = ours.length < theirs.length ? [theirs, ours] : [ours, theirs];
  const essence = (row: Row): Row => (typeof row === 'string' ? essenceOf(row) : row);
  let found = 0;
  for (const row of long) if (found < short.length && essence(row) === essence(short[found])) found++;
  return found === short.length ? long : undefined;
}

/** Interleaves what two sides put into one gap. Comments that end a run are about the next entry, so they come last. */
function interleave(runs: Row[][], merging: RowMerging): Row[] {
  const [ours, theirs] = runs.map((run) => {
    const [blocks, rest] = blocksOf(run);
    const below = blocks.size ? rest.splice(0, startOfComments(rest, rest.length)) : [];
    return { blocks, below, last: run.findLast(stays), rest };
  });
  const places = [...new Set([...ours.blocks.keys(), ...theirs.blocks.keys()])].sort((a, b) => a - b);
  const rows = places.flatMap((place) => {
    const [our, their] = [ours, theirs].map(({ blocks }) => blocks.get(place) ?? []);
    const [ourBelow, theirBelow] = [ours, theirs].map(({ below, last }) => (last === place ? below : []));
    const block = fuller(our, their) ?? merging.clash([[place], our, their]);
    return [...block, ...(fuller(ourBelow, theirBelow) ?? [...ourBelow, ...theirBelow])];
  });
  return [...rows, ...(fuller(ours.rest, theirs.rest) ?? [...ours.rest, ...theirs.rest])];
}

/** True when both sides took away one comment, and did not put the same in its place. */
function rewordsApart(base: Row[], { start, sides }: Overlap<Row>, runs: Row[][]): boolean {
  const [ourGone, theirGone] = sides.map(
    (hunks) =>
      new Set(hunks.flatMap((hunk) => Array.from({ length: hunk.end - hunk.start }, (_, n) => hunk.start + n))),
  );
  const losesComment = base.some((row, n) => isComment(row) && ourGone.has(start + n) && theirGone.has(start + n));
  const [ours, theirs] = runs.map((run) => run.filter(isComment));
  return losesComment && !(ours.length && theirs.length ? fuller(ours, theirs) : areSame(ours, theirs));
}

function precedes(first: Hunk<Row>[], second: Hunk<Row>[]): boolean {
  return first[first.length - 1].end <= second[0].start && first[0].start < second[second.length - 1].end;
}

function resolve(versions: Versions<Row[]>, overlap: Overlap<Row>, merging: RowMerging): Row[] {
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
  if (!theirs.some((row) => ourPlaces.has(row as number))) {
    if (precedes(overlap.sides[0], overlap.sides[1])) return [...ours, ...theirs];
    if (precedes(overlap.sides[1], overlap.sides[0])) return [...theirs, ...ours];
  }
  return interleave(runs, merging);
}

/** The merged rows. Each entry that stays is among them once. */
export function mergeRows([base, ours, theirs]: Versions<Row[]>, merging: RowMerging): Row[] {
  const sides = [ours, theirs].map((rows) => new Set(rows));
  // An entry that stays though one side removed it counts as new, and so keeps its comments.
  const agreed = without(base, (place) => sides.some((rows) => !rows.has(place)));
  const ordered = each([agreed, ours, theirs], (rows) => inOrder(rows));
  const unplaced = new Set(Array.from({ length: merging.count }, (_, place) => place));
  const rows = mergeSequences(ordered, (versions, overlap) => resolve(versions, overlap, merging)).filter(
    (row) => typeof row === 'string' || unplaced.delete(row),
  );
  return merging.isOrderBinding || unplaced.size ? inOrder(rows, [...unplaced]) : rows;
}
