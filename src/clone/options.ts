import type { Cloner } from '../core/extensions.js';
import type { PatternsIn } from '../core/names.js';
import { aBoolean, checkOptions, extensions, type OptionChecks, oneOf, someStrings } from '../core/options.js';
import { type Cursor, compilePatterns, selection } from '../core/patterns.js';
import type { InstanceOptions } from '../core/values/kinds.js';

/** The options that govern cloning wherever it happens, in `clone`, `copy`, `merge` and `convert`. */
export interface CloningOptions extends InstanceOptions {
  /** `'tree'` is faster, clones a shared object once for each reference, and refuses cycles. Default `'preserve'`. */
  references?: 'preserve' | 'tree';
  /** `false` leaves symbol keys out, for speed. */
  symbols?: boolean;
  /** Your own ways to clone. The first that matches a value is used. */
  cloners?: readonly Cloner[];
  /** `'share'` keeps the original of an instance whose `#private` state cannot be cloned. Default `'error'`. */
  privateState?: 'error' | 'share';
}

/**
 * The options of `clone`.
 *
 * @example
 * const options: CloneOptions = { references: 'tree', ignore: ['**.password'] };
 */
export interface CloneOptions<Value = unknown> extends CloningOptions {
  /** Also keeps accessors, non-enumerable properties and frozen or sealed state. */
  descriptors?: boolean;
  /** Patterns for what to leave out, such as `'**.password'`. */
  ignore?: PatternsIn<Value>;
}

/** Clone options once resolved. */
export interface CloneSettings extends InstanceOptions {
  tree: boolean;
  symbols: boolean;
  descriptors: boolean;
  sharePrivate: boolean;
  cloners: readonly Cloner[] | undefined;
  cursor: Cursor | undefined;
  /** Keep the fields that the rule `-` leaves out: for a clone that stands in for its original. */
  whole: boolean;
  /** The copier's option: the set of class rules to follow. */
  tag: string | undefined;
}

/** The checks for `CloningOptions`. */
export function cloningChecks(): OptionChecks {
  return {
    references: oneOf('preserve', 'tree'),
    symbols: aBoolean,
    cloners: extensions('clone'),
    privateState: oneOf('error', 'share'),
    instances: oneOf('fields', 'whole'),
  };
}

/** Resolves options that are known to be valid. */
export function cloneSettings(options: CloneOptions & { tag?: string }, whole = false, cursor?: Cursor): CloneSettings {
  return {
    tree: options.references === 'tree',
    symbols: options.symbols !== false,
    descriptors: !!options.descriptors,
    sharePrivate: options.privateState === 'share',
    instances: options.instances,
    cloners: options.cloners && [...options.cloners],
    cursor,
    whole,
    tag: options.tag,
  };
}

/** Checks and resolves a user's options. */
export function resolveCloneOptions(options: CloneOptions, moreChecks?: OptionChecks): CloneSettings {
  checkOptions(options, { ...cloningChecks(), descriptors: aBoolean, ignore: someStrings, ...moreChecks });
  return cloneSettings(options, false, compilePatterns(selection(options)));
}
