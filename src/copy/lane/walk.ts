import { commonType } from '../../convert/shapes.js';
import { isOrdinaryDate } from '../../core/lanes.js';
import { type Dictionary, isDenseArray, isNil, isObject, withoutHoles } from '../../core/objects.js';
import { isMarker } from '../../core/values/opaque.js';
import { classReadingOf, kindOf, needsConstructor } from '../../core/values/readings.js';
import { OMIT_EMPTY, OMIT_SOURCE, SLICE_APPEND, SLICE_COPY, SLICE_GIVEN } from '../../fields/strategies.js';
import { isEmpty } from '../apply/emptiness.js';
import { membersFrom, unite } from '../apply/union.js';
import { KEPT } from '../plan/places.js';
import { meet, noteMade } from './memory.js';
import { levelOf, siteOfItems, siteOfKey, siteOfReference } from './sites.js';
import { hasSymbols, hidesGuarded, isAssignable, tableFor } from './tables.js';
import type { Lane, Level, Site, Table } from './types.js';
import { cloned, MISS, settleSimple } from './values.js';
import { hold, NO_KEY } from './writes.js';

// The walk decides every value and writes nothing that anyone else can see. `isMade` says that a target is as a
// constructor has just made it.

/** What an empty list held. */
export const NO_ITEMS: unknown[] = [];

/** What a place gets from a source other than `undefined`: a value, `KEPT` or `MISS`. */
export function settle(
  lane: Lane,
  site: Site,
  source: unknown,
  present: unknown,
  depth: number,
  isMade: boolean,
): unknown {
  if (!site.isServed || typeof present === 'function') return MISS;
  if (!isObject(source)) return settleSimple(lane, site, source, present, depth);
  if (depth >= lane.settings.maxDepth) return MISS;
  const known = site.written && (isMade || isNil(present)) ? site.written(lane, source, present, depth) : undefined;
  if (known !== undefined) return known;
  const isList = Array.isArray(source);
  const prototype = isList ? Array.prototype : Object.getPrototypeOf(source);
  if (prototype === Date.prototype && isOrdinaryDate(source)) return settleSimple(lane, site, source, present, depth);
  if (site.omits & OMIT_EMPTY && isEmpty(source)) return KEPT;
  if (site.read || (site.readIntoNil && isNil(present))) return MISS;
  if (!site.type && isNil(present)) return take(lane, site, source, prototype, depth);
  if (site.isAny) return MISS;
  if (site.type && !site.Class && !Array.isArray(site.type)) {
    const chosen = siteOfReference(lane.settings, site);
    return chosen ? settle(lane, chosen, source, present, depth, isMade) : MISS;
  }
  if (!isList) return settleRecord(lane, site, source, prototype, present, depth, isMade);
  return site.Class ? MISS : settleList(lane, site, source, present, depth, isMade);
}

/** A container for a place that has no value and no type: its clone, less what the rules leave out. */
function take(lane: Lane, site: Site, source: Dictionary, prototype: object | null, depth: number): unknown {
  const { cursor, strategies } = site.terms;
  const isList = Array.isArray(source);
  const isUnchecked = lane.settings.options.strict && !site.isAny && (!isList || source.some(isObject));
  if (isUnchecked || cursor?.pending) return MISS;
  if (!cursor && (isList || !(strategies & OMIT_SOURCE))) return cloned(lane, source, depth);
  if (site.isAny || !meet(lane, source)) return MISS;
  if (isList) return newItems(lane, site, source, undefined, depth) ?? MISS;
  const level = levelOf(lane.settings, site);
  const blank = {};
  const isFilled =
    level.keySites && prototype === Object.prototype && fillByKey(lane, site, level, source, blank, depth, false, true);
  return isFilled ? blank : MISS;
}

/** True for an instance below the root that the general engine would blend, and not put in the place of the target's. */
function isBlended(site: Site, source: Dictionary, present: unknown): boolean {
  if (classReadingOf(source).isWhole || needsConstructor(source)) return false;
  return site.Class ? !isNil(present) || !(source instanceof site.Class) : site.terms.coerce;
}

function settleRecord(
  lane: Lane,
  site: Site,
  source: Dictionary,
  prototype: object | null,
  present: unknown,
  depth: number,
  isMade: boolean,
): unknown {
  const { Class, type } = site;
  if ((type && !Class) || !meet(lane, source)) return MISS;
  if (prototype !== Object.prototype) {
    const kind = kindOf(source);
    const isWhole = kind === 'instance' && (depth > 0 || Class) && !isBlended(site, source, present);
    if (isWhole || (kind !== 'instance' && kind !== 'plain')) return MISS;
  }
  if (Class && isNil(present)) {
    const instance = noteMade(lane, new Class() as Dictionary);
    return fillRecord(lane, site, source, prototype, instance, depth, true) ? instance : MISS;
  }
  const takesRecord = isObject(present) && (!Class || present instanceof Class) && meet(lane, present);
  return takesRecord && fillRecord(lane, site, source, prototype, present, depth, isMade) ? KEPT : MISS;
}

/** Decides the fields of a record. False for a surprise. */
export function fillRecord(
  lane: Lane,
  site: Site,
  source: Dictionary,
  prototype: object | null,
  target: Dictionary,
  depth: number,
  isMade: boolean,
): boolean {
  const { settings } = lane;
  const targetClass = Object.getPrototypeOf(target);
  const areLiterals = prototype === Object.prototype && targetClass === Object.prototype;
  const level = areLiterals ? levelOf(settings, site) : undefined;
  if (level?.keySites) {
    const isOrdinary = !Array.isArray(target) && !mayBeMarked(target) && !hidesGuarded(site, target, targetClass);
    return isOrdinary && fillByKey(lane, site, level, source, target, depth, isMade, false);
  }
  const table = tableFor(settings, site, source, prototype, target, targetClass, isMade);
  if (!table) return false;
  if (isMade) settings.onUse?.(site, table, target, target === lane.made?.object);
  return fillByTable(lane, table, source, target, depth);
}

/** Decides one field, and holds its write back. `isProperty` says that its class has it as a plain property. */
export function fillField(
  lane: Lane,
  site: Site,
  source: unknown,
  target: Dictionary,
  key: string,
  present: unknown,
  depth: number,
  isMade: boolean,
  isProperty: boolean,
): boolean {
  const isAsGiven = site.takesAlike && isAlike(source, present);
  if (isAsGiven && source === present) return true;
  const value = isAsGiven ? source : settle(lane, site, source, present, depth, isMade);
  if (!isAsGiven && value === MISS) return false;
  const isWrite = isAsGiven || (value !== KEPT && !Object.is(value, present));
  // A container that lies behind a setter is not edited in place.
  const needsLook = isWrite ? !isProperty : isObject(source) && !(isMade && isProperty);
  if (needsLook && !isAssignable(target, key)) return false;
  if (!isWrite) return true;
  // No one sees a new instance yet, and the general engine would make the same of a primitive that is there already.
  const mayBeEarly = isMade && present !== undefined && !isObject(source);
  if (mayBeEarly) target[key] = value;
  else hold(lane, target, key, value, present === undefined && !(key in target) ? NO_KEY : present);
  return true;
}

/** Reading the two names takes half as long as `in`. */
function mayBeMarked(object: Dictionary): boolean {
  return object.$$typeof !== undefined || object['~standard'] !== undefined;
}

function isAlike(source: unknown, present: unknown): boolean {
  if (typeof source === 'string') return typeof present === 'string' && source !== '';
  if (typeof source === 'number') return typeof present === 'number' && source !== 0;
  return source === true && typeof present === 'boolean';
}

function fillByTable(
  lane: Lane,
  { sourceKeys, rows = [], isMade }: Table,
  source: Dictionary,
  target: Dictionary,
  depth: number,
): boolean {
  let count = 0;
  // In `for…in`, the engine reads `source[name]` by position. Inherited names come last.
  for (const name in source) {
    if (name !== sourceKeys[count]) break;
    const row = rows[count++];
    if (!row) continue;
    const value = source[name];
    if (value === undefined) {
      if (row.needsValue) return false;
    } else if (!fillField(lane, row.site, value, target, row.key, target[row.key], depth + 1, isMade, row.isProperty)) {
      return false;
    }
  }
  return count === rows.length;
}

/** From a literal to a literal, whose keys need never be listed. A blank one takes every key. */
function fillByKey(
  lane: Lane,
  site: Site,
  level: Level,
  source: Dictionary,
  target: Dictionary,
  depth: number,
  isMade: boolean,
  isBlank: boolean,
): boolean {
  const { settings } = lane;
  if (hasSymbols(settings, source) || hidesGuarded(site, source, Object.prototype)) return false;
  const unknown = isBlank ? 'add' : (settings.options.unknown ?? 'add');
  for (const key in source) {
    const inner = level.anyKey ?? siteOfKey(settings, site, level, key);
    if (isMarker(key)) return false;
    const value = inner.terms.isIgnored ? undefined : source[key];
    if (value === undefined) continue;
    const present = target[key];
    if (present === undefined && unknown !== 'add' && !Object.hasOwn(target, key)) {
      if (unknown === 'error') return false;
    } else if (!fillField(lane, inner, value, target, key, present, depth + 1, isMade, false)) {
      return false;
    }
  }
  return true;
}

/** A source's items as the target would hold them, or `undefined` for a surprise. */
function newItems(
  lane: Lane,
  list: Site,
  source: unknown[],
  commonItemType: Site['type'],
  depth: number,
): unknown[] | undefined {
  if (!isDenseArray(source)) return undefined;
  const itemType = Array.isArray(list.type) ? list.type[0] : commonItemType;
  if (!list.inner || list.innerType !== itemType) {
    list.inner = siteOfItems(lane.settings, list, itemType);
    list.innerType = itemType;
  }
  const site = list.inner;
  const isUnchecked = lane.settings.options.strict && !site.type;
  const items = new Array(source.length);
  for (let index = 0; index < items.length; index++) {
    const given = source[index];
    if (given === undefined || (isUnchecked && isObject(given))) return undefined;
    const isAsGiven = site.takesAlike && (typeof given === 'string' || typeof given === 'number');
    const item = isAsGiven ? given : settle(lane, site, given, undefined, depth + 1, false);
    if (item === MISS) return undefined;
    items[index] = item;
  }
  return items;
}

function settleList(
  lane: Lane,
  site: Site,
  source: unknown[],
  present: unknown,
  depth: number,
  isMade: boolean,
): unknown {
  const { strategies, coerce, cursor } = site.terms;
  if (isNil(present))
    return (!cursor?.pending && meet(lane, source) && newItems(lane, site, source, undefined, depth)) || MISS;
  if (!depth || !isDenseArray(present)) return MISS;
  const { length } = present;
  const old = length ? withoutHoles(present) : NO_ITEMS;
  const { last } = lane;
  const items = newItems(lane, site, source, length && coerce ? commonType(old) : undefined, depth);
  if (!items || old.length < length) return MISS;
  // A default may be a constant that every instance shares, so it is replaced and not emptied.
  if (isMade && length && !(strategies & SLICE_GIVEN)) return cursor?.pending ? MISS : items;
  if (length && !meet(lane, present)) return MISS;
  if (!length || strategies & SLICE_COPY) {
    hold(lane, present, 0, items, old);
    return KEPT;
  }
  // A union compares the new items, so they must be whole already.
  if (!(strategies & SLICE_APPEND) && lane.last !== last) return MISS;
  const added = strategies & SLICE_APPEND ? items : unite(membersFrom([...old]), items);
  if (added.length) hold(lane, present, length, old.concat(added), old);
  return KEPT;
}
