import type { REMOVE, Replacement } from '../core/remove.js';

/** What a change replaces whole. */
type ReplacedWhole =
  | readonly unknown[]
  | ReadonlySet<unknown>
  | Date
  | RegExp
  | Error
  | ArrayBuffer
  | ArrayBufferView
  | Promise<unknown>
  | ((...parameters: never[]) => unknown)
  | { toJSON(): unknown };

/** Only a key that the type allows to be absent can be removed. */
type Removal<Value, Key extends keyof Value> = Record<never, never> extends Pick<Value, Key> ? typeof REMOVE : never;

/** A type as a literal of it is read by `replace`, which must keep `kind: 'cash'` and so makes each array read-only. */
type AsLiteral<Value> = Value extends readonly unknown[]
  ? { readonly [Index in keyof Value]: AsLiteral<Value[Index]> }
  : Value extends ReplacedWhole | ReadonlyMap<unknown, unknown>
    ? Value
    : { [Key in keyof Value]: AsLiteral<Value[Key]> };

/** What `replace` returns for a whole value of a type. */
export type ReplacementOf<Value> = Replacement<Value | AsLiteral<Value>>;

/** A change to one key. Markers are left out unless asked for, since code that reads a change would have to look for them. */
type ChangeToPart<Value, Marker> =
  ChangeTo<Value, Marker> | (Marker extends 'replace' ? ReplacementOf<Value> : never) | undefined;

/**
 * A change to a value, as `update` takes it: any of its keys, at any depth. `ChangeTo<Value, 'replace'>` may also hold what
 * `replace` returns.
 *
 * @example
 * const change: ChangeTo<Config> = { db: { port: 5433, password: REMOVE } };
 */
export type ChangeTo<Value, Marker = never> = Value extends ReplacedWhole
  ? Value
  : Value extends ReadonlyMap<infer Key, infer Item>
    ? ReadonlyMap<Key, ChangeToPart<Item, Marker> | typeof REMOVE>
    : Value extends object
      ? { [Key in keyof Value]?: ChangeToPart<Value[Key], Marker> | Removal<Value, Key> }
      : Value;

/** What stands for no change, so that a condition can be written in its place. */
export type NoChange = null | undefined | false;
