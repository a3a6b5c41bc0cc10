import { type Change, notesOn, stepsOf } from '../core/changes.js';
import { checkChanges } from '../core/check-changes.js';
import { relocate } from '../core/errors.js';
import { type Dictionary, put } from '../core/objects.js';
import { pathOf } from '../core/path.js';
import { type EncodeRun, encode } from './encode.js';
import { REQUIRED, VERSION } from './format.js';

function encodeChange(encoding: EncodeRun, change: Change): Dictionary {
  const write = (value: unknown): unknown => encode(encoding, value, undefined);
  const stored: Dictionary = {};
  // Keys that the caller has added, such as an author, are kept.
  for (const [key, value] of Object.entries(change)) put(stored, key, write(value));
  for (const key of REQUIRED[change.kind]) if (!Object.hasOwn(stored, key)) stored[key] = write(undefined);
  const { loops, isInCollection } = notesOn(change);
  if (isInCollection) stored.$inCollection = true;
  if (loops) {
    const links = loops.links.map(({ from, to }) => write([stepsOf(from), stepsOf(to)]));
    stored[loops.early ? '$loopsBefore' : '$loopsAfter'] = links;
  }
  return stored;
}

/**
 * Changes as JSON text that `parseChanges` reads back, with their Dates, Maps, bigints and the like. What could not
 * come back is refused.
 *
 * @example
 * const text = stringifyChanges(diff({ seen: new Date(0) }, { seen: new Date() }));
 */
export function stringifyChanges(changes: readonly Change[]): string {
  checkChanges(changes);
  const encoding: EncodeRun = { met: new Map(), repeating: 0, repeats: 0, at: undefined };
  const lines = changes.map((change) => {
    try {
      return `\n${JSON.stringify(encodeChange(encoding, change))}`;
    } catch (error) {
      throw relocate(error, [...change.path, ...pathOf(encoding.at)]);
    }
  });
  return `{"version":${VERSION},"changes":[${lines}${lines.length ? '\n' : ''}]}`;
}
