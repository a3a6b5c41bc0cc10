import type { List, Unnamed } from '../core/names.js';

// A pattern is checked one step at a time. Listing all the paths of a type would take the compiler seconds.

/** Reads a step up to the next `.` or `[`: the keys that it matches, its text, and the rest of the pattern. */
type FirstStep<
  Pattern,
  Keys extends string = '',
  Text extends string = '',
> = Pattern extends `\\${infer Escaped}${infer Rest}`
  ? FirstStep<Rest, `${Keys}${Escaped}`, `${Text}\\${Escaped}`>
  : Pattern extends `${infer Character}${infer Rest}`
    ? Character extends '.' | '['
      ? [Keys, Text, Pattern]
      : FirstStep<Rest, `${Keys}${Character extends '*' | '?' ? string : Character}`, `${Text}${Character}`>
    : [Keys, Text, ''];

/** The same, for a step that may stand in brackets. */
type NextStep<Pattern> = Pattern extends `["${infer Key}"]${infer Rest}`
  ? [Key, `["${Key}"]`, Rest]
  : Pattern extends `['${infer Key}']${infer Rest}`
    ? [Key, `['${Key}']`, Rest]
    : Pattern extends `[${infer Inside}]${infer Rest}`
      ? [FirstStep<Inside>[0], `[${Inside}]`, Rest]
      : FirstStep<Pattern>;

type AsText<Key> = Key extends string | number ? `${Key}` : never;

/** `[Value]` if a key is among `Keys`, or stands for many that include them. The brackets tell `never` from no match. */
type Matched<Key, Value, Keys> = [Keys] extends [AsText<Key>]
  ? [Value]
  : [Extract<AsText<Key>, Keys>] extends [never]
    ? never
    : [Value];

/** What a step leads to. Only a name that follows a name reaches through a list. */
type Below<Type, Keys, ReachesThrough> =
  Type extends List<infer Item>
    ? Matched<number, Item, Keys> | (ReachesThrough extends true ? Below<Item, Keys, false> : never)
    : Type extends string
      ? never
      : Type extends Iterable<readonly [infer Key, infer Value]>
        ? Matched<Key, Value, Keys>
        : Type extends Unnamed | number | bigint | boolean | symbol | null | undefined
          ? never
          : [keyof Type] extends [never]
            ? [unknown]
            : { [Key in keyof Type]-?: Matched<Key, Type[Key], Keys> }[keyof Type];

/** The steps that would fit. */
type StepsIn<Type, ReachesThrough> =
  Type extends List<infer Item>
    ? '*' | (ReachesThrough extends true ? StepsIn<Item, false> : never)
    : Type extends ReadonlyMap<infer Key, unknown>
      ? AsText<Key>
      : Type extends Unnamed
        ? never
        : Type extends object
          ? AsText<keyof Type>
          : never;

type IsName<Keys> = string extends Keys ? false : Keys extends `${number}` ? false : true;

/** What would fit after the steps that are done. Where nothing can follow them, it is they alone. */
type Fitting<Done extends string, Steps extends string> = [Steps] extends [never]
  ? Done
  : `${Done}${Done extends '' ? '' : '.'}${Steps}`;

/** `true` for a pattern of the type, or else the patterns that would fit at its first bad step. */
type Verdict<Type, Pattern, Done extends string = '', FollowsName = false> = unknown extends Type
  ? true
  : (Done extends '' ? [Pattern, ''] : Pattern extends `.${infer Rest}` ? [Rest, '.'] : [Pattern, '']) extends [
        infer Next,
        infer Dot extends string,
      ]
    ? Next extends `**${string}`
      ? true
      : NextStep<Next> extends [infer Keys, infer Text extends string, infer Rest]
        ? Below<Type, Keys, FollowsName & IsName<Keys>> extends infer Found extends [unknown]
          ? [Found] extends [never]
            ? Fitting<Done, StepsIn<Type, FollowsName>>
            : Rest extends ''
              ? true
              : Verdict<Found[0], Rest, `${Done}${Dot}${Text}`, IsName<Keys>>
          : never
        : never
    : never;

type Checked<Type, Pattern> = [Verdict<Type, Pattern>] extends [true] ? Pattern : Exclude<Verdict<Type, Pattern>, true>;

/**
 * Returns its patterns, and lets the compiler check that each is a path of `Type`. A slip in `ignore` would guard nothing.
 *
 * @example
 * merge(user, body, { ignore: paths<User>()('role', 'orders.*.cost') });
 */
export function paths<Type>(): <const Patterns extends readonly string[]>(
  ...patterns: {
    [Index in keyof Patterns]: Patterns[Index] extends Checked<Type, Patterns[Index]>
      ? Patterns[Index]
      : Checked<Type, Patterns[Index]>;
  }
) => [...Patterns] {
  return (...patterns) => patterns as never;
}
