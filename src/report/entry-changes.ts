import { ABSENT } from '../compare/run.js';
import type { Change } from '../core/changes.js';
import { entriesOf, propertyKeys, readKey } from '../core/containers.js';
import { cached, type Dictionary } from '../core/objects.js';
import { Sequence } from '../core/sequence.js';
import type { Kind } from '../core/values/kinds.js';

/** One entry of a container, with what became of it. */
export interface EntryChange {
  /** Its key afterwards, or before when it is gone. */
  key: unknown;
  /** An array item's index before; otherwise -1. */
  origin: number;
  before: unknown;
  /** The same as `before` unless the entry itself was added, removed or replaced. */
  after: unknown;
  /** The number of changes to the entry itself. */
  own: number;
  /** The changes below it. */
  edits?: Change[];
  moved?: boolean;
}

function newEntryChange(key: unknown, before: unknown, origin = -1): EntryChange {
  return { key, origin, before, after: before, own: 0 };
}

function note(entry: EntryChange, change: Change, depth: number): void {
  if (change.path.length > depth + 1) {
    entry.edits ??= [];
    entry.edits.push(change);
    return;
  }
  entry.own++;
  if (change.kind === 'moved') entry.moved = true;
  else entry.after = change.kind === 'removed' ? ABSENT : change.value;
}

/** Puts the removed items back among the others, each in one entry with an item that was added in its place. */
function interleave(entries: EntryChange[], removed: EntryChange[]): EntryChange[] {
  const result: EntryChange[] = [];
  removed.sort((a, b) => a.origin - b.origin);
  let next = 0;
  let anchor = 0;
  entries.forEach((entry, index) => {
    entry.key = index;
    const stays = (each: EntryChange): boolean => each.origin >= 0 && !each.moved;
    for (anchor = Math.max(anchor, index); anchor < entries.length && !stays(entries[anchor]); ) anchor++;
    const isDue = (): boolean => next < removed.length && removed[next].origin < (entries[anchor]?.origin ?? Infinity);
    if (entry.before === ABSENT && isDue()) {
      const { before, origin, own } = removed[next++];
      Object.assign(entry, { before, origin, own: entry.own + own });
    } else {
      const isAnchor = stays(entry) && index === anchor;
      while (isAnchor && isDue()) result.push(removed[next++]);
    }
    result.push(entry);
  });
  return result.concat(removed.slice(next));
}

/** The items of an array once the changes whose paths pass through it at `depth` are applied. */
export function replayOnList(before: readonly unknown[], changes: readonly Change[], depth: number): EntryChange[] {
  const entries = new Sequence(Array.from(before, (item, index) => newEntryChange(index, item, index)));
  const removed: EntryChange[] = [];
  for (const change of changes) {
    const index = change.path[depth] as number;
    const own = change.path.length === depth + 1;
    if (own && change.kind === 'added') entries.insert(index, newEntryChange(index, ABSENT));
    if (own && change.kind === 'moved') entries.insert(index, entries.remove(change.from[depth] as number));
    const entry = own && change.kind === 'removed' ? entries.remove(index) : entries.get(index);
    // A comparer may report a path that leads nowhere. The report then counts it among those not shown.
    if (!entry) continue;
    if (own && change.kind === 'removed') removed.push(entry);
    note(entry, change, depth);
  }
  return interleave(entries.toArray(), removed);
}

/** The entries of a container, with what the changes whose paths pass through it at `depth` do to them. */
export function entryChangesOf(
  before: Dictionary,
  kind: Kind,
  changes: readonly Change[],
  depth: number,
): EntryChange[] {
  const isItem = (change: Change): boolean => kind === 'Array' && typeof change.path[depth] === 'number';
  const shifts = changes.some(
    (change) => isItem(change) && change.path.length === depth + 1 && change.kind !== 'modified',
  );
  const entries = new Map<unknown, EntryChange>();
  for (const [key, value] of shifts ? [] : entriesOf(before, kind, true)) entries.set(key, newEntryChange(key, value));
  for (const key of kind === 'Array' ? propertyKeys(before, kind, true) : [])
    entries.set(key, newEntryChange(key, before[key]));
  for (const change of changes) {
    if (shifts && isItem(change)) continue;
    const key = change.path[depth];
    const isOwn = change.path.length === depth + 1;
    const old = isOwn && 'oldValue' in change ? change.oldValue : isOwn ? ABSENT : readKey(before, key);
    const entry = cached(entries, key, () => newEntryChange(key, old));
    if (isOwn && !entry.own) entry.before = old;
    note(entry, change, depth);
  }
  return [
    ...(shifts ? replayOnList(before as unknown as unknown[], changes.filter(isItem), depth) : []),
    ...entries.values(),
  ];
}
