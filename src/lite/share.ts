import { type Dictionary, isNil, isObject, shows } from '../core/objects.js';
import type { Path } from '../core/path.js';
import { same } from './equal.js';
import { areOfKind, isUsualArray, isUsualObject, shallowCopy } from './kinds.js';
import { checkDepth, refuse } from './refusals.js';

/**
 * The options of `share`.
 *
 * @example
 * const byId: ShareOptions = { key: 'id' };
 */
export interface ShareOptions {
  /** The field by which the items of every list find their counterparts. Without it they go by position. */
  key?: string;
}

/** Only a primitive can be looked up, so an item with any other key goes by its position. */
function idOf(item: unknown, key: string): unknown {
  const id = key && isObject(item) ? item[key] : null;
  return isObject(id) ? null : id;
}

/** Like `Object.is`, but `0` is `-0`, as it is to `equal`. */
function isSame(a: unknown, b: unknown): boolean {
  return a === b || Object.is(a, b);
}

function shareItems(old: unknown[], given: unknown[], key: string, keys: Path, depth: number): unknown {
  let result = given;
  let isEqual = old.length === given.length;
  let byId: Map<unknown, unknown> | undefined;
  for (let index = 0; index < given.length; index++) {
    const item = given[index];
    const id = idOf(item, key);
    const hasMoved = !isNil(id) && !Object.is(id, idOf(old[index], key));
    if (hasMoved) byId ??= new Map(Array.from(old, (each) => [idOf(each, key), each]));
    keys[depth] = index;
    const shared = shareValues(hasMoved ? byId?.get(id) : old[index], item, key, keys, depth + 1);
    isEqual &&= isSame(shared, old[index]);
    if (isSame(shared, item)) continue;
    if (result === given) result = shallowCopy(given);
    result[index] = shared;
  }
  return isEqual ? old : result;
}

function shareFields(old: Dictionary, given: Dictionary, key: string, keys: Path, depth: number): unknown {
  const names = Object.keys(old);
  let result = given;
  let count = 0;
  let isEqual = true;
  for (const name in given) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: in `for…in`, only this spelling is free
    if (!Object.prototype.hasOwnProperty.call(given, name)) continue;
    if (names[count++] !== name && !shows(old, name)) {
      isEqual = false;
      continue;
    }
    const counterpart = old[name];
    const part = given[name];
    if (counterpart === part) continue;
    keys[depth] = name;
    const shared = shareValues(counterpart, part, key, keys, depth + 1);
    isEqual &&= isSame(shared, counterpart);
    if (isSame(shared, part)) continue;
    if (result === given) result = shallowCopy(given);
    result[name] = shared;
  }
  return isEqual && count === names.length ? old : result;
}

function shareValues(old: unknown, given: unknown, key: string, keys: Path, depth: number): unknown {
  if (old === given || !isObject(old) || !isObject(given)) return given;
  checkDepth(keys, depth);
  if (Array.isArray(old)) {
    const areArrays = (isUsualArray(old) && isUsualArray(given)) || areOfKind('Array', old, given);
    return areArrays ? shareItems(old, given as never, key, keys, depth) : given;
  }
  const areObjects = (isUsualObject(old) && isUsualObject(given)) || areOfKind('Object', old, given);
  if (areObjects) return shareFields(old, given, key, keys, depth);
  return same(old, given, keys, depth) ? old : given;
}

/**
 * A value that equals `next`, in which each part that equals its counterpart in `previous` is that same object. So what
 * has not changed is not rendered again. Neither value is changed.
 *
 * @example
 * useQuery({ queryKey, queryFn, structuralSharing: (previous, next) => share(previous, next, { key: 'id' }) });
 */
export function share<Value>(previous: unknown, next: Value, options: ShareOptions = {}): Value {
  const { key = '', ...others } = Object(options);
  if (typeof key !== 'string' || Object.keys(others).length)
    refuse('OPTIONS', 'another option', [], 0, "share takes only a name, as in { key: 'id' }");
  return shareValues(previous, next, key, [], 0) as Value;
}
