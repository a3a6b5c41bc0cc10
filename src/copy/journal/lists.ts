import type { Kind } from '../../core/kinds.js';
import { cached, type Dictionary, filledIndexes } from '../../core/objects.js';
import type { CopyRun, Holder } from '../run.js';
import { readonly, submit } from './records.js';

/** The key under which a draft holds a whole list. */
const ITEMS = /* @__PURE__ */ Symbol();

/** A new array of a list's items, with an array's holes. */
function itemsOf(list: Dictionary, kind: Kind): unknown[] {
  if (kind === 'Set') return [...(list as unknown as Set<unknown>)];
  const items = new Array(list.length);
  for (const index of filledIndexes(list as unknown as unknown[])) items[index] = list[index];
  return items;
}

/** The items that a target list has, or will have once the held-back writes are done. The caller may change them. */
export function readItems(run: CopyRun, { object: list, kind }: Holder): unknown[] {
  const draft = run.transaction?.drafts.get(list)?.get(ITEMS);
  return draft ? itemsOf(draft as Dictionary, 'Array') : itemsOf(list, kind);
}

function assignItems(list: Dictionary, kind: Kind, items: unknown[]): void {
  if (kind === 'Set') {
    const set = list as unknown as Set<unknown>;
    if ([...set].some((item, index) => index >= items.length || !Object.is(item, items[index]))) set.clear();
    for (const item of items) set.add(item);
    return;
  }
  const array = list as unknown as unknown[];
  const changed = filledIndexes(items).filter((index) => !(index in array && Object.is(array[index], items[index])));
  const done =
    changed.every((index) => Reflect.set(array, index, items[index])) &&
    (array.length === items.length || Reflect.set(array, 'length', items.length)) &&
    filledIndexes(array).every((index) => index in items || Reflect.deleteProperty(array, index));
  if (!done) throw readonly();
}

/** Makes an array or Set hold `items`. It stays the same object. */
export function writeItems(run: CopyRun, { object: list, kind, place }: Holder, items: unknown[]): void {
  const { transaction } = run;
  if (transaction) {
    const resized = items.length !== list.length;
    const differs = (): boolean => resized || items.some((item, index) => !Object.is(item, list[index]));
    const locked =
      kind === 'Array' && !Object.isExtensible(list) && (resized ? Object.isSealed(list) : Object.isFrozen(list));
    if (locked && !run.options.set && differs()) throw readonly();
    cached(transaction.drafts, list, () => new Map()).set(ITEMS, items);
  }
  submit(run, place, () => (kind === 'Set' ? new Set(items) : items), {
    prepare: () => {
      const old = itemsOf(list, kind);
      return () => assignItems(list, kind, old);
    },
    perform: () => assignItems(list, kind, items),
  });
}
