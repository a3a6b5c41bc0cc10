import { startClone } from '../../clone/clone.js';
import { cloneInLane, cloneItems, holdsRemoval } from '../../clone/lane.js';
import { cloneSettings } from '../../clone/options.js';
import { type CloneRun, isRemoval, noteHeavyBranch } from '../../clone/run.js';
import { areLaneArrays, areLaneObjects } from '../../compare/lane.js';
import { membersFrom, unite } from '../../compare/union.js';
import { isOrdinaryDate, unwind } from '../../core/lanes.js';
import { HEAVY_BRANCH } from '../../core/limits.js';
import { type Dictionary, isObject, shows, store, withoutHoles } from '../../core/objects.js';
import { registry } from '../../core/registry.js';
import { REMOVE } from '../../core/remove.js';
import { hasMarker, isMarker } from '../../core/values/markers.js';
import { SLICE_APPEND, SLICE_COPY, SLICE_GIVEN } from '../../fields/strategies.js';
import { covering } from '../../guards/cover.js';
import type { CopySettings } from '../options/settings.js';
import type { CopyOptions } from '../options/types.js';

/** The state of a merge in the fast lane. */
interface LaneMerge {
  /** Clones what is kept of the base, and what is taken from the update. */
  base: CloneRun;
  update: CloneRun;
  /** How arrays are joined: at most one of the `SLICE_` words. */
  strategies: number;
  /** The lane met a pair that only the general code can merge, and its result is void. */
  gaveUp: boolean;
}

/** Notes that a pair is merged into `result`. What is met twice makes the order of the walk matter, so the lane gives up. */
function claim(lane: LaneMerge, base: object, update: object, result: object): void {
  const { copies } = lane.base;
  const taken = lane.update.copies;
  if (!copies || !taken) return;
  if (copies.get(base) || taken.get(update)) lane.gaveUp = true;
  copies.set(base, result);
  taken.set(update, result);
}

function cloned(run: CloneRun, value: unknown, depth: number): unknown {
  return typeof value === 'object' && value !== null ? cloneInLane(run, value, depth) : value;
}

function mergeInLane(lane: LaneMerge, base: unknown, update: unknown, depth: number): unknown {
  if (lane.gaveUp) return undefined;
  if (update === undefined) return cloned(lane.base, base, depth);
  if (typeof base !== 'object' || base === null) return cloned(lane.update, update, depth);
  if (typeof update !== 'object' || update === null) {
    // The base is replaced, but one that cannot be cloned is refused all the same.
    cloneInLane(lane.base, base, depth);
    return update;
  }
  if (depth <= lane.update.laneDepth) {
    if (Array.isArray(base)) {
      if (areLaneArrays(base, update) && !holdsRemoval(base) && !holdsRemoval(update))
        return mergeArrays(lane, base, update, depth);
    } else if (areLaneObjects(base, update, lane.base.symbols)) {
      return mergeObjects(lane, base as Dictionary, update as Dictionary, depth);
    } else if (isOrdinaryDate(base) && isOrdinaryDate(update)) {
      return cloneInLane(lane.update, update, depth);
    }
  }
  lane.gaveUp = true;
  return undefined;
}

function mergeArrays(lane: LaneMerge, base: unknown[], update: unknown[], depth: number): unknown {
  const result = new Array(base.length + update.length);
  claim(lane, base, update, result);
  cloneItems(lane.base, base, result, 0, depth);
  cloneItems(lane.update, update, result, base.length, depth);
  if (lane.strategies === SLICE_APPEND || !base.length) return result;
  const newcomers = result.splice(base.length);
  if (lane.strategies === SLICE_COPY) return newcomers;
  for (const item of unite(membersFrom(withoutHoles(result), lane.base.settings), withoutHoles(newcomers)))
    result.push(item);
  return result;
}

function mergeObjects(lane: LaneMerge, base: Dictionary, update: Dictionary, depth: number): unknown {
  const start = lane.base.work;
  const result: Dictionary = {};
  claim(lane, base, update, result);
  const keys = Object.keys(update);
  let common = 0;
  let current: string | undefined;
  try {
    for (const key in base) {
      current = key;
      const old = base[key];
      const offered = update[key];
      // Keys mostly come in the same order on both sides, and that proves that this one is not inherited.
      const given = offered !== undefined && (keys[common] === key || shows(update, key));
      if (given) common++;
      let value = given ? offered : old;
      if (isRemoval(lane.update, value)) lane.gaveUp = true;
      if (typeof old === 'object' || typeof value === 'object')
        value = mergeInLane(lane, old, given ? offered : undefined, depth + 1);
      store(result, key, value);
      // Marked objects are not merged.
      if (isMarker(key)) lane.gaveUp = true;
    }
    for (let index = 0; common < keys.length && index < keys.length; index++) {
      current = keys[index];
      if (Object.hasOwn(result, current)) continue;
      common++;
      const value = update[current];
      if (value !== undefined && value !== REMOVE) store(result, current, cloned(lane.update, value, depth + 1));
      if (isMarker(current)) lane.gaveUp = true;
    }
  } catch (error) {
    if (!hasMarker(base) && !hasMarker(update)) throw unwind(error, current);
    lane.gaveUp = true;
  }
  lane.base.work += keys.length;
  if (lane.base.work - start > HEAVY_BRANCH) noteHeavyBranch(lane.base, base, start);
  return result;
}

/**
 * The fast lane of `merge`, for plain data. As long as there are no aliases to keep, it can build the result in one
 * pass, where the copier clones the base and then writes into that. Returns `undefined` when it cannot.
 */
export function mergeInOnePass(
  { root, maxDepth }: CopySettings,
  options: CopyOptions,
  base: unknown,
  update: unknown,
): unknown {
  const { converters, copiers } = registry().active;
  if (!isObject(base) || !isObject(update) || converters || copiers) return undefined;
  const lane = {
    base: startClone(cloneSettings(options, true)),
    update: startClone(cloneSettings(options)),
    strategies: root.strategies & ~SLICE_GIVEN,
    gaveUp: false,
  };
  lane.update.maxDepth = maxDepth;
  lane.update.covering = covering;
  lane.base.removes = lane.update.removes = true;
  const result = mergeInLane(lane, base, update, 0);
  return lane.gaveUp || lane.base.aliased || lane.update.aliased ? undefined : result;
}
