import { ABSENT } from '../compare/run.js';
import type { Change } from '../core/changes.js';
import { entriesOf, propertyKeys, readKey } from '../core/containers.js';
import { cached, type Dictionary } from '../core/objects.js';
import { Sequence } from '../core/sequence.js';
import type { Kind } from '../core/values/kinds.js';

/** One entry of a container, with what became of it. */
export interface Row {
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

function newRow(key: unknown, before: unknown, origin = -1): Row {
  return { key, origin, before, after: before, own: 0 };
}

function note(row: Row, change: Change, depth: number): void {
  if (change.path.length > depth + 1) {
    row.edits ??= [];
    row.edits.push(change);
    return;
  }
  row.own++;
  if (change.kind === 'moved') row.moved = true;
  else row.after = change.kind === 'removed' ? ABSENT : change.value;
}

/** Puts the removed items back among the others, each in one row with an item that was added in its place. */
function interleave(rows: Row[], removed: Row[]): Row[] {
  const result: Row[] = [];
  removed.sort((a, b) => a.origin - b.origin);
  let next = 0;
  let anchor = 0;
  rows.forEach((row, index) => {
    row.key = index;
    const stays = (each: Row): boolean => each.origin >= 0 && !each.moved;
    for (anchor = Math.max(anchor, index); anchor < rows.length && !stays(rows[anchor]); ) anchor++;
    const isDue = (): boolean => next < removed.length && removed[next].origin < (rows[anchor]?.origin ?? Infinity);
    if (row.before === ABSENT && isDue()) {
      const { before, origin, own } = removed[next++];
      Object.assign(row, { before, origin, own: row.own + own });
    } else {
      const isAnchor = stays(row) && index === anchor;
      while (isAnchor && isDue()) result.push(removed[next++]);
    }
    result.push(row);
  });
  return result.concat(removed.slice(next));
}

/** The items of an array once the changes whose paths pass through it at `depth` are applied. */
export function replayOnList(before: readonly unknown[], changes: readonly Change[], depth: number): Row[] {
  const rows = new Sequence(Array.from(before, (item, index) => newRow(index, item, index)));
  const removed: Row[] = [];
  for (const change of changes) {
    const index = change.path[depth] as number;
    const own = change.path.length === depth + 1;
    if (own && change.kind === 'added') rows.insert(index, newRow(index, ABSENT));
    if (own && change.kind === 'moved') rows.insert(index, rows.remove(change.from[depth] as number));
    const row = own && change.kind === 'removed' ? rows.remove(index) : rows.get(index);
    // A comparer may report a path that leads nowhere. The report then counts it among those not shown.
    if (!row) continue;
    if (own && change.kind === 'removed') removed.push(row);
    note(row, change, depth);
  }
  return interleave(rows.toArray(), removed);
}

/** The entries of a container, with what the changes whose paths pass through it at `depth` do to them. */
export function rowsOf(before: Dictionary, kind: Kind, changes: readonly Change[], depth: number): Row[] {
  const isItem = (change: Change): boolean => kind === 'Array' && typeof change.path[depth] === 'number';
  const shifts = changes.some(
    (change) => isItem(change) && change.path.length === depth + 1 && change.kind !== 'modified',
  );
  const rows = new Map<unknown, Row>();
  for (const [key, value] of shifts ? [] : entriesOf(before, kind, true)) rows.set(key, newRow(key, value));
  for (const key of kind === 'Array' ? propertyKeys(before, kind, true) : []) rows.set(key, newRow(key, before[key]));
  for (const change of changes) {
    if (shifts && isItem(change)) continue;
    const key = change.path[depth];
    const isOwn = change.path.length === depth + 1;
    const old = isOwn && 'oldValue' in change ? change.oldValue : isOwn ? ABSENT : readKey(before, key);
    const row = cached(rows, key, () => newRow(key, old));
    if (isOwn && !row.own) row.before = old;
    note(row, change, depth);
  }
  return [
    ...(shifts ? replayOnList(before as unknown as unknown[], changes.filter(isItem), depth) : []),
    ...rows.values(),
  ];
}
