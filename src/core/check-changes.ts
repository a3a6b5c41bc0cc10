import type { Change } from './changes.js';
import { refusal } from './errors.js';
import { describe } from './text.js';

/** Refuses what is not a list of changes, such as a damaged stored one. */
export function checkChanges(changes: readonly Change[]): void {
  if (!Array.isArray(changes)) throw refusal('PATCH', `found ${describe(changes)}, wanted the array that diff returns`);
  const isChange = (change: Change | undefined): boolean =>
    Array.isArray(change?.path) &&
    (change.kind === 'moved' ? Array.isArray(change.from) : ['added', 'removed', 'modified'].includes(change.kind));
  const bad = changes.findIndex((change) => !isChange(change));
  if (bad >= 0) {
    throw refusal(
      'PATCH',
      `change ${bad} is malformed; it needs a kind (added, removed, modified, moved) and its paths as arrays`,
    );
  }
}
