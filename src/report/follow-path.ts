import { type Change, notesOn } from '../core/changes.js';
import { isObject } from '../core/objects.js';
import { conditionOf, type KeyedStep, type Path } from '../core/path.js';
import { keysAlong } from '../core/read-path.js';
import { isBanned } from '../guards/guards.js';
import { inside, type Spot, spotOf } from './print.js';

/** Where a path leads under `redact`. */
export interface FollowedPath {
  /** The steps up to the first that is secret. The keys inside a redacted value are part of the secret. */
  shown: Path;
  /** The spot of each key in those steps, since an object that is a key may hold secrets too. */
  keySpots: Map<unknown, Spot>;
  spot: Spot;
}

/** The value that a change adds, removes or sets. */
export function subjectOf(change: Change): unknown {
  return change.kind === 'moved' ? undefined : change.kind === 'removed' ? change.oldValue : change.value;
}

/** Follows one of the paths of a change from the root. */
export function followPath(path: Path, change: Change, root: Spot): FollowedPath {
  const { holders } = notesOn(change);
  const keySpots = new Map<unknown, Spot>();
  const shown: Path = [];
  let spot = root;
  for (const [depth, step] of path.entries()) {
    if (isBanned(spot.redact)) break;
    const condition = conditionOf(step);
    const key = condition ? (step as KeyedStep).index : step;
    spot = inside(spotOf(spot, ...(holders?.[depth] ?? [])), key);
    // A Set's member is its own key.
    if (isBanned(spot.redact) && key === subjectOf(change)) break;
    const keySpot = condition && keysAlong(condition[0]).reduce(inside, spot);
    if (keySpot && !isBanned(keySpot.redact)) {
      keySpots.set(condition[1], keySpot);
      shown.push(step);
    } else {
      keySpots.set(key, isObject(key) ? spot : root);
      shown.push(key);
    }
  }
  return { shown, keySpots, spot };
}
