import { readKey } from './containers.js';
import { cached, type Dictionary, isIndex, isObject } from './objects.js';
import type { Path } from './path.js';
import { parseSegments } from './patterns.js';

/** The most paths that are kept in parsed form. */
const KEPT_PATHS = 256;

const parsed = /* @__PURE__ */ new Map<string, Path>();

/** The keys of a path such as `orders[0].id`. */
export function keysOfPath(text: string): Path {
  return parseSegments(text).map(({ text: key }) => (isIndex(key) ? Number(key) : key));
}

/** The keys of a name that may be a path; none for a plain name, or for one that only looks like a path. */
export function keysOfName(name: string): Path {
  if (!/[.[]/.test(name)) return [];
  if (parsed.size >= KEPT_PATHS) parsed.clear();
  return cached(parsed, name, () => {
    try {
      return keysOfPath(name);
    } catch {
      return [];
    }
  });
}

/** The data one step down. Never a method or a prototype. */
export function readStep(value: unknown, key: unknown): unknown {
  if (!isObject(value)) return undefined;
  // Text cannot say whether a Map's key is `1` or `'1'`.
  const found = readKey(value, key);
  return found === undefined && typeof key === 'number' ? readKey(value, `${key}`) : found;
}

/** What an object holds under a name, or else along the path that the name spells. */
export function readName(object: Dictionary, name: string): unknown {
  const found = readKey(object, name);
  const keys = found === undefined ? keysOfName(name) : [];
  return keys.length ? keys.reduce(readStep, object) : found;
}

/** A name as it must be written to mean what `readName` reads: in quotes, if it is a key that looks like a path. */
export function unambiguousName(object: Dictionary, name: string): string {
  const isLiteral = keysOfName(name).length > 0 && readKey(object, name) !== undefined;
  return isLiteral ? `["${name.replace(/["\\]/g, '\\$&')}"]` : name;
}

/** The keys that a name stands for: those of its path, or else itself. */
export function keysAlong(name: string): Path {
  const keys = keysOfName(name);
  return keys.length ? keys : [name];
}
