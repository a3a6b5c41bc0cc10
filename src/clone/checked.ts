import { refusal } from '../core/errors.js';
import type { Access, Adapter } from '../core/models/adapter.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { extend, type Trail } from '../core/path.js';
import { type Cursor, step } from '../core/patterns.js';
import { classOf } from '../core/values/classes.js';
import { isKeptByReference } from '../core/values/kinds.js';
import { rulesUnder } from '../fields/lookup.js';
import { SHALLOW } from '../fields/strategies.js';
import { cloneByAdapter, cloneByClass, cloneUsually } from './by-class.js';
import { type CloneJob, copiesFor, type Handover, isDropped, strategiesAt } from './job.js';

// The models whose fields may lie elsewhere than in their keys, so that a copy of those is not to be trusted.

/** Does the jobs above `floor`. It is passed down, not imported. */
type Drain = (walk: Handover, floor: number) => void;

/** Clones the value of one field. */
type CloneField = (walk: Handover, value: unknown, cursor: Cursor | undefined, at: NonNullable<Trail>) => unknown;

/** True when a copy has its original's primitives, and an object wherever that has one. */
function readsAlike(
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

/** Clones a model like any other instance, and sees that the copy reads as the original. */
function cloneAndCheck(walk: Handover, job: CloneJob, model: Adapter, drain: Drain): Dictionary | undefined {
  const { run, jobs } = walk;
  const { source, cursor } = job;
  const floor = jobs.length;
  const { kind } = classOf(source);
  const copy = isKeptByReference(kind) ? undefined : cloneUsually(walk, kind === 'instance' ? job : { ...job, kind });
  const isByKeys = jobs.length > floor;
  if (!copy || (isByKeys && model.keepsDataOutside?.(source))) {
    jobs.length = floor;
    return undefined;
  }
  // What a suspected class makes itself may have a serial number of its own.
  if (!isByKeys && model.isGuess) return copy;
  copiesFor(walk, cursor)?.set(source, copy);
  drain(walk, floor);
  walk.at = job.at;
  return readsAlike(model, source, copy, (key) => isDropped(run, job, key)) ? copy : undefined;
}

/** The clone of such a model; `undefined` when there is no way to one. */
export function cloneChecked(walk: Handover, job: CloneJob, model: Adapter, drain: Drain): Dictionary | undefined {
  const { source } = job;
  const made = model.fallbackClone && cloneByClass(walk.run, job);
  if (made) return made;
  const copy = cloneByAdapter(walk.run, source, model) ?? cloneAndCheck(walk, job, model, drain);
  const mayShareFields = copy && copy !== source && (model.fallbackClone || model.ignoresKeys);
  if (mayShareFields) walk.jobs.push({ ...job, copy, refills: model });
  return copy;
}

/** Gives the copy of a model clones of the values that it shares, and takes out what is ignored. */
export function refill(walk: Handover, job: CloneJob, { keys, get, set, raw }: Adapter, cloneField: CloneField): void {
  const { source, copy, cursor, at } = job;
  const write = raw?.set ?? set;
  for (const key of keys(source)) {
    const value = get(source, key);
    const below = step(cursor, key);
    const isShared = isObject(value) && (raw || below || get(copy, key) === value);
    const isShallow = strategiesAt(below, rulesUnder(source, walk.run.settings.tag)?.get(key)?.bits) & SHALLOW;
    if (isDropped(walk.run, job, key)) {
      if (!write?.(copy, key, undefined))
        throw refusal('READONLY', 'a field cannot be left out; give defineModel a set function');
    } else if (isShared && !isShallow && write) {
      write(copy, key, cloneField(walk, value, below, extend(at, key)));
    } else if (isShared) {
      walk.run.shared?.add(value);
    }
  }
}
