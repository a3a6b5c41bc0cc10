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
import type { ItemSites, LaneSettings, Level, Site } from './types.js';

/** True when the lane knows each of these words. */
function followsAll(strategies: number): boolean {
  return !(strategies & ~(OMIT_SOURCE | SLICE_COPY | SLICE_APPEND | SLICE_INDEX | SLICE_GIVEN | MUST));
}

/** True where a word other than the `omit…` ones has a say in a primitive. */
function judgesValues(strategies: number): boolean {
  return !!(strategies & (ON_TARGET | CLEAR_INVALID | SHALLOW));
}

const levels = /* @__PURE__ */ new WeakMap<PlanCache, Level>();

/** The site of a field. */
export function newSite(terms: Terms, declared: Type | undefined, nilType?: Type): Site {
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
    level: undefined,
    items: undefined,
    chosen: undefined,
    table: undefined,
    written: undefined,
    list: undefined,
  };
}

/** What is known of the records at a site. */
export function levelOf(settings: LaneSettings, site: Site): Level {
  site.level ??= cached(levels, planCacheOf(settings, site.terms), ({ keySteps }) => ({
    tables: new WeakMap(),
    keySites: keySteps && new Map(),
    anyKey: undefined,
  }));
  return site.level;
}

/** The site of a plain object's key. */
export function siteOfKey(settings: LaneSettings, { terms }: Site, level: Level, key: string): Site {
  const keySites = level.keySites as Map<string, Site>;
  const known = keySites.get(key);
  if (known) return known;
  const inner = termsOfKey(settings, terms, key);
  const site = newSite(inner, inner.rule?.type);
  if (keySites.size >= MAX_KEYS) keySites.clear();
  if (!terms.cursor) level.anyKey = site;
  else if (isWorthKeeping(key)) keySites.set(key, site);
  return site;
}

/** True when a pattern may tell one item of a list from another. */
function namesIndex({ cursor }: Terms): boolean {
  return !!cursor?.live.some(({ segment }) => segment && /^(?!\*\*?$)[\d*?]+$/.test(segment.text));
}

/** The sites of a list's items, which have the type `type` unless a rule gives one. */
export function itemSitesOf(planning: Planning, list: Site, type: Type | undefined): ItemSites {
  if (list.items && list.items.type === type) return list.items;
  const terms = termsOfKey(planning, list.terms, 0);
  const [added, merged] = [siteOfItem(terms, type), newSite(terms, terms.rule?.type ?? type)];
  // A pattern may rename a key or hide it.
  const needsEngine = terms.isIgnored || namesIndex(list.terms) || (list.terms.rule?.key && terms.cursor);
  for (const site of needsEngine ? [added, merged] : []) site.isServed = site.isBare = site.takesAlike = false;
  list.items = { type, added, merged };
  return list.items;
}

/** The site of one new item. */
function siteOfItem(given: Terms, itemType: Type | undefined): Site {
  const type = given.rule?.type ?? itemType;
  // The `omit…` words keep a target's value, and a new item has none.
  const terms = type ? given : { ...given, strategies: given.strategies & ~OMIT_SOURCE, planCache: undefined };
  const site = newSite(terms, type);
  site.omits = 0;
  return site;
}

function isSameType(a: Type | undefined, b: Type | undefined): boolean {
  return a === b || (Array.isArray(a) && Array.isArray(b) && isSameType(a[0], b[0]));
}

/** The site for the type that a forward reference gives now. A function that looks at its value is not asked. */
export function siteOfReference(site: Site): Site | undefined {
  const { type: reference, terms } = site;
  if (!isForwardReference(reference)) return undefined;
  const type = reference();
  checkType(type);
  if (!site.chosen || !isSameType(site.chosen.type, type)) {
    site.chosen = newSite(terms, type);
    site.chosen.omits = site.omits;
  }
  return site.chosen;
}
