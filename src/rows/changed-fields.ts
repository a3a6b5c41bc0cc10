import type { Scope } from '../compare/scope.js';
import { askComparers } from '../compare/walk.js';
import { refusal, relocate, tooDeep } from '../core/errors.js';
import { depthLimit } from '../core/limits.js';
import { type PairTable, slotFor } from '../core/pair-table.js';
import { depthOf, pathOf, type Trail } from '../core/path.js';
import type { Kind } from '../core/values/kinds.js';
import { sharedKind } from '../diff/walk.js';
import {
  type FieldSearch,
  type FieldVisit,
  startSearch,
  UNCHANGED,
  valueToWrite,
  visitChangedFields,
} from '../patch/changeset.js';

/** A field that differs: with the changed fields inside it, or else with its whole new value, `undefined` if it is gone. */
export interface ChangedField {
  key: PropertyKey;
  inner?: ChangedField[];
  value?: unknown;
}

/** Says where a write can name single fields of an object. Any other object is written whole. */
export interface Reach {
  enters(object: unknown, kind: Kind, at: Trail): boolean;
  canName(key: PropertyKey): boolean;
}

/** The most fields that are visited again because objects are shared. */
const MAX_REPEATED_FIELDS = 100_000;

interface ChangedFieldsRun {
  search: FieldSearch;
  reach: Reach;
  /** The pairs of objects that have been entered. The note is true while one is being walked. */
  entered: PairTable<boolean>;
  repeats: number;
}

function canEnter({ search, reach }: ChangedFieldsRun, [old, given, scope, at]: Parameters<FieldVisit>): boolean {
  const kind = reach.canName(at?.key as PropertyKey) && sharedKind(old, given, scope, at);
  const isReached = !!kind && [old, given].every((side) => reach.enters(side, kind, at));
  // What a comparer has judged as one thing is written as one.
  return isReached && !askComparers(search.run, old, given, scope, at);
}

function changedInside(walk: ChangedFieldsRun, owners: object[], scope: Scope, at: Trail): ChangedField[] {
  const { search, reach, entered } = walk;
  const slot = slotFor(entered, owners[0], owners[1], undefined);
  // A cycle leads back to changes that are being listed already.
  if (slot.note) return [];
  const maxDepth = depthLimit(scope.options);
  if (depthOf(at) >= maxDepth) throw tooDeep(maxDepth);
  // Going down only once they are all found keeps the call stack short.
  const unequal: Parameters<FieldVisit>[] = [];
  visitChangedFields(search, owners, scope, at, (...field) => void unequal.push(field));
  if (slot.note === false) walk.repeats += unequal.length;
  if (walk.repeats > MAX_REPEATED_FIELDS)
    throw refusal('DEPTH', `shared references would repeat over ${MAX_REPEATED_FIELDS} fields; use ignore`);
  slot.note = true;
  const changed: ChangedField[] = [];
  for (const field of unequal) {
    const [old, given, below, trail] = field;
    const key = trail?.key as PropertyKey;
    search.run.at = trail;
    const inner = canEnter(walk, field) ? changedInside(walk, [old, given] as object[], below, trail) : undefined;
    if (inner?.every((each) => reach.canName(each.key))) {
      if (inner.length) changed.push({ key, inner });
    } else {
      const value = valueToWrite(search, owners[1], ...field);
      if (value !== UNCHANGED) changed.push({ key, value });
    }
  }
  slot.note = false;
  return changed;
}

/** The fields in which two versions of a record differ, at every depth that a write can reach. */
export function changedFields(scope: Scope, before: object, after: object, reach: Reach): ChangedField[] {
  const search = startSearch(scope, before, after);
  try {
    return changedInside({ search, reach, entered: new Map(), repeats: 0 }, [before, after], scope, undefined);
  } catch (error) {
    throw relocate(error, pathOf(search.run.at));
  }
}
