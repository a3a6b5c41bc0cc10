import { cloneWithin } from '../../clone/clone.js';
import { unconvertible } from '../../convert/reading.js';
import { readerFor } from '../../convert/scalar.js';
import { validate } from '../../convert/schema.js';
import { mayBeValue, readUnknownClass, toValue } from '../../convert/value.js';
import { classOf } from '../../core/classes.js';
import { emptyLike, emptyOf } from '../../core/containers.js';
import { isCollection, isContainer, isInstance, type Kind } from '../../core/kinds.js';
import { isFunction, isNil, isObject } from '../../core/objects.js';
import { isLeaf, kindAt, kindOf, readingOf, readingOfClass } from '../../core/readings.js';
import { className, visible } from '../../core/text.js';
import { isSchema } from '../../core/type-check.js';
import type { Type } from '../../core/types.js';
import { BY_ORDINAL, OMIT_SOURCE } from '../../fields/strategies.js';
import { resolved } from '../descent.js';
import type { CopyRun, Place } from '../run.js';
import { build, fill } from './descent.js';
import { asKeyed, asList, commonItemType, isKeyed, shapeOf, typeOf } from './shapes.js';

/** True when a rule or option has a say in what lies inside a container, so that a clone will not do. */
function isRuledInside({ options, converters }: CopyRun, kind: Kind, { cursor, rule, strategies }: Place): boolean {
  const byOptions = converters || isFunction(options.names) || options.call || options.nonEnumerable;
  return !!(cursor || rule?.key || byOptions || (strategies & OMIT_SOURCE && isKeyed(kind)));
}

/** A source value for the target to keep: its clone, less what the rules leave out of it. */
function take(run: CopyRun, source: unknown, kind: Kind, place: Place): unknown {
  const walked =
    isContainer(kind) &&
    isRuledInside(run, kind, place) &&
    !classOf(source as object).derived &&
    !run.cloning.cloners?.some((each) => each.match(source));
  if (!walked) return cloneWithin(run.cloning, source, place.cursor, place.at);
  return build(run, source as object, () => emptyLike(source as object, kind), { ...place, type: undefined });
}

/** Refuses to put items into an iterable instance. Nothing tells how it takes them, and its keys are not for them. */
function checkIterable(target: object, kind: Kind, source: unknown, { strategies }: Place): void {
  const sourceKind = kindOf(source);
  const hasItems = isCollection(sourceKind) && !(strategies & BY_ORDINAL);
  const fails = kind === 'immutable' ? hasItems || sourceKind === 'plain' : isInstance(kind) && hasItems;
  if (fails && Symbol.iterator in target) {
    throw unconvertible(source, className(target), 'give one, or say how to fill it in the option copiers');
  }
}

/** Without a declared type: merges containers that fit each other, and otherwise takes or coerces the source. */
function conformToPresent(run: CopyRun, source: unknown, kind: Kind, present: unknown, place: Place): unknown {
  const presentKind = kindAt(present, place.at);
  const coerce = place.coerce && place.type !== 'any' && !isNil(present);
  if (isObject(present)) checkIterable(present, presentKind, source, place);
  const leaf = isLeaf(source, kind, place.at) || (kind === 'value' && !!place.at);
  if (presentKind === 'Array' || presentKind === 'Set') {
    const itemType = coerce && place.at ? commonItemType(present as object) : undefined;
    if (kind === presentKind || coerce) return fill(run, asList(source, itemType), present as object, place, itemType);
  } else if (isKeyed(presentKind)) {
    if (isKeyed(kindAt(source, place.at)) && !leaf) return fill(run, source as object, present as object, place);
    if (coerce && !leaf) {
      const wanted = isInstance(presentKind) ? className(present as object) : 'an object';
      return fill(run, asKeyed(source, wanted, place, !isInstance(presentKind)), present as object, place);
    }
  } else if (presentKind === 'value') {
    const isAlike = isObject(source) && Object.prototype.isPrototypeOf.call(Object.getPrototypeOf(present), source);
    if (coerce && !isAlike) return toValue(source, typeOf(present), readingOf(present as object).definition);
  } else if (coerce && presentKind !== 'opaque' && (kind !== presentKind || typeOf(source) !== typeOf(present))) {
    const type = typeOf(present);
    const read = type && readerFor(type);
    if (read) return read(source, run.reading);
    if (kind !== presentKind) throw unconvertible(source, className(Object(present)));
  }
  return take(run, source, kind, place);
}

function conformToShape(
  run: CopyRun,
  source: unknown,
  kind: Kind,
  present: unknown,
  place: Place,
  type: Type,
): unknown {
  const [wantedKind, itemType] = shapeOf(type);
  const Class = isFunction(type) ? (type as unknown as new () => object) : undefined;
  const fits =
    (kindOf(present) === wantedKind || (isInstance(wantedKind) && isInstance(kindOf(present)))) &&
    (!Class || wantedKind === 'plain' || present instanceof Class);
  if (Class && wantedKind !== 'plain' && source instanceof Class) {
    if (!fits || !isContainer(kind) || isLeaf(source, kind, place.at)) return take(run, source, kind, place);
  }
  if (Class && wantedKind === 'value') return toValue(source, Class, readingOfClass(Class).definition);
  const value = Class && mayBeValue(Class) && readUnknownClass(Class, source);
  if (value) return value;
  const wanted = Class ? visible(Class.name) : 'an object';
  if (Class) checkIterable(Object.create(Class.prototype), wantedKind, source, place);
  if (!isContainer(wantedKind)) throw unconvertible(source, wanted);
  const isList = wantedKind === 'Array' || wantedKind === 'Set';
  const shaped = isList ? asList(source, itemType) : asKeyed(source, wanted, place, !isInstance(wantedKind), itemType);
  if (fits) return fill(run, shaped, present as object, place, itemType);
  return build(run, shaped, () => (Class ? new Class() : emptyOf(wantedKind)), place, itemType);
}

/** The value that a field gets from a source that is not nil, or `FILLED` when it was merged into the present one. */
export function conform(run: CopyRun, source: unknown, present: unknown, place: Place): unknown {
  const { type } = place;
  // The commonest case by far: a primitive where one of its type, or no type at all, is wanted.
  if (
    !type &&
    typeof source !== 'object' &&
    (typeof source === typeof present || (!place.coerce && !isObject(present))) &&
    !run.cloning.cloners
  )
    return source;
  const kind = kindOf(source);
  if (!type || type === 'any') return conformToPresent(run, source, kind, present, place);
  if (isSchema(type))
    return validate(type, place.at || place.cursor ? resolved(take(run, source, kind, place)) : source);
  const read = readerFor(type);
  return read ? read(source, run.reading) : conformToShape(run, source, kind, present, place, type);
}
