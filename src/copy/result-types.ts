import type { PartialDeep } from 'type-fest';
import type { REMOVE } from '../core/remove.js';

/**
 * A partial update of a record: any of its fields, at any depth.
 *
 * @example
 * const update: Update<User> = { address: { city: 'Oslo' } };
 */
export type Update<Base> = PartialDeep<Base, { recurseIntoArrays: true }>;

/** What a merge replaces whole. */
type Leaf =
  | Date
  | RegExp
  | Error
  | ArrayBuffer
  | ArrayBufferView
  | Promise<unknown>
  | ((...parameters: never[]) => unknown)
  | { toJSON(): unknown }
  | { clone(): unknown }
  | { equals(other: never): unknown };

type AnyCollection = readonly unknown[] | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown>;

type MergedField<Base, Change, Key> = Key extends keyof Change
  ? Key extends keyof Base
    ? Merged<Base[Key], Change[Key]>
    : Change[Key]
  : Base[Key & keyof Base];

type Flat<Shape> = { [Key in keyof Shape]: Shape[Key] };

/** Mapping over an intersection makes a key required when either side requires it. */
type MergedRecord<Base, Change> = Flat<{ [Key in keyof (Keys<Base> & Keys<Change>)]: MergedField<Base, Change, Key> }>;

type Keys<Shape> = { [Key in keyof Shape]: unknown };

/**
 * The result of merging `Change` into `Base`. A field that the update may leave out keeps its old type too.
 *
 * @example
 * type Result = Merged<{ a: number; b: number }, { b: string }>; // { a: number; b: string }
 */
export type Merged<Base, Change> = unknown extends Change
  ? Base
  : Change extends undefined
    ? Base
    : Change extends typeof REMOVE
      ? undefined
      : Change extends Leaf
        ? Change
        : [Base, Change] extends [readonly (infer Old)[], readonly (infer New)[]]
          ? (Old | New)[]
          : [Base, Change] extends [ReadonlyMap<infer OldKey, infer Old>, ReadonlyMap<infer NewKey, infer New>]
            ? Map<OldKey | NewKey, Old | Merged<Old, New> | New>
            : [Base, Change] extends [ReadonlySet<infer Old>, ReadonlySet<infer New>]
              ? Set<Old | New>
              : Change extends AnyCollection
                ? Change
                : Change extends object
                  ? Base extends AnyCollection | Date | RegExp
                    ? Change
                    : Base extends object
                      ? MergedRecord<Base, Change>
                      : Change
                  : Change;

/**
 * The result of merging a list of values from left to right.
 *
 * @example
 * type Config = MergedAll<[{ port: number }, { host: string }]>; // { port: number; host: string }
 */
export type MergedAll<Values extends readonly unknown[]> = Values extends readonly [
  infer First,
  infer Second,
  ...infer Rest,
]
  ? MergedAll<[Merged<First, Second extends null ? undefined : Second>, ...Rest]>
  : Values extends readonly []
    ? Record<string, never>
    : Values[number];

/** True when a change has a key, at any depth, that the base lacks. */
type AddsKeys<Base, Change, Depth extends unknown[] = []> = Depth['length'] extends 6
  ? false
  : Change extends Leaf | AnyCollection
    ? false
    : Change extends object
      ? unknown extends Base
        ? false
        : {
            [Key in keyof Change]-?: Key extends KeysOfAny<Base>
              ? AddsKeys<ValueOfAny<Base, Key>, Change[Key], [...Depth, 0]>
              : true;
          }[keyof Change]
      : false;

type KeysOfAny<Union> = Union extends unknown ? keyof Union : never;
type ValueOfAny<Union, Key> = Union extends unknown ? Union[Key & keyof Union] : never;

/** The result of a change that fits its base: the base's own type, unless the change adds keys. */
export type Updated<Base, Change> = true extends AddsKeys<Base, Change> ? Merged<Base, Change> : Base;

/** The result under `coerce`: what the base has keeps its type, and the change may add keys. */
export type Coerced<Base, Change> = Base & Added<Base, Change>;

type Added<Base, Change> =
  true extends AddsKeys<Base, Change>
    ? Base extends Leaf | AnyCollection
      ? unknown
      : Base extends object
        ? {
            [Key in keyof Change]: Key extends keyof Base ? Added<Base[Key], Change[Key]> : Change[Key];
          }
        : unknown
    : unknown;
