import { annotate, type Change, notesOn } from '../core/changes.js';
import { checkChanges } from '../core/check-changes.js';

function opposite(change: Change): Change {
  const path = [...change.path];
  if (change.kind === 'added') return { kind: 'removed', path, oldValue: change.value };
  if (change.kind === 'removed') return { kind: 'added', path, value: change.oldValue };
  if (change.kind === 'moved') return { kind: 'moved', path: [...change.from], from: path };
  return { kind: 'modified', path, value: change.oldValue, oldValue: change.value };
}

/**
 * The changes that undo `changes`.
 *
 * @example
 * patch(after, invert(diff(before, after))); // equals before
 */
export function invert(changes: readonly Change[]): Change[] {
  checkChanges(changes);
  const undo = changes.map((change) => {
    const { loops, ...notes } = notesOn(change);
    const inverse = opposite(change);
    if (change.$redacted) inverse.$redacted = true;
    return annotate(inverse, { ...notes, loops: loops && { ...loops, early: !loops.early } });
  });
  return undo.reverse();
}
