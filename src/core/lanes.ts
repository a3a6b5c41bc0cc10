import { type DeepError, relocate } from './errors.js';
import { LANE_DEPTH } from './limits.js';
import type { Dictionary } from './objects.js';

const EMPTY = {};

/** How deep a fast lane may go in this call. Lanes use `for…in`, which would also list what pollutes `Object.prototype`. */
export function laneDepth(): number {
  for (const _ in EMPTY) return -1;
  return LANE_DEPTH;
}

/** Lanes keep no path: each frame adds its key, once it has one, while an error unwinds. */
export function unwind(error: unknown, key: unknown): DeepError {
  return relocate(error, key === undefined ? [] : [key]);
}

/** True for a real Date of this realm and of no subclass. */
export function isOrdinaryDate(value: object, prototype: object | null = Object.getPrototypeOf(value)): value is Date {
  if (prototype !== Date.prototype) return false;
  try {
    (value as Date).getTime();
    return true;
  } catch {
    return false;
  }
}

/** An object's values, read at once. When a getter throws, reading them one by one finds its key. */
export function valuesOf(object: Dictionary): unknown[] {
  try {
    return Object.values(object);
  } catch (error) {
    throw unwind(
      error,
      Object.keys(object).find((key) => throwsOnRead(object, key)),
    );
  }
}

function throwsOnRead(object: Dictionary, key: string): boolean {
  try {
    Reflect.get(object, key);
    return false;
  } catch {
    return true;
  }
}
