import type { Entry } from '../data/tree.js';
import type { Fields } from '../data/values.js';
import { fingerprint } from './pairing.js';

/** So many keys hold these that an equal one says nothing. */
function isCommon(value: unknown): boolean {
  return /^(true|false|null|""|\[\]|\{\})$/.test(fingerprint(value));
}

function uniqueBy<Item>(items: Item[], readValue: (item: Item) => unknown): Map<string, Item | undefined> {
  const found = new Map<string, Item | undefined>();
  for (const item of items) {
    const print = fingerprint(readValue(item));
    found.set(print, found.has(print) ? undefined : item);
  }
  return found;
}

/**
 * The new key of each entry that an object renames. `sourceOf` gives the entry that a patch says has moved to a key.
 * Beyond that, a key is renamed if it alone went with its value, and one key alone came with the same.
 */
export function renamesIn(
  entries: Entry[],
  [old, now]: Fields[],
  sourceOf: (key: string) => Entry | undefined,
  isMovedAway: (entry: Entry) => boolean,
): Map<Entry, string> {
  const gone = new Set(entries.filter(({ key }) => key !== undefined && !Object.hasOwn(now, key)));
  const fresh = gone.size ? Object.keys(now).filter((key) => !Object.hasOwn(old, key)) : [];
  const renames = new Map<Entry, string>();
  if (!fresh.length) return renames;
  const unclaimed = [...gone].filter((entry) => !isMovedAway(entry) && !isCommon(entry.node.value));
  const goneByValue = uniqueBy(unclaimed, ({ node }) => node.value);
  for (const [print, key] of uniqueBy(
    fresh.filter((each) => !sourceOf(each)),
    (each) => now[each],
  )) {
    const entry = goneByValue.get(print);
    if (entry && key !== undefined) renames.set(entry, key);
  }
  for (const key of fresh) if (gone.has(sourceOf(key) as Entry)) renames.set(sourceOf(key) as Entry, key);
  return renames;
}
