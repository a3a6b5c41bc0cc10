import type { Adapter } from '../core/models/adapter.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { type Method, sharePrototype } from '../core/reflection.js';
import { registry } from '../core/registry.js';
import { keysSuffice, needsConstructor, sharedTraitsOf } from '../core/values/traits.js';
import { rulesOf } from '../fields/lookup.js';
import { cloneDocument, hasCopiedParent } from './documents.js';
import type { CloneJob, Handover } from './job.js';
import { constructed } from './models.js';
import type { CloneRun } from './run.js';
import { shellOf } from './shell.js';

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
  { source: instance, cursor, kind, adapter }: CloneJob,
): Dictionary | undefined {
  const { cloneMethod } = sharedTraitsOf(instance);
  if (!cloneMethod && !adapter) return undefined;
  const { accepts } = run;
  // Nothing could take a guarded field out of what such a class makes.
  if (run.covering && cursor && adapter?.isGuess) return undefined;
  const { tag, whole } = run.settings;
  // A method may lose what the keys hold: that of dayjs loses the zone, and an entity's often its id.
  // It also knows nothing of the fields that a tag leaves out.
  const prefersKeys = kind === 'value' || (!!tag && !whole && !!rulesOf(instance, tag));
  if (accepts ? !needsConstructor(instance) : prefersKeys && keysSuffice(instance)) return undefined;
  const made = cloneMethod ? cloneByMethod(run, instance, cloneMethod) : cloneDocument(run, instance, cursor);
  return made && (!accepts || accepts(made, instance)) ? (made as Dictionary) : undefined;
}

/** The clone that a model's adapter makes. It may call `clone` on the model, which then goes by its keys. */
export function cloneByAdapter(run: CloneRun, model: Dictionary, adapter: Adapter): Dictionary | undefined {
  const clone = registry().cloning.has(model) ? adapter.fallbackClone : (adapter.clone ?? adapter.fallbackClone);
  if (!clone) return undefined;
  const made = withoutMethod(run, model, () => clone(model));
  return isObject(made) ? made : undefined;
}

/** The clone that the class makes, or else a shell that waits to be filled; `undefined` when neither would work. */
export function cloneUsually(walk: Handover, job: CloneJob): Dictionary | undefined {
  const { source, kind, cursor, adapter } = job;
  const made = kind === 'plain' || (adapter && hasCopiedParent(walk, source)) ? undefined : cloneByClass(walk.run, job);
  if (made || needsConstructor(source)) return made;
  const copy = adapter?.store?.isProxied ? constructed(source) : shellOf(source, kind, walk.run.copies);
  if (copy) walk.jobs.push({ source, copy, kind, cursor, at: job.at, adapter, start: -1 });
  return copy;
}
