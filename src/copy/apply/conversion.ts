import { parseJson } from '../../convert/literals.js';
import { unconvertible } from '../../convert/reading.js';
import { readerFor } from '../../convert/scalar.js';
import { validate } from '../../convert/schema.js';
import { mayBeValue, toValue } from '../../convert/value.js';
import { isCollection, isContainer, isInstance, type Kind } from '../../core/kinds.js';
import { isFunction, isNil, isObject } from '../../core/objects.js';
import { isLeaf, kindAsRoot, kindAt, kindOf, readingOf, readingOfClass } from '../../core/readings.js';
import { className, visible } from '../../core/text.js';
import { isSchema } from '../../core/type-check.js';
import type { Type } from '../../core/types.js';
import { BY_ORDINAL, OMIT_SOURCE } from '../../fields/strategies.js';
import type { Terms } from '../plan/terms.js';
import { type CopyRun, cloningOf, KEPT, type Place } from '../run.js';
import { build, cloneTaken, fill, type Walk } from './descent.js';
import {
  asKeyed,
  asList,
  asShape,
  commonItemType,
  isForm,
  isKeyed,
  shapeOf,
  typeOf,
  type UserClass,
} from './shapes.js';

/** True when a rule or option has a say in what lies inside a container, so that a clone will not do. */
function isRuledInside({ options, converters }: CopyRun, kind: Kind, { cursor, rule, strategies }: Terms): boolean {
  const byOptions = converters || isFunction(options.names) || options.call || options.nonEnumerable;
  return !!(cursor || rule?.key || byOptions || (strategies & OMIT_SOURCE && isKeyed(kind)));
}

/** A source value for the target to keep: its clone, less what the rules leave out of it. */
function take(run: CopyRun, source: unknown, kind: Kind, place: Place): unknown {
  if (kind === 'primitive' && !run.isObserved) return source;
  const isPlainData = isContainer(kind) && !readingOf(source as object).derived;
  const isWalked =
    isPlainData && isRuledInside(run, kind, place.terms) && !cloningOf(run).cloners?.some((each) => each.match(source));
  if (!isWalked) return cloneTaken(run, source, place);
  return build(run, source as object, kind, { ...place, type: undefined });
}

/** Refuses to put items into an iterable instance. Nothing tells how it takes them, and its keys are not for them. */
function checkIterable(target: object, kind: Kind, source: unknown, sourceKind: Kind, { strategies }: Terms): void {
  const hasItems = isCollection(sourceKind) && !(strategies & BY_ORDINAL);
  const cannotTake = kind === 'immutable' ? hasItems || sourceKind === 'plain' : hasItems && isInstance(kind);
  if (cannotTake && Symbol.iterator in target) {
    throw unconvertible(source, className(target), 'give one, or say how to fill it in the option copiers');
  }
}

function intoList(run: CopyRun, source: unknown, list: object, kind: Kind, place: Place, coerce: boolean): unknown {
  const itemType = coerce && place.at ? commonItemType(list) : undefined;
  return fill(run, asList(source, itemType), list, kind, place, itemType);
}

function intoRecord(run: CopyRun, source: unknown, record: object, kind: Kind, place: Place): unknown {
  const wanted = isInstance(kind) ? className(record) : 'an object';
  return fill(run, asKeyed(source, wanted, place, !isInstance(kind)), record, kind, place);
}

/** Converts a source to the type of a present value that is no container. `KEPT` says that it has that type. */
function toTypeOf(run: CopyRun, source: unknown, kind: Kind, present: unknown, presentKind: Kind): unknown {
  const type = typeOf(present);
  if (presentKind === 'value') {
    const isAlike = Object.prototype.isPrototypeOf.call(Object.getPrototypeOf(present), source as object);
    return isAlike ? KEPT : toValue(source, type, readingOf(present as object).definition);
  }
  if (presentKind === 'opaque' || (kind === presentKind && typeOf(source) === type)) return KEPT;
  const read = type && readerFor(type);
  if (read) return read(source, run.reading);
  if (kind !== presentKind) throw unconvertible(source, className(Object(present)));
  return KEPT;
}

/** Without a declared type: merges containers that fit each other, and otherwise takes or coerces the source. */
function toPresent(run: CopyRun, source: unknown, kind: Kind, present: unknown, place: Place): unknown {
  if (isNil(present)) return take(run, source, kind, place);
  const { at, terms } = place;
  const presentKind = kindAt(present, at);
  const coerce = terms.coerce && place.type !== 'any';
  if (kind !== 'primitive') checkIterable(present as object, presentKind, source, kind, terms);
  if (presentKind === 'Array' || presentKind === 'Set') {
    if (kind === presentKind || coerce) return intoList(run, source, present as object, presentKind, place, coerce);
  } else if (isKeyed(presentKind)) {
    const isWhole = at && (kind === 'value' || isLeaf(source, kind, at));
    if (!isWhole && isKeyed(at ? kind : kindAsRoot(source)))
      return fill(run, source as object, present as object, presentKind, place);
    if (!isWhole && coerce) return intoRecord(run, source, present as object, presentKind, place);
  } else if (coerce) {
    const converted = toTypeOf(run, source, kind, present, presentKind);
    if (converted !== KEPT) return converted;
  }
  return take(run, source, kind, place);
}

function toClass(run: CopyRun, source: unknown, kind: Kind, present: unknown, place: Place, Class: UserClass): unknown {
  const reading = readingOfClass(Class);
  const presentKind = isObject(present) && present instanceof Class ? kindOf(present) : undefined;
  const canBlend = presentKind && isContainer(kind) && !isLeaf(source, kind, place.at);
  if (kind !== 'plain' && source instanceof Class && !canBlend) return take(run, source, kind, place);
  if (reading.kind === 'value') return toValue(source, Class, reading.definition);
  if (!isContainer(reading.kind)) throw unconvertible(source, visible(Class.name));
  checkIterable(Class.prototype, reading.kind, source, kind, place.terms);
  const isRecordText = typeof source === 'string' && parseJson(source);
  const isScalar = !isContainer(kind) && !isForm(source);
  if (isScalar && !isRecordText && mayBeValue(Class)) return toValue(source, Class, undefined);
  const shaped =
    kind === 'plain' && isInstance(reading.kind)
      ? (source as object)
      : asShape(source, reading.kind, Class.name, place);
  if (presentKind) return fill(run, shaped, present as object, presentKind, place);
  return build(run, shaped, Class, place);
}

function toCollection(run: CopyRun, source: unknown, present: unknown, place: Place, type: Type): unknown {
  const [kind, itemType] = shapeOf(type);
  const shaped = asShape(source, kind, 'an object', place, itemType);
  if (kindOf(present) === kind) return fill(run, shaped, present as object, kind, place, itemType);
  return build(run, shaped, kind, place, itemType);
}

/** The value that a field gets from a source that is not nil, or `FILLED`, or a `Descent` to one of them. */
export function conform(run: CopyRun, source: unknown, present: unknown, place: Place, walk: Walk): unknown {
  const { at, type, terms } = place;
  const kind = kindOf(source);
  if (!type || type === 'any') return toPresent(run, source, kind, present, place);
  if (isSchema(type)) return validate(type, at || terms.cursor ? walk(run, take(run, source, kind, place)) : source);
  const read = readerFor(type);
  if (read) return read(source, run.reading);
  const hasInstances = isFunction(type) && readingOfClass(type).kind !== 'plain';
  return hasInstances
    ? toClass(run, source, kind, present, place, type as unknown as UserClass)
    : toCollection(run, source, present, place, type);
}
