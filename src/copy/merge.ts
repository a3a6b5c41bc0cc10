import { cloneWithin, startClone } from '../clone/clone.js';
import { unconvertible } from '../convert/reading.js';
import { relocate } from '../core/errors.js';
import { isNil, isObject } from '../core/objects.js';
import { registry } from '../core/registry.js';
import { SLICE_APPEND, SLICE_COPY } from '../fields/strategies.js';
import { startCopy } from './apply/walk.js';
import { copyIntoRoot } from './copy.js';
import { mergeInLane } from './one-pass-merge.js';
import { type CopySettings, resolveCopyOptions } from './options/settings.js';
import type { CopyOptions } from './options/types.js';
import type { Merged, MergedAll, Update } from './result-types.js';

/** Copies each update into a clone of the base. That clone is whole: a field that the rule `-` guards must survive. */
function fold(settings: CopySettings, base: unknown, updates: readonly unknown[]): unknown {
  const cloning = startClone(settings.baseCloning);
  const shared = new Set<unknown>();
  cloning.shared = shared;
  let result = cloneWithin(cloning, base);
  for (const update of updates) result = copyIntoRoot(startCopy(settings, result, shared), update);
  return result;
}

/** True when the options leave nothing to decide but how arrays are joined. */
function suitsLane({ given, strategies }: CopySettings): boolean {
  const isHarmless = (name: string): boolean => /^(references|symbols|strategies|privateState)$/.test(name);
  return (strategies === 0 || strategies === SLICE_APPEND || strategies === SLICE_COPY) && given.every(isHarmless);
}

function mergeQuickly(settings: CopySettings, base: unknown, update: unknown): unknown {
  const { active } = registry();
  const lane = {
    base: startClone(settings.baseCloning),
    update: startClone(settings.cloning),
    strategies: settings.strategies,
    gaveUp: false,
  };
  lane.update.maxDepth = settings.maxDepth;
  if (isObject(base) && isObject(update) && !active.converters && !active.copiers) {
    try {
      const result = mergeInLane(lane, base, update, 0);
      if (!lane.gaveUp && !lane.base.aliased && !lane.update.aliased) return result;
    } catch (error) {
      // The lane stops at the first failure. The general code finds them all.
      fold(settings, base, [update]);
      throw relocate(error, []);
    }
  }
  return fold(settings, base, [update]);
}

function merger(options: CopyOptions | undefined): (base: unknown, update: unknown) => unknown {
  const settings = resolveCopyOptions(options);
  if (suitsLane(settings)) return (base, update) => mergeQuickly(settings, base, update);
  return (base, update) => fold(settings, base, [update]);
}

/**
 * A clone of `base` with `update` copied into it. Neither is changed. Arrays merge as a union.
 *
 * @example
 * merge({ db: { host: 'a', port: 1 } }, { db: { port: 2 } }); // { db: { host: 'a', port: 2 } }
 */
export function merge<Base>(base: Base, update: NoInfer<Update<Base>>, options?: CopyOptions<NoInfer<Base>>): Base;
export function merge<Base, Change>(
  base: Base,
  update: Change,
  options?: CopyOptions<NoInfer<Base>>,
): Merged<Base, Change>;
export function merge(base: unknown, update: unknown, options?: CopyOptions): unknown {
  return merger(options)(base, update);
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
  const settings = resolveCopyOptions(options);
  if (!Array.isArray(values)) throw unconvertible(values, 'an array of values', 'put them in one');
  const [base = {}, ...updates] = values.filter((value) => !isNil(value));
  return fold(settings, base, updates) as MergedAll<Values>;
}

/**
 * What `createMerge` returns.
 *
 * @example
 * const overlay: MergeFunction = createMerge(presets.replace);
 */
export interface MergeFunction {
  <Base>(base: Base, update: NoInfer<Update<Base>>): Base;
  <Base, Change>(base: Base, update: Change): Merged<Base, Change>;
}

/**
 * A `merge` whose options are resolved once.
 *
 * @example
 * const concatenating = createMerge({ strategies: 'slicecopyappend' });
 */
export function createMerge(options?: CopyOptions): MergeFunction {
  return merger(options) as MergeFunction;
}
