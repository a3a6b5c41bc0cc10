import type { CloningOptions } from '../../clone/options.js';
import type { ConversionOptions } from '../../convert/parsing.js';
import type { Converter, Copier } from '../../core/extensions.js';
import type { NameIn, NameInItems, PatternsIn } from '../../core/names.js';
import type { Path } from '../../core/path.js';
import type { FieldRule } from '../../fields/rule.js';
import type { Strategies } from '../../fields/words.js';

/**
 * One decision of `copy`, `merge` or `convert`.
 *
 * @example
 * copy(body, user, { trace: ({ path, action, reason }: TraceEvent) => console.log(path, action, reason) });
 */
export interface TraceEvent {
  path: Path;
  action: 'write' | 'merge' | 'skip' | 'clear' | 'remove';
  reason: string;
}

type PathsBelow<Name extends string, Value> = `${Name}.${NameIn<Value>}` | `${Name}.*.${NameInItems<Value>}`;

/** Two levels only: the paths of related models multiply with each. */
type KnownPaths<Target> =
  NameIn<Target> | { [Name in NameIn<Target>]: PathsBelow<Name, Target[Name & keyof Target]> }[NameIn<Target>];

/**
 * Rules by pattern. An editor completes the paths of `Target`, two names deep; any other pattern is allowed too.
 *
 * @example
 * const fields: FieldRules<User> = { 'address.city': 'must', 'orders.*.id': '-' };
 */
export type FieldRules<Target = unknown> = {
  [Pattern in KnownPaths<Target>]?: FieldRule<Pattern extends keyof Target ? Target[Pattern] : unknown>;
} & {
  [pattern: string]: FieldRule | undefined;
};

/**
 * The options of `copy`, `merge`, `mergeAll` and `convert`.
 *
 * @example
 * const options: CopyOptions<User> = { strategies: 'omitempty', unknown: 'error', fields: { tags: 'slicecopy' } };
 */
export interface CopyOptions<Target = unknown> extends CloningOptions, ConversionOptions {
  strategies?: Strategies;
  fields?: FieldRules<Target>;
  /** Selects a named set of class rules. */
  tag?: string;
  /** What to do with a source key that the target lacks. Default: `'skip'` for an instance, else `'add'`. */
  unknown?: 'add' | 'skip' | 'error';
  /** Convert a value to the type of the field's present one. Default: only in an instance. */
  coerce?: boolean;
  /** For a body that nobody has checked: refuses unknown keys, `null`, and objects where no type says what they are. */
  strict?: boolean;
  /** What blank text does to a field that is not text. Default `'error'`. */
  blank?: 'error' | 'skip' | 'null';
  /** How names are matched. Default: `'loose'` for an instance, else `'exact'`. */
  names?: 'exact' | 'loose' | ((sourceName: string) => string);
  ignore?: PatternsIn<Target>;
  only?: PatternsIn<Target>;
  /** Match fields by name however deeply they are nested, on either side. */
  flatten?: boolean;
  /** Under `byordinal`, an ignored source field uses up its target field. */
  syncAdvance?: boolean;
  /** Let functions and methods supply and receive fields. */
  call?: boolean;
  /** Also copy non-enumerable own properties. */
  nonEnumerable?: boolean;
  /** Supplies each target field's value, in place of the source. */
  extract?(name: string, path: Path): unknown;
  /** Takes over each write. Return `FALLBACK` for the normal one. */
  set?(value: unknown, path: Path): unknown;
  converters?: readonly Converter[];
  copiers?: readonly Copier[];
  /** Ask the converters before the copiers. */
  convertersFirst?: boolean;
  trace?(event: TraceEvent): void;
  /** The deepest nesting that is taken. Default 1,000. */
  maxDepth?: number;
}
