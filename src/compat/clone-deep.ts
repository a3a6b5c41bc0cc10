import { cloneWithin, startFaithfulClone } from '../clone/clone.js';
import { shellOf } from '../clone/shell.js';
import { addEntry, emptyOf, entriesOf } from '../core/containers.js';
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
import { kindOf, needsConstructor, standsForList, traitsOf } from '../core/values/traits.js';
import { type Answer, settleDrafts } from './drafts.js';

/**
 * Gives the clone of a value, or `undefined` to have it cloned as usual. The root comes without key and parent.
 * In a Map the key is the entry's, and in a Set it is the member. lodash's `stack` may be declared, but is not passed.
 *
 * @example
 * const hidePasswords: Customizer = (value, key) => (key === 'password' ? '***' : undefined);
 */
export type Customizer = {
  call(value: unknown, key?: PropertyKey, parent?: unknown, stack?: unknown): unknown;
}['call'];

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
  const { definition, standIn, asList, model } = traitsOf(instance);
  const isIndirect = !!model && (!!model.store || !model.byProperties);
  return !!(definition || standIn || asList) || isIndirect || needsConstructor(instance);
}

/** True for an instance that a clone shares and lodash enters, such as a stream or a collection of Immutable.js. */
function isEnteredByLodash(shared: object): boolean {
  return !!classOf(shared).derived && Object.prototype.toString.call(shared) === '[object Object]';
}

/**
 * A drop-in for `lodash.clonedeepwith`. The customizer is called as lodash 4.17 calls it: parents first, and also
 * for the values of Maps and Sets and the own keys of instances.
 *
 * @example
 * cloneDeepWith({ at: new Date(0) }, (value) => (value instanceof Date ? value.getTime() : undefined)); // { at: 0 }
 */
export function cloneDeepWith<Value>(value: Value, customizer?: Customizer): Value {
  const copies = new Map<unknown, unknown>();
  const stack: Steps[] = [];
  // Map keys and the insides of Errors wait, or an object there would be copied before it is asked about elsewhere.
  const unasked: Steps[] = [];
  const drafted = new Set<unknown>();
  const answers: Answer[] = [];
  let customize = isFunction(customizer) ? customizer : undefined;

  function ask(part: unknown, key: unknown, holder: Dictionary): unknown {
    const made = customize?.(part, key as PropertyKey, holder);
    if (made !== undefined) answers.push({ holder, key, isChange: !Object.is(made, part) });
    return made;
  }

  function customized(part: unknown, key: unknown, holder: Dictionary): unknown {
    const made = ask(part, key, holder);
    return made === undefined ? visit(part) : made;
  }

  function* addEntries(copy: Dictionary, kind: Kind, entries: [unknown, unknown][]): Steps {
    for (const [key, item] of entries) {
      addEntry(copy, kind, kind === 'Map' ? visit(key) : undefined, item);
      yield;
    }
  }

  function* fillEntries(source: Dictionary, copy: Dictionary, kind: Kind): Steps {
    const entries = entriesOf(source, kind, false);
    for (const entry of entries) {
      entry[1] = customized(entry[1], entry[0], source);
      yield;
    }
    unasked.push(addEntries(copy, kind, entries));
  }

  function* fill(source: Dictionary, copy: Dictionary, kind: Kind): Steps {
    if (kind === 'Map' || kind === 'Set') yield* fillEntries(source, copy, kind);
    if (kind === 'Array') copy.length = source.length;
    for (const key of keysOf(source, kind)) {
      const result = customized(source[key], key, source);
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

  function* fillList(source: Dictionary, items: unknown[], copy: unknown[]): Steps {
    for (const [index, item] of items.entries()) {
      copy.push(customized(item, index, source));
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
    const made = ask(part, key, source);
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
    const copy = visit(source);
    drain(floor);
    return copy;
  }

  /** Starts to copy an instance as lodash would. Whether that copy is kept depends on what the customizer says in it. */
  function draft(source: Dictionary, kind: Kind): object {
    drafted.add(source);
    const { asList, standIn } = traitsOf(source);
    const copy = asList
      ? []
      : standIn
        ? emptyOf(kind)
        : shellOf(source, isKeptByReference(kind) ? 'instance' : kind, copies);
    if (asList) stack.push(fillList(source, asList(source) ?? [], copy as unknown[]));
    else stack.push((standIn ? fillEntries : fill)(source, copy as Dictionary, kind));
    return copy;
  }

  function start(source: Dictionary, kind: Kind): unknown {
    if (needsCare(source)) {
      return customize && kind !== 'Error' ? draft(source, kind) : cloneWithin(startFaithfulClone(), source);
    }
    const copy = shellOf(source, kind, copies);
    if (customize || kind !== 'typed') (kind === 'Error' ? unasked : stack).push(fill(source, copy, kind));
    return copy;
  }

  function visit(source: unknown): unknown {
    if (!isObject(source)) return source;
    const kind = kindOf(source);
    const isShared = isKeptByReference(kind) && !standsForList(source, kind);
    if (!isShared) return cached(copies, source, () => start(source, kind));
    if (customize && isEnteredByLodash(source)) return cached(copies, source, () => draft(source, kind));
    return copies.get(source) ?? source;
  }

  const made = customize?.(value);
  if (made !== undefined) return made as Value;
  const copy = isObject(value) ? cloneWhole(value, 0) : value;
  customize = undefined;
  for (const steps of unasked) {
    stack.push(steps);
    drain(0);
  }
  return (drafted.size ? settleDrafts(copy, { copies, drafted, answers }) : copy) as Value;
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
