import { comparedEntries, matchingOf, unsharedMembers } from '../compare/builtins.js';
import { pairMapValues, type VisitPair } from '../compare/children.js';
import type { ObjectKeyEntry } from '../compare/content.js';
import { matchItems, mirrored } from '../compare/matching.js';
import { ABSENT } from '../compare/run.js';
import { below, type Scope } from '../compare/scope.js';
import { firstEqualKeys } from '../compare/table.js';
import { cached } from '../core/objects.js';
import { extend, type Trail } from '../core/path.js';
import { type DiffRun, parentAt, record } from './run.js';

function asEntry({ up, key, depth }: NonNullable<Trail>): Trail {
  return { up, key, depth, isEntry: true };
}

/** The items on each side that have no equal on the other. */
function unmatched<Item>(run: DiffRun, sides: Item[][], kind: 'Map' | 'Set', scope: Scope, at: Trail): Item[][] {
  const matching = matchingOf(parentAt(run, scope, at), sides, kind);
  const [left, right] = [matching.left, matching.right] as Item[][];
  const partners = matchItems(run.equality, matching);
  const mirror = mirrored(partners, left.length);
  run.work += left.length + right.length;
  return [left.filter((_, index) => mirror[index] < 0), right.filter((_, index) => partners[index] < 0)];
}

/** Reports the members that left a Set and those that joined it. */
export function diffSets(run: DiffRun, a: object, b: object, scope: Scope, at: Trail): void {
  const [gone, come] = unmatched(run, unsharedMembers(parentAt(run, scope, at), a, b), 'Set', scope, at);
  for (const member of gone) record(run, member, ABSENT, asEntry(extend(at, member)));
  for (const member of come) record(run, ABSENT, member, asEntry(extend(at, member)));
}

/** Reports how one Map's entries became another's. */
export function diffMaps(run: DiffRun, maps: Map<unknown, unknown>[], scope: Scope, at: Trail, visit: VisitPair): void {
  const visitEntry: VisitPair = (a, b, inner, trail) => visit(a, b, inner, trail && asEntry(trail));
  pairMapValues(run.equality, maps, scope, at, visitEntry);
  const [left, right] = comparedEntries(parentAt(run, scope, at), maps);
  const [gone, come] = unmatched(run, [left, right], 'Map', scope, at);
  if (!gone.length && !come.length) return;
  // A path can lead into an entry only when no other key of its Map equals its own.
  const all = [...left, ...right];
  const groups = new Map<number, ObjectKeyEntry[]>();
  firstEqualKeys(all.map((entry) => entry.key)).forEach((first, index) => {
    cached(groups, first, () => []).push(all[index]);
  });
  const leaving = new Set(gone);
  const joining = new Set(come);
  for (const [before, after, third] of groups.values()) {
    const isNoEdit = third || !leaving.has(before) || !joining.has(after);
    if (isNoEdit) continue;
    leaving.delete(before);
    joining.delete(after);
    visitEntry(before.value, after.value, below(scope, 'Map'), extend(at, before.key));
  }
  for (const { key, value } of leaving) record(run, value, ABSENT, asEntry(extend(at, key)));
  for (const { key, value } of joining) record(run, ABSENT, value, asEntry(extend(at, key)));
}
