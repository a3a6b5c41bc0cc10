import { type DeepError, relocate } from './errors.js';
import { LANE_DEPTH } from './limits.js';
import type { Dictionary } from './objects.js';

/**
 * How deep a fast lane may go in this call. Lanes use `for…in` and plain assignment, which are only
 * right while `Object.prototype` is neither polluted nor frozen.
 */
export function laneDepth(): number {
  for (const _ in Object.prototype) return -1;
  return Object.isExtensible(Object.prototype) ? LANE_DEPTH : -1;
}

/**
 * Lanes keep no path: each frame adds its key while an error unwinds. A frame that read all of `bulk`
 * at once has no key yet, and finds the getter that threw by reading again.
 */
export function unwind(error: unknown, key: unknown, bulk?: Dictionary): DeepError {
  const blamed = key ?? (bulk && Object.keys(bulk).find((name) => throwsOnRead(bulk, name)));
  return relocate(error, blamed === undefined ? [] : [blamed]);
}

function throwsOnRead(object: Dictionary, key: string): boolean {
  try {
    Reflect.get(object, key);
    return false;
  } catch {
    return true;
  }
}

/** True for a real Date of this realm and of no subclass. */
export function isOrdinaryDate(value: object): value is Date {
  if (Object.getPrototypeOf(value) !== Date.prototype) return false;
  try {
    (value as Date).getTime();
    return true;
  } catch {
    return false;
  }
}
