import { checkType } from '../../convert/collections.js';
import { readerFor } from '../../convert/scalar.js';
import { cached } from '../../core/objects.js';
import { keysOfName } from '../../core/read-path.js';
import { isClass, isForwardReference, isSchema } from '../../core/type-check.js';
import type { Type } from '../../core/types.js';
import { traitsOfClass } from '../../core/values/traits.js';
import {
  CLEAR_INVALID,
  MUST,
  OMIT_SOURCE,
  SHALLOW,
  SLICE_APPEND,
  SLICE_COPY,
  SLICE_GIVEN,
  SLICE_INDEX,
} from '../../fields/strategies.js';
import { isWorthKeeping, MAX_KEYS, planCacheOf, termsOfKey } from '../plan/cache.js';
import { ON_TARGET, requiredBelow } from '../plan/terms.js';
import type { PlanCache, Planning, Terms } from '../plan/types.js';
import type { ItemPlaces, LanePlace, LaneSettings, TableCache } from './types.js';

/** True when the lane knows each of these words. */
function followsAll(strategies: number): boolean {
  return !(strategies & ~(OMIT_SOURCE | SLICE_COPY | SLICE_APPEND | SLICE_INDEX | SLICE_GIVEN | MUST));
}

/** True where a word other than the `omit…` ones has a say in a primitive. */
function judgesValues(strategies: number): boolean {
  return !!(strategies & (ON_TARGET | CLEAR_INVALID | SHALLOW));
}

const tableCaches = /* @__PURE__ */ new WeakMap<PlanCache, TableCache>();

/** The place of a field. */
export function newLanePlace(terms: Terms, declared: Type | undefined, nilType?: Type): LanePlace {
  const { rule, strategies, cursor, coerce } = terms;
  const isAny = declared === 'any';
  const type = isAny ? undefined : declared;
  const isRuled = !!rule?.convert || isSchema(type) || judgesValues(strategies);
  const hasSimpleKey = typeof rule?.key === 'string' && !keysOfName(rule.key).length;
  const isBare = !isRuled && !cursor?.pending;
  return {
    terms,
    isServed: !isRuled && !(rule?.key && !hasSimpleKey) && followsAll(strategies),
    isBare,
    type,
    isAny,
    Class: isClass(type) && traitsOfClass(type).kind === 'instance' ? type : undefined,
    read: !!type && readerFor(type),
    readIntoNil: !!nilType && !declared && coerce && readerFor(nilType),
    coercion: undefined,
    omits: strategies & OMIT_SOURCE,
    takesAlike: isBare && !type,
    isRequired: !!(strategies & MUST) || requiredBelow(terms).length > 0,
    cache: undefined,
    items: undefined,
    chosen: undefined,
    table: undefined,
    generated: undefined,
    list: undefined,
  };
}

/** What is known of the records at a place. */
export function tableCacheOf(settings: LaneSettings, place: LanePlace): TableCache {
  place.cache ??= cached(tableCaches, planCacheOf(settings, place.terms), ({ keySteps }) => ({
    tables: new WeakMap(),
    keyPlaces: keySteps && new Map(),
    anyKey: undefined,
  }));
  return place.cache;
}

/** The place of a plain object's key. */
export function placeOfKey(settings: LaneSettings, { terms }: LanePlace, cache: TableCache, key: string): LanePlace {
  const keyPlaces = cache.keyPlaces as Map<string, LanePlace>;
  const known = keyPlaces.get(key);
  if (known) return known;
  const inner = termsOfKey(settings, terms, key);
  const place = newLanePlace(inner, inner.rule?.type);
  if (keyPlaces.size >= MAX_KEYS) keyPlaces.clear();
  if (!terms.cursor) cache.anyKey = place;
  else if (isWorthKeeping(key)) keyPlaces.set(key, place);
  return place;
}

/** True when a pattern may tell one item of a list from another. */
function namesIndex({ cursor }: Terms): boolean {
  return !!cursor?.live.some(({ segment }) => segment && /^(?!\*\*?$)[\d*?]+$/.test(segment.text));
}

/** The places of a list's items, which have the type `type` unless a rule gives one. */
export function itemPlacesOf(planning: Planning, list: LanePlace, type: Type | undefined): ItemPlaces {
  if (list.items && list.items.type === type) return list.items;
  const terms = termsOfKey(planning, list.terms, 0);
  const [added, merged] = [placeOfItem(terms, type), newLanePlace(terms, terms.rule?.type ?? type)];
  // A pattern may rename a key or hide it.
  const needsEngine = terms.isIgnored || namesIndex(list.terms) || (list.terms.rule?.key && terms.cursor);
  for (const place of needsEngine ? [added, merged] : []) place.isServed = place.isBare = place.takesAlike = false;
  list.items = { type, added, merged };
  return list.items;
}

/** The place of one new item. */
function placeOfItem(given: Terms, itemType: Type | undefined): LanePlace {
  const type = given.rule?.type ?? itemType;
  // The `omit…` words keep a target's value, and a new item has none.
  const terms = type ? given : { ...given, strategies: given.strategies & ~OMIT_SOURCE, planCache: undefined };
  const place = newLanePlace(terms, type);
  place.omits = 0;
  return place;
}

function isSameType(a: Type | undefined, b: Type | undefined): boolean {
  return a === b || (Array.isArray(a) && Array.isArray(b) && isSameType(a[0], b[0]));
}

/** The place for the type that a forward reference gives now. A function that looks at its value is not asked. */
export function placeOfReference(place: LanePlace): LanePlace | undefined {
  const { type: reference, terms } = place;
  if (!isForwardReference(reference)) return undefined;
  const type = reference();
  checkType(type);
  if (!place.chosen || !isSameType(place.chosen.type, type)) {
    place.chosen = newLanePlace(terms, type);
    place.chosen.omits = place.omits;
  }
  return place.chosen;
}
