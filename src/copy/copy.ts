import { unconvertible } from '../convert/parsing.js';
import { isObject } from '../core/objects.js';
import { isContainer } from '../core/values/kinds.js';
import { kindAsRoot } from '../core/values/traits.js';
import { EXTRACTED } from './apply/sources.js';
import { walkRoot } from './apply/walk.js';
import { commit } from './journal/commit.js';
import { newJournal } from './journal/journal.js';
import { copyInLane, startLane } from './lane/lane.js';
import { settingsFor } from './options/recent.js';
import { type CopySettings, renewed, resolveSettings } from './options/settings.js';
import type { CopyOptions } from './options/types.js';
import { FILLED, KEPT } from './plan/places.js';
import { type CopyRun, startCopy } from './run.js';

/** Copies a source into the run's root. Returns the root, or the value that must take its place. */
export function copyIntoRoot(run: CopyRun, source: unknown): unknown {
  const { root } = run.settings;
  // A source is put into the shape of a container, but simply replaces any other value.
  const terms = isContainer(kindAsRoot(run.root)) ? root : { ...root, coerce: false };
  const result = walkRoot(run, run.options.extract ? EXTRACTED : source, terms);
  return result === FILLED || result === KEPT ? run.root : result;
}

function copyWith<Target>(
  settings: CopySettings,
  options: CopyOptions | undefined,
  source: unknown,
  target: Target,
): Target {
  const lane = startLane(settings.lane);
  if (lane && copyInLane(lane, source, target)) return target;
  const run = startCopy(settings, options, target, lane);
  const journal = newJournal();
  run.journal = journal;
  if (!isObject(target) || copyIntoRoot(run, source) !== target) {
    throw unconvertible(target, 'an object, array, Map or Set to copy into', 'use merge or convert to get a new value');
  }
  // A copier that calls back from now on writes at once.
  run.journal = undefined;
  commit(journal.entries, journal.removals);
  return target;
}

/**
 * Writes `source` into `target` and returns `target`. When it fails, `target` is as it was, and the
 * error lists every failing field.
 *
 * @example
 * copy({ Name: 'Ann', age: '24' }, new User()); // User { name: 'Ann', age: 24 }
 */
export function copy<Target extends object>(
  source: unknown,
  target: Target,
  options?: CopyOptions<NoInfer<Target>>,
): Target {
  return copyWith(settingsFor(options), options, source, target);
}

/**
 * A `copy` whose options are checked once, and used for every call.
 *
 * @example
 * const applyForm = createCopy({ strategies: 'omitempty', unknown: 'error' });
 */
export function createCopy(options?: CopyOptions): <Target extends object>(source: unknown, target: Target) => Target {
  const settings = resolveSettings(options ?? {});
  return (source, target) => copyWith(renewed(settings), settings.options, source, target);
}
