import { type Dictionary, isObject } from '../objects.js';
import { type Method, peek } from '../reflection.js';
import { methodOf } from '../values/members.js';

// What Mongoose's documents have beyond a store. These go by keys, so they also hold under `defineModel`.

/** True for a nested path, which has no store of its own but shows a part of its document's. */
export function isViewOfStore(value: unknown): value is Dictionary {
  return isObject(value) && Object.hasOwn(value, '$__isNested');
}

/** The document that a subdocument reports its changes to. */
export function parentOf(model: Dictionary): unknown {
  return '$__parent' in model ? peek(model, '$__parent') : undefined;
}

/** A document's own way to clone itself. */
export function documentCloner(model: Dictionary): Method | undefined {
  return isViewOfStore(model) ? undefined : methodOf(model, '$clone');
}

/** The object in which a document keeps its values; `undefined` for any other object. */
export function storeOfDocument(object: Dictionary): unknown {
  return isObject(peek(object, '$__')) ? object._doc : undefined;
}

/**
 * Mongoose copies the views and owners that a document has cached into plain objects, which would swallow or refuse
 * every write. It also forgets where in a Map a subdocument stands.
 */
export function repairClone(copy: Dictionary, original: Dictionary, forgetsEarlierValues: boolean): void {
  const state = copy.$__ as Dictionary;
  for (const cache of ['getters', 'ownerDocument', 'parent', 'fullPath']) delete state[cache];
  if (forgetsEarlierValues) delete state.savedState;
  if (Object.hasOwn(original, '$basePath')) copy.$basePath = original.$basePath;
}
