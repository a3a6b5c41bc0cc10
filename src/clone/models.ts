import { addEntry, emptyLike, entriesOf } from '../core/containers.js';
import { relocate } from '../core/errors.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { isCollection } from '../core/values/kinds.js';
import { methodOf } from '../core/values/members.js';
import { isViewOfStore, kindOf, needsConstructor } from '../core/values/readings.js';

/** How many instances deep a model's bookkeeping is its own. Further down lie its schema and its connection. */
const OWN_INSTANCES = 2;

/** The allowance of instances below a part of the bookkeeping; `undefined` when the part is not the model's own. */
export function allowanceBelow(part: unknown, allowance = OWN_INSTANCES): number | undefined {
  const kind = kindOf(part);
  if (kind === 'plain' || isCollection(kind)) return 0;
  return kind === 'instance' && allowance > 0 && !needsConstructor(part as object) ? allowance - 1 : undefined;
}

/**
 * Clones a model's bookkeeping. It may hold earlier values of the fields, so `isLeftOut` is asked about its keys.
 * `copyOf` gives what stands for a model that it refers to, such as its owner.
 */
export function cloneBookkeeping(
  root: unknown,
  isLeftOut: (key: unknown) => boolean,
  copyOf: (model: unknown) => unknown,
): unknown {
  const copies = new Map<unknown, unknown>();
  const clonePart = (part: unknown, allowance?: number): unknown => {
    const kind = kindOf(part);
    // A cached view would go on showing the original.
    if (kind === 'model') return isViewOfStore(part) ? undefined : copyOf(part);
    const below = allowanceBelow(part, allowance);
    if (below === undefined || copies.has(part)) return copies.get(part) ?? part;
    const copy = emptyLike(part as object, kind);
    copies.set(part, copy);
    for (const [key, value] of entriesOf(part as Dictionary, kind, true)) {
      if (part !== root || !isLeftOut(key)) addEntry(copy, kind, key, clonePart(value, below));
    }
    return copy;
  };
  return clonePart(root);
}

/** Mongoose copies the views that a document has cached into plain objects, which would swallow every write. */
function forgetViews(root: unknown): void {
  const reached = new Set([root]);
  for (const part of reached) {
    if (!isObject(part)) continue;
    const kind = kindOf(part);
    if (kind === 'model' && isObject(part.$__)) {
      delete part.$__.getters;
      reached.add(part._doc);
    } else if (kind === 'plain' || isCollection(kind)) {
      for (const [, value] of entriesOf(part, kind, false)) reached.add(value);
    }
  }
}

/** A Mongoose document's own clone, whose arrays report their changes to it as no copy of them would. */
export function cloneDocument(model: Dictionary): unknown {
  try {
    const copy = methodOf(model, '$clone')?.call(model);
    forgetViews(copy);
    return copy;
  } catch (error) {
    // It follows a cycle of documents until the stack is full.
    if (relocate(error, []).code === 'DEPTH') return undefined;
    throw error;
  }
}
