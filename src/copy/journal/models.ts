import { allowanceBelow } from '../../clone/models.js';
import { entriesOf, readKey } from '../../core/containers.js';
import { hasPropertyFields } from '../../core/models/fields.js';
import type { Dictionary } from '../../core/objects.js';
import { findMember, peek, readProperty } from '../../core/reflection.js';
import { snapshot, type Undo, undoBoth } from '../../core/saved-state.js';
import { isCollection } from '../../core/values/kinds.js';
import { kindOf } from '../../core/values/traits.js';

/** What a merge into a model's field works on. A getter may hand out a view that can be written. */
export function readModelField(model: Dictionary, key: PropertyKey): unknown {
  return hasPropertyFields(model) && findMember(model, key)?.set ? readProperty(model, key) : readKey(model, key);
}

/** Saves a model with its store and bookkeeping, and those of the models that it reports its changes to. */
function snapshotModel(model: object, saved: Set<unknown>): () => void {
  const restorers: (() => void)[] = [];
  const parts: [part: object, allowance?: number][] = [[model]];
  for (const [part, allowance] of parts) {
    if (saved.has(part)) continue;
    saved.add(part);
    restorers.push(snapshot(part));
    const kind = kindOf(part);
    const inner = isCollection(kind)
      ? entriesOf(part as Dictionary, kind, false).map(([, value]) => value)
      : Reflect.ownKeys(part).map((key) => peek(part, key));
    for (const value of inner) {
      const below = allowanceBelow(value, allowance);
      if (below !== undefined || (kind === 'model' && kindOf(value) === 'model')) parts.push([value as object, below]);
    }
  }
  return () => {
    for (const restore of restorers) restore();
  };
}

/** What takes back a write to a model's field. `putBack` sets its old value. */
export function undoOfModelWrite(model: Dictionary, key: PropertyKey, saved: Set<unknown>, putBack: Undo): Undo {
  if (!hasPropertyFields(model)) return putBack;
  const member = findMember(model, key);
  const restore = snapshotModel(model, saved);
  return member && !member.set ? restore : undoBoth(restore, putBack);
}
