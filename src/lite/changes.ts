import type { Change } from '../core/changes.js';
import { NOTES } from '../core/values/markers.js';
import { refuse } from './refusals.js';

/** A keyed step is an object, and so may be a key of a Map. */
function isPlainPath(path: unknown): boolean {
  return Array.isArray(path) && path.every((key) => /^(string|number|symbol)$/.test(typeof key));
}

/** Refuses what is no list of changes to plain objects and arrays. One with notes leads through a cycle, a Map or a class. */
export function checkChanges(changes: readonly Change[]): void {
  if (!Array.isArray(changes)) refuse('PATCH', 'no array of changes', [], 0, 'pass what diff returns');
  for (const change of changes) {
    const { kind, path, from, [NOTES]: notes } = Object(change);
    const hasShape = kind === 'moved' ? isPlainPath(from) : ['added', 'removed', 'modified'].includes(kind);
    const isPlain = hasShape && isPlainPath(path) && !notes;
    if (!isPlain) refuse('PATCH', 'no change to plain data', Array.isArray(path) ? path : []);
  }
}

function opposite(change: Change): Change {
  const path = [...change.path];
  if (change.kind === 'added') return { kind: 'removed', path, oldValue: change.value };
  if (change.kind === 'removed') return { kind: 'added', path, value: change.oldValue };
  if (change.kind === 'moved') return { kind: 'moved', path: [...change.from], from: path };
  return { kind: 'modified', path, value: change.oldValue, oldValue: change.value };
}

/**
 * The changes that undo `changes`, which must be to plain objects and arrays.
 *
 * @example
 * patch(after, invert(diff(before, after))); // equals before
 */
export function invert(changes: readonly Change[]): Change[] {
  checkChanges(changes);
  return changes
    .map((change): Change => ({ ...opposite(change), ...(change.$redacted && { $redacted: true }) }))
    .reverse();
}
