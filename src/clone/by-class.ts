import type { Adapter } from '../core/models/adapter.js';
import { isViewOfStore } from '../core/models/store-adapter.js';
import { type Dictionary, isObject } from '../core/objects.js';
import type { Cursor } from '../core/patterns.js';
import { sharePrototype } from '../core/reflection.js';
import { registry } from '../core/registry.js';
import type { Kind } from '../core/values/kinds.js';
import type { Method } from '../core/values/members.js';
import { keysSuffice, needsConstructor, readingOf } from '../core/values/readings.js';
import { rulesOf, rulesUnder } from '../fields/lookup.js';
import { cloneDocument } from './documents.js';
import type { CloneRun } from './run.js';

/**
 * What a class's own `clone()` makes, unless that is no instance of the same class. When the method calls
 * `clone(this)`, the instance is cloned field by field.
 */
function cloneByMethod(run: CloneRun, instance: Dictionary, method: Method): unknown {
  // An asynchronous `clone` does another job, such as fetching a repository, and must not be started.
  if (registry().cloning.has(instance) || Symbol.toStringTag in method) return undefined;
  const made = withoutMethod(run, instance, () => method.call(instance));
  // Nobody waits for this promise, so its rejection would end the process.
  if (made instanceof Promise) made.catch(() => {});
  return isObject(made) && sharePrototype(made, instance) ? made : undefined;
}

/** Runs `work` while `instance` is cloned field by field, whatever method its class has. */
export function withoutMethod(run: CloneRun, instance: object, work: () => unknown): unknown {
  const { cloning } = registry();
  cloning.set(instance, run.copies);
  try {
    return work();
  } finally {
    cloning.delete(instance);
  }
}

/** The clone that an instance's class makes, if it has a way to that the run may use. */
export function cloneByClass(
  run: CloneRun,
  instance: Dictionary,
  cursor: Cursor | undefined,
  kind: Kind,
): Dictionary | undefined {
  const { cloneMethod } = readingOf(instance);
  const { accepts } = run;
  const { tag, whole } = run.settings;
  // A method may lose what the keys hold: that of dayjs loses the zone, and an entity's often its id.
  // It also knows nothing of the fields that a tag leaves out.
  const prefersKeys = kind === 'value' || (!!tag && !whole && !!rulesOf(instance, tag));
  if (accepts ? !needsConstructor(instance) : prefersKeys && keysSuffice(instance)) return undefined;
  const hasRules = cursor?.live.some(({ effect }) => isObject(effect)) || (!whole && rulesUnder(instance, tag));
  const clonePart = (value: unknown, below: Cursor): unknown => run.general(run, value, 0, below);
  const isDocument = kind === 'model' && !hasRules && !isViewOfStore(instance);
  const made = cloneMethod
    ? cloneByMethod(run, instance, cloneMethod)
    : isDocument && cloneDocument(instance, cursor, clonePart);
  return made && (!accepts || accepts(made, instance)) ? (made as Dictionary) : undefined;
}

/** The clone that a model's adapter makes. An entity's own `clone()` comes before that of recognition. */
export function cloneByAdapter(run: CloneRun, model: Dictionary, { clone, origin }: Adapter): Dictionary | undefined {
  const prefersClass = origin !== 'declared' && !run.accepts && readingOf(model).cloneMethod;
  if (!clone || (origin === 'declared' && registry().cloning.has(model))) return undefined;
  const made =
    (prefersClass && cloneByMethod(run, model, prefersClass)) || withoutMethod(run, model, () => clone(model));
  return isObject(made) ? made : undefined;
}
