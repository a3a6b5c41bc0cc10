import { addEntry, emptyLike, entriesOf } from '../core/containers.js';
import type { Access, Adapter } from '../core/models/adapter.js';
import { isViewOfStore } from '../core/models/store-adapter.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { isCollection } from '../core/values/kinds.js';
import { kindOf, needsConstructor } from '../core/values/readings.js';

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
  instances?: number,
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
  return clonePart(root, instances);
}

/** True for a model whose fields may lie elsewhere than in its keys. */
export function needsCheck({ origin, store }: Adapter): boolean {
  return origin === 'store' ? !!store?.isProxied : origin !== 'listed';
}

/** A new instance behind a Proxy of its own. */
export function constructed(model: Dictionary): Dictionary | undefined {
  try {
    return new (model.constructor as new () => Dictionary)();
  } catch {
    return undefined;
  }
}

/** True when a copy has its original's primitives, and an object wherever that has one. */
export function readsAlike(
  { keys, get }: Access,
  model: Dictionary,
  copy: Dictionary,
  isDropped: (key: unknown) => boolean,
): boolean {
  const isAlike = (key: PropertyKey): boolean => {
    const [value, copied] = [get(model, key), get(copy, key)];
    return isObject(value) ? isObject(copied) : Object.is(value, copied);
  };
  try {
    return keys(model).every((key) => isDropped(key) || isAlike(key));
  } catch {
    return false;
  }
}
