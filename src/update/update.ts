import { refusal } from '../core/errors.js';
import { MAX_DEPTH } from '../core/limits.js';
import { type Dictionary, isFunction, isNil, isObject, put, shows } from '../core/objects.js';
import { extend, pathOf, type Trail } from '../core/path.js';
import { isReplacement, REMOVE, WHOLE_VALUE } from '../core/remove.js';
import { describe } from '../core/text.js';
import { hasMarker, isRawJson } from '../core/values/markers.js';
import type { ChangeTo, NoChange, ReplacementOf } from './types.js';

// This file does not ask `core` what a value is: the traits of classes would make it five times as large, and it
// enters no instance.

type AnyMap = Map<unknown, unknown>;

/** Past this depth pairs are remembered, so that shared references cost nothing more. */
const REMEMBERED_DEPTH = 8;

/** Stands for a key that stays as it is. */
const KEPT = {};

interface UpdateRun {
  /** What each part of the change has given, by that part and by what it went into. */
  results?: Map<unknown, AnyMap>;
}

function isMap(value: unknown): value is AnyMap {
  return isObject(value) && value[Symbol.toStringTag] === 'Map';
}

/** True for an object literal of any realm, or one without a prototype, that is no React element or schema. */
function isPlain(value: unknown): value is Dictionary {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype && (prototype ? Object.getPrototypeOf(prototype) : isRawJson(value))) return false;
  return !hasMarker(value) || !(typeof value.$$typeof === 'symbol' || isFunction(Object(value['~standard']).validate));
}

function isNative(Class: unknown): boolean {
  return /^function \w*\(\) \{\s+\[native code\]/.test(String(Class).trim());
}

/** Built-ins aside, an object has rules of its own, and replacing it with a part of its fields would lose the rest. */
function hasOwnClass(value: unknown): boolean {
  return isObject(value) && !isRawJson(value) && !isNative(Object.getPrototypeOf(value)?.constructor);
}

/** A subclass may hold more than its time, such as a zone. Fake timers name the real Date as their constructor. */
function isBareDate(value: unknown): value is Date {
  return value instanceof Date && (value.constructor === Date || isNative(value.constructor));
}

function isSame(old: unknown, given: unknown): boolean {
  if (isBareDate(old) && isBareDate(given)) return Object.is(+old, +given);
  if (!Array.isArray(old) || !Array.isArray(given) || old.length !== given.length) return Object.is(old, given);
  return given.findIndex((item, index) => !Object.is(item, old[index])) < 0;
}

/** The new value of one key, or `KEPT`. */
function updateKey(old: unknown, given: unknown, isTaken: boolean, at: Trail, key: unknown, run: UpdateRun): unknown {
  if (given === undefined) return KEPT;
  const value = isObject(given) ? updateValue(isTaken ? undefined : old, given, extend(at, key), run) : given;
  return value === REMOVE || !Object.is(value, old) ? value : KEPT;
}

/** Gives one key of an object its new value, in a copy that is made at the first difference. */
function withKey(result: Dictionary, base: Dictionary, key: PropertyKey, value: unknown, isThere: boolean): Dictionary {
  if (value === KEPT || (value === REMOVE && !isThere)) return result;
  let copy = result;
  if (copy === base) copy = Object.getPrototypeOf(base) ? { ...base } : Object.assign(Object.create(null), base);
  if (value === REMOVE) delete copy[key];
  else if (isThere) copy[key] = value;
  else put(copy, key, value);
  return copy;
}

/** A change that has nothing to go into is its own `base`, and only loses its removals. */
function updateObject(base: Dictionary, change: Dictionary, at: Trail, run: UpdateRun): Dictionary {
  let result = base;
  const apply = (key: PropertyKey, given: unknown, old: unknown): void => {
    const isThere = Object.hasOwn(base, key);
    result = withKey(
      result,
      base,
      key,
      updateKey(isThere ? old : undefined, given, base === change, at, key, run),
      isThere,
    );
  };
  // In `for…in`, the engine reads `change[key]` by position, and knows without a lookup that it is not inherited.
  for (const key in change) {
    const given = change[key];
    const old = base[key];
    const mayDiffer = given !== old || base === change;
    // biome-ignore lint/suspicious/noPrototypeBuiltins: only this spelling is free
    if (mayDiffer && Object.prototype.hasOwnProperty.call(change, key)) apply(key, given, old);
  }
  for (const key of Object.getOwnPropertySymbols(change)) if (shows(change, key)) apply(key, change[key], base[key]);
  return result;
}

function updateMap(base: AnyMap, change: AnyMap, at: Trail, run: UpdateRun): AnyMap {
  let result = base;
  for (const [key, given] of change) {
    const value = updateKey(base.get(key), given, base === change, at, key, run);
    if (value === KEPT || (value === REMOVE && !base.has(key))) continue;
    if (result === base) result = new Map(base);
    if (value === REMOVE) result.delete(key);
    else result.set(key, value);
  }
  // A draft or an observable works only with the state under its symbol, so its copy is a plain Map.
  if (result === base || Object.getOwnPropertySymbols(base).length) return result;
  return Object.setPrototypeOf(Object.assign(result, base), Object.getPrototypeOf(base));
}

function updateValue(old: unknown, given: unknown, at: Trail, run: UpdateRun): unknown {
  const isObjectChange = isPlain(given);
  if (!isObjectChange && isReplacement(given)) return given[WHOLE_VALUE];
  if (old === given || !(isObjectChange || isMap(given))) return isSame(old, given) ? old : given;
  const fits = isObjectChange ? isPlain(old) : isMap(old);
  if (!fits && isObjectChange && hasOwnClass(old)) {
    throw refusal('CONVERT', `found an object for ${describe(old)}; use copy to write into an instance`, pathOf(at));
  }
  const depth = at?.depth ?? 0;
  if (depth >= MAX_DEPTH) throw refusal('DEPTH', `nested deeper than ${MAX_DEPTH} levels, or a cycle`, pathOf(at));
  const base = (fits ? old : given) as Dictionary & AnyMap;
  const change = given as Dictionary & AnyMap;
  const updateEntries = isObjectChange ? updateObject : updateMap;
  if (fits && depth < REMEMBERED_DEPTH) return updateEntries(base, change, at, run);
  run.results ??= new Map();
  const known = run.results.get(change) ?? new Map();
  run.results.set(change, known);
  if (!known.has(base)) {
    // A cycle in a branch that is taken whole ends here.
    if (!fits) known.set(base, base);
    known.set(base, updateEntries(base, change, at, run));
  }
  return known.get(base);
}

/**
 * Applies partial changes to plain state. Objects and Maps are changed key by key, and all else is replaced. What is
 * not named stays the same object, and when nothing changes the result is `value` itself.
 *
 * @example
 * update({ rows, ui: { tab: 1, open: true } }, { ui: { tab: 2 } }); // { rows, ui: { tab: 2, open: true } }
 */
export function update<Value>(
  value: Value,
  ...changes: NoInfer<ChangeTo<Value> | ChangeTo<Value, 'replace'> | ReplacementOf<Value> | NoChange>[]
): Value;
// Where the type is a parameter, nothing is known of its depths, and only its own keys can be checked.
export function update<Value>(value: Value, ...changes: NoInfer<Partial<Value> | NoChange>[]): Value;
export function update<Value, Key extends keyof Value>(
  value: Value,
  ...changes: (Pick<NoInfer<Value>, Key> | NoChange)[]
): Value;
export function update(value: unknown, ...changes: unknown[]): unknown {
  let result = value;
  for (const change of changes) {
    if (!isNil(change) && change !== false && change !== REMOVE) result = updateValue(result, change, undefined, {});
  }
  return result;
}
