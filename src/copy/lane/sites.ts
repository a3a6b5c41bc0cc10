import { checkType } from '../../convert/collections.js';
import { readerFor } from '../../convert/scalar.js';
import { cached } from '../../core/objects.js';
import { isClass, isSchema, isTypeChooser } from '../../core/type-check.js';
import type { Type } from '../../core/types.js';
import { readingOfClass } from '../../core/values/readings.js';
import { MUST, OMIT_SOURCE, SLICE_APPEND, SLICE_COPY, SLICE_GIVEN } from '../../fields/strategies.js';
import { isWorthKeeping, MAX_KEYS, shelfOf, termsOfKey } from '../plan/shelf.js';
import { requiredBelow } from '../plan/terms.js';
import type { Shelf, Terms } from '../plan/types.js';
import type { LaneSettings, Level, Site } from './types.js';

const SERVED_STRATEGIES = OMIT_SOURCE | SLICE_COPY | SLICE_APPEND | SLICE_GIVEN | MUST;

const levels = /* @__PURE__ */ new WeakMap<Shelf, Level>();

/** The site of a field. */
export function newSite({ options }: LaneSettings, terms: Terms, declared: Type | undefined, nilType?: Type): Site {
  const { rule, strategies, cursor, coerce } = terms;
  const isAny = declared === 'any';
  const type = isAny ? undefined : declared;
  const needsEngine = rule?.convert || rule?.key || isSchema(type) || strategies & ~SERVED_STRATEGIES;
  return {
    terms,
    isServed: !needsEngine,
    type,
    isAny,
    Class: isClass(type) && readingOfClass(type).kind === 'instance' ? type : undefined,
    read: !!type && readerFor(type),
    readIntoNil: !!nilType && !declared && coerce && readerFor(nilType),
    coercion: undefined,
    omits: strategies & OMIT_SOURCE,
    takesAlike: !(needsEngine || type || cursor?.pending || options.blank),
    isRequired: !!(strategies & MUST) || requiredBelow(terms).length > 0,
    level: undefined,
    inner: undefined,
    innerType: undefined,
    table: undefined,
    written: undefined,
  };
}

/** What is known of the records at a site. */
export function levelOf(settings: LaneSettings, site: Site): Level {
  site.level ??= cached(levels, shelfOf(settings, site.terms), ({ keySteps }) => ({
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
  const site = newSite(settings, inner, inner.rule?.type);
  if (keySites.size >= MAX_KEYS) keySites.clear();
  if (!terms.cursor) level.anyKey = site;
  else if (isWorthKeeping(key)) keySites.set(key, site);
  return site;
}

/** True when a pattern may tell one item of a list from another. */
function namesIndex({ cursor }: Terms): boolean {
  return !!cursor?.live.some(({ segment }) => segment && /^(?!\*\*?$)[\d*?]+$/.test(segment.text));
}

/** The site of a list's new items, which have the type `itemType` unless a rule gives one. */
export function siteOfItems(settings: LaneSettings, list: Site, itemType: Type | undefined): Site {
  const given = termsOfKey(settings, list.terms, 0);
  const type = given.rule?.type ?? itemType;
  // The `omit…` words keep a target's value, and a new item has none.
  const terms = type ? given : { ...given, strategies: given.strategies & ~OMIT_SOURCE, shelf: undefined };
  const site = newSite(settings, terms, type);
  site.omits = 0;
  if (terms.isIgnored || namesIndex(list.terms)) site.isServed = site.takesAlike = false;
  return site;
}

function isSameType(a: Type | undefined, b: Type | undefined): boolean {
  return a === b || (Array.isArray(a) && Array.isArray(b) && isSameType(a[0], b[0]));
}

/** The site for the type that a forward reference gives now. A function that looks at its value is not asked. */
export function siteOfReference(settings: LaneSettings, site: Site): Site | undefined {
  const { type: reference, terms } = site;
  if (!isTypeChooser(reference) || reference.length) return undefined;
  const type = reference(undefined as never);
  checkType(type);
  if (!isSameType(site.innerType, type)) {
    site.inner = newSite(settings, terms, type);
    site.inner.omits = site.omits;
    site.innerType = type;
  }
  return site.inner;
}
