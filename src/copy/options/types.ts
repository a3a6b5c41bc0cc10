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
  /** How values are joined, such as `'omitempty,slicecopy'`. By default lists merge as a union. */
  strategies?: Strategies;
  /** Rules by pattern, such as `{ lines: { key: 'id' } }`. They win over a class's own. */
  fields?: FieldRules<Target>;
  /** Uses the rules that classes declare with this `tag`, in place of their default ones. */
  tag?: string;
  /** What to do with a source key that the target lacks. Default: `'skip'` for an instance, else `'add'`. */
  unknown?: 'add' | 'skip' | 'error';
  /** Converts data to the type of the field's current value, as `'24'` for a number. Default: only in an instance. */
  coerce?: boolean;
  /** For a body that nobody has checked: refuses unknown keys, `null`, and objects where no type says what they are. */
  strict?: boolean;
  /** What `''` does to a field that is not text: it is refused (the default), skipped, or taken as `null`. */
  blank?: 'error' | 'skip' | 'null';
  /** `'loose'` lets `first_name` fill `firstName`. Default: `'loose'` for an instance, else `'exact'`. */
  names?: 'exact' | 'loose' | ((sourceName: string) => string);
  /** Patterns for the fields that are never written, such as `['role', 'lines.*.cost']`. */
  ignore?: PatternsIn<Target>;
  /** Patterns for the only fields that may be written. */
  only?: PatternsIn<Target>;
  /** Matches fields by name however deeply they are nested, so that `city` fills `address.city`. */
  flatten?: boolean;
  /** Under `byordinal`, an ignored source field uses up its target field. */
  syncAdvance?: boolean;
  /** Reads a field through `x()` or `getX()`, and writes it through `x(value)` or `setX(value)`. */
  call?: boolean;
  /** Also copies own properties that are not enumerable. */
  nonEnumerable?: boolean;
  /** Supplies each target field's value, in place of the source. */
  extract?(name: string, path: Path): unknown;
  /** Takes over each write. Return `FALLBACK` for the normal one. */
  set?(value: unknown, path: Path): unknown;
  /** Your own ways to make a field's value. The first that matches is used. */
  converters?: readonly Converter[];
  /** Your own ways to fill an object that the target has. The first that matches is used. */
  copiers?: readonly Copier[];
  /** Asks the converters before the copiers. */
  convertersFirst?: boolean;
  /** Is told what is done with each field, and why. */
  trace?(event: TraceEvent): void;
  /** Data that is nested deeper throws `DEPTH`. Default 1,000. */
  maxDepth?: number;
}
