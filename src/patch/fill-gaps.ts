import { chooseKey } from '../compare/item-key.js';
import { startComparison } from '../compare/run.js';
import { arrayMode, below, type Scope } from '../compare/scope.js';
import { firstEqualKeys } from '../compare/table.js';
import { addEntry, entriesOf, readKey, shallowCopy } from '../core/containers.js';
import { withFields } from '../core/models/fields.js';
import { type Dictionary, isSparse } from '../core/objects.js';
import { type PairTable, slotFor } from '../core/pair-table.js';
import { extend, type Trail } from '../core/path.js';
import { kindOf } from '../core/values/traits.js';
import { pairItems } from '../diff/pairing.js';
import { sharedKind } from '../diff/walk.js';

/** For each item of `given`, the index of the old item that it is a version of, or -1. */
function olderItems(old: unknown[], given: unknown[], scope: Scope, at: Trail): ArrayLike<number> {
  if (arrayMode(scope) === 'index') return Array.from(given.keys());
  return pairItems(startComparison(scope), [old, given], chooseKey(scope.key, [old, given]), scope, at).partners;
}

function fill(results: PairTable<Dictionary>, old: unknown, given: unknown, scope: Scope, at: Trail): unknown {
  const kind = old !== given && sharedKind(old, given, scope, at);
  const isTakenWhole = kind === 'Set' || (Array.isArray(given) && isSparse(given));
  if (!kind || isTakenWhole) return given;
  const slot = slotFor(results, old, given, scope);
  if (slot.note) return slot.note;
  const [before, after] = [old, given].map((side) => withFields(side as Dictionary));
  const result = shallowCopy(after, kindOf(after));
  slot.note = result;
  const partners = Array.isArray(given) && olderItems(old as unknown[], given, scope, at);
  for (const [key, value] of entriesOf(after, kind, true)) {
    const older = readKey(before, partners ? partners[key as number] : key);
    addEntry(result, kind, key, fill(results, older, value, below(scope, kind, key), extend(at, key)));
  }
  if (partners || scope.partialSide === undefined) return result;
  const entries = entriesOf(before, kind, true);
  const isGiven = ([key, value]: [unknown, unknown]): boolean =>
    value !== undefined || !(scope.options.skipsUndefined || below(scope, kind, key).undefinedAsMissing);
  const givenKeys = entriesOf(after, kind, true).filter(isGiven);
  const firsts = firstEqualKeys([...givenKeys, ...entries].map(([key]) => key));
  entries.forEach(([key, value], index) => {
    if (firsts[givenKeys.length + index] >= givenKeys.length) addEntry(result, kind, key, value);
  });
  return result;
}

/** A partial value, with what it lacks taken from the old one. Neither is changed. */
export function fillGaps(old: unknown, given: unknown, scope: Scope, at: Trail): unknown {
  return fill(new Map(), old, given, scope, at);
}
