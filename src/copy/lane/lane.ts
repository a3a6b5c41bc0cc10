import { laneDepth } from '../../core/lanes.js';
import { isFunction, isObject } from '../../core/objects.js';
import { registry } from '../../core/registry.js';
import { isReplacement } from '../../core/remove.js';
import type { Type } from '../../core/types.js';
import { commit } from '../journal/commit.js';
import { newLanePlace } from './places.js';
import type { Lane, LanePlace, LaneSettings } from './types.js';
import { MISS } from './values.js';
import { settle } from './walk.js';

// The lane runs before the general engine is set up. It checks and converts all, writes last, and at the first surprise
// hands the untouched call over.

/** The state for one call, unless its options or the state of the process rule the lane out. */
export function startLane(settings: LaneSettings | undefined): Lane | undefined {
  const { active, resolvedRules } = registry();
  const isObserved = active.converters || active.copiers || active.cloners;
  if (!settings || isObserved || laneDepth() < 0) return undefined;
  if (settings.declarations !== resolvedRules) {
    settings.declarations = resolvedRules;
    settings.entrances = new WeakMap();
  }
  return {
    settings,
    writes: [],
    firstMet: undefined,
    allMet: undefined,
    made: undefined,
    cloning: undefined,
    thrown: undefined,
  };
}

function newEntrance(settings: LaneSettings, type: Type | undefined): LanePlace {
  const place = newLanePlace(settings.root, type);
  place.omits = 0;
  return place;
}

function entranceFor(settings: LaneSettings, key: object, type?: Type): LanePlace {
  let place = settings.entrances.get(key);
  if (!place) {
    place = newEntrance(settings, type);
    settings.entrances.set(key, place);
  }
  return place;
}

/** The entrance for a class, or for a list of one. */
function entranceOfType(settings: LaneSettings, type: Type): LanePlace | undefined {
  if (!Array.isArray(type)) return isFunction(type) ? entranceFor(settings, type, type) : undefined;
  const item = entranceOfType(settings, type[0]);
  if (item) item.list ??= newEntrance(settings, [item.type as Type]);
  return item?.list;
}

/** Settles a container and performs its writes. At `MISS`, nothing has been written. */
function enter(lane: Lane, place: LanePlace, source: object, present: unknown): unknown {
  if (isReplacement(source)) return MISS;
  let result: unknown = MISS;
  try {
    result = settle(lane, place, source, present, undefined, false);
  } catch (error) {
    // The general engine finds this failure again, with its path and with all the others.
    lane.thrown = { cause: error };
  }
  if (result !== MISS) commit(lane.writes);
  return result;
}

/** Copies a source into a record. False when the general engine must, and then nothing has changed. */
export function copyInLane(lane: Lane, source: unknown, target: unknown): boolean {
  if (!isObject(source) || !isObject(target) || source instanceof Date) return false;
  // Any entrance would serve. Each class has its own only so that it finds its last table there.
  const Class: unknown = target.constructor;
  const key = isFunction(Class) && isObject(Class.prototype) ? Class.prototype : Object.prototype;
  return enter(lane, entranceFor(lane.settings, key), source, target) !== MISS;
}

/** Converts a value to a class or a list. `undefined` when the general engine must. */
export function convertInLane(lane: Lane, value: unknown, type: Type): object | undefined {
  const entrance = isObject(value) ? entranceOfType(lane.settings, type) : undefined;
  if (!entrance) return undefined;
  const result = enter(lane, entrance, value as object, undefined);
  return isObject(result) ? result : undefined;
}
