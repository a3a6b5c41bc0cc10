import type { Change } from './changes.js';
import { refusal } from './errors.js';
import { describe } from './text.js';

/** What is said of a change that is malformed. */
export const CHANGE_SHAPE = 'a change needs a kind (added, removed, modified, moved) and its paths as arrays';

/** True for an object that has the kind and the paths of a change. */
export function isChange(value: unknown): value is Change {
  const { kind, path, from } = Object(value);
  return (
    Array.isArray(path) && (kind === 'moved' ? Array.isArray(from) : ['added', 'removed', 'modified'].includes(kind))
  );
}

/** Refuses what is not a list of changes, such as a damaged stored one. */
export function checkChanges(changes: readonly Change[]): void {
  if (!Array.isArray(changes)) throw refusal('PATCH', `found ${describe(changes)}, wanted the array that diff returns`);
  const bad = changes.findIndex((change) => !isChange(change));
  if (bad >= 0) throw refusal('PATCH', `change ${bad} is malformed; ${CHANGE_SHAPE}`);
}

/** Refuses changes that cannot be applied to anything. A mask must never be written as data. */
export function checkApplicable(changes: readonly Change[]): void {
  checkChanges(changes);
  const masked = changes.find((change) => change.$redacted);
  if (masked) throw refusal('PATCH', 'the change is redacted; leave out those with $redacted', masked.path);
}
