import { isRepeated } from '../../convert/form.js';
import { unconvertible } from '../../convert/parsing.js';
import { readerFor } from '../../convert/scalar.js';
import { isUserClass, typeOf } from '../../convert/shapes.js';
import { entriesOf } from '../../core/containers.js';
import { refusal } from '../../core/errors.js';
import { type Dictionary, isFunction, isNil } from '../../core/objects.js';
import { describe } from '../../core/text.js';
import { isSchema } from '../../core/type-check.js';
import type { Type } from '../../core/types.js';
import { classOf } from '../../core/values/classes.js';
import { isContainer, isKeyed, type Kind } from '../../core/values/kinds.js';
import { kindOf } from '../../core/values/traits.js';
import { BELOW_ANY } from '../../fields/strategies.js';
import type { Place } from '../plan/types.js';
import { isBlankText, isEmpty } from './emptiness.js';

// What the option `strict` refuses, beyond what `coerce` and `unknown` do.

/** True where the type `'any'` or a schema has the say. */
function isExempt({ type, terms }: Place): boolean {
  return type === 'any' || isSchema(type) || !!(terms.strategies & BELOW_ANY);
}

/** Refuses `null` for a field that is not `null` already, unless its rule allows that. */
export function checkNull(present: unknown, place: Place): void {
  if (present === null || place.terms.rule?.nullable || isExempt(place)) return;
  throw refusal(
    'REQUIRED',
    'found null, wanted a value; give one, leave the field out, or give its rule nullable: true',
  );
}

/** True for the types that are one piece of text, number, flag or time. Bytes and complex numbers may come as lists. */
function isSingle(type: Type): boolean {
  const name = isFunction(type) ? classOf(Object.create(type.prototype ?? null)).builtinName : type;
  return !!readerFor(type) && !['Uint8Array', 'ArrayBuffer', 'DataView', 'complex'].includes(name as string);
}

function holdsObjects(source: Dictionary, kind: Kind): boolean {
  return isKeyed(kind) || entriesOf(source, kind, false).some(([, item]) => isContainer(kindOf(item)));
}

function isListOfRecords(list: unknown): boolean {
  const kind = kindOf(list);
  if ((kind !== 'Array' && kind !== 'Set') || isEmpty(list)) return false;
  return (kind === 'Array' ? (list as unknown[]) : [...(list as Set<unknown>)]).every((item) => isKeyed(kindOf(item)));
}

/** True for a primitive that would be stored in a list of records, or empty one. A declared class refuses all others. */
function spoilsRecords(source: unknown, present: unknown, { type, container }: Place): boolean {
  if (!type) return isListOfRecords(present) || (present === undefined && isListOfRecords(container?.object));
  return Array.isArray(type) && isUserClass(type[0]) && isBlankText(source);
}

/** Refuses data that would be stored as text, in the place of what is no data, or with nothing to check it by. */
export function checkShape(source: unknown, present: unknown, place: Place): void {
  const kind = kindOf(source);
  if (isExempt(place) || place.terms.rule?.convert) return;
  const presentKind = kindOf(present);
  if (presentKind === 'opaque' && kind !== 'opaque' && !place.type)
    throw unconvertible(source, `no data, since the field holds ${describe(present)}`, 'leave it out');
  if (kind === 'primitive' && source !== null && spoilsRecords(source, present, place))
    throw unconvertible(source, 'records', 'give a list of objects');
  if (!isContainer(kind)) return;
  const type = place.type ?? typeOf(present);
  // A checkbox and its hidden twin send one name twice.
  if (type === Boolean && isRepeated(source)) return;
  if (type && isSingle(type)) throw unconvertible(source, 'a single value', 'give text, a number or a boolean');
  const isEmptyList = (presentKind === 'Array' || presentKind === 'Set') && isEmpty(present);
  const isUntyped = !place.type && !!place.at && (isNil(present) || isEmptyList);
  if (isUntyped && holdsObjects(source as Dictionary, kind)) {
    throw unconvertible(source, 'data of a known type', "give the field's rule a type, or the type 'any'");
  }
}
