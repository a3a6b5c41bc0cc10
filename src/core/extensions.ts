import type { Change } from './changes.js';
import type { Path } from './path.js';
import type { Converted, Type } from './types.js';

/**
 * Clones the values that it matches. It is asked about every value but `null` and `undefined`.
 *
 * @example
 * const money: Cloner = { match: (value) => value instanceof Money, clone: (value: Money) => new Money(value.cents) };
 */
export interface Cloner {
  match(value: unknown): boolean;
  clone(value: unknown, context: { path: Path; clone<Value>(value: Value): Value }): unknown;
}

/**
 * Compares the pairs that it matches. `report` takes a change with its whole path, and makes the pair unequal.
 *
 * @example
 * const anyCase: Comparer = {
 *   match: (a, b) => typeof a === 'string' && typeof b === 'string',
 *   equal: (a: string, b: string) => a.toLowerCase() === b.toLowerCase(),
 * };
 */
export interface Comparer {
  match(a: unknown, b: unknown, path: Path): boolean;
  equal(
    a: unknown,
    b: unknown,
    context: { path: Path; equal(a: unknown, b: unknown): boolean; report(change: Change): void },
  ): boolean;
}

/**
 * Makes the value for a field. `type` is the declared type, or that of the field's current value.
 *
 * @example
 * const decimals: Converter = { match: ({ type }) => type === Decimal, convert: (value) => new Decimal(String(value)) };
 */
export interface Converter {
  match(field: { value: unknown; type: Type | undefined; path: Path }): boolean;
  convert(
    value: unknown,
    context: {
      type: Type | undefined;
      path: Path;
      convert<const Target extends Type>(value: unknown, type: Target): Converted<Target>;
      stringify(value: unknown): string;
    },
  ): unknown;
}

/**
 * Fills an object that the target already has.
 *
 * @example
 * const carts: Copier = {
 *   match: ({ target }) => target instanceof Cart,
 *   copy: (source: Item[], target: Cart) => source.forEach((item) => target.add(item)),
 * };
 */
export interface Copier {
  match(field: { source: unknown; target: unknown; path: Path }): boolean;
  copy(
    source: unknown,
    target: unknown,
    context: { path: Path; copy<Target extends object>(source: unknown, target: Target): Target },
  ): unknown;
}

/**
 * How the instances of a class are written as other data, and read back.
 *
 * @example
 * const money: ValueDefinition<Money, string> = { encode: (money) => money.toString(), decode: Money.parse };
 */
export interface ValueDefinition<Instance = unknown, Encoded = unknown> {
  /** What reports and stored changes call it. Default: the name of the class. */
  name?: string;
  /** Gives the text or data by which a value is compared, printed and stored. */
  encode(value: Instance): Encoded;
  /** Makes a value from what `encode` gave. Without it, clones share the instances. */
  decode?(encoded: Encoded): Instance;
}

/**
 * What `register` takes.
 *
 * @example
 * const extensions: Extensions = { comparers: [byMethod('equals')] };
 */
export interface Extensions {
  converters?: readonly Converter[];
  copiers?: readonly Copier[];
  cloners?: readonly Cloner[];
  comparers?: readonly Comparer[];
  stringify?(value: unknown): string;
}
