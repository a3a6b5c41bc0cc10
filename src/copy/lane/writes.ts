import type { Dictionary } from '../../core/objects.js';
import { assignItems } from '../journal/lists.js';
import type { Lane, Write } from './types.js';

/** Stands for the old value of a key that the target lacks. */
export const NO_KEY: unique symbol = /* @__PURE__ */ Symbol();

/** Holds a write back. */
export function hold(lane: Lane, target: object, key: Write['key'], value: unknown, old: unknown): void {
  const write = { target: target as Dictionary, key, value, old, next: undefined };
  if (lane.last) lane.last.next = write;
  else lane.first = write;
  lane.last = write;
}

function writeItems(list: unknown[], from: number, items: unknown[], old: unknown[]): void {
  // Two fields hold this one list, and the other has been written.
  if (list.length !== old.length) throw undefined;
  if (from < old.length || items.length < from) assignItems(list as unknown as Dictionary, items, from);
  else for (let index = from; index < items.length; index++) list[index] = items[index];
}

function undo({ target, key, old }: Write): void {
  try {
    if (typeof key === 'number') assignItems(target, old as unknown[], 0);
    else if (old === NO_KEY) delete target[key];
    else target[key] = old;
  } catch {
    // The target refuses this write, so it has not taken the first one either.
  }
}

/** Performs the writes. If the target refuses one, as a Proxy or a frozen list may, all are undone and the result is false. */
export function commit(lane: Lane): boolean {
  let write = lane.first;
  try {
    for (; write; write = write.next) {
      const { target, key, value, old } = write;
      if (typeof key === 'string') target[key] = value;
      else writeItems(target as unknown as unknown[], key, value as unknown[], old as unknown[]);
    }
    return true;
  } catch {
    const done: Write[] = [];
    for (let each = lane.first; each && each !== write?.next; each = each.next) done.push(each);
    for (const each of done.reverse()) undo(each);
    return false;
  }
}
