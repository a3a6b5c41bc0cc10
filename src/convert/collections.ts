import { refusal } from '../core/errors.js';
import type { Dictionary } from '../core/objects.js';
import { describe } from '../core/text.js';
import { aType, isTypeChooser } from '../core/type-check.js';
import type { CollectionType, Type } from '../core/types.js';
import { unconvertible } from './parsing.js';

/** Refuses what is no type. */
export function checkType(type: unknown): void {
  const wanted = aType(type);
  if (wanted) throw refusal('OPTIONS', `found ${describe(type)}, wanted ${wanted}`);
}

/**
 * The type of a Set of `item`.
 *
 * @example
 * convert('80, 443', setOf(Number)); // Set { 80, 443 }
 */
export function setOf<const Item extends Type>(item: Item): CollectionType<'set', Item> {
  return { collection: 'set', item };
}

/**
 * The type of a Map whose values are `item`.
 *
 * @example
 * convert({ a: '1' }, mapOf(Number)); // Map { 'a' => 1 }
 */
export function mapOf<const Item extends Type>(item: Item): CollectionType<'map', Item> {
  return { collection: 'map', item };
}

/**
 * The type of a plain object whose values are `item`.
 *
 * @example
 * convert('{a: 1, b: 2}', recordOf(Number)); // { a: 1, b: 2 }
 */
export function recordOf<const Item extends Type>(item: Item): CollectionType<'record', Item> {
  return { collection: 'record', item };
}

/** The type for a source value: the given one, or what its function chooses. */
export function typeFor(type: Type | undefined, source: unknown): Type | undefined {
  if (!isTypeChooser(type)) return type;
  const chosen = type(source as Dictionary);
  if (chosen === undefined) throw unconvertible(source, 'a value for which the type function returns a type');
  checkType(chosen);
  return typeFor(chosen, source);
}
