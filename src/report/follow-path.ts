import { type Change, notesOn } from '../core/changes.js';
import { isObject } from '../core/objects.js';
import { conditionOf, type KeyedStep, type Path } from '../core/path.js';
import { keysAlong } from '../core/read-path.js';
import { isBanned } from '../guards/guards.js';
import { contextOf, inside, type PrintContext } from './print.js';

/** Where a path leads under `redact`. */
export interface FollowedPath {
  /** The steps up to the first that is secret. The keys inside a redacted value are part of the secret. */
  shown: Path;
  /** The context of each key in those steps, since an object that is a key may hold secrets too. */
  keyContexts: Map<unknown, PrintContext>;
  context: PrintContext;
}

/** The value that a change adds, removes or sets. */
export function subjectOf(change: Change): unknown {
  return change.kind === 'moved' ? undefined : change.kind === 'removed' ? change.oldValue : change.value;
}

/** Follows one of the paths of a change from the root. */
export function followPath(path: Path, change: Change, root: PrintContext): FollowedPath {
  const { holders } = notesOn(change);
  const keyContexts = new Map<unknown, PrintContext>();
  const shown: Path = [];
  let context = root;
  for (const [depth, step] of path.entries()) {
    if (isBanned(context.redact)) break;
    const condition = conditionOf(step);
    const key = condition ? (step as KeyedStep).index : step;
    context = inside(contextOf(context, ...(holders?.[depth] ?? [])), key);
    // A Set's member is its own key.
    if (isBanned(context.redact) && key === subjectOf(change)) break;
    const keyContext = condition && keysAlong(condition[0]).reduce(inside, context);
    if (keyContext && !isBanned(keyContext.redact)) {
      keyContexts.set(condition[1], keyContext);
      shown.push(step);
    } else {
      keyContexts.set(key, isObject(key) ? context : root);
      shown.push(key);
    }
  }
  return { shown, keyContexts, context };
}
