import { keyOf } from '../../compare/item-key.js';
import { DEFAULT_SCOPE } from '../../compare/scope.js';
import { EqualityTable } from '../../compare/table.js';
import { filledIndexes, isNil } from '../../core/objects.js';
import type { ItemKey } from '../../fields/rule.js';
import { isZero } from './emptiness.js';
import { Members } from './union.js';

/** Where the items of a list stand, by their keys. */
export class KeyIndex {
  readonly #table = new EqualityTable(DEFAULT_SCOPE);
  readonly #positions: number[] = [];
  /** The items that have no key. They are merged as a union. */
  readonly keyless: Members;

  constructor(
    readonly key: ItemKey,
    items: unknown[],
  ) {
    const keyless: unknown[] = [];
    for (const position of filledIndexes(items)) {
      const found = keyOf(items[position], key);
      if (found === undefined) keyless.push(items[position]);
      else this.add(found, position);
    }
    this.keyless = new Members(keyless);
  }

  /** The position of the first item that has this key, or -1. */
  find(key: unknown): number {
    return key === undefined ? -1 : (this.#positions[this.#table.number([key])[0]] ?? -1);
  }

  /** Files an item's key, and returns its position. */
  add(key: unknown, position: number): number {
    this.#positions[this.#table.number([key])[0]] ??= position;
    return position;
  }

  /** The key of an item that was made from a source. The default of its class, such as `id = 0`, is none. */
  keyOfConverted(item: unknown, source: unknown): unknown {
    const found = keyOf(item, this.key);
    const isClassDefault = typeof this.key === 'string' && isZero(found) && isNil(keyOf(source, this.key));
    return isClassDefault ? undefined : found;
  }
}
