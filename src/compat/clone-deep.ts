import { cloneWithin, startFaithfulClone } from '../clone/clone.js';
import { shellOf } from '../clone/shell.js';
import { classOf } from '../core/classes.js';
import { addEntry, entriesOf } from '../core/containers.js';
import { isKeptByReference, type Kind } from '../core/kinds.js';
import {
  cached,
  type Dictionary,
  filledIndexes,
  isFunction,
  isIndex,
  isObject,
  isSparse,
  ownKeys,
  put,
  shows,
} from '../core/objects.js';
import { kindOf, needsConstructor, readingOf } from '../core/readings.js';

/**
 * Gives the clone of a value, or `undefined` to have it cloned as usual. The root comes without key and parent.
 *
 * @example
 * const hidePasswords: Customizer = (value, key) => (key === 'password' ? '***' : undefined);
 */
export type Customizer = { call(value: unknown, key?: PropertyKey, parent?: unknown): unknown }['call'];

/** The steps that fill one copy. It pauses after each key, so that a child is filled first with no call stack. */
type Steps = Generator<void, void>;

function keysOf(value: Dictionary, kind: Kind): Iterable<PropertyKey> {
  if (Array.isArray(value)) {
    const extras =
      classOf(value).derived || Object.hasOwn(value, 'input')
        ? ownKeys(value, true).filter((key) => !isIndex(key))
        : [];
    return [...(isSparse(value) ? filledIndexes(value) : Array(value.length).keys()), ...extras];
  }
  if (kind === 'Error') return Reflect.ownKeys(value);
  return kind === 'typed' && classOf(value).derived ? [] : ownKeys(value, true);
}

/** True for an instance that a copy of its keys would break. */
function needsCare(instance: object): boolean {
  const { definition, standIn, store } = readingOf(instance);
  return !!(definition || standIn || store) || needsConstructor(instance);
}

/**
 * A drop-in for `lodash.clonedeepwith`. The customizer is called as lodash calls it: parents first, and not
 * inside Maps and Sets.
 *
 * @example
 * cloneDeepWith({ at: new Date(0) }, (value) => (value instanceof Date ? value.getTime() : undefined)); // { at: 0 }
 */
export function cloneDeepWith<Value>(value: Value, customizer?: Customizer): Value {
  const copies = new Map<unknown, unknown>();
  const stack: Steps[] = [];

  function* fill(source: Dictionary, copy: Dictionary, kind: Kind, customize: Customizer | undefined): Steps {
    if (kind === 'Map' || kind === 'Set') {
      for (const [key, item] of entriesOf(source, kind, false)) addEntry(copy, kind, visit(key), visit(item));
    }
    if (kind === 'Array') copy.length = source.length;
    for (const key of keysOf(source, kind)) {
      const part = source[key];
      const made = kind === 'Error' ? undefined : customize?.(part, key, source);
      const result = made === undefined ? visit(part, kind === 'Error' ? undefined : customize) : made;
      if (kind === 'Error' || kind === 'boxed') {
        Reflect.defineProperty(copy, key, {
          value: result,
          writable: true,
          enumerable: shows(source, key),
          configurable: true,
        });
      } else put(copy, key, result);
      yield;
    }
  }

  function visit(source: unknown, customize?: Customizer): unknown {
    const kind = kindOf(source);
    if (!isObject(source) || isKeptByReference(kind)) return source;
    return cached(copies, source, () => {
      if (needsCare(source)) return cloneWithin(startFaithfulClone(), source);
      const copy = shellOf(source, kind, copies);
      if (customize || kind !== 'typed') stack.push(fill(source, copy, kind, customize));
      return copy;
    });
  }

  const customize = isFunction(customizer) ? customizer : undefined;
  const made = customize?.(value);
  const result = made === undefined ? visit(value, customize) : made;
  for (let top = stack.length - 1; top >= 0; top = stack.length - 1) {
    if (stack[top].next().done) stack.splice(top, 1);
  }
  return result as Value;
}

/**
 * A drop-in for lodash's `cloneDeep`. It takes no options and refuses nothing, so it is safe as a callback.
 *
 * @example
 * const copies = rows.map(cloneDeep);
 */
export function cloneDeep<Value>(value: Value): Value {
  return cloneDeepWith(value);
}
