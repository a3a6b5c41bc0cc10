import { bytesOf, entriesOf } from './containers.js';
import { type Dictionary, isObject } from './objects.js';
import { isBinary, isContainer, type Kind } from './values/kinds.js';
import { kindAsRoot, traitsOf } from './values/traits.js';

/** Takes a change back, which the target may have refused. It returns `false`, or throws, if it cannot. */
export type Undo = (wasRefused?: boolean) => unknown;

function saveProperties(object: Dictionary, reached: Set<unknown>): () => void {
  const descriptors = new Map(
    Reflect.ownKeys(object).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)]),
  );
  for (const descriptor of descriptors.values()) reached.add(descriptor?.value);
  return () => {
    for (const key of Reflect.ownKeys(object)) if (!descriptors.has(key)) Reflect.deleteProperty(object, key);
    for (const [key, descriptor] of descriptors) Reflect.defineProperty(object, key, descriptor as PropertyDescriptor);
  };
}

function saveContent(object: Dictionary, kind: Kind, reached: Set<unknown>): (() => void) | undefined {
  if (kind === 'Date' || kind === 'URL') {
    const content = kind === 'Date' ? Number(object) : object.href;
    return () =>
      kind === 'Date' ? Date.prototype.setTime.call(object, content as number) : Reflect.set(object, 'href', content);
  }
  if (isBinary(kind)) {
    const bytes = bytesOf(object).slice();
    return () => bytesOf(object).set(bytes);
  }
  if (kind !== 'Map' && kind !== 'Set') return undefined;
  const entries = entriesOf(object, kind, false);
  for (const [, value] of entries) reached.add(value);
  const map = object as unknown as Map<unknown, unknown> & Set<unknown>;
  return () => {
    const now = entriesOf(object, kind, false).flat();
    if (now.length === entries.length * 2 && entries.flat().every((part, index) => Object.is(part, now[index]))) return;
    map.clear();
    for (const [key, value] of entries) kind === 'Map' ? map.set(key, value) : map.add(value);
  };
}

/**
 * Saves an object before a user's code changes it, and returns what puts it back. With `saved`, all that
 * it reaches is saved too, less what an earlier snapshot has.
 */
export function snapshot(root: object, saved?: Set<unknown>): () => void {
  const restorers: ((() => void) | undefined)[] = [];
  const reached = new Set<unknown>([root]);
  for (const object of reached) {
    if (!isObject(object) || saved?.has(object)) continue;
    saved?.add(object);
    const kind = kindAsRoot(object);
    restorers.push(saveContent(object, kind, reached));
    if ((isContainer(kind) || kind === 'Error') && !traitsOf(object).standIn)
      restorers.push(saveProperties(object, reached));
    if (!saved) break;
  }
  return () => {
    for (const restore of restorers) restore?.();
  };
}

/** One undo that does two, the second first. */
export function undoBoth(first: Undo, second: Undo): Undo {
  return (wasRefused) => {
    try {
      return second(wasRefused);
    } finally {
      first();
    }
  };
}
