import { ABSENT } from '../compare/run.js';
import { DEFAULT_SCOPE } from '../compare/scope.js';
import { addEntry, emptyLike, shallowCopy } from '../core/containers.js';
import { refusal } from '../core/errors.js';
import { fieldsOfModel, isSettable } from '../core/models/fields.js';
import { type Dictionary, isIndex, isObject, isSparse, shows } from '../core/objects.js';
import { conditionOf } from '../core/path.js';
import { Sequence } from '../core/sequence.js';
import { classOf } from '../core/values/classes.js';
import type { Kind } from '../core/values/kinds.js';
import { sharedTraitsOf } from '../core/values/traits.js';
import { isAccessorPair, keyBehind, runSetters } from './accessor-paths.js';
import { editableCopy, type Origin, writeChangedFields } from './edit-model.js';
import { ItemFinder } from './item-finder.js';
import { type KeyFinder, keyFinder } from './key-finder.js';
import { ANY_CLASS, wasParsed } from './parsed.js';

/** The most properties by which the items of one array are looked for. Each costs a table of all the items. */
const MAX_ITEM_KEYS = 4;

const KEY_TYPES = ['string', 'number', 'symbol'];

/** A container that a draft has copied, and may therefore change. */
export class Owned {
  /** What the changes are made in. */
  readonly copy: Dictionary;
  /** What stands in the patched value. It is `copy`, unless the container must be written through its own code. */
  readonly result: Dictionary;
  /** Holds an array's items in its place, from the first insert or removal in its middle. A hole is `ABSENT`. */
  #items: Sequence<unknown> | undefined;
  #finder: KeyFinder | undefined;
  /** For the keys that were stored, in which a record has lost its class. */
  #looseFinder: KeyFinder | undefined;
  #itemFinders: ItemFinder[] | undefined;
  /** What an instance's setters are still to be given. */
  #setterValues: Map<string, unknown> | undefined;
  /** A model's fields as `result` has them. */
  #written: Dictionary | undefined;

  constructor(
    readonly original: Dictionary,
    readonly kind: Kind,
    readonly origin: Origin,
  ) {
    if (kind === 'model') {
      this.result = editableCopy(original);
      this.copy = fieldsOfModel(this.result);
      this.#written = { ...this.copy };
      return;
    }
    this.copy = shallowCopy(original, kind);
    this.result = sharedTraitsOf(original).standIn ? emptyLike(original, kind) : this.copy;
  }

  get #map(): Map<unknown, unknown> {
    return this.copy as unknown as Map<unknown, unknown>;
  }

  get length(): number {
    return (this.#items ?? this.copy).length as number;
  }

  /** True when `key` names a position among an array's items. */
  isPosition(key: unknown): boolean {
    return this.kind === 'Array' && isIndex(key);
  }

  #isAccessor(key: unknown): key is string {
    return this.kind === 'instance' && this.origin === 'stored' && isAccessorPair(this.copy, key);
  }

  #takesField(key: unknown): boolean {
    return !isObject(key) && (shows(this.copy, key as string) || isSettable(this.result, key as string));
  }

  /** True when a value could be stored under `key`. */
  allows(key: unknown): boolean {
    if (this.isPosition(key)) return Number(key) <= this.length;
    if (this.kind === 'model' && !this.#takesField(key)) return false;
    if (this.kind === 'Array' && (key === 'length' || !classOf(this.copy).derived)) return false;
    return this.kind === 'Map' || this.kind === 'Set' || KEY_TYPES.includes(typeof key);
  }

  /** The key that the container really has for `key`. Of several equal ones, one whose value `prefer` takes. */
  resolve(key: unknown, prefer: (value: unknown) => boolean = () => true): unknown {
    if (this.kind === 'Array') return this.#resolveItem(key);
    if (this.#isAccessor(key) && !this.#setterValues?.has(key)) return keyBehind(this.copy, key) ?? key;
    if (!isObject(key) || (this.kind !== 'Map' && this.kind !== 'Set')) return key;
    const accept = (found: unknown): boolean => prefer(this.get(found));
    if (this.#map.has(key) && accept(key)) return key;
    this.#finder ??= keyFinder(this.#map, DEFAULT_SCOPE);
    const search = (finder: KeyFinder): unknown => finder.find(key, accept) ?? finder.find(key, () => true);
    const found = search(this.#finder);
    if (found || !wasParsed(key)) return found ?? key;
    this.#looseFinder ??= keyFinder(this.#map, ANY_CLASS);
    return search(this.#looseFinder) ?? key;
  }

  /** The index that a keyed step leads to. When no item has its key, it stays as it is, and leads nowhere. */
  #resolveItem(step: unknown): unknown {
    const condition = isObject(step) ? conditionOf(step) : undefined;
    const key = (condition && this.#itemFinderFor(condition[0])?.find(condition[1])) ?? step;
    if (this.#itemFinders && isIndex(key)) for (const finder of this.#itemFinders) finder.touch(Number(key));
    return key;
  }

  #itemFinderFor(name: string): ItemFinder | undefined {
    const finders = this.#itemFinders ?? [];
    const known = finders.find((finder) => finder.name === name);
    if (known || isSparse(this.copy as unknown as unknown[])) return known;
    if (finders.length === MAX_ITEM_KEYS)
      throw refusal('PATCH', `the changes find this list's items by over ${MAX_ITEM_KEYS} keys; apply them in parts`);
    this.#itemFinders = [...finders, new ItemFinder(name, this.length, (index) => this.get(index))];
    return this.#itemFinders.at(-1);
  }

  /** What stands under `key`, or `ABSENT`. Only own data counts, so no path leads into a prototype. */
  get(key: unknown): unknown {
    const { copy, kind } = this;
    if (kind === 'Map' || kind === 'Set')
      return !this.#map.has(key) ? ABSENT : kind === 'Map' ? this.#map.get(key) : key;
    if (this.#isAccessor(key)) return this.#setterValues?.has(key) ? this.#setterValues.get(key) : this.original[key];
    if (!this.isPosition(key)) return this.allows(key) && shows(copy, key as string) ? copy[key as string] : ABSENT;
    if (Number(key) >= this.length) return ABSENT;
    const item = this.#items ? this.#items.get(Number(key)) : copy[key as number];
    return item === ABSENT ? undefined : item;
  }

  set(key: unknown, value: unknown): void {
    if (this.#items && this.isPosition(key)) this.#items.set(Number(key), value);
    else if (this.#isAccessor(key)) this.#setterValues = (this.#setterValues ?? new Map()).set(key, value);
    else if (this.kind === 'Set' && this.#map.delete(key)) this.insert(value, value);
    else addEntry(this.copy, this.kind, key, value);
  }

  /** Like `set`, but an array's later items move up. */
  insert(key: unknown, value: unknown): void {
    if (isObject(key)) for (const finder of [this.#finder, this.#looseFinder]) finder?.add(key);
    if (this.#itemFinders && this.isPosition(key)) for (const finder of this.#itemFinders) finder.insert(Number(key));
    if (this.isPosition(key) && (this.#items || Number(key) < this.length)) this.#sequence().insert(Number(key), value);
    else if (this.#isAccessor(key)) this.set(key, value);
    else addEntry(this.copy, this.kind, key, this.kind === 'Set' ? key : value);
  }

  remove(key: unknown): void {
    if (this.#itemFinders && this.isPosition(key)) for (const finder of this.#itemFinders) finder.remove(Number(key));
    if (this.kind === 'Map' || this.kind === 'Set') this.#map.delete(key);
    else if (this.#isAccessor(key)) this.set(key, undefined);
    else if (!this.isPosition(key)) delete this.copy[key as string];
    else if (this.#items || Number(key) < this.length - 1) this.#sequence().remove(Number(key));
    else this.copy.length = Number(key);
  }

  #sequence(): Sequence<unknown> {
    const array = this.copy as unknown as unknown[];
    if (!this.#items && isSparse(array))
      throw refusal('PATCH', 'the array is sparse, so its items cannot shift; replace it whole');
    // By index, since a subclass may have an iterator of its own.
    this.#items ??= new Sequence(
      Array.from({ length: array.length }, (_, index) => (index in array ? array[index] : ABSENT)),
    );
    return this.#items;
  }

  /** Brings `copy` up to date. */
  writeItems(): void {
    const items = this.#items?.toArray();
    if (items) Object.assign(this.copy, { length: items.length });
    items?.forEach((item, index) => {
      if (item === ABSENT) delete this.copy[index];
      else this.copy[index] = item;
    });
    this.#items = undefined;
  }

  /** Brings `result` up to date. The containers in it must be so already, since it may copy them. */
  flush(): void {
    this.writeItems();
    if (this.#setterValues) runSetters(this.copy, this.#setterValues);
    this.#setterValues = undefined;
    if (this.result === this.copy) return;
    if (this.#written) {
      writeChangedFields(this.result, this.#written, this.copy, this.origin);
      this.#written = { ...this.copy };
      return;
    }
    (this.result as unknown as Set<unknown>).clear();
    for (const [key, value] of this.#map.entries()) addEntry(this.result, this.kind, key, value);
  }
}
