import { equalWith } from '../compare/equal.js';
import { rootScope } from '../compare/options.js';
import type { CompareOptions } from '../compare/types.js';
import type { Change } from '../core/changes.js';
import { refusal } from '../core/errors.js';
import type { Dictionary } from '../core/objects.js';
import { describe } from '../core/text.js';
import { isRecord } from '../core/values/kinds.js';
import { kindAsRoot } from '../core/values/traits.js';
import { diffWith } from '../diff/diff.js';
import { type Changeset, changesetWith } from './changeset.js';
import { rollBack } from './rollback.js';
import { checkIntact, type Snapshot, takeSnapshot, trackedForm } from './snapshot.js';

/**
 * What `track` returns.
 *
 * @example
 * const tracker: Tracker<User> = track(user);
 */
export interface Tracker<Row> {
  /** True when the record differs from the snapshot. */
  readonly dirty: boolean;
  /** The changes from the snapshot to the record. */
  changes(): Change[];
  /** The top-level fields that differ from the snapshot, with their new values. */
  changeset(): Changeset<Row>;
  /** Takes a new snapshot. */
  commit(): void;
  /** Puts the snapshot's values back into the record. */
  rollback(): void;
}

/**
 * Watches a record for changes, against a snapshot. The record stays the caller's own object, with no proxy.
 *
 * @example
 * const tracker = track(user);
 * user.visits = 0;
 * tracker.changeset(); // { visits: 0 }
 */
export function track<Row extends object>(record: Row, options?: CompareOptions<NoInfer<Row>>): Tracker<Row> {
  const scope = rootScope(options);
  if (!isRecord(kindAsRoot(record)))
    throw refusal('CONVERT', `found ${describe(record)}, wanted an object or instance; wrap it in one`);
  let snapshot = takeSnapshot(record, scope.options);
  const saved = (): Snapshot => {
    checkIntact(snapshot);
    return snapshot;
  };
  return {
    get dirty() {
      return !equalWith(scope, saved().fields, trackedForm(record));
    },
    // Both sides are copies, so that later edits cannot reach into a list that was handed out.
    changes: () =>
      diffWith(scope, takeSnapshot(saved().fields, scope.options).fields, takeSnapshot(record, scope.options).fields),
    changeset: () => changesetWith(scope, saved().fields, record) as Changeset<Row>,
    commit() {
      snapshot = takeSnapshot(record, scope.options);
    },
    rollback: () => rollBack(record as Dictionary, saved()),
  };
}
