import { addEntry, entriesOf, readKey } from '../core/containers.js';
import { relocate } from '../core/errors.js';
import { isViewOfStore } from '../core/models/store-adapter.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { type Cursor, step } from '../core/patterns.js';
import { peek } from '../core/reflection.js';
import { isCollection } from '../core/values/kinds.js';
import { methodOf } from '../core/values/members.js';
import { kindOf } from '../core/values/readings.js';
import { type ClassRules, rulesUnder } from '../fields/lookup.js';
import { SHALLOW } from '../fields/strategies.js';
import { copyInProgress, type Handover, isLeftOut, strategiesAt } from './job.js';
import type { CloneRun } from './run.js';

/**
 * Mongoose copies the views and owners that a document has cached into plain objects, which would swallow or refuse
 * every write, and forgets where in a Map a subdocument stands. It also knows nothing of patterns and rules.
 */
function mend(run: CloneRun, original: unknown, copy: unknown, cursor: Cursor | undefined, rules?: ClassRules): void {
  if (!isObject(copy) || !isObject(original) || copy === original) return;
  const kind = kindOf(copy);
  if (kind === 'model' && isObject(copy.$__)) {
    const ownRules = rulesUnder(copy, run.settings.tag);
    for (const cache of ['getters', 'ownerDocument', 'parent', 'fullPath']) delete copy.$__[cache];
    // It holds earlier values of the fields.
    if (cursor || (ownRules && !run.settings.whole)) delete copy.$__.savedState;
    if (Object.hasOwn(original, '$basePath')) copy.$basePath = original.$basePath;
    mend(run, original._doc, copy._doc, cursor, ownRules);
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
  return '$__parent' in model && !!copyInProgress(walk, peek(model, '$__parent'));
}

/** A Mongoose document's own clone, whose arrays report their changes to it as no copy of them would. */
export function cloneDocument(run: CloneRun, model: Dictionary, cursor: Cursor | undefined): unknown {
  const method = methodOf(model, '$clone');
  if (!method || isViewOfStore(model)) return undefined;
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
