import { unconvertible } from '../convert/reading.js';
import { isContainer } from '../core/kinds.js';
import { isNil, isObject } from '../core/objects.js';
import { kindAsRoot } from '../core/readings.js';
import { CLEAR_INVALID } from '../fields/strategies.js';
import { checkRequired, produce } from './apply/strategies.js';
import { atRoot, startCopy } from './apply/walk.js';
import { commit, newTransaction } from './journal/journal.js';
import { type CopySettings, resolveCopyOptions } from './options/settings.js';
import type { CopyOptions } from './options/types.js';
import { type CopyRun, EXTRACTED, FILLED, KEPT } from './run.js';

/** Copies a source into the run's root. Returns the root, or the value that must take its place. */
export function copyIntoRoot(run: CopyRun, given: unknown): unknown {
  const source = run.options.extract ? EXTRACTED : given;
  const result = atRoot(run, (place) => {
    if (isNil(source)) return checkRequired(source, place) ?? KEPT;
    const coerce = isContainer(kindAsRoot(run.root));
    // `clearinvalid` is for fields. A root that fits nothing must not pass in silence.
    const mismatched = coerce && !isContainer(kindAsRoot(source));
    return produce(run, source, run.root, {
      ...place,
      coerce,
      strategies: place.strategies & ~(mismatched ? CLEAR_INVALID : 0),
    });
  });
  return result === FILLED || result === KEPT ? run.root : result;
}

function copyWith<Target>(settings: CopySettings, source: unknown, target: Target): Target {
  const run = startCopy(settings, target);
  const transaction = newTransaction();
  run.transaction = transaction;
  if (!isObject(target) || copyIntoRoot(run, source) !== target) {
    throw unconvertible(target, 'an object, array, Map or Set to copy into', 'use merge or convert to get a new value');
  }
  commit(run, transaction);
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
  return copyWith(resolveCopyOptions(options), source, target);
}

/**
 * A `copy` whose options are resolved once.
 *
 * @example
 * const applyForm = createCopy({ strategies: 'omitempty', unknown: 'error' });
 */
export function createCopy(options?: CopyOptions): <Target extends object>(source: unknown, target: Target) => Target {
  const settings = resolveCopyOptions(options);
  return (source, target) => copyWith(settings, source, target);
}
