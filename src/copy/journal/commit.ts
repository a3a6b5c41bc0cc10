import { type DeepError, joinErrors, relocate } from '../../core/errors.js';
import { extend, formatPath, type Path, pathOf } from '../../core/path.js';
import { assignOwn, NO_KEY, type Write } from './journal.js';

function pathOfWrite(write: Write): Path {
  return pathOf('perform' in write ? write.at : extend(write.within, write.key));
}

/** False when the target is left changed. */
function undo(write: Write, wasRefused: boolean): boolean {
  try {
    if ('perform' in write) return write.undo?.(wasRefused) !== false;
    const { object, key, old } = write;
    if (old === NO_KEY) return wasRefused || delete object[key];
    if (!Object.is(object[key], old)) object[key] = old;
    return true;
  } catch {
    // A setter may refuse its own old value. The other writes must be undone all the same.
    return false;
  }
}

/** Undoes the writes, last first, and makes one error of all that the target refused. */
function rollBack(writes: Write[], refusals: Map<Write, unknown>): DeepError {
  const stuck = [...writes].reverse().filter((write) => !undo(write, refusals.has(write)));
  const error = joinErrors([...refusals].map(([write, thrown]) => relocate(thrown, pathOfWrite(write))));
  const names = stuck.reverse().map((write) => formatPath(pathOfWrite(write)));
  if (names.length) error.message += `\n  The target has changed. These could not be restored: ${names.join(', ')}`;
  return error;
}

function performAll(writes: Write[]): Map<Write, unknown> | undefined {
  let refusals: Map<Write, unknown> | undefined;
  let saved: Set<unknown> | undefined;
  for (const write of writes) {
    try {
      if ('perform' in write) {
        saved ??= new Set();
        write.undo = write.prepare(saved);
        write.perform();
      } else {
        assignOwn(write.object, write.key, write.value);
      }
    } catch (error) {
      refusals = (refusals ?? new Map()).set(write, error);
    }
  }
  return refusals;
}

/** Performs each held-back write once, and then the removals. Only a user's code can fail by now, and then all is undone. */
export function commit(writes: Write[], removals?: Write[]): void {
  const refusals = performAll(writes);
  if (refusals) throw rollBack(writes, refusals);
  const refusedRemovals = removals && performAll(removals);
  if (refusedRemovals) throw rollBack(writes.concat(removals), refusedRemovals);
}
