import { refusedWrite } from '../../core/models/fields.js';
import { type Dictionary, filledIndexes, isSparse } from '../../core/objects.js';
import type { Trail } from '../../core/path.js';
import type { Undo } from '../../core/saved-state.js';
import type { Container } from '../plan/types.js';
import type { CopyRun } from '../run.js';
import { type Action, assignOwn, refusalOf, submit } from './journal.js';
import { journalOf, throughSet } from './records.js';

/** What an array or Set is to hold. */
export interface ListDraft {
  list: Dictionary;
  /** Its items, with an array's holes. For an array that the copier made, this is the array itself. */
  items: unknown[];
  /** The items before this position are as the list has them. */
  changedFrom: number;
  /** The size of the list when it was last read or written. */
  size: unknown;
  /** The journal already has the write that brings the list up to date. */
  isHeld: boolean;
}

function sizeOf(list: Dictionary): number {
  return (Array.isArray(list) ? list.length : list.size) as number;
}

function itemsOf(list: Dictionary): unknown[] {
  if (!Array.isArray(list)) return [...(list as unknown as Set<unknown>)];
  const items: unknown[] = [];
  if (isSparse(list)) for (const index of filledIndexes(list)) items[index] = list[index];
  else for (let index = 0; index < list.length; index++) if (index in list) items[index] = list[index];
  if (items.length < list.length) items.length = list.length;
  return items;
}

/** Starts the draft of a list. */
export function draftList(run: CopyRun, container: Container): ListDraft {
  const list = container.object;
  const size = sizeOf(list);
  const mayWrite = container.isNew || (!run.journal && !run.options.set);
  const isOwn = mayWrite && !size && Object.getPrototypeOf(list) === Array.prototype && Object.isExtensible(list);
  return {
    list,
    items: isOwn ? (list as unknown as unknown[]) : itemsOf(list),
    changedFrom: size,
    size,
    isHeld: false,
  };
}

/** False when a user's code has changed the list since its draft was made. */
export function isCurrent({ list, size }: ListDraft): boolean {
  return sizeOf(list) === size;
}

/** Puts an item into a draft. */
export function setItem(draft: ListDraft, position: number, item: unknown): void {
  draft.items[position] = item;
  if (position < draft.changedFrom) draft.changedFrom = position;
}

/** Takes all items out of a draft. */
export function truncate(draft: ListDraft): void {
  draft.items.length = 0;
  draft.changedFrom = 0;
}

/** Leaves a draft with the items at `positions`, in that order. */
export function keepOnly(draft: ListDraft, positions: number[]): void {
  const kept = positions.map((position) => draft.items[position]);
  truncate(draft);
  for (const item of kept) draft.items.push(item);
}

function assignMembers(set: Set<unknown>, items: unknown[], from: number): void {
  const keepsOrder =
    from >= set.size || [...set].every((item, index) => index < items.length && Object.is(item, items[index]));
  if (!keepsOrder) set.clear();
  for (const item of items.slice(keepsOrder ? from : 0)) set.add(item);
}

/** Apart from `assignOwn`, since a store that sees both indexes and names is several times as slow. */
function assignItem(list: unknown[], index: number, item: unknown): void {
  try {
    list[index] = item;
  } catch (error) {
    throw refusalOf(error, list, index);
  }
}

/** Makes a list hold `items`, which it does already before the position `from`. */
function assignItems(list: Dictionary, items: unknown[], from: number): void {
  if (!Array.isArray(list)) {
    assignMembers(list as unknown as Set<unknown>, items, from);
    return;
  }
  const sparseIndexes = isSparse(items) || isSparse(list) ? [items, list].flatMap(filledIndexes) : undefined;
  for (let nth = sparseIndexes ? 0 : from; nth < (sparseIndexes ?? items).length; nth++) {
    const index = sparseIndexes ? sparseIndexes[nth] : nth;
    const item = items[index];
    if (item === undefined && !(index in items)) {
      if (index in list && !Reflect.deleteProperty(list, index)) throw refusedWrite(list);
    } else if (item === undefined || !Object.is(list[index], item)) {
      assignItem(list, index, item);
    }
  }
  if (list.length !== items.length) assignOwn(list as unknown as Dictionary, 'length', items.length);
}

function undoOf(list: Dictionary): Undo {
  const old = itemsOf(list);
  return () => assignItems(list, old, 0);
}

/** The write that makes an array hold `items`, which it does already before the position `from`. */
export function listWrite(array: unknown[], at: Trail, items: unknown[], from: number): Action {
  const list = array as unknown as Dictionary;
  return { at, prepare: () => undoOf(list), perform: () => assignItems(list, items, from) };
}

function flush(draft: ListDraft): void {
  if ((draft.items as unknown) !== draft.list) assignItems(draft.list, draft.items, draft.changedFrom);
  draft.changedFrom = draft.items.length;
  draft.size = sizeOf(draft.list);
  draft.isHeld = false;
}

function isLocked({ list, items }: ListDraft): boolean {
  if (!Array.isArray(list) || Object.isExtensible(list)) return false;
  if (items.length !== list.length) return Object.isSealed(list);
  return Object.isFrozen(list) && items.some((item, index) => !Object.is(item, list[index]));
}

/** Makes an array or Set hold what its draft says. It stays the same object. */
export function writeList(run: CopyRun, container: Container, draft: ListDraft): void {
  const { list, items } = draft;
  const journal = journalOf(run, container);
  const { set } = run.options;
  if (!journal && !set) {
    flush(draft);
    return;
  }
  if (!set && isLocked(draft)) throw refusedWrite(list);
  const isUnchanged = !set && draft.changedFrom >= items.length && items.length === draft.size;
  if (draft.isHeld || isUnchanged) return;
  draft.isHeld = !!journal;
  const value = (): unknown => (Array.isArray(list) ? itemsOf(items as unknown as Dictionary) : new Set(items));
  submit(
    journal,
    throughSet(run, container, value, {
      at: container.place.at,
      prepare: () => undoOf(list),
      perform: () => flush(draft),
    }),
  );
}
