import { immutableContent } from '../../compare/immutable.js';
import { byFormIndex } from '../../convert/form.js';
import { parseJson } from '../../convert/literals.js';
import { unconvertible } from '../../convert/parsing.js';
import { readerFor } from '../../convert/scalar.js';
import { shapeOf, typeOf } from '../../convert/shapes.js';
import { mayBeValue, toValue } from '../../convert/value.js';
import { adapterOf } from '../../core/models/fields.js';
import { type Dictionary, isFunction, isNil, isObject, ownKeys } from '../../core/objects.js';
import { isOfClassOf } from '../../core/reflection.js';
import { className, visible } from '../../core/text.js';
import { isClass, isSchema } from '../../core/type-check.js';
import type { Type, UserClass } from '../../core/types.js';
import { validate } from '../../core/validate.js';
import { isCollection, isContainer, isInstance, isKeyed, type Kind } from '../../core/values/kinds.js';
import { membersOf } from '../../core/values/members.js';
import {
  isLeaf,
  kindAsRoot,
  kindAt,
  kindBelow,
  kindOf,
  standsForList,
  traitsOf,
  traitsOfClass,
} from '../../core/values/traits.js';
import { BELOW_ANY, BY_ORDINAL, OMIT_SOURCE } from '../../fields/strategies.js';
import { hasNamedEntries, withoutGuardedEntries } from '../../guards/named-entries.js';
import { mustKeepShape } from '../../guards/reach.js';
import { amended, KEPT } from '../plan/places.js';
import type { Place, Terms } from '../plan/types.js';
import { type CopyRun, cloningOf } from '../run.js';
import { admit, admitMade } from './gate.js';
import { build, cloneTaken, fill, type Walk } from './jobs.js';
import { checkListSource, coercedType, hasShape, reshape, withCoercedKeys } from './reshape.js';
import { checkShape } from './strict.js';

/** True when a rule or option has a say in what lies inside a container, so that a clone will not do. */
function isRuledInside({ options, converters }: CopyRun, kind: Kind, { cursor, rule, strategies }: Terms): boolean {
  const byOptions = converters || isFunction(options.names) || options.call || options.nonEnumerable;
  return !!(cursor || rule?.key || byOptions || (strategies & OMIT_SOURCE && isKeyed(kind)));
}

/** A source value for the target to keep: its clone, less what the rules leave out of it. */
function take(run: CopyRun, source: unknown, kind: Kind, place: Place): unknown {
  if (kind === 'primitive' && !run.hasCloners) return source;
  // A copy of an entity that the ORM manages would be inserted as a second row.
  if (place.behind && !run.shared && adapterOf(source)?.isManaged?.(source as Dictionary)) return source;
  const isPlainData = isContainer(kind) && !traitsOf(source as object).derived;
  const isWalked =
    isPlainData && isRuledInside(run, kind, place.terms) && !cloningOf(run).cloners?.some((each) => each.match(source));
  if (!isWalked) return cloneTaken(run, source, place);
  // Nothing below a schema or the type 'any' is the business of `strict`.
  const inner =
    place.type && run.options.strict ? amended(place, { strategies: place.terms.strategies | BELOW_ANY }) : place;
  return build(run, source as object, kind, { ...inner, type: undefined });
}

/** A source that is to become text or another single value, less its guarded parts. */
function shown(run: CopyRun, source: unknown, kind: Kind, place: Place): unknown {
  return isContainer(kind)
    ? admit(run, source, undefined, place, 'foreign')
    : withoutGuardedEntries(source, place.terms.cursor);
}

/** Refuses to put items into an iterable instance. Nothing tells how it takes them, and its keys are not for them. */
function checkIterable(target: object, kind: Kind, source: unknown, sourceKind: Kind, { strategies }: Terms): void {
  const hasItems = isCollection(sourceKind) && !(strategies & BY_ORDINAL);
  const cannotTake = kind === 'immutable' ? hasItems || sourceKind === 'plain' : hasItems && isInstance(kind);
  if (standsForList(target, kind))
    throw unconvertible(source, className(target), 'load it first, and copy into its entity');
  if (cannotTake && Symbol.iterator in target) {
    throw unconvertible(source, className(target), 'give an instance of it, or fill it with the option copiers');
  }
}

/** Converts a source to the type of a present value that is no container. `KEPT` says that it has that type. */
export function toTypeOf(run: CopyRun, source: unknown, kind: Kind, present: unknown, presentKind: Kind): unknown {
  const type = typeOf(present);
  if (presentKind === 'value') {
    return isOfClassOf(source, present as object)
      ? KEPT
      : toValue(source, type, traitsOf(present as object).definition);
  }
  const isTakenAsItIs = presentKind === 'temporal' && kind === 'temporal';
  if (
    presentKind === 'opaque' ||
    presentKind === 'rawJSON' ||
    isTakenAsItIs ||
    (kind === presentKind && typeOf(source) === type)
  )
    return KEPT;
  const read = type && readerFor(type);
  if (read) return read(source, run.conversion);
  if (kind !== presentKind) throw unconvertible(source, className(Object(present)));
  return KEPT;
}

function hasMethods(instance: object): boolean {
  return (
    [...membersOf(instance).values()].some(({ value }) => isFunction(value)) || Object.values(instance).some(isFunction)
  );
}

/** An object with behaviour is a choice of implementation, and cannot be blended with another. */
function isOtherImplementation(
  source: object,
  present: object,
  presentKind: Kind,
  { container, type, terms }: Place,
): boolean {
  if (!hasMethods(source)) return false;
  if (presentKind === 'plain') return !ownKeys(source, true).some((key) => Object.hasOwn(present, key));
  const isInPlainData = (container?.kind === 'plain' || container?.kind === 'Map') && !type && !terms.coerce;
  const isUnrelated = (): boolean => !isOfClassOf(source, present) && !isOfClassOf(present, source);
  return isInPlainData && isInstance(presentKind) && isUnrelated();
}

/** True for a source that takes the place of a record or Map, and is not merged into it. */
function replacesRecord(source: unknown, kind: Kind, present: object, presentKind: Kind, place: Place): boolean {
  if (!place.at) return false;
  if (kind === 'value' || isLeaf(source, kind, place.at)) return true;
  return isInstance(kind) && isOtherImplementation(source as object, present, presentKind, place);
}

function intoContainer(
  run: CopyRun,
  source: unknown,
  sourceKind: Kind,
  present: object,
  kind: Kind,
  place: Place,
): unknown {
  checkListSource(source, present as Dictionary, kind, place.terms);
  const itemType = isKeyed(kind) ? undefined : coercedType(run, present, place);
  const shaped = hasShape(sourceKind, kind)
    ? (source as object)
    : reshape(run, source, kind, isInstance(kind) ? className(present) : 'an object', place, itemType);
  return fill(
    run,
    kind === 'Map' ? withCoercedKeys(run, shaped, present, place) : shaped,
    present,
    kind,
    place,
    itemType,
  );
}

/** A library's collection is the list of its items, and is left out when it is not loaded. */
function conformList(run: CopyRun, collection: Dictionary, present: unknown, place: Place): unknown {
  const items = immutableContent(collection);
  return items ? toPresent(run, items, 'Array', present, place) : KEPT;
}

/** Without a declared type: merges containers that fit each other, and otherwise takes or coerces the source. */
function toPresent(run: CopyRun, source: unknown, kind: Kind, present: unknown, place: Place): unknown {
  if (standsForList(source, kind)) return conformList(run, source, present, place);
  if (isNil(present) || kind === 'whole') return take(run, source, kind, place);
  const { at, terms } = place;
  const presentKind = kindAt(present, at);
  const coerce = terms.coerce && place.type !== 'any';
  const object = present as Dictionary;
  checkIterable(object, presentKind, source, kind, terms);
  if (!isContainer(presentKind)) {
    const converted = coerce ? toTypeOf(run, shown(run, source, kind, place), kind, present, presentKind) : KEPT;
    return converted === KEPT ? take(run, source, kind, place) : converted;
  }
  const isRecordLike = isKeyed(presentKind);
  if (isRecordLike && replacesRecord(source, kind, object, presentKind, place)) return take(run, source, kind, place);
  const fits = isRecordLike ? isKeyed(at ? kind : kindAsRoot(source)) || !!byFormIndex(source) : kind === presentKind;
  // Under a schema nothing is reshaped unasked. The gate still refuses what would wipe out a guarded field.
  const isMerged = fits || coerce || (!run.witness && mustKeepShape(source, object, presentKind, terms.cursor));
  return isMerged ? intoContainer(run, source, kind, object, presentKind, place) : take(run, source, kind, place);
}

function toClass(run: CopyRun, source: unknown, kind: Kind, present: unknown, place: Place, Class: UserClass): unknown {
  const traits = traitsOfClass(Class);
  const presentKind = isObject(present) && present instanceof Class ? kindOf(present) : undefined;
  const canBlend = presentKind && isContainer(kind) && !isLeaf(source, kind, place.at);
  if (kind !== 'plain' && source instanceof Class && !canBlend) return take(run, source, kind, place);
  if (traits.kind === 'value' || presentKind === 'value') return toValue(source, Class, traits.definition);
  if (!isContainer(traits.kind)) throw unconvertible(source, visible(Class.name));
  checkIterable(Class.prototype, traits.kind, source, kind, place.terms);
  const isRecordText = typeof source === 'string' && parseJson(source);
  const isScalar = !isContainer(kind) && !hasNamedEntries(source);
  if (isScalar && !isRecordText && mayBeValue(Class)) return toValue(source, Class, undefined);
  const shaped = hasShape(kind, traits.kind)
    ? (source as object)
    : reshape(run, source, traits.kind, Class.name, place);
  if (presentKind) return fill(run, shaped, present as object, presentKind, place);
  return build(run, shaped, Class, place);
}

function toCollection(run: CopyRun, source: unknown, present: unknown, place: Place, type: Type): unknown {
  const [kind, itemType] = shapeOf(type);
  const shaped = reshape(run, source, kind, 'an object', place, itemType);
  if (kindOf(present) === kind) return fill(run, shaped, present as object, kind, place, itemType);
  return build(run, shaped, kind, place, itemType);
}

/** The value that a field gets from a source that is not nil, or `FILLED`, or a `CopyJob` to one of them. */
export function conform(run: CopyRun, source: unknown, present: unknown, place: Place, walk: Walk): unknown {
  const { at, type, terms } = place;
  const kind = at ? kindBelow(source, run.options) : kindOf(source);
  if (run.options.strict) checkShape(source, present, place);
  if (!type || type === 'any') return toPresent(run, source, kind, present, place);
  if (isSchema(type)) {
    const input = at || terms.cursor ? walk(run, take(run, source, kind, place)) : source;
    return input === KEPT ? input : admitMade(run, validate(type, input), input, present, place);
  }
  const read = readerFor(type);
  if (read) return read(shown(run, source, kind, place), run.conversion);
  const hasInstances = isClass(type) && traitsOfClass(type).kind !== 'plain';
  return hasInstances
    ? toClass(run, source, kind, present, place, type as UserClass)
    : toCollection(run, source, present, place, type);
}
