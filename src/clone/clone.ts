import { DeepError, relocate } from '../core/errors.js';
import { isObject } from '../core/objects.js';
import type { Trail } from '../core/path.js';
import type { Cursor } from '../core/patterns.js';
import { registry } from '../core/registry.js';
import type { InstanceOptions } from '../core/values/kinds.js';
import { cloneInLane } from './lane.js';
import { type CloneOptions, type CloneSettings, cloneSettings, resolveCloneOptions } from './options.js';
import { type CloneRun, newCloneRun } from './run.js';
import { cloneAnything } from './walk.js';

/** A fast lane: the usual one, or one made for a known shape. */
export type CloneLane = typeof cloneInLane;

const DEFAULTS = /* @__PURE__ */ cloneSettings({});

/** Starts a clone that several values can be put through, so that what they share stays shared. */
export function startClone(settings: CloneSettings): CloneRun {
  return newCloneRun(settings, cloneAnything);
}

/** Starts a clone that stands in for its original: it drops no field and refuses nothing. */
export function startFaithfulClone({ instances }: InstanceOptions = {}): CloneRun {
  return startClone(cloneSettings({ privateState: 'share', instances }, true));
}

/** Clones one value, which stands at `at`, within a run. Error paths are relative to the value. */
export function cloneWithin(run: CloneRun, value: unknown, cursor?: Cursor, at?: Trail, lane = cloneInLane): unknown {
  const depth = at?.depth ?? 0;
  if (!isObject(value) && !run.cloners) return value;
  if (cursor || depth > run.laneDepth) return cloneAnything(run, value, depth, cursor, at);
  try {
    return lane(run, value as object, depth);
  } catch (error) {
    if (!(error instanceof DeepError && error.code === 'CYCLE')) throw relocate(error, []);
  }
  // The lane goes round a cycle many times before it notices. The general code names the first turn.
  run.laneDepth = -1;
  return cloneAnything(run, value, depth, cursor, at);
}

/** Clones a value under resolved options. */
export function cloneWith(settings: CloneSettings, value: unknown, lane?: CloneLane): unknown {
  const run = startClone(settings);
  const { cloning } = registry();
  // This is a class's own `clone()` calling `clone(this)`. Sharing its caller's copies keeps cycles closed.
  if (cloning.size && run.copies) run.copies = cloning.get(value as object) ?? run.copies;
  return cloneWithin(run, value, settings.cursor, undefined, lane);
}

/**
 * A deep copy that shares nothing mutable with `value`, and keeps its classes, cycles and shared objects.
 *
 * @example
 * const draft = clone({ at: new Date(0), tags: new Set(['a']) });
 */
export function clone<Value>(value: Value, options?: CloneOptions<NoInfer<Value>>): Value {
  return cloneWith(options === undefined ? DEFAULTS : resolveCloneOptions(options), value) as Value;
}
