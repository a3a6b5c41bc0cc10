import type { Change } from '../core/changes.js';
import type { ValueDefinition } from '../core/extensions.js';
import { registry } from '../core/registry.js';

// What both directions of the stored form agree on. docs/patches.md specifies it, and it must never change.

/** The format that `stringifyChanges` writes. */
export const VERSION = 2;

/** The key that marks an object as standing for something that JSON lacks. */
export const MARK = '$type';

/** The keys that each kind of change has, beside `kind` and `path`. */
export const REQUIRED: Record<Change['kind'], string[]> = {
  added: ['value'],
  removed: ['oldValue'],
  modified: ['value', 'oldValue'],
  moved: ['from'],
};

/** The deepest nesting of a stored value. */
export const VALUE_DEPTH = 1000;

/** The typed arrays that are written as a list of their numbers. */
export const NUMBER_LISTS = [
  'Int8Array',
  'Uint8ClampedArray',
  'Int16Array',
  'Uint16Array',
  'Int32Array',
  'Uint32Array',
  'Float16Array',
  'Float32Array',
  'Float64Array',
  'BigInt64Array',
  'BigUint64Array',
];

/** The definition that a stored name stands for. */
export function definitionNamed(name: unknown): ValueDefinition | undefined {
  return registry().named?.find((definition) => definition.name === name);
}

/** Bytes as base 64. */
export function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192)
    text += String.fromCharCode(...bytes.subarray(start, start + 8192));
  return btoa(text);
}

/** The bytes that base 64 stands for. It throws for other text. */
export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
