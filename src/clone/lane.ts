import { isOrdinaryDate, unwind } from '../core/lanes.js';
import { HEAVY_BRANCH } from '../core/limits.js';
import { type Dictionary, isSparse, put, SPARSE_LENGTH, store } from '../core/objects.js';
import { REMOVE } from '../core/remove.js';
import type { Traits } from '../core/values/classes.js';
import { isKeptByReference } from '../core/values/kinds.js';
import { hasMarker, isMarker } from '../core/values/markers.js';
import { kindOf, sharedTraitsOf } from '../core/values/traits.js';
import { rulesOf } from '../fields/lookup.js';
import { isOrdinaryInstance } from '../fields/ordinary.js';
import { type CloneRun, isRemoval, noteHeavyBranch } from './run.js';

const { getPrototypeOf, getOwnPropertySymbols } = Object;
const { slice } = Array.prototype;

/** A loop that has once run for long may stay unoptimised for short runs, so the short arrays have one of their own. */
const SHORT = 32;

/** The fast lane: clones plain objects, arrays, Dates and ordinary instances, and hands every other node to the general code. */
export function cloneInLane(run: CloneRun, value: object, depth: number): unknown {
  if (depth <= run.laneDepth) {
    const known = run.copies?.get(value);
    if (known !== undefined) {
      run.aliased = true;
      return known;
    }
    if (Array.isArray(value)) {
      // Reading the length first tells the optimiser the array's layout, and then its prototype is free.
      const { length } = value;
      const isWalkable = getPrototypeOf(value) === Array.prototype && (length <= SPARSE_LENGTH || !isSparse(value));
      const point = isWalkable && length <= 3 ? clonePoint(value) : undefined;
      if (point !== undefined) {
        run.copies?.set(value, point);
        return point;
      }
      if (isWalkable && !(run.removes && holdsRemoval(value))) return cloneArray(run, value, depth);
    } else if (getPrototypeOf(value) === Object.prototype) {
      if (!run.symbols || getOwnPropertySymbols(value).length === 0)
        return cloneObject(run, value as Dictionary, depth);
    } else {
      return cloneOther(run, value, depth);
    }
  }
  return run.general(run, value, depth);
}

function cloneOther(run: CloneRun, value: object, depth: number): unknown {
  const prototype = getPrototypeOf(value);
  if (isOrdinaryDate(value, prototype)) {
    const copy = new Date(value.getTime());
    run.copies?.set(value, copy);
    return copy;
  }
  const traits = sharedTraitsOf(value, prototype);
  const isOrdinary = isClonedByKeys(run, value, traits) && isOrdinaryInstance(value, traits, '', run.symbols);
  return isOrdinary ? cloneObject(run, value as Dictionary, depth, prototype) : run.general(run, value, depth);
}

/** A snapshot passes over a class's own method, and keeps the hidden properties of an instance that has no others. */
function isClonedByKeys({ accepts, settings }: CloneRun, instance: object, { cloneMethod }: Traits): boolean {
  if (settings.instances === 'whole' || (settings.tag && rulesOf(instance, settings.tag))) return false;
  return accepts ? Object.keys(instance).length > 0 : !cloneMethod;
}

/** True for an array whose later items must move up. */
export function holdsRemoval(array: unknown[]): boolean {
  for (let index = 0; index < array.length; index++)
    if (typeof array[index] === 'symbol' && array[index] === REMOVE) return true;
  return false;
}

/** Coordinates come by the million. A literal is allocated inline, and keeps its numbers unboxed. */
function clonePoint(array: unknown[]): number[] | undefined {
  if (array.length < 2) return undefined;
  const x = array[0];
  const y = array[1];
  if (typeof x !== 'number' || typeof y !== 'number') return undefined;
  if (array.length === 2) return [x, y];
  const z = array[2];
  return typeof z === 'number' ? [x, y, z] : undefined;
}

/** A short array's items as they are. There are none where `slice` would ask its own `constructor`, or a getter throws. */
function sliceOf(array: unknown[]): unknown[] | undefined {
  try {
    return array.length <= SHORT && array.constructor === Array ? slice.call(array) : undefined;
  } catch {
    // Item by item, the error gets its path.
    return undefined;
  }
}

function cloneArray(run: CloneRun, array: unknown[], depth: number): unknown[] {
  const items = sliceOf(array);
  const copy = items ?? new Array(array.length);
  run.copies?.set(array, copy);
  if (items !== undefined) cloneObjectsAmong(run, array, items, depth);
  else cloneItems(run, array, copy, 0, depth);
  return copy;
}

/** Gives the slice of `array` clones in the place of its objects. */
function cloneObjectsAmong(run: CloneRun, array: unknown[], items: unknown[], depth: number): void {
  const start = run.work;
  let index = 0;
  try {
    for (; index < items.length; index++) {
      const item = items[index];
      if (typeof item === 'object' && item !== null) items[index] = cloneInLane(run, item, depth + 1);
    }
  } catch (error) {
    throw unwind(error, index);
  }
  run.work += items.length;
  if (run.work - start > HEAVY_BRANCH) noteHeavyBranch(run, array, start);
}

/** Clones the items of an ordinary array into `copy`, from `offset` on. Holes stay holes. */
export function cloneItems(run: CloneRun, array: unknown[], copy: unknown[], offset: number, depth: number): void {
  const { length } = array;
  const start = run.work;
  let index = 0;
  try {
    for (; index < length; index++) {
      const item = array[index];
      if (typeof item === 'object' && item !== null) copy[offset + index] = cloneInLane(run, item, depth + 1);
      else if (item !== undefined || index in array) copy[offset + index] = item;
    }
  } catch (error) {
    throw unwind(error, index);
  }
  run.work += length;
  if (run.work - start > HEAVY_BRANCH) noteHeavyBranch(run, array, start);
}

/** The half-made copy of an object that turns out to be shared may be in the copies made since, so those are dropped. */
function share(run: CloneRun, object: object, wasEntered: boolean): object {
  const { copies } = run;
  if (wasEntered && copies) {
    copies.dropAfter(object);
    // Data that has one such object has many, and this search must not be made for each.
    run.hasLateMarkers = true;
  }
  copies?.set(object, object);
  return object;
}

function isMarkedAsShared(object: object): boolean {
  return hasMarker(object) && isKeptByReference(kindOf(object));
}

function cloneObject(run: CloneRun, object: Dictionary, depth: number, prototype?: object): unknown {
  if (run.hasLateMarkers && isMarkedAsShared(object)) return object;
  const start = run.work;
  const copy: Dictionary = prototype === undefined ? {} : Object.create(prototype);
  run.copies?.set(object, copy);
  let count = 0;
  let current: string | undefined;
  try {
    // In `for…in`, the engine reads `object[key]` by position, with no lookup.
    for (const key in object) {
      current = key;
      count++;
      let value = object[key];
      // Looking for a marker beforehand, in every object, would cost a fifth of the time.
      if (isMarker(key) && isMarkedAsShared(object)) return share(run, object, count > 1);
      if (typeof value === 'object' && value !== null) value = cloneInLane(run, value, depth + 1);
      else if (isRemoval(run, value)) {
        if (!prototype) continue;
        value = null;
      }
      // An instance's class may have a setter of that name.
      if (prototype !== undefined && key in prototype) put(copy, key, value);
      else store(copy, key, value);
    }
  } catch (error) {
    // What failed stood before the marker, and was not to be cloned.
    if (isMarkedAsShared(object)) return share(run, object, true);
    throw unwind(error, current);
  }
  run.work += count;
  if (run.work - start > HEAVY_BRANCH) noteHeavyBranch(run, object, start);
  return copy;
}
