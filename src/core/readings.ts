import { classOf } from './classes.js';
import type { Kind } from './kinds.js';
import { membersOf } from './members.js';
import { isFunction, isObject } from './objects.js';
import type { Trail } from './path.js';

/** An object can inherit from a built-in without being one; these members then throw. */
const PROBES: Partial<Record<Kind, string>> = {
  Map: 'size',
  Set: 'size',
  Date: 'getTime',
  RegExp: 'source',
  URL: 'href',
  ArrayBuffer: 'byteLength',
  typed: 'buffer',
  boxed: 'valueOf',
};

/** Decides what a value is. Every engine asks here, so that they all agree. */
export function kindOf(value: unknown): Kind {
  if (!isObject(value)) return isFunction(value) ? 'opaque' : 'primitive';
  if (Array.isArray(value)) return 'Array';
  const { kind } = classOf(value);
  if (kind === 'plain') {
    const marker = Object.hasOwn(value, '$$typeof') && value.$$typeof;
    if (typeof marker !== 'symbol' || !marker.description?.startsWith('react.')) return kind;
    return marker.description.endsWith('element') ? 'element' : 'opaque';
  }
  if (kind === 'Array') return 'instance';
  const probe = PROBES[kind];
  try {
    const member = probe && value[probe];
    if (isFunction(member)) member.call(value);
    return kind;
  } catch {
    return 'opaque';
  }
}

/** True when an object keeps state that no key shows. */
export function hasPrivateState(object: object): boolean {
  const info = classOf(object);
  return !!(info.hasPrivate || (info.hasSideTable && !Object.keys(object).length));
}

/** True for an instance below the root that stands for one value, like a decimal or an id. Blending two would corrupt it. */
export function isLeaf(value: unknown, kind: Kind, at: Trail): boolean {
  if (kind !== 'instance' || !at) return false;
  const members = membersOf(value as object);
  return (
    hasPrivateState(value as object) ||
    ['toJSON', 'clone', 'equals', 'valueOf'].some((name) => isFunction(members.get(name)?.value))
  );
}
