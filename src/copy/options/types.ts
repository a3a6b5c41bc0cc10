import type { Paths } from 'type-fest';
import type { CloningOptions } from '../../clone/options.js';
import type { ReadingOptions } from '../../convert/reading.js';
import type { Converter, Copier } from '../../core/extensions.js';
import type { Path } from '../../core/path.js';
import type { Patterns } from '../../core/patterns.js';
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

type KnownPaths<Target> = unknown extends Target ? never : Extract<Paths<Target, { maxRecursionDepth: 3 }>, string>;

/**
 * Rules by pattern. An editor completes the paths of `Target`; any other pattern is allowed too.
 *
 * @example
 * const fields: FieldRules<User> = { 'address.city': 'must', 'orders.*.id': '-' };
 */
export type FieldRules<Target = unknown> = { [Pattern in KnownPaths<Target>]?: FieldRule } & {
  [pattern: string]: FieldRule | undefined;
};

/**
 * The options of `copy`, `merge`, `mergeAll` and `convert`.
 *
 * @example
 * const options: CopyOptions<User> = { strategies: 'omitempty', unknown: 'error', fields: { tags: 'slicecopy' } };
 */
export interface CopyOptions<Target = unknown> extends CloningOptions, ReadingOptions {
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
  ignore?: Patterns;
  only?: Patterns;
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
