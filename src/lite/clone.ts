import { type Dictionary, isObject, store } from '../core/objects.js';
import type { Path } from '../core/path.js';
import { isRawJson } from '../core/values/markers.js';
import { isUsualArray, isUsualObject, kindOf } from './kinds.js';
import { checkDepth, refuse } from './refusals.js';

type ClassWithContent = new (content?: unknown) => Dictionary;

function cloneAt(value: unknown, key: unknown, keys: Path, depth: number): unknown {
  if (!isObject(value)) return value;
  keys[depth] = key;
  return cloneObject(value, keys, depth + 1);
}

/** Holes stay holes. */
function cloneItems(array: unknown[], copy: unknown[], keys: Path, depth: number): unknown[] {
  for (let index = 0; index < array.length; index++) {
    const item = array[index];
    if (item !== undefined || index in array) copy[index] = cloneAt(item, index, keys, depth);
  }
  return copy;
}

function cloneFields(object: Dictionary, copy: Dictionary, keys: Path, depth: number): Dictionary {
  for (const key in object) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: in `for…in`, only this spelling is free
    if (Object.prototype.hasOwnProperty.call(object, key)) store(copy, key, cloneAt(object[key], key, keys, depth));
  }
  return copy;
}

function cloneByKind(value: Dictionary, keys: Path, depth: number): unknown {
  const kind = kindOf(value) ?? refuse('CONVERT', 'an object that is not plain data', keys, depth);
  if (kind === 'element' || kind === 'shared' || isRawJson(value)) return value;
  if (kind === 'Object') return cloneFields(value, Object.create(Object.getPrototypeOf(value)), keys, depth);
  if (Array.isArray(value)) return cloneItems(value, value.slice(), keys, depth);
  // A Buffer's own `slice` shares its memory.
  if (ArrayBuffer.isView(value)) return Uint8Array.prototype.slice.call(value);
  const ClassWithContent = value.constructor as ClassWithContent;
  if (kind === 'RegExp') return Object.assign(new ClassWithContent(value), { lastIndex: value.lastIndex });
  if (kind === 'Date' || kind === 'URL') return new ClassWithContent(value);
  const content: unknown[] = [];
  for (const [key, part] of (value as unknown as Set<unknown>).entries()) {
    const copy = cloneAt(key, key, keys, depth);
    content.push(kind === 'Set' ? copy : [copy, cloneAt(part, key, keys, depth)]);
  }
  return new ClassWithContent(content);
}

function cloneObject(value: Dictionary, keys: Path, depth: number): unknown {
  checkDepth(keys, depth);
  if (isUsualArray(value)) return cloneItems(value, new Array(value.length), keys, depth);
  return isUsualObject(value) ? cloneFields(value, {}, keys, depth) : cloneByKind(value, keys, depth);
}

/**
 * A deep copy of plain data. Functions and React elements are shared. An instance throws `CONVERT`, and a cycle `DEPTH`.
 *
 * @example
 * const draft = clone({ tags: new Set(['new']), due: new Date(0) });
 */
export function clone<Value>(value: Value): Value {
  return isObject(value) ? (cloneObject(value, [], 0) as Value) : value;
}
