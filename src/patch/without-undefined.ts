import { shallowCopy } from '../core/containers.js';
import { type Dictionary, put } from '../core/objects.js';
import { kindOf } from '../core/values/traits.js';

function isPlainContainer(value: unknown): value is Dictionary {
  const kind = kindOf(value);
  return kind === 'plain' || kind === 'Array';
}

/**
 * A value whose plain objects have no key that holds `undefined`, for which some drivers would write `null`. It makes
 * copies, since even a clone may share objects with its source.
 */
export function withoutUndefined(value: unknown): unknown {
  const containers = new Set([value].filter(isPlainContainer));
  let hasUndefined = false;
  for (const container of containers) {
    for (const part of Object.values(container)) {
      if (isPlainContainer(part)) containers.add(part);
      else if (part === undefined) hasUndefined = true;
    }
  }
  if (!hasUndefined) return value;
  const copies = new Map<unknown, Dictionary>([...containers].map((each) => [each, shallowCopy(each, kindOf(each))]));
  for (const copy of copies.values()) {
    for (const [key, part] of Object.entries(copy)) {
      if (part === undefined && !Array.isArray(copy)) delete copy[key];
      else put(copy, key, copies.get(part) ?? part);
    }
  }
  return copies.get(value);
}
