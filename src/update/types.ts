import type { REMOVE } from '../core/remove.js';

/** What a change replaces whole. */
type Whole =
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

/**
 * A change to a value, as `update` takes it: any of its keys, at any depth.
 *
 * @example
 * const change: ChangeTo<Config> = { db: { port: 5433, password: REMOVE } };
 */
export type ChangeTo<Value> = Value extends Whole
  ? Value
  : Value extends ReadonlyMap<infer Key, infer Item>
    ? ReadonlyMap<Key, ChangeTo<Item> | typeof REMOVE | undefined>
    : Value extends object
      ? { [Key in keyof Value]?: ChangeTo<Value[Key]> | Removal<Value, Key> | undefined }
      : Value;

/** What stands for no change, so that a condition can be written in its place. */
export type NoChange = null | undefined | false;
