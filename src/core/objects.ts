import { MAX_REPEATS } from './limits.js';

/** Any object, as the engines read and write it. */
export type Dictionary = Record<PropertyKey, unknown>;

/** True for everything that has properties to walk. Functions are opaque, so they do not count. */
export function isObject(value: unknown): value is Dictionary {
  return typeof value === 'object' && value !== null;
}

/** True for `null` and `undefined`. */
export function isNil(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

/** True for anything callable. */
export function isFunction(value: unknown): value is (...parameters: unknown[]) => unknown {
  return typeof value === 'function';
}

/** True when `key` is an own enumerable property, whatever keys the data itself has. */
export function shows(object: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key);
}

/** The own enumerable keys, strings first. */
export function ownKeys(object: object, symbols: boolean): PropertyKey[] {
  const keys: PropertyKey[] = Object.keys(object);
  const found = symbols && Object.getOwnPropertySymbols(object);
  if (found && found.length > 0) for (const symbol of found) if (shows(object, symbol)) keys.push(symbol);
  return keys;
}

/** True when `ownKeys` would list something. Looking for symbols is slow, and is seldom needed. */
export function hasKeys(object: object, symbols: boolean): boolean {
  return Object.keys(object).length > 0 || ownKeys(object, symbols).length > 0;
}

/** Writes an own data property. An inherited name is defined, not assigned, so no setter or prototype is reached. */
export function put(object: object, key: PropertyKey, value: unknown): void {
  if (key in object && !Object.hasOwn(object, key)) {
    Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
  } else {
    (object as Dictionary)[key] = value;
  }
}

/** Stores a key in a new plain object. Plain assignment is much faster than `put`, and nearly always the same. */
export function store(object: Dictionary, key: string, value: unknown): void {
  try {
    if (key === '__proto__') put(object, key, value);
    else object[key] = value;
  } catch {
    // A hardened program has frozen `Object.prototype`, and this is one of its names.
    put(object, key, value);
  }
}

/** True for a number or text that names an array slot. */
export function isIndex(key: unknown): boolean {
  return (typeof key === 'string' || typeof key === 'number') && /^(0|[1-9]\d{0,9})$/.test(`${key}`);
}

/** Arrays up to this length are always walked slot by slot. */
export const SPARSE_LENGTH = 4096;

/** True for a long array that is mostly holes, where a loop over every index could run for minutes. */
export function isSparse(array: readonly unknown[]): boolean {
  const { length } = array;
  if (length <= SPARSE_LENGTH) return false;
  // Listing the keys of a dense array is slow, so look for a hole first.
  for (let probe = 1; probe < 64; probe++) {
    if (!(Math.floor(length * ((probe * 0.618) % 1)) in array)) return Object.keys(array).length * 4 < length;
  }
  return false;
}

/** True for an array of no subclass that a loop over every index can walk. */
export function isDenseArray(value: unknown): value is unknown[] {
  if (!Array.isArray(value)) return false;
  // Reading the length first tells the optimiser the array's layout, and then its prototype is free.
  const { length } = value;
  return Object.getPrototypeOf(value) === Array.prototype && (length <= SPARSE_LENGTH || !isSparse(value));
}

/** The indexes that hold an item, in order. */
export function filledIndexes(array: readonly unknown[]): number[] {
  if (isSparse(array)) return Object.keys(array).filter(isIndex).map(Number);
  const indexes: number[] = [];
  for (let index = 0; index < array.length; index++) if (index in array) indexes.push(index);
  return indexes;
}

/** A list's items, less its holes. */
export function withoutHoles(items: unknown[]): unknown[] {
  if (isSparse(items)) return filledIndexes(items).map((index) => items[index]);
  const kept: unknown[] = [];
  for (let index = 0; index < items.length; index++) if (index in items) kept.push(items[index]);
  return kept;
}

/** The items of a user's iterable, or `undefined` when it seems to have no end. */
export function finiteItems(iterable: Iterable<unknown>): unknown[] | undefined {
  const items: unknown[] = [];
  for (const item of iterable) if (items.push(item) > MAX_REPEATS) return undefined;
  return items;
}

/** Returns the cached value for `key`, making it on first use. */
export function cached<Key, Value>(
  cache: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: (key: Key) => Value,
): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = make(key);
    cache.set(key, value);
  }
  return value;
}

/** True for two lists with the same keys in the same order. */
export function areSameKeys(a: unknown[], b: unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** True when `for…in` lists just these names, in this order. It makes no list. */
export function listsNames(object: object, names: unknown[]): boolean {
  let count = 0;
  for (const name in object) if (names[count++] !== name) return false;
  return count === names.length;
}

/** True for an object whose prototype is this realm's `Object.prototype`, as that of a literal or of parsed JSON is. */
export function isLiteral(value: unknown): value is Dictionary {
  return isObject(value) && Object.getPrototypeOf(value) === Object.prototype;
}
