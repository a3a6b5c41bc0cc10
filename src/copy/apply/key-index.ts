import { keyOf } from '../../compare/item-key.js';
import { DEFAULT_SCOPE } from '../../compare/scope.js';
import { EqualityTable } from '../../compare/table.js';
import { typeOf } from '../../convert/shapes.js';
import { DeepError } from '../../core/errors.js';
import { filledIndexes, isNil } from '../../core/objects.js';
import type { Path } from '../../core/path.js';
import { keysOfName, readStep } from '../../core/read-path.js';
import { isContainer } from '../../core/values/kinds.js';
import { kindOf } from '../../core/values/readings.js';
import type { ItemKey } from '../../fields/rule.js';
import { type CopyRun, KEPT } from '../run.js';
import { toTypeOf } from './conversion.js';
import { isZero } from './emptiness.js';
import { type Members, membersFrom } from './union.js';

/** A copy of plain data with another value at a path. What is not plain stays as it is. */
function withValueAt(data: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (kindOf(data) !== 'plain') return data;
  return { ...(data as object), [key as string]: rest.length ? withValueAt(readStep(data, key), rest, value) : value };
}

/** Where the items of a list stand, by their keys. */
export class KeyIndex {
  readonly #table = new EqualityTable(DEFAULT_SCOPE);
  readonly #positions: number[] = [];
  /** One of the keys, when they are all of one type. */
  #sample: unknown;
  /** The items that have no key. They are merged as a union. */
  readonly keyless: Members;

  constructor(
    readonly key: ItemKey,
    items: unknown[],
  ) {
    const keyless: unknown[] = [];
    const keys: unknown[] = [];
    for (const position of filledIndexes(items)) {
      const found = keyOf(items[position], key);
      if (found === undefined) keyless.push(items[position]);
      else this.add(found, position);
      if (found !== undefined) keys.push(found);
    }
    if (keys.every((each) => typeOf(each) === typeOf(keys[0]))) this.#sample = keys[0];
    this.keyless = membersFrom(keyless);
  }

  /** A source item's key, in the type of the target's keys if it can be converted to that. */
  keyOfSource(run: CopyRun, source: unknown): unknown {
    const key = keyOf(source, this.key);
    const [kind, sampleKind] = [kindOf(key), kindOf(this.#sample)];
    const isConvertible = !isNil(key) && typeof key !== 'boolean' && !isNil(this.#sample);
    if (!isConvertible || isContainer(kind) || isContainer(sampleKind)) return key;
    try {
      const converted = toTypeOf(run, key, kind, this.#sample, sampleKind);
      return converted === KEPT ? key : converted;
    } catch (error) {
      if (error instanceof DeepError && error.code === 'CONVERT') return key;
      throw error;
    }
  }

  /** A source item with its converted key, so that merging it does not change the type of its match's key. */
  rekeyed(source: unknown, key: unknown): unknown {
    if (typeof this.key !== 'string' || keyOf(source, this.key) === key) return source;
    const isLiteral = readStep(source, this.key) !== undefined;
    return withValueAt(source, isLiteral ? [this.key] : keysOfName(this.key), key);
  }

  /** The position of the first item that has this key, or -1. */
  find(key: unknown): number {
    return key === undefined ? -1 : (this.#positions[this.#table.number(key)] ?? -1);
  }

  /** Files an item's key, and returns its position. */
  add(key: unknown, position: number): number {
    this.#positions[this.#table.number(key)] ??= position;
    return position;
  }

  /** The key of an item that was made from a source. The default of its class, such as `id = 0`, is none. */
  keyOfConverted(item: unknown, source: unknown): unknown {
    const found = keyOf(item, this.key);
    const isClassDefault = typeof this.key === 'string' && isZero(found) && isNil(keyOf(source, this.key));
    return isClassDefault ? undefined : found;
  }
}
