import { merge3 } from 'deepsmith';
import type { DataPath, Fields } from '../data/values.js';
import { type EntryText, saysTheSame } from '../edit/parts.js';
import { areSame, each, type Versions } from './hunks.js';
import { clash, type Lineup, type MergedEntry, type TextMerge } from './merging.js';

// Which keys a merged object has, and in which order.

/** Stands for YAML's `<<`, which has no key. */
const INHERITING = '\0<<';

type Order = (a: string, b: string) => number;

const byCode: Order = (a, b) => Number(a > b) - Number(a < b);

/** The orders that tools and people sort keys in. */
const ORDERS: Order[] = [
  byCode,
  (a, b) => byCode(a.toLowerCase(), b.toLowerCase()),
  (a, b) => a.localeCompare(b, 'en'),
  (a, b) => a.localeCompare(b, 'en', { numeric: true }),
];

function isSorted(keys: string[], order: Order): boolean {
  return keys.every((key, index) => !index || order(keys[index - 1], key) <= 0);
}

function sharedKeys(lists: string[][]): string[][] {
  const sets = lists.map((keys) => new Set(keys));
  return lists.map((keys) => keys.filter((key) => sets.every((set) => set.has(key))));
}

/** The keys of `spine`, each followed by the others that follow it on a side. */
function aroundSpine(spine: string[], sides: string[][]): string[] {
  const followers = new Map<string | undefined, string[]>([undefined, ...spine].map((key) => [key, []]));
  for (const keys of sides) {
    let run = followers.get(undefined) as string[];
    for (const key of keys) {
      run = followers.get(key) ?? run;
      if (!followers.has(key)) run.push(key);
    }
  }
  return [...new Set([...followers].flatMap(([key, run]) => (key === undefined ? run : [key, ...run])))];
}

function mergeOrders(
  merging: TextMerge,
  lists: Versions<string[]>,
  path: DataPath,
): [keys: string[], isSorted: boolean] {
  const sides = lists.slice(1);
  if (sides.every((keys) => areSame(keys, lists[0]))) return [lists[0], false];
  const [ourShared, theirShared] = sharedKeys(sides);
  const old = sharedKeys(lists) as Versions<string[]>;
  let spine = ourShared;
  if (!areSame(ourShared, theirShared)) {
    const { value, conflicts } = merge3(...old, { mergeArrays: true });
    spine = conflicts.length ? clash(merging, path, old) : value;
  }
  // The base adds a key only in the pass in which it wins.
  const keys = aroundSpine(spine, [...sides, lists[0]]);
  const reordering = sides.filter((_, side) => !areSame(old[0], old[side + 1]));
  const models = reordering.length ? reordering : sides;
  const isAsOneSide = sides.some((side) => areSame(side, keys));
  const order = isAsOneSide ? undefined : ORDERS.find((each) => models.every((side) => isSorted(side, each)));
  return [order ? keys.sort(order) : keys, !!order];
}

/** The versions that a key is made of. It has none if it goes. */
function survivors(merging: TextMerge, parts: MergedEntry['parts'], path: DataPath): MergedEntry['parts'] {
  const [base, ours, theirs] = parts;
  const kept = ours ?? theirs;
  if (!base || (ours && theirs)) return parts;
  if (!kept || saysTheSame(base, kept)) return [undefined, undefined, undefined];
  merging.decided.push(path);
  const standing = clash(merging, path, parts);
  return each(parts, (part) => (part === standing ? part : undefined));
}

/** Pairs the entries of three versions of an object by their keys. */
export function lineUpFields(
  merging: TextMerge,
  versions: Versions<EntryText[]>,
  { value, path }: MergedEntry,
): Lineup {
  const byKey = each(versions, (parts) => new Map(parts.map((part) => [part.key ?? INHERITING, part])));
  const staying = new Map<string, MergedEntry>();
  const places = new Map<EntryText, number>();
  const allKeys = [...new Set(byKey.flatMap((parts) => [...parts.keys()]))];
  for (const key of allKeys) {
    const at = key === INHERITING ? path : [...path, key];
    const parts = survivors(
      merging,
      each(byKey, (own) => own.get(key)),
      at,
    );
    if (parts.some(Boolean)) staying.set(key, { parts, value: (value as Fields | undefined)?.[key], path: at });
  }
  const lists = each(byKey, (parts) => [...parts.keys()].filter((key) => staying.has(key)));
  const [keys, isOrderBinding] = mergeOrders(merging, lists, path);
  const indexes = new Map(keys.map((key, index) => [key, index]));
  allKeys.forEach((key, nth) => {
    for (const parts of byKey)
      if (parts.has(key)) places.set(parts.get(key) as EntryText, indexes.get(key) ?? -1 - nth);
  });
  return { mergedEntries: keys.map((key) => staying.get(key) as MergedEntry), places, isOrderBinding };
}
