import { type Dictionary, isFunction } from '../objects.js';
import { findMember } from '../reflection.js';
import type { Kind } from './kinds.js';
import { hasMarker } from './markers.js';
import { methodOf } from './members.js';

/** A schema's class may define the property lazily, so a getter is not run. */
function isStandardSchema(object: object): boolean {
  const member = findMember(object, '~standard');
  return !!member?.get || isFunction(member?.value?.validate);
}

/** What an object without a class is. */
export function kindOfPlain(object: Dictionary): Kind {
  if (!hasMarker(object)) return 'plain';
  const marker = Object.hasOwn(object, '$$typeof') && object.$$typeof;
  const name = typeof marker === 'symbol' ? marker.description : undefined;
  if (name?.startsWith('react.')) return name.endsWith('element') ? 'element' : 'opaque';
  return Object.hasOwn(object, '~standard') && isStandardSchema(object) ? 'opaque' : 'plain';
}

function isDomObject(instance: object): boolean {
  const hasAll = (...names: string[]): boolean => names.every((name) => name in instance);
  return hasAll('nodeType', 'ownerDocument', 'cloneNode') || hasAll('window', 'document', 'getComputedStyle');
}

/** A user's class may have the methods of Node's streams and timers, but has none of their state. */
function isStreamOrTimer(instance: object): boolean {
  const hasState = Object.keys(instance).some((key) =>
    /^_(readableState|writableState|headerSent|idleNext)$/.test(key),
  );
  return hasState && !!methodOf(instance, 'pipe', 'hasRef');
}

/** True for an instance that is written in JavaScript, yet is machinery and not data. */
export function isMachinery(instance: object): boolean {
  return isStandardSchema(instance) || isDomObject(instance) || isStreamOrTimer(instance);
}
