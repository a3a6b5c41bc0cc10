import { definablePrototype, fileDefinition } from '../definitions.js';
import { refusal } from '../errors.js';
import type { ValueDefinition } from '../extensions.js';
import { cached } from '../objects.js';
import { aFunction, aString, checkOptions } from '../options.js';
import { type DefinedValue, registry } from '../registry.js';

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
  const prototype = definablePrototype(Class);
  checkOptions(definition, { name: aString, encode: aFunction, decode: aFunction });
  if (!definition.encode) throw refusal('OPTIONS', 'option encode is missing, wanted a function');
  const entry = { ...definition, name: definition.name ?? Class.name, isUnnamed: definition.name === undefined };
  const shared = registry();
  shared.definitions ??= new WeakMap();
  shared.named ??= [];
  return fileDefinition<DefinedValue>(entry, [cached(shared.definitions, prototype, () => []), shared.named]);
}
