import { mergeWith } from '../copy/merge.js';
import { settingsFor } from '../copy/options/recent.js';
import { renewed, resolveSettings } from '../copy/options/settings.js';
import type { CopyOptions } from '../copy/options/types.js';
import type { Coerced, Merged, Update, Updated } from '../copy/result-types.js';
import { refusal } from '../core/errors.js';
import { mergeUnderSchema, type SchemaOptions, splitSchema } from './schema-merge.js';

/**
 * A clone of `base` with `update` copied into it. Neither is changed. Arrays merge as a union.
 * With `schema`, the update is a body that nobody has checked, and arrays are replaced.
 *
 * @example
 * merge({ db: { host: 'a', port: 1 } }, { db: { port: 2 } }); // { db: { host: 'a', port: 2 } }
 * merge(order, await request.json(), { schema: Editable, fields: { lines: { key: 'id' } } });
 */
export function merge<Row extends object>(record: Row, body: unknown, options: SchemaOptions<NoInfer<Row>>): Row;
export function merge<Base, Change>(
  base: Base,
  update: Change,
  options: CopyOptions<NoInfer<Base>> & ({ coerce: true } | { strict: true; coerce?: undefined }),
): Coerced<Base, Change>;
export function merge<Base, Change extends Update<Base>>(
  base: Base,
  update: Change,
  options?: CopyOptions<NoInfer<Base>>,
): Updated<Base, Change>;
export function merge<Base>(
  base: Base,
  update: NoInfer<Update<Base> | Partial<Base>>,
  options?: CopyOptions<NoInfer<Base>>,
): Base;
export function merge<Base, Change>(
  base: Base,
  update: Change,
  options?: CopyOptions<NoInfer<Base>>,
): Merged<Base, Change>;
export function merge(base: unknown, update: unknown, given?: CopyOptions, surplus?: unknown): unknown {
  if (surplus !== undefined) throw refusal('OPTIONS', 'merge takes two values and options; use mergeAll([…]) for more');
  const split = splitSchema(given);
  const options = split ? split.options : given;
  const settings = settingsFor(options);
  if (split?.check) return mergeUnderSchema(settings, split.options, split.check, base, update);
  return mergeWith(settings, options ?? settings.options, base, update);
}

/**
 * What `createMerge` returns.
 *
 * @example
 * const overlay: MergeFunction = createMerge(presets.replace);
 */
export interface MergeFunction {
  <Base, Change extends Update<Base>>(base: Base, update: Change): Updated<Base, Change>;
  <Base>(base: Base, update: NoInfer<Update<Base> | Partial<Base>>): Base;
  <Base, Change>(base: Base, update: Change): Merged<Base, Change>;
}

/**
 * A `merge` whose options are checked once, and used for every call.
 *
 * @example
 * const concatenating = createMerge({ strategies: 'slicecopyappend' });
 */
export function createMerge(options: SchemaOptions): <Row extends object>(record: Row, body: unknown) => Row;
export function createMerge(options?: CopyOptions): MergeFunction;
export function createMerge(given?: CopyOptions): (base: never, update: unknown) => unknown {
  const { options = given ?? {}, check } = splitSchema(given) ?? {};
  const settings = resolveSettings(options);
  return check
    ? (record, body) => mergeUnderSchema(renewed(settings), settings.options, check, record, body)
    : (base, update) => mergeWith(renewed(settings), settings.options, base, update);
}
