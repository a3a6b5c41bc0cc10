import { isOrdinaryDate } from '../../core/lanes.js';
import { type Dictionary, isLiteral, isNil, isObject } from '../../core/objects.js';
import { depthOf, extend, type Trail } from '../../core/path.js';
import type { UserClass } from '../../core/types.js';
import { copyOfDefault } from '../../core/values/defaults.js';
import { isMarker } from '../../core/values/markers.js';
import { kindOf, needsConstructor, sharedTraitsOf } from '../../core/values/traits.js';
import { OMIT_EMPTY, OMIT_SOURCE } from '../../fields/strategies.js';
import { mayBeSealed } from '../../guards/sealed.js';
import { isEmpty } from '../apply/emptiness.js';
import { NO_KEY } from '../journal/journal.js';
import { KEPT } from '../plan/places.js';
import { newList, settleList } from './lists.js';
import { hold, meet, noteMaking } from './memory.js';
import { placeOfKey, placeOfReference, tableCacheOf } from './places.js';
import { hasSymbols, hidesGuarded, isAssignable, tableFor } from './tables.js';
import type { Lane, LaneField, LanePlace, LaneRecord, Table, TableCache, TableField } from './types.js';
import { cloned, isAlike, MISS, settleSimple } from './values.js';

// The walk decides every value and writes nothing. `isMade` says that a target is as a constructor has just made it.

/** What a place gets from a source other than `undefined`: a value, `KEPT` or `MISS`. */
export function settle(
  lane: Lane,
  place: LanePlace,
  source: unknown,
  present: unknown,
  at: Trail,
  isMade: boolean,
): unknown {
  const { options, maxDepth } = lane.settings;
  if (!isObject(source)) return settleSimple(options, place, source, present);
  if (!place.isServed || depthOf(at) >= maxDepth) return MISS;
  const known = place.generated && (isMade || isNil(present)) ? place.generated(lane, source, present, at) : undefined;
  if (known !== undefined) return known;
  const isList = Array.isArray(source);
  const prototype = isList ? Array.prototype : Object.getPrototypeOf(source);
  if (isOrdinaryDate(source, prototype)) {
    const value = settleSimple(options, place, source, present);
    return value === source ? cloned(lane, source, at) : value;
  }
  if (place.omits & OMIT_EMPTY && isEmpty(source)) return KEPT;
  if (place.Class && isNil(present) && prototype === Object.prototype)
    return construct(lane, place, source, prototype, at);
  if (place.read || (place.readIntoNil && isNil(present))) return MISS;
  if (!place.type && isNil(present)) return take(lane, place, source, prototype, at);
  if (place.isAny) return MISS;
  if (place.type && !place.Class && !Array.isArray(place.type)) {
    const chosen = placeOfReference(place);
    return chosen ? settle(lane, chosen, source, present, at, isMade) : MISS;
  }
  if (!isList) return settleRecord(lane, place, source, prototype, present, at, isMade);
  return place.Class ? MISS : settleList({ lane, place, source, at, settle }, present, isMade);
}

/** A container for a place that has no value and no type: its clone, less what the rules leave out. */
function take(lane: Lane, place: LanePlace, source: Dictionary, prototype: object | null, at: Trail): unknown {
  const { cursor, strategies, rule } = place.terms;
  const isList = Array.isArray(source);
  const isUnchecked = lane.settings.options.strict && !place.isAny && (!isList || source.some(isObject));
  if (isUnchecked || cursor?.pending) return MISS;
  if (!cursor && !rule?.key && (isList || !(strategies & OMIT_SOURCE))) return cloned(lane, source, at);
  if (place.isAny) return MISS;
  if (isList) return newList({ lane, place, source, at, settle });
  if (!meet(lane, source)) return MISS;
  const cache = tableCacheOf(lane.settings, place);
  const blank = { lane, place, source, target: {}, at, isMade: false };
  const isFilled = cache.keyPlaces && prototype === Object.prototype && fillByKey(blank, cache, true);
  return isFilled ? blank.target : MISS;
}

/** True for an instance below the root that the general engine would blend, and not put in the place of the target's. */
function isBlended(place: LanePlace, source: Dictionary): boolean {
  if (sharedTraitsOf(source).isWhole || needsConstructor(source)) return false;
  return !!place.Class || place.terms.coerce;
}

/** A new instance of a place's class. */
function construct(lane: Lane, place: LanePlace, source: Dictionary, prototype: object | null, at: Trail): unknown {
  if (!meet(lane, source)) return MISS;
  const Class = place.Class as UserClass;
  const made = noteMaking(lane, Class);
  const target = new Class() as Dictionary;
  made.instance = target;
  const record = { lane, place, source, target, at, isMade: true };
  const table = tableFor(record, prototype, Object.getPrototypeOf(target));
  if (!table) return MISS;
  lane.settings.onUse?.(place, table, target, true);
  return fillByTable(record, table) ? target : MISS;
}

function settleRecord(
  lane: Lane,
  place: LanePlace,
  source: Dictionary,
  prototype: object | null,
  present: unknown,
  at: Trail,
  isMade: boolean,
): unknown {
  const { Class, type } = place;
  const hasInstance = prototype !== Object.prototype || (isObject(present) && !isLiteral(present));
  if ((type && !Class) || (at && lane.settings.options.instances === 'whole' && hasInstance)) return MISS;
  if (prototype !== Object.prototype) {
    const isTaken = Class && source instanceof Class && isNil(present);
    if (isTaken) return place.terms.cursor ? MISS : cloned(lane, source, at);
    const kind = kindOf(source);
    const isWhole = kind === 'instance' && (at || Class) && (isLiteral(present) || !isBlended(place, source));
    if (isWhole || (kind !== 'instance' && kind !== 'plain')) return MISS;
  }
  if (!isObject(present)) return Class && isNil(present) ? construct(lane, place, source, prototype, at) : MISS;
  const draft = isMade ? copyOfDefault(present) : undefined;
  const takesRecord = (!Class || present instanceof Class) && meet(lane, source) && (draft || meet(lane, present));
  const isFilled = takesRecord && fillRecord({ lane, place, source, target: draft ?? present, at, isMade }, prototype);
  return isFilled ? (draft ?? KEPT) : MISS;
}

/** Decides the fields of a record. False for a surprise. */
export function fillRecord(record: LaneRecord, prototype: object | null): boolean {
  const { place, target, isMade } = record;
  const { settings } = record.lane;
  const targetClass = Object.getPrototypeOf(target);
  const areLiterals = prototype === Object.prototype && targetClass === Object.prototype;
  const cache = areLiterals ? tableCacheOf(settings, place) : undefined;
  if (cache?.keyPlaces) {
    const isOrdinary = !Array.isArray(target) && !mayBeMarked(target) && !hidesGuarded(place, target, targetClass);
    return isOrdinary && fillByKey(record, cache, false);
  }
  const table = tableFor(record, prototype, targetClass);
  if (!table) return false;
  if (isMade && kindOf(target) === 'instance') settings.onUse?.(place, table, target, false);
  return fillByTable(record, table);
}

/** Decides one field of a record, and holds its write back. False for a surprise. */
export function fillField(record: LaneRecord, field: LaneField, source: unknown, present: unknown): boolean {
  const { lane, target, at, isMade } = record;
  const { key, place, isPlain } = field;
  if (mayBeSealed(key, present) && (lane.settings.options.strict || !isLiteral(target))) return false;
  const isAsGiven = place.takesAlike && isAlike(source, present);
  if (isAsGiven && source === present) return true;
  const value = isAsGiven ? source : settle(lane, place, source, present, extend(at, key), isMade);
  if (!isAsGiven && value === MISS) return false;
  const isWrite = isAsGiven || (value !== KEPT && !Object.is(value, present));
  // A container that lies behind a setter is not edited in place.
  const needsLook = !isPlain && (isWrite || isObject(source));
  if (needsLook && !isAssignable(target, key)) return false;
  if (isWrite) hold(lane, target, at, key, value, present === undefined && !(key in target) ? NO_KEY : present);
  return true;
}

/** Reading the two names takes half as long as `in`. */
function mayBeMarked(object: Dictionary): boolean {
  return object.$$typeof !== undefined || object['~standard'] !== undefined;
}

function fillByTable(record: LaneRecord, table: Table): boolean {
  const { lane, source, target, at } = record;
  const { sourceKeys } = table;
  const fields = table.fields as (TableField | undefined)[];
  let count = 0;
  // In `for…in`, the engine reads `source[name]` by position. Inherited names come last.
  for (const name in source) {
    if (name !== sourceKeys[count]) break;
    const field = fields[count++];
    if (!field) continue;
    const { key, place, isPlain } = field;
    const value = source[name];
    const present = target[key];
    const isAsGiven = place.takesAlike && isAlike(value, present, place.omits);
    if (isAsGiven) {
      // Most fields are such, and `fillField` would come to the same.
      if (value === present) continue;
      if (!isPlain && !isAssignable(target, key)) return false;
      hold(lane, target, at, key, value, present);
    } else if (value === undefined) {
      if (field.needsValue) return false;
    } else if (!fillField(record, field, value, present)) {
      return false;
    }
  }
  return count === fields.length;
}

/** From a literal to a literal, whose keys need never be listed. A blank one takes every key. */
function fillByKey(record: LaneRecord, cache: TableCache, isBlank: boolean): boolean {
  const { place, source, target } = record;
  const { settings } = record.lane;
  if (hasSymbols(settings, source) || hidesGuarded(place, source, Object.prototype)) return false;
  const unknown = isBlank ? 'add' : (settings.options.unknown ?? 'add');
  for (const key in source) {
    const inner = cache.anyKey ?? placeOfKey(settings, place, cache, key);
    if (isMarker(key)) return false;
    if (inner.terms.isIgnored) continue;
    if (unknown !== 'add' && !Object.hasOwn(target, key)) {
      if (unknown === 'error') return false;
      continue;
    }
    const value = source[key];
    if (value !== undefined && !fillField(record, { key, place: inner, isPlain: false }, value, target[key]))
      return false;
  }
  return true;
}
