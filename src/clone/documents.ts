import { addEntry, entriesOf, readKey } from '../core/containers.js';
import { relocate } from '../core/errors.js';
import { documentCloner, parentOf, repairClone, storeOfDocument } from '../core/models/mongoose.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { type Cursor, step } from '../core/patterns.js';
import { isCollection, isInstance } from '../core/values/kinds.js';
import { kindOf } from '../core/values/traits.js';
import { type ClassRules, rulesUnder } from '../fields/lookup.js';
import { SHALLOW } from '../fields/strategies.js';
import { copyInProgress, type Handover, isLeftOut, strategiesAt } from './job.js';
import type { CloneRun } from './run.js';

/** Makes a document's own clone fit to be written, and applies the patterns and rules that it knew nothing of. */
function mend(run: CloneRun, original: unknown, copy: unknown, cursor: Cursor | undefined, rules?: ClassRules): void {
  if (!isObject(copy) || !isObject(original) || copy === original) return;
  const kind = kindOf(copy);
  const store = isInstance(kind) && storeOfDocument(copy);
  if (store) {
    const ownRules = rulesUnder(copy, run.settings.tag);
    const mayHaveGuards = !!(cursor || (ownRules && !run.settings.whole));
    repairClone(copy, original, mayHaveGuards);
    mend(run, storeOfDocument(original), store, cursor, ownRules);
  } else if (kind === 'plain' || isCollection(kind)) {
    for (const [key, value] of entriesOf(copy, kind, false)) {
      const [below, rule, held] = [step(cursor, key), rules?.get(key), readKey(original, key)];
      if (isLeftOut(run, below, rule)) {
        kind === 'Map' ? Map.prototype.delete.call(copy, key) : delete copy[key as string];
      } else if (strategiesAt(below, rule?.bits) & SHALLOW) {
        run.shared?.add(held);
        addEntry(copy, kind, key, held);
      } else if (below && kindOf(value) === 'instance') {
        addEntry(copy, kind, key, run.general(run, value, 0, below));
      } else {
        mend(run, held, value, below);
      }
    }
  }
}

/** True for a subdocument whose own clone would know nothing of the copy that is being made of its parent. */
export function hasCopiedParent(walk: Handover, model: Dictionary): boolean {
  const parent = parentOf(model);
  return !!parent && !!copyInProgress(walk, parent);
}

/** A document's own clone, whose arrays report their changes to it as no copy of them would. */
export function cloneDocument(run: CloneRun, model: Dictionary, cursor: Cursor | undefined): unknown {
  const method = documentCloner(model);
  if (!method) return undefined;
  try {
    const copy = method.call(model);
    mend(run, model, copy, cursor);
    return copy;
  } catch (error) {
    // It follows a cycle of documents until the stack is full.
    if (relocate(error, []).code === 'DEPTH') return undefined;
    throw error;
  }
}
