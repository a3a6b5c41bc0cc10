import { isOrdinaryDate } from '../../core/lanes.js';
import { type Dictionary, isNil, isObject } from '../../core/objects.js';
import type { UserClass } from '../../core/types.js';
import { isMarker } from '../../core/values/markers.js';
import { classReadingOf, kindOf, needsConstructor } from '../../core/values/readings.js';
import { OMIT_EMPTY, OMIT_SOURCE } from '../../fields/strategies.js';
import { isEmpty } from '../apply/emptiness.js';
import { KEPT } from '../plan/places.js';
import { newList, settleList } from './lists.js';
import { meet, noteBuilt, takeSpare } from './memory.js';
import { levelOf, siteOfKey, siteOfReference } from './sites.js';
import { hasSymbols, hidesGuarded, isAssignable, tableFor } from './tables.js';
import type { Lane, Level, Row, Site, Table, Writing } from './types.js';
import { cloned, isAlike, MISS, settleSimple } from './values.js';
import { hold, NO_KEY } from './writes.js';

// The walk decides every value and writes nothing that anyone else can see. `isMade` says that a target is as a
// constructor has just made it.

/** What a place gets from a source other than `undefined`: a value, `KEPT` or `MISS`. */
export function settle(
  lane: Lane,
  site: Site,
  source: unknown,
  present: unknown,
  depth: number,
  isMade: boolean,
): unknown {
  const { options, maxDepth } = lane.settings;
  if (!isObject(source)) return settleSimple(options, site, source, present);
  if (!site.isServed || depth >= maxDepth) return MISS;
  const known = site.written && (isMade || isNil(present)) ? site.written(lane, source, present, depth) : undefined;
  if (known !== undefined) return known;
  const isList = Array.isArray(source);
  const prototype = isList ? Array.prototype : Object.getPrototypeOf(source);
  if (isOrdinaryDate(source, prototype)) {
    const value = settleSimple(options, site, source, present);
    return value === source ? cloned(lane, source, depth) : value;
  }
  if (site.omits & OMIT_EMPTY && isEmpty(source)) return KEPT;
  if (site.Class && isNil(present) && prototype === Object.prototype)
    return construct(lane, site, source, prototype, depth);
  if (site.read || (site.readIntoNil && isNil(present))) return MISS;
  if (!site.type && isNil(present)) return take(lane, site, source, prototype, depth);
  if (site.isAny) return MISS;
  if (site.type && !site.Class && !Array.isArray(site.type)) {
    const chosen = siteOfReference(site);
    return chosen ? settle(lane, chosen, source, present, depth, isMade) : MISS;
  }
  if (!isList) return settleRecord(lane, site, source, prototype, present, depth, isMade);
  return site.Class ? MISS : settleList(lane, site, source, present, depth, isMade, settle);
}

/** A container for a place that has no value and no type: its clone, less what the rules leave out. */
function take(lane: Lane, site: Site, source: Dictionary, prototype: object | null, depth: number): unknown {
  const { cursor, strategies, rule } = site.terms;
  const isList = Array.isArray(source);
  const isUnchecked = lane.settings.options.strict && !site.isAny && (!isList || source.some(isObject));
  if (isUnchecked || cursor?.pending) return MISS;
  if (!cursor && !rule?.key && (isList || !(strategies & OMIT_SOURCE))) return cloned(lane, source, depth);
  if (site.isAny) return MISS;
  if (isList) return newList(lane, site, source, depth, settle);
  if (!meet(lane, source)) return MISS;
  const level = levelOf(lane.settings, site);
  const blank = noteBuilt(lane, site, source, {});
  const isFilled =
    level.keySites && prototype === Object.prototype && fillByKey(lane, site, level, source, blank, depth, false, true);
  return isFilled ? blank : MISS;
}

/** True for an instance below the root that the general engine would blend, and not put in the place of the target's. */
function isBlended(site: Site, source: Dictionary): boolean {
  if (classReadingOf(source).isWhole || needsConstructor(source)) return false;
  return !!site.Class || site.terms.coerce;
}

/** A new instance of a site's class. */
function construct(lane: Lane, site: Site, source: Dictionary, prototype: object | null, depth: number): unknown {
  if (!meet(lane, source)) return MISS;
  const Class = site.Class as UserClass;
  const target = noteBuilt(lane, site, source, takeSpare(lane, Class) ?? (new Class() as Dictionary));
  const table = tableFor(lane.settings, site, source, prototype, target, Object.getPrototypeOf(target), true);
  if (!table) return MISS;
  lane.settings.onUse?.(site, table, target, true);
  return fillByTable(lane, table, source, target, depth) ? target : MISS;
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
  if (type && !Class) return MISS;
  if (prototype !== Object.prototype) {
    const isTaken = Class && source instanceof Class && isNil(present);
    if (isTaken) return site.terms.cursor ? MISS : cloned(lane, source, depth);
    const kind = kindOf(source);
    const isWhole = kind === 'instance' && (depth > 0 || Class) && !isBlended(site, source);
    if (isWhole || (kind !== 'instance' && kind !== 'plain')) return MISS;
  }
  if (!isObject(present)) return Class && isNil(present) ? construct(lane, site, source, prototype, depth) : MISS;
  const takesRecord = (!Class || present instanceof Class) && meet(lane, source) && meet(lane, present);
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
  if (isMade) settings.onUse?.(site, table, target, false);
  return fillByTable(lane, table, source, target, depth);
}

/** Decides one field, and holds its write back. */
export function fillField(
  lane: Lane,
  site: Site,
  source: unknown,
  target: Dictionary,
  key: string,
  present: unknown,
  depth: number,
  isMade: boolean,
  writing: Writing,
): boolean {
  const isAsGiven = site.takesAlike && isAlike(source, present);
  if (isAsGiven && source === present) return true;
  const value = isAsGiven ? source : settle(lane, site, source, present, depth, isMade);
  if (!isAsGiven && value === MISS) return false;
  const isWrite = isAsGiven || (value !== KEPT && !Object.is(value, present));
  // A container that lies behind a setter is not edited in place.
  const needsLook = isWrite ? writing === 'checked' : isObject(source) && writing !== 'early';
  if (needsLook && !isAssignable(target, key)) return false;
  if (!isWrite) return true;
  // The general engine would make the same of a primitive that is there already.
  const mayBeEarly = writing === 'early' && present !== undefined && !isObject(source);
  if (mayBeEarly) target[key] = value;
  else hold(lane, target, key, value, present === undefined && !(key in target) ? NO_KEY : present);
  return true;
}

/** Reading the two names takes half as long as `in`. */
function mayBeMarked(object: Dictionary): boolean {
  return object.$$typeof !== undefined || object['~standard'] !== undefined;
}

function fillByTable(lane: Lane, table: Table, source: Dictionary, target: Dictionary, depth: number): boolean {
  const { sourceKeys, isMade } = table;
  const rows = table.rows as (Row | undefined)[];
  let count = 0;
  // In `for…in`, the engine reads `source[name]` by position. Inherited names come last.
  for (const name in source) {
    if (name !== sourceKeys[count]) break;
    const row = rows[count++];
    if (!row) continue;
    const { key, site, writing } = row;
    const value = source[name];
    const present = target[key];
    const isAsGiven = writing !== 'checked' && site.takesAlike && isAlike(value, present, site.omits);
    if (isAsGiven) {
      // Most fields are such, and `fillField` would come to the same.
      if (value === present) continue;
      if (writing === 'early') target[key] = value;
      else hold(lane, target, key, value, present);
    } else if (value === undefined) {
      if (row.needsValue) return false;
    } else if (!fillField(lane, site, value, target, key, present, depth + 1, isMade, writing)) {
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
    if (inner.terms.isIgnored) continue;
    if (unknown !== 'add' && !Object.hasOwn(target, key)) {
      if (unknown === 'error') return false;
      continue;
    }
    const value = source[key];
    if (value !== undefined && !fillField(lane, inner, value, target, key, target[key], depth + 1, isMade, 'checked'))
      return false;
  }
  return true;
}
