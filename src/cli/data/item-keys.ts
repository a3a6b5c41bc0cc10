import { get } from 'deepsmith';
import { type Fields, isFields } from './values.js';

// What `--key` names: a field, a path, or several of those with commas between them.

/** Under this symbol an item lists the fields that it was given. A patch copies items, so their identity could not tell. */
const GIVEN = Symbol('given fields');

type Item = Fields & { [GIVEN]?: string[] };

function read(item: Fields, name: string): unknown {
  return (Object.hasOwn(item, name) ? item[name] : get(item, name)) ?? undefined;
}

function joinedKey(item: Fields, name: string): unknown[] | undefined {
  const parts = name.split(',').map((part) => read(item, part.trim()));
  return parts.includes(undefined) ? undefined : parts;
}

/** An item's key, or `undefined` if it lacks a field of it. A field whose own name has a comma comes first. */
export function keyOf(item: unknown, name: string): unknown {
  if (!isFields(item)) return undefined;
  return name.includes(',') && !Object.hasOwn(item, name) ? joinedKey(item, name) : read(item, name);
}

/** Those of the keys that have several fields. */
export function joinedKeys(names: string[] = []): string[] {
  return names.filter((name) => name.includes(','));
}

function visitItems(value: unknown, visit: (item: Item) => void): void {
  if (typeof value !== 'object' || value === null) return;
  for (const part of Object.values(value)) {
    visitItems(part, visit);
    if (Array.isArray(value) && isFields(part)) visit(part);
  }
}

/**
 * The library knows keys of one field. So each item gets a field that is named as its key of several, and holds their values.
 * It is hidden from comparisons, unless it must survive a patch, which copies only what is listed.
 */
export function addJoinedKeys(value: unknown, names: string[] | undefined, enumerable = false): void {
  for (const name of joinedKeys(names)) {
    visitItems(value, (item) => {
      const key = Object.hasOwn(item, name) ? undefined : joinedKey(item, name);
      if (!key) return;
      Object.defineProperty(item, name, { value: key, enumerable, configurable: true });
      if (enumerable) item[GIVEN] = [...(item[GIVEN] ?? []), name];
    });
  }
}

/** Takes away the listed fields that `addJoinedKeys` gave. */
export function removeJoinedKeys(value: unknown): void {
  visitItems(value, (item) => {
    for (const name of item[GIVEN] ?? []) delete item[name];
    delete item[GIVEN];
  });
}
