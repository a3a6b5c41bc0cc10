import { definablePrototype, fileDefinition } from '../definitions.js';
import { refusal } from '../errors.js';
import { cached, type Dictionary, isObject, put } from '../objects.js';
import { aFunction, checkOptions } from '../options.js';
import { registry } from '../registry.js';
import type { Access, Adapter, ModelDefinition } from './adapter.js';

/** True when fields read the same with nothing of an instance but its primitives and functions, and are none of those. */
function keepsDataOutside({ keys, get }: Access, model: Dictionary): boolean {
  const shell = Object.create(Object.getPrototypeOf(model));
  for (const [key, value] of Object.entries(model)) if (!isObject(value)) put(shell, key, value);
  try {
    const names = keys(model).filter((key) => get(model, key) !== undefined);
    const isOwn = (key: PropertyKey): boolean => Object.values(shell).includes(get(model, key));
    return names.every((key) => Object.is(get(shell, key), get(model, key))) && !names.every(isOwn);
  } catch {
    return false;
  }
}

function adapterFor(definition: ModelDefinition): Adapter {
  const access: Access = {
    keys: (model) => [...definition.keys(model)],
    get: (model, key) => definition.get(model, key as string),
  };
  const set: Access['set'] = (model, key, value) => {
    definition.set?.(model, key as string, value);
    return true;
  };
  return {
    ignoresKeys: true,
    hasIdentity: true,
    ...access,
    set: definition.set && set,
    clone: definition.clone && ((model) => definition.clone?.(model)),
    keepsDataOutside: (model) => keepsDataOutside(access, model),
  };
}

/**
 * Says where a class and its subclasses keep their fields. Every function then sees those and nothing else, and writes
 * only through `set`. Returns a function that takes the definition back.
 *
 * @example
 * defineModel(Backbone.Model, {
 *   keys: (model) => Object.keys(model.attributes),
 *   get: (model, key) => model.get(key),
 *   set: (model, key, value) => model.set(key, value),
 * });
 */
export function defineModel<Model extends object>(
  Class: { readonly prototype: Model; readonly name: string },
  definition: ModelDefinition<Model>,
): () => void {
  const prototype = definablePrototype(Class);
  checkOptions(definition, { keys: aFunction, get: aFunction, set: aFunction, clone: aFunction });
  const missing = (['keys', 'get'] as const).find((name) => !definition[name]);
  if (missing) throw refusal('OPTIONS', `option ${missing} is missing, wanted a function`);
  const shared = registry();
  shared.models ??= new WeakMap();
  return fileDefinition(adapterFor({ ...definition }), [cached(shared.models, prototype, () => [])]);
}
