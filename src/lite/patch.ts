import type { Change } from '../core/changes.js';
import { type Dictionary, isIndex, isObject, put, shows } from '../core/objects.js';
import type { Path } from '../core/path.js';
import { checkChanges } from './changes.js';
import { same } from './equal.js';
import { kindOf, shallowCopy } from './kinds.js';
import { refuse } from './refusals.js';

/** An object or array that may be written, and a key in it. There is none where a path leads nowhere. */
type WritableKey = [holder: Dictionary | undefined, key: string];

/** Only own data counts, so no path leads into a prototype. A hole in an array holds `undefined`. */
function isFilled([holder, key]: WritableKey): boolean {
  return Array.isArray(holder) ? isIndex(key) && +key < holder.length : !!holder && shows(holder, key);
}

function valueAt([holder, key]: WritableKey): unknown {
  return holder?.[key];
}

/** Copies each container along a path on first touch, so that only the draft's own `copies` are ever written. */
function locate(draft: Dictionary, copies: Set<unknown>, path: Path): WritableKey {
  let place: WritableKey = [draft, 'value'];
  for (const key of path) {
    let value = isFilled(place) ? valueAt(place) : undefined;
    if (!isObject(value)) return [undefined, key as string];
    if (!copies.has(value)) {
      if (!/^(Object|Array)$/.test(`${kindOf(value)}`)) refuse('PATCH', 'an object that is not plain data', path);
      value = shallowCopy(value);
      copies.add(value);
      put(place[0] as object, place[1], value);
    }
    place = [value as Dictionary, key as string];
  }
  return place;
}

function refuseMisfit(code: 'CONFLICT' | 'PATCH', path: Path): never {
  refuse(
    code,
    code === 'PATCH' ? 'no such place' : 'another value than the change expects',
    path,
    path.length,
    'diff again',
  );
}

function insert(place: WritableKey, value: unknown, path: Path): void {
  const [holder, key] = place;
  if (!holder) refuseMisfit('PATCH', path);
  if (Array.isArray(holder)) {
    if (!isIndex(key) || +key > holder.length) refuseMisfit('PATCH', path);
    holder.splice(+key, 0, value);
  } else {
    if (isFilled(place)) refuseMisfit('CONFLICT', path);
    put(holder, key, value);
  }
}

function remove([holder, key]: WritableKey): void {
  if (Array.isArray(holder)) holder.splice(+key, 1);
  else delete holder?.[key];
}

function apply(draft: Dictionary, copies: Set<unknown>, change: Change): void {
  const { path } = change;
  const place = locate(draft, copies, change.kind === 'moved' ? change.from : path);
  const standing = valueAt(place);
  if (change.kind === 'added') {
    insert(place, change.value, path);
  } else if (change.kind === 'moved') {
    if (!isFilled(place)) refuseMisfit('PATCH', path);
    remove(place);
    insert(locate(draft, copies, path), standing, path);
  } else {
    if (!isFilled(place) || !same(standing, change.oldValue, [...path], path.length)) refuseMisfit('CONFLICT', path);
    if (change.kind === 'removed') remove(place);
    else put(place[0] as object, place[1], change.value);
  }
}

/**
 * Applies changes to plain objects and arrays. The result shares its untouched branches with `value`, and its new ones
 * with the changes. When one change does not fit, none is applied.
 *
 * @example
 * patch({ age: 24 }, diff({ age: 24 }, { age: 25 })); // { age: 25 }
 */
export function patch<Value>(value: Value, changes: readonly Change[]): Value {
  checkChanges(changes);
  const masked = changes.find((change) => change.$redacted);
  if (masked) refuse('PATCH', 'a redacted change', masked.path, undefined, 'leave it out');
  // The root is a place like any other.
  const draft = { value };
  const copies = new Set();
  for (const change of changes) apply(draft, copies, change);
  return draft.value;
}
