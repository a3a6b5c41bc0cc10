import { refusal } from '../errors.js';
import type { ValueDefinition } from '../extensions.js';
import { cached, isFunction, isObject } from '../objects.js';
import { aFunction, aString, checkOptions } from '../options.js';
import { forgetResolved, registry } from '../registry.js';
import { describe } from '../text.js';
import { classOf } from './classes.js';

/** The classes of plain data. The fast lanes serve them without asking for a definition. */
function isPlainClass(prototype: object): boolean {
  const { kind, derived } = classOf(Object.create(prototype));
  return !derived && ['plain', 'Array', 'Date'].includes(kind);
}

/**
 * Makes the instances of exactly this class single values in every function, and returns a function that
 * takes the definition back.
 *
 * @example
 * defineValue(Money, { encode: (money) => money.toString(), decode: (text) => Money.parse(text) });
 */
export function defineValue<Instance extends object, Encoded>(
  Class: { readonly prototype: Instance; readonly name: string },
  definition: ValueDefinition<Instance, Encoded>,
): () => void {
  const prototype: unknown = isFunction(Class) && Class.prototype;
  if (!isObject(prototype) || isPlainClass(prototype)) {
    throw refusal('OPTIONS', `found ${describe(Class)}, wanted a class other than Object, Array and Date`);
  }
  checkOptions(definition, { name: aString, encode: aFunction, decode: aFunction });
  if (!definition.encode) throw refusal('OPTIONS', 'option encode is missing, wanted a function');
  const entry = { ...definition, name: definition.name ?? Class.name };
  const shared = registry();
  shared.definitions ??= new WeakMap();
  shared.named ??= [];
  const lists = [cached(shared.definitions, prototype, () => []), shared.named];
  for (const entries of lists) entries.unshift(entry);
  forgetResolved();
  return () => {
    for (const entries of lists) if (entries.includes(entry)) entries.splice(entries.indexOf(entry), 1);
    forgetResolved();
  };
}
