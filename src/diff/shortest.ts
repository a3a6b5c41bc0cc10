import { type Partners, unpaired } from '../compare/matching.js';

/**
 * Myers' search for the shortest script of inserts and removals. It gives up, with `undefined`, after a
 * number of steps that is linear in the lengths; so the same input always has the same outcome.
 */
export function shortestScript(
  leftLength: number,
  rightLength: number,
  same: (left: number, right: number) => boolean,
): Partners | undefined {
  let budget = 20_000 + 16 * (leftLength + rightLength);
  // `rounds[edits][inserts]` is the furthest left index that so many edits reach.
  const rounds: Int32Array[] = [];
  const cameByInsert = (edits: number, inserts: number): boolean =>
    inserts === edits || (inserts > 0 && rounds[edits - 1][inserts - 1] > rounds[edits - 1][inserts]);
  const startOf = (edits: number, inserts: number): number =>
    edits && (cameByInsert(edits, inserts) ? rounds[edits - 1][inserts - 1] : rounds[edits - 1][inserts] + 1);
  const matchesAt = (left: number, right: number): boolean =>
    left < leftLength && right < rightLength && same(left, right);

  for (let edits = 0; budget > 0; edits++) {
    const round = new Int32Array(edits + 1);
    rounds.push(round);
    for (let inserts = 0; inserts <= edits; inserts++, budget--) {
      const shift = 2 * inserts - edits;
      let left = startOf(edits, inserts);
      for (; matchesAt(left, left + shift); left++) budget--;
      round[inserts] = left;
      if (left < leftLength || left + shift < rightLength) continue;

      const partners = unpaired(rightLength);
      for (let back = edits, lane = inserts; back >= 0; lane -= Number(back > 0 && cameByInsert(back, lane)), back--) {
        for (let index = startOf(back, lane); index < rounds[back][lane]; index++)
          partners[index + 2 * lane - back] = index;
      }
      return partners;
    }
  }
  return undefined;
}
