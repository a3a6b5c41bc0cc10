import { refusal } from '../errors.js';
import { type Dictionary, isFunction } from '../objects.js';
import { findMember, peek, setProperty } from '../reflection.js';
import { className } from '../text.js';
import { methodOf } from '../values/members.js';
import type { Adapter } from './adapter.js';

/** The adapter for the option `only` of `defineFields`. `base` is the one that the class would have without it. */
export function listedAdapter(listed: PropertyKey[], base: Adapter | undefined): Adapter {
  const get = base?.byProperties ? undefined : base?.get;
  function keys(model: Dictionary): PropertyKey[] {
    const isMissing = (key: PropertyKey): boolean => !(key in model) && model[key] === undefined;
    if (!base && listed.length && methodOf(model, 'get') && listed.every(isMissing)) {
      throw refusal('OPTIONS', `${className(model)} has none of its listed fields as properties; use defineModel`);
    }
    return listed;
  }
  const hides = (_: unknown, key: PropertyKey): boolean => !listed.includes(key);
  return {
    ...(base ?? { byProperties: true, set: setProperty }),
    keys,
    columns: keys,
    get(model, key) {
      if (hides(model, key)) return undefined;
      if (get) return get(model, key);
      return base?.get(model, key) ?? (isFunction(findMember(model, key)?.value) ? peek(model, key) : model[key]);
    },
    hides,
    takes: (model, key) => !hides(model, key) && (base?.takes?.(model, key) ?? true),
  };
}
