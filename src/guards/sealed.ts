import { isObject } from '../core/objects.js';
import type { Cursor } from '../core/patterns.js';
import { isPrefixed } from '../core/reflection.js';
import { isContainer, isInstance } from '../core/values/kinds.js';
import { kindOf } from '../core/values/traits.js';
import { rulesUnder } from '../fields/lookup.js';
import { mayHideGuarded } from './cover.js';

/** True for an object under a key that is private by convention, which may be an instance's state or its connection. */
export function mayBeSealed(key: unknown, value: unknown): key is string {
  return isObject(value) && typeof key === 'string' && isPrefixed(key) && key !== '_id';
}

/** True when data must not enter such a value: an instance under `strict`, or where a guarded field may lie in it. */
export function isKeptPrivate(
  owner: object,
  key: string,
  value: unknown,
  cursor: Cursor | undefined,
  { strict, tag }: { strict?: boolean; tag?: string },
): boolean {
  if (!Object.hasOwn(owner, key)) return false;
  if (strict && isInstance(kindOf(value))) return true;
  const mayHoldField = isInstance(kindOf(owner)) && isContainer(kindOf(value));
  return mayHoldField && mayHideGuarded(owner, key, cursor, rulesUnder(owner, tag));
}
