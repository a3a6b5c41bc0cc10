import { refusal } from '../core/errors.js';
import type { Comparer } from '../core/extensions.js';
import { isFunction, isObject } from '../core/objects.js';
import { findMember, sharePrototype } from '../core/reflection.js';
import { describe } from '../core/text.js';

/**
 * A comparer for two objects of one class that have the method `name`: it asks `a[name](b)`.
 *
 * @example
 * equal(new Decimal('1.0'), new Decimal(1), { comparers: [byMethod('equals')] }); // true
 */
export function byMethod(name: string): Comparer {
  if (typeof name !== 'string') throw refusal('OPTIONS', `found ${describe(name)}, wanted the name of a method`);
  return {
    match: (a, b) => isObject(a) && isObject(b) && sharePrototype(a, b) && isFunction(findMember(a, name)?.value),
    equal: (a: Record<string, (other: unknown) => unknown>, b) => !!a[name](b),
  };
}
