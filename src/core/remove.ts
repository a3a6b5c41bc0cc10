import { refusal } from './errors.js';
import { isObject } from './objects.js';

// The two markers that a change may hold in place of a value.

/**
 * As the value of a key in a change or a source, deletes that key. An instance's field becomes `null`.
 *
 * @example
 * update({ host: 'a', debug: true } as Config, { debug: REMOVE }); // { host: 'a' }
 */
export const REMOVE: unique symbol = /* @__PURE__ */ Symbol.for('deepsmith.remove');

/** The key under which a replacement holds its value. The ESM and the CommonJS build know it alike. */
export const WHOLE_VALUE: unique symbol = /* @__PURE__ */ Symbol.for('deepsmith.replace');

/**
 * What `replace` returns.
 *
 * @example
 * const none: Replacement<Filters> = replace({});
 */
export interface Replacement<Value> {
  readonly [WHOLE_VALUE]: Value;
}

/** An instance that clones itself, so that no fast lane takes it for data. */
class Replacing {
  clone(this: Replacement<unknown>): Replacement<unknown> {
    return replace(this[WHOLE_VALUE]);
  }
}

/**
 * In a change for `update`, puts a value in whole. So an object can be emptied, or become another variant of a union.
 *
 * @example
 * update({ filters: { tag: 'new' } } as State, { filters: replace({}) }); // { filters: {} }
 */
export function replace<const Value>(value: Value): Replacement<Value> {
  return Object.assign(new Replacing(), { [WHOLE_VALUE]: value });
}

/** True for what `replace` returns. */
export function isReplacement(value: unknown): value is Replacement<unknown> {
  return isObject(value) && Object.hasOwn(value, WHOLE_VALUE);
}

/** Refuses a replacement on its way into the copier's target, where it would be taken for data. */
export function checkNoReplacement(value: unknown): void {
  if (isReplacement(value))
    throw refusal(
      'CONVERT',
      "found replace(…), which only update takes; give the field the strategies 'slicecopy,mapcopy'",
    );
}
