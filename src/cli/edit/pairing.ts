import { diff } from 'deepsmith';
import { addJoinedKeys } from '../data/item-keys.js';
import { Numeral } from '../data/numbers.js';
import type { Entry } from '../data/tree.js';
import { type Fields, isSameData } from '../data/values.js';

/** One entry of a container after the edit. */
export interface EditedEntry {
  key?: string;
  value: unknown;
  /** The entry whose text it has, to be edited further. */
  entry?: Entry;
  /** The entry whose text it has at another place. */
  moved?: Entry;
  /** The entry that it was at another place, by its key. It may have changed too. */
  origin?: Entry;
}

/** The old keys stay in their order, and each new one follows the key that it follows in `fields`. */
export function pairFields(
  entries: Entry[],
  fields: Fields,
  renames: Map<Entry, string>,
  isInherited: (key: string) => boolean,
): EditedEntry[] {
  const own = new Set(entries.map((entry) => renames.get(entry) ?? entry.key));
  const followers = new Map<string | undefined, EditedEntry[]>();
  let run: EditedEntry[] = [];
  followers.set(undefined, run);
  for (const [key, value] of Object.entries(fields)) {
    if (own.has(key)) {
      run = [];
      followers.set(key, run);
    } else if (!isInherited(key)) {
      run.push({ key, value });
    }
  }
  // An object lists the keys that are numbers first, and inherited ones where `<<` stands, so that says nothing.
  const [first] = followers.values();
  const leads = ({ key }: EditedEntry): boolean => !/^\d+$/.test(key as string) && !own.has(undefined);
  const kept = entries.flatMap((entry): EditedEntry[] => {
    const key = renames.get(entry) ?? entry.key;
    if (key === undefined) return [{ entry, value: entry.node.value }];
    return Object.hasOwn(fields, key) ? [{ key, entry, value: fields[key] }, ...(followers.get(key) ?? [])] : [];
  });
  return [...first.filter(leads), ...kept, ...first.filter((edited) => !leads(edited))];
}

/** A text that equal values share, if their keys are in one order. */
export function fingerprint(value: unknown): string {
  return JSON.stringify(value, (_, part) => (part instanceof Numeral ? [0, part.exact] : part));
}

/** Gives each new item the entry that it is a version of. Items that only moved keep their text. */
export function pairItems(
  entries: Entry[],
  items: unknown[],
  key: string[] | undefined,
  isMovedAway?: (entry: Entry) => boolean,
): EditedEntry[] {
  const old = entries.map(({ node }) => node.value);
  addJoinedKeys([old, items], key);
  const changes = diff(old, items, { arrays: 'align', key, symbols: false }).filter(({ path }) => path.length === 1);
  const placed: (Entry | undefined)[] = [...entries];
  const displaced = new Set<Entry>();
  for (const change of changes) {
    const index = change.path[0] as number;
    if (change.kind === 'modified') continue;
    const [taken] =
      change.kind === 'added' ? [] : placed.splice(change.kind === 'moved' ? (change.from[0] as number) : index, 1);
    if (taken) displaced.add(taken);
    if (change.kind !== 'removed') placed.splice(index, 0, taken);
  }
  const editedEntries = items.map((value, index): EditedEntry => {
    const entry = placed[index];
    return entry && displaced.has(entry) ? { value, origin: entry } : { value, entry };
  });
  findMoves(
    editedEntries.filter(({ entry }) => !entry),
    displaced,
  );
  for (const { origin } of editedEntries) displaced.delete(origin as Entry);
  for (const entry of displaced) if (isMovedAway?.(entry)) displaced.delete(entry);
  pairInPlace(entries, editedEntries, displaced);
  return editedEntries;
}

function findMoves(fresh: EditedEntry[], displaced: Set<Entry>): void {
  const gone = [...displaced];
  if (!gone.length || !fresh.length) return;
  const byValue = new Map(gone.map((entry) => [fingerprint(entry.node.value), entry]));
  for (const edited of fresh) {
    const entry = edited.origin ?? byValue.get(fingerprint(edited.value));
    const isTwin = entry && isSameData(entry.node.value, edited.value);
    if (isTwin && displaced.delete(entry)) edited.moved = entry;
  }
}

/** A new item that stands where one went is written over it, so that its style and comment stay. */
function pairInPlace(entries: Entry[], editedEntries: EditedEntry[], displaced: Set<Entry>): void {
  let index = 0;
  for (const edited of editedEntries) {
    if (edited.entry) index = entries.indexOf(edited.entry, index) + 1;
    else if (!(edited.moved ?? edited.origin) && displaced.has(entries[index])) edited.entry = entries[index++];
  }
}
