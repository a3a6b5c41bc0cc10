import type { Comparer } from '../core/extensions.js';
import type { AnyText, NameIn, NameInItems, PatternsIn } from '../core/names.js';
import type { InstanceOptions } from '../core/values/kinds.js';
import type { KeyAmong } from '../fields/rule.js';

/** The names that may tell items apart: those of the value, of its items, and of the items of its lists. */
type KeyName<Value> = NameIn<Value> | NameInItems<Value> | NameInItems<Value[keyof Value]>;

/**
 * The options that can also be given for one pattern, in `fields`.
 *
 * @example
 * const byId: CompareRule = { key: 'id', tolerance: 0.005 };
 */
export interface CompareRule<Value = unknown> {
  /** Pairs array items by position (the default), as a text diff pairs lines, or in any order. */
  arrays?: 'index' | 'align' | 'unordered';
  /** Pairs array items by this property or function, or by the first of these properties that every item has. */
  key?: KeyAmong<KeyName<Value>> | readonly (KeyName<Value> | AnyText)[];
  /** A key that the second value lacks is no difference. */
  partial?: boolean;
  /** Patterns for what is not compared, such as `'**.updatedAt'`. */
  ignore?: PatternsIn<Value>;
  /** Patterns for the only paths that are compared. */
  only?: PatternsIn<Value>;
  /** How far apart two numbers may be. Within either bound is enough. */
  tolerance?: number | { absolute?: number; relative?: number };
  /** How many milliseconds apart two Dates may be. */
  timeTolerance?: number;
  /** `{a: undefined}` equals `{}`. */
  undefinedAsMissing?: boolean;
  /** A missing key, `undefined`, `null` and `''` are all equal. `0` and `false` stay values. */
  blankAsMissing?: boolean;
  /** `false` lets an instance equal a plain object or an instance of another class. */
  prototypes?: boolean;
  /** `false` leaves symbol keys out, for speed. */
  symbols?: boolean;
  /** Your own comparisons. The first that matches a pair decides. */
  comparers?: readonly Comparer[];
  /** Options for what a pattern matches, and all below it. */
  fields?: Record<string, CompareRule>;
}

/**
 * The options of `equal`, `diff` and the functions built on them.
 *
 * @example
 * const options: CompareOptions = { ignore: ['**.updatedAt'], fields: { tags: { arrays: 'unordered' } } };
 */
export interface CompareOptions<Value = unknown> extends CompareRule<Value>, InstanceOptions {
  /** `diff` throws `DEPTH` for data that is nested deeper. Default 1,000. `equal` takes any depth. */
  maxDepth?: number;
  /** With `key`, a path names an item as `{ index, where: { id } }`, so `patch` finds it after the list has changed. */
  keyedPaths?: boolean;
}
