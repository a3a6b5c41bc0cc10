import { cloneWithin, startFaithfulClone } from '../clone/clone.js';
import { shellOf } from '../clone/shell.js';
import { addEntry, entriesOf } from '../core/containers.js';
import { LANE_DEPTH } from '../core/limits.js';
import {
  cached,
  type Dictionary,
  filledIndexes,
  isDenseArray,
  isFunction,
  isIndex,
  isObject,
  isSparse,
  ownKeys,
  put,
  shows,
  store,
} from '../core/objects.js';
import { classOf } from '../core/values/classes.js';
import { isKeptByReference, type Kind } from '../core/values/kinds.js';
import { hasMarker } from '../core/values/markers.js';
import { kindOf, needsConstructor, readingOf, standsForList } from '../core/values/readings.js';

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

/** True for an array that has nothing but its items. The result of `exec` has an `input` too. */
function isBareArray(value: object): value is Dictionary & unknown[] {
  return isDenseArray(value) && !('input' in value);
}

function isBareObject(value: object): boolean {
  if (Object.getPrototypeOf(value) !== Object.prototype || hasMarker(value)) return false;
  return !Array.isArray(value) && Object.getOwnPropertySymbols(value).length === 0;
}

/** True for an instance that a copy of its keys would break. */
function needsCare(instance: object): boolean {
  const { definition, standIn, asList, model } = readingOf(instance);
  const isIndirect = !!model && (!!model.store || !model.byProperties);
  return !!(definition || standIn || asList) || isIndirect || needsConstructor(instance);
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
  const given = isFunction(customizer) ? customizer : undefined;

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

  /** Takes the steps that wait above `floor`. */
  function drain(floor: number): void {
    for (let top = stack.length - 1; top >= floor; top = stack.length - 1) {
      if (stack[top].next().done) stack.splice(top, 1);
    }
  }

  function cloneAt(source: Dictionary, key: PropertyKey, depth: number): unknown {
    const part = source[key];
    const made = given?.(part, key, source);
    if (made !== undefined) return made;
    return isObject(part) ? cloneWhole(part, depth + 1) : part;
  }

  /** Plain data near the root is cloned by recursion, which is several times as fast as steps. */
  function cloneWhole(source: Dictionary, depth: number): unknown {
    const known = copies.get(source);
    if (known) return known;
    if (depth < LANE_DEPTH && isBareArray(source)) {
      const copy = new Array(source.length);
      copies.set(source, copy);
      for (let index = 0; index < copy.length; index++) copy[index] = cloneAt(source, index, depth);
      return copy;
    }
    if (depth < LANE_DEPTH && isBareObject(source)) {
      const copy: Dictionary = {};
      copies.set(source, copy);
      for (const key of Object.keys(source)) store(copy, key, cloneAt(source, key, depth));
      return copy;
    }
    const floor = stack.length;
    const copy = visit(source, given);
    drain(floor);
    return copy;
  }

  function visit(source: unknown, customize?: Customizer): unknown {
    const kind = kindOf(source);
    if (!isObject(source) || (isKeptByReference(kind) && !standsForList(source, kind))) return source;
    return cached(copies, source, () => {
      if (needsCare(source)) return cloneWithin(startFaithfulClone(), source);
      const copy = shellOf(source, kind, copies);
      if (customize || kind !== 'typed') stack.push(fill(source, copy, kind, customize));
      return copy;
    });
  }

  const made = given?.(value);
  if (made !== undefined) return made as Value;
  return (isObject(value) ? cloneWhole(value, 0) : value) as Value;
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
