import { keyOf } from '../compare/item-key.js';
import { DEFAULT_SCOPE } from '../compare/scope.js';
import { EqualityTable } from '../compare/table.js';
import { isObject } from '../core/objects.js';
import { unlessThrown } from '../core/values/reveal.js';
import type { ItemKey } from '../fields/rule.js';

/**
 * For each item that a schema has made, the index of the given item that it was made of. A schema may sort, so items are
 * found by their key, and those of a list of primitives by their values. The rest are taken in order.
 */
export function originsOf(given: unknown[], made: unknown[], key: ItemKey | undefined): number[] {
  // The schema may have dropped what a key function reads.
  const identify = (item: unknown): unknown =>
    key ? unlessThrown(() => keyOf(item, key)) : isObject(item) ? undefined : item;
  const [givenKeys, madeKeys] = [given.map(identify), made.map(identify)];
  const inOrder = [...given.keys()];
  if (givenKeys.every((each, index) => each === madeKeys[index])) return inOrder;
  const table = new EqualityTable(DEFAULT_SCOPE);
  const waiting: number[][] = [];
  for (const index of [...inOrder].reverse()) {
    if (givenKeys[index] === undefined) continue;
    const number = table.number(givenKeys[index]);
    waiting[number] ??= [];
    waiting[number].push(index);
  }
  const found = madeKeys.map((each) => (each === undefined ? undefined : waiting[table.number(each)]?.pop()));
  // Primitives that were converted match only by chance.
  if (!key && found.includes(undefined)) return inOrder;
  const taken = new Set(found);
  const rest = inOrder.filter((index) => !taken.has(index)).reverse();
  return found.map((index) => index ?? (rest.pop() as number));
}
