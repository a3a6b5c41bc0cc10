import { groupBy } from '../data/groups.js';
import type { Entry } from '../data/tree.js';
import type { Fields } from '../data/values.js';
import { fingerprint } from './pairing.js';

/** So many keys hold these that an equal one says nothing. */
function isCommon(value: unknown): boolean {
  return /^(true|false|null|""|\[\]|\{\})$/.test(fingerprint(value));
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
  const goneByValue = groupBy(unclaimed, ({ node }) => fingerprint(node.value));
  const unexplained = fresh.filter((key) => !sourceOf(key));
  for (const [print, keys] of groupBy(unexplained, (key) => fingerprint(now[key]))) {
    const holders = goneByValue.get(print);
    if (holders?.length === 1 && keys.length === 1) renames.set(holders[0], keys[0]);
  }
  for (const key of fresh) if (gone.has(sourceOf(key) as Entry)) renames.set(sourceOf(key) as Entry, key);
  return renames;
}
