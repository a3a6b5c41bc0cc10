import { cloneWithin, startClone } from '../clone/clone.js';
import { cloneSettings } from '../clone/options.js';
import { unconvertible } from '../convert/parsing.js';
import { relocate } from '../core/errors.js';
import { isNil } from '../core/objects.js';
import { copyIntoRoot } from './copy.js';
import { copyInLane, startLane } from './lane/lane.js';
import { mergeInOnePass } from './lane/one-pass-merge.js';
import { settingsFor } from './options/recent.js';
import type { CopySettings } from './options/settings.js';
import type { CopyOptions } from './options/types.js';
import type { MergedAll } from './result-types.js';
import { startCopy, type Witness } from './run.js';

/** Copies each update into a clone of the base. That clone is whole: a field that the rule `-` guards must survive. */
export function mergeInTurn(
  settings: CopySettings,
  options: CopyOptions,
  base: unknown,
  updates: readonly unknown[],
  witness?: Witness,
): unknown {
  const cloning = startClone(cloneSettings(options, true));
  const shared = new Set<unknown>();
  cloning.shared = shared;
  cloning.removes = true;
  let result = cloneWithin(cloning, base, settings.baseCursor);
  let constructed: Set<unknown> | undefined;
  for (const update of updates) {
    const lane = shared.size || constructed || witness ? undefined : startLane(settings.lane);
    if (lane && copyInLane(lane, update, result)) {
      for (let made = lane.made; made; made = made.earlier) constructed = (constructed ?? new Set()).add(made.instance);
      continue;
    }
    const run = startCopy(settings, options, result, lane);
    run.shared = shared;
    run.witness = witness;
    run.constructed = constructed;
    result = copyIntoRoot(run, update);
    constructed = run.constructed;
  }
  return result;
}

/** Merges one update under resolved options. */
export function mergeWith(settings: CopySettings, options: CopyOptions, base: unknown, update: unknown): unknown {
  try {
    const result = settings.suitsOnePass ? mergeInOnePass(settings, options, base, update) : undefined;
    if (result) return result;
  } catch (error) {
    // One pass stops at the first failure. The copier finds them all.
    mergeInTurn(settings, options, base, [update]);
    throw relocate(error, []);
  }
  return mergeInTurn(settings, options, base, [update]);
}

/**
 * Merges values from left to right. One that is `undefined` or `null` is passed over.
 *
 * @example
 * mergeAll([{ port: 80, debug: false }, { port: 8080 }, { debug: true }]); // { port: 8080, debug: true }
 */
export function mergeAll<Values extends readonly unknown[] | []>(
  values: Values,
  options?: CopyOptions,
): MergedAll<Values> {
  const settings = settingsFor(options);
  if (!Array.isArray(values)) throw unconvertible(values, 'an array of values', 'put the values in an array');
  const [base = {}, ...updates] = values.filter((value) => !isNil(value));
  return mergeInTurn(settings, options ?? settings.options, base, updates) as MergedAll<Values>;
}
