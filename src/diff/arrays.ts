import { countedLength } from '../compare/builtins.js';
import { pairIndexes, type VisitPair } from '../compare/children.js';
import { chooseKey, keyOf } from '../compare/item-key.js';
import { mirrored } from '../compare/matching.js';
import { ABSENT } from '../compare/run.js';
import { arrayMode, below, type Scope } from '../compare/scope.js';
import { compareFully } from '../compare/walk.js';
import { stepsOf } from '../core/changes.js';
import { type Dictionary, isSparse } from '../core/objects.js';
import { extend, type Trail } from '../core/path.js';
import { unambiguousName } from '../core/read-path.js';
import { fewestMoves } from './moves.js';
import { pairItems } from './pairing.js';
import { type DiffRun, emit, parentAt, record, recordSurplus } from './run.js';

function diffByIndex(run: DiffRun, a: unknown[], b: unknown[], scope: Scope, at: Trail, visit: VisitPair): void {
  pairIndexes(run.equality, a, b, scope, at, visit);
  const end = countedLength(parentAt(run, scope, at), a.length < b.length ? b : a, Math.min(a.length, b.length));
  recordSurplus(run, a, b, end, at);
}

/** Gives the trail to a place in an array, for the item that has `origin` for its index on one side. */
type Placer = (place: number, origin: number) => Trail;

function placer(items: unknown[], keyless: number[], name: string | undefined, at: Trail): Placer {
  if (name === undefined) return (place) => extend(at, place);
  const unkeyed = new Set(keyless);
  return (place, origin) => {
    if (unkeyed.has(origin)) return extend(at, place);
    const item = items[origin] as Dictionary;
    return { ...extend(at, place), where: { [unambiguousName(item, name)]: keyOf(item, name) } };
  };
}

/** Removals from the back, then moves, then inserts from the front, then edits at the items' final places. */
function diffByPairing(run: DiffRun, a: unknown[], b: unknown[], scope: Scope, at: Trail, visit: VisitPair): void {
  const ordered = arrayMode(scope) === 'align';
  const inner = below(scope, 'Array');
  run.equality.at = at;
  const key = chooseKey(scope.key, [a, b]);
  const { partners, isEqual, keyless } = pairItems(run.equality, [a, b], key, scope, at);
  const name = scope.options.keyedPaths && typeof key === 'string' ? key : undefined;
  const [placeOld, placeNew] = [a, b].map((items, side) => placer(items, keyless[side], name, at));
  const mirror = mirrored(partners, a.length);
  // The right index of each item that stays, from the last on the left to the first.
  const kept: number[] = [];
  for (let index = a.length - 1; index >= 0; index--) {
    if (mirror[index] < 0) record(run, a[index], ABSENT, placeOld(index, index));
    else kept.push(mirror[index]);
  }
  for (const [from, to, origin] of ordered && key ? fewestMoves(partners, mirror) : []) {
    emit(run, at, { kind: 'moved', path: stepsOf(placeOld(to, origin)), from: stepsOf(placeOld(from, origin)) });
  }
  partners.forEach((partner, index) => {
    if (partner < 0) record(run, ABSENT, b[index], placeNew(index, index));
  });
  partners.forEach((partner, place) => {
    if (partner < 0) return;
    // Without moves, the items that stay fill the free places in their old order.
    const index = ordered ? place : (kept.pop() as number);
    if (!isEqual[index]) visit(a[partners[index]], b[index], inner, placeOld(place, partners[index]));
  });
}

/** Reports how one array's items became another's. Returns `false` when only replacing it whole is reasonable. */
export function diffItems(
  run: DiffRun,
  a: unknown[],
  b: unknown[],
  scope: Scope,
  at: Trail,
  visit: VisitPair,
): boolean {
  const sparse = isSparse(a) || isSparse(b);
  if (sparse && a.length !== b.length) return false;
  const byIndex = arrayMode(scope) === 'index';
  // Keys could tell apart two items that the options call equal, and then `equal` would disagree.
  if (!byIndex && compareFully(run.equality, a, b, scope, at)) return true;
  (byIndex || sparse ? diffByIndex : diffByPairing)(run, a, b, scope, at, visit);
  return true;
}
