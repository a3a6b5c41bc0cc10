import { extend } from '../../core/path.js';
import { type CopyRun, fail, raise } from '../run.js';
import { type Action, type Assignment, assignOwn, type Journal } from './journal.js';

function undoAll(entries: (Action | Assignment)[]): void {
  for (const entry of entries.reverse()) {
    try {
      if ('perform' in entry) entry.undo?.();
      else entry.holder.object[entry.key] = entry.old;
    } catch {
      // A setter may refuse its own old value. The other writes must be undone all the same.
    }
  }
}

function performAll(run: CopyRun, journal: Journal, entries: (Action | Assignment)[]): void {
  for (const entry of entries) {
    const isAction = 'perform' in entry;
    try {
      if (isAction) {
        journal.saved ??= new Set();
        entry.undo = entry.prepare(journal.saved);
        entry.perform();
      } else {
        assignOwn(entry.holder.object, entry.key, entry.value);
      }
    } catch (error) {
      fail(run, error, isAction ? entry.at : extend(entry.holder.place.at, entry.key));
    }
  }
  raise(run);
}

/** Performs the held-back writes. Only a user's code can fail by now; then every write is undone, last first. */
export function commit(run: CopyRun, journal: Journal): void {
  const { entries, removals } = journal;
  run.journal = undefined;
  try {
    performAll(run, journal, entries);
    if (removals.length) performAll(run, journal, removals);
  } catch (error) {
    undoAll(entries.concat(removals));
    throw error;
  }
}
