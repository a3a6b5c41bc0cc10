import { cloneInLane } from '../../clone/lane.js';
import { cloneSettings } from '../../clone/options.js';
import { type CloneRun, newCloneRun } from '../../clone/run.js';
import { type Reader, readerFor } from '../../convert/scalar.js';
import { typeOf } from '../../convert/shapes.js';
import { isOrdinaryDate } from '../../core/lanes.js';
import { isNil, isObject } from '../../core/objects.js';
import { depthOf, type Trail } from '../../core/path.js';
import { OMIT_SOURCE } from '../../fields/strategies.js';
import { isBlankText, isNoChange, omittedBy } from '../apply/emptiness.js';
import type { CopyOptions } from '../options/types.js';
import { KEPT } from '../plan/places.js';
import type { Lane, LanePlace } from './types.js';

/** A surprise: the whole call goes to the general engine. */
export const MISS: unique symbol = /* @__PURE__ */ Symbol();

/** Whatever the fast lane of `clone` cannot take is a surprise, as is an object that it meets twice. */
function giveUp(run: CloneRun): void {
  run.aliased = true;
}

/** The clone of a source value that no rule has a say in. */
export function cloned(lane: Lane, source: object, at: Trail): unknown {
  if (!lane.cloning) {
    lane.cloning = newCloneRun(cloneSettings(lane.settings.options), giveUp);
    lane.cloning.laneDepth = Math.min(lane.cloning.laneDepth, lane.settings.maxDepth - 1);
    lane.cloning.removes = true;
  }
  const copy = cloneInLane(lane.cloning, source, depthOf(at));
  return lane.cloning.aliased ? MISS : copy;
}

function settleNull({ strict }: CopyOptions, place: LanePlace, present: unknown): unknown {
  const { cursor, rule } = place.terms;
  if (place.isRequired) return MISS;
  if (place.omits) return KEPT;
  const isRefused = strict && present !== null && !rule?.nullable;
  const mayHoldGuarded = !!cursor && isObject(present);
  return isRefused || mayHoldGuarded ? MISS : null;
}

/** What converts a value for a field that holds `present`: `false` for nothing, or `undefined` for a surprise. */
export function readerAt(place: LanePlace, source: unknown, present: unknown): Reader | false | undefined {
  if (place.type) return place.read || undefined;
  if (isNil(present)) return place.readIntoNil;
  if (isObject(present) && !isOrdinaryDate(present)) return undefined;
  if (!place.terms.coerce || place.isAny || typeof source === typeof present) return false;
  if (place.coercion?.[0] !== typeof present) place.coercion = [typeof present, readerFor(typeOf(present) ?? 'any')];
  return place.coercion[1] || undefined;
}

/**
 * What a field gets from a primitive other than `undefined`, or from an ordinary Date, which is still to be cloned: a
 * value, `KEPT` or `MISS`.
 */
export function settleSimple(options: CopyOptions, place: LanePlace, source: unknown, present: unknown): unknown {
  const isData = typeof source !== 'symbol' && typeof source !== 'function' && typeof present !== 'function';
  if (!isData || !place.isBare) return MISS;
  if (options.blank && isBlankText(source)) return MISS;
  if (source === null) return settleNull(options, place, present);
  if (!source && omittedBy(place.omits, source)) return KEPT;
  const read = readerAt(place, source, present);
  if (read === undefined) return MISS;
  const value = read ? read(source, options) : source;
  return isObject(value) && isNoChange(value, present) ? KEPT : value;
}

/** True for two primitives of one type, where the source is no zero. With no `omits`, `false` passes too. */
export function isAlike(source: unknown, present: unknown, omits: number = OMIT_SOURCE): boolean {
  if (typeof source === 'string') return typeof present === 'string' && source !== '';
  if (typeof source === 'number') return typeof present === 'number' && source !== 0;
  return (source === true || (source === false && !omits)) && typeof present === 'boolean';
}
