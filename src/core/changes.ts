import type { Path, Trail } from './path.js';
import { NOTES } from './values/markers.js';

/**
 * One difference. A list of them applies in order, and each path refers to the value as earlier changes left it.
 * `$redacted` marks one that `redactChanges` has masked.
 *
 * @example
 * const change: Change = { kind: 'modified', path: ['age'], value: 25, oldValue: 24 };
 */
export type Change =
  | { kind: 'added'; path: Path; value: unknown; $redacted?: true }
  | { kind: 'removed'; path: Path; oldValue: unknown; $redacted?: true }
  | { kind: 'modified'; path: Path; value: unknown; oldValue: unknown; $redacted?: true }
  | { kind: 'moved'; path: Path; from: Path; $redacted?: true };

/** What `diff` knows of a change that its path does not tell. It hangs under a key that nothing lists. */
export interface ChangeNotes {
  /** `diff` reports a change inside a cycle once. The last change tells `patch` how to close the cycles again. */
  loops?: Loops;
  /** The path leads into a Map or Set, which a JSON Patch cannot. */
  isInCollection?: boolean;
  /** By depth, the instances on the path that may keep a field under another key. `redact` needs them. */
  holders?: object[][];
}

/** The places `from` must hold the same container as the places `to`. */
export interface Loops {
  links: { from: Trail; to: Trail }[];
  /** The paths hold before the change that carries them, as in an inverted list; otherwise after it. */
  early: boolean;
}

/** The notes that a change carries. */
export function notesOn(change: Change): ChangeNotes {
  return (change as { [NOTES]?: ChangeNotes })[NOTES] ?? {};
}

/** Adds notes to a change, unseen by JSON, spreading and comparison. */
export function annotate(change: Change, notes: ChangeNotes): Change {
  if (!notes.loops && !notes.isInCollection && !notes.holders) return change;
  const value = NOTES in change ? { ...notesOn(change), ...notes } : notes;
  return Object.defineProperty(change, NOTES, { value, configurable: true });
}

/** The path of a change at a trail. */
export function stepsOf(trail: Trail): Path {
  const path: Path = [];
  for (let step = trail; step; step = step.up)
    path.push(step.where ? { index: step.key, where: { ...step.where } } : step.key);
  return path.reverse();
}

/** Notes on a change what its trail leads through. */
export function placedAt(trail: Trail, change: Change): Change {
  let notes: ChangeNotes | undefined;
  for (let step = trail; step; step = step.up) {
    if (!step.isEntry && !step.holders) continue;
    notes ??= {};
    if (step.isEntry) notes.isInCollection = true;
    if (!step.holders) continue;
    notes.holders ??= [];
    notes.holders[step.depth - 1] = step.holders;
  }
  return notes ? annotate(change, notes) : change;
}
