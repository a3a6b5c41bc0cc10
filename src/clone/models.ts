import { addEntry, emptyLike, entriesOf } from '../core/containers.js';
import type { Store } from '../core/models/adapter.js';
import { isViewOfStore } from '../core/models/mongoose.js';
import { type Dictionary, isFunction, isObject, shows } from '../core/objects.js';
import { peek } from '../core/reflection.js';
import { isCollection } from '../core/values/kinds.js';
import { kindOf, needsConstructor } from '../core/values/traits.js';
import { type CloneJob, copyInProgress, type Handover, isDropped } from './job.js';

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
function cloneBookkeeping(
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

/** A new instance behind a Proxy of its own. */
export function constructed(model: Dictionary): Dictionary | undefined {
  try {
    return new (model.constructor as new () => Dictionary)();
  } catch {
    return undefined;
  }
}

/** A store is no step of a path: patterns and rules name what it holds as fields of the model. */
function cloneStore(walk: Handover, { source: model, cursor, at }: CloneJob, source: unknown): unknown {
  if (!isObject(source)) return source;
  const kind = kindOf(source);
  const copy = emptyLike(source, kind);
  walk.jobs.push({ source, copy, kind, cursor, at, model, start: -1 });
  return copy;
}

/** Clones a model's store and bookkeeping, and returns its other keys. */
export function fillInternals(walk: Handover, job: CloneJob, store: Store): PropertyKey[] {
  const { run } = walk;
  const { source, copy } = job;
  const copyOf = (model: unknown): unknown => (model === source ? copy : (copyInProgress(walk, model) ?? model));
  return Reflect.ownKeys(source).filter((key) => {
    const enumerable = shows(source, key);
    const isStore = store.keys.includes(key);
    // The constructor behind a Proxy may have given the field a default.
    if (store.isProxied && !isStore && isDropped(run, job, key)) delete copy[key];
    if (!isStore && !store.isBookkeeping(source, key)) return enumerable || run.settings.descriptors;
    // A listener that the constructor has bound belongs to its instance.
    if (store.isProxied && isFunction(peek(copy, key))) return false;
    const value = isStore
      ? cloneStore(walk, job, source[key])
      : cloneBookkeeping(source[key], (name) => isDropped(run, job, name), copyOf, store.isProxied ? 0 : undefined);
    Reflect.defineProperty(copy, key, { value, writable: true, enumerable, configurable: true });
    return false;
  });
}
