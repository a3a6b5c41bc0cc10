import { commonType } from '../../convert/shapes.js';
import { type Dictionary, isDenseArray, isLiteral, isNil, isObject, withoutHoles } from '../../core/objects.js';
import { registry } from '../../core/registry.js';
import type { Type } from '../../core/types.js';
import { SLICE_APPEND, SLICE_COPY, SLICE_GIVEN, SLICE_INDEX } from '../../fields/strategies.js';
import { membersFrom, unite } from '../apply/union.js';
import { KEPT } from '../plan/places.js';
import { meet, noteBuilt } from './memory.js';
import { itemSitesOf } from './sites.js';
import type { ItemSites, Lane, Site } from './types.js';
import { isAlike, MISS } from './values.js';
import { hold } from './writes.js';

/** Settles one item. It is passed down, not imported. */
type Settle = (lane: Lane, site: Site, source: unknown, present: unknown, depth: number, isMade: boolean) => unknown;

/** What an empty list held. */
export const NO_ITEMS: unknown[] = [];

function newItem(lane: Lane, site: Site, given: unknown, depth: number, settle: Settle): unknown {
  if (site.takesAlike && isAlike(given, given)) return given;
  const isUnchecked = isObject(given) && !site.type && lane.settings.options.strict;
  return given === undefined || isUnchecked ? MISS : settle(lane, site, given, undefined, depth + 1, false);
}

/** Where items stand by their keys, if those are all different, of one type, and neither zero nor empty. */
function positionsOf(items: unknown[], key: string): Map<unknown, number> | undefined {
  const keys = Array.from(items, (item) => (isObject(item) && Object.hasOwn(item, key) ? item[key] : undefined));
  const positions = new Map(keys.map((found, position) => [found, position]));
  const areDistinct = positions.size === keys.length && !registry().active.comparers;
  return areDistinct && keys.every((found) => isAlike(found, keys[0])) ? positions : undefined;
}

/** A source's items as the target would hold them, or `undefined` for a surprise. */
function newItems(
  lane: Lane,
  list: Site,
  { added }: ItemSites,
  source: unknown[],
  depth: number,
  settle: Settle,
): unknown[] | undefined {
  const items = new Array(source.length);
  for (let index = 0; index < items.length; index++) {
    items[index] = newItem(lane, added, source[index], depth, settle);
    if (items[index] === MISS) return undefined;
  }
  const key = list.terms.rule?.key as string | undefined;
  if (!key) return items;
  // A key that is a class's default, or that two items share, would make the general engine merge them.
  const isGiven = (item: Dictionary, index: number): boolean =>
    `${item[key]}` === `${(source[index] as Dictionary)[key]}`;
  return positionsOf(items, key) && items.every(isGiven) ? items : undefined;
}

/** The position of each source item among the present ones, or -1. Only plain items are found by a key. */
function twinsOf(list: Site, sites: ItemSites, source: unknown[], old: unknown[]): number[] | undefined {
  const key = list.terms.rule?.key as string;
  if (list.terms.strategies & SLICE_INDEX) return Array.from(source, (_, index) => (index < old.length ? index : -1));
  const arePlain = !sites.type && source.every(isLiteral) && old.every(isLiteral);
  const [positions, given] = arePlain ? [positionsOf(old, key), positionsOf(source, key)] : [];
  if (!positions || !given) return undefined;
  const keys = [...given.keys()];
  return isAlike(keys[0], (old[0] as Dictionary)[key]) ? keys.map((found) => positions.get(found) ?? -1) : undefined;
}

/** All the items of a list once the source's are merged into their twins, and the others appended. */
function mergedItems(
  lane: Lane,
  list: Site,
  sites: ItemSites,
  source: unknown[],
  old: unknown[],
  depth: number,
  settle: Settle,
): unknown[] | undefined {
  const twins = twinsOf(list, sites, source, old);
  const items = [...old];
  for (let index = 0; twins && index < source.length; index++) {
    const [given, position] = [source[index], twins[index]];
    const isNew = position < 0 || given === undefined;
    const item = isNew
      ? newItem(lane, sites.added, given, depth, settle)
      : settle(lane, sites.merged, given, old[position], depth + 1, false);
    if (item === MISS) return undefined;
    if (item !== KEPT) items[isNew ? items.length : position] = item;
  }
  return twins && items;
}

/** All the items of a list once the source's have joined them, as its strategies say. */
function joinedItems(
  lane: Lane,
  list: Site,
  sites: ItemSites,
  source: unknown[],
  old: unknown[],
  depth: number,
  settle: Settle,
): unknown[] | undefined {
  const { strategies, rule } = list.terms;
  if (!old.length || strategies & SLICE_COPY) return newItems(lane, list, sites, source, depth, settle);
  const appends = strategies & SLICE_APPEND;
  const hasTwins = !appends && (rule?.key || strategies & SLICE_INDEX);
  if (hasTwins) return mergedItems(lane, list, sites, source, old, depth, settle);
  const { last } = lane;
  const items = newItems(lane, list, sites, source, depth, settle);
  if (!items || appends) return items && old.concat(items);
  // A union compares the new items, so they must be whole already.
  return lane.last === last ? old.concat(unite(membersFrom([...old]), items)) : undefined;
}

function itemTypeOf({ type, terms }: Site, old: unknown[]): Type | undefined {
  if (Array.isArray(type)) return type[0];
  return terms.coerce && old.length ? commonType(old) : undefined;
}

/** A list for a place that has none. */
export function newList(lane: Lane, site: Site, source: unknown[], depth: number, settle: Settle): unknown {
  if (!isDenseArray(source) || site.terms.cursor?.pending || !meet(lane, source)) return MISS;
  const items = newItems(
    lane,
    site,
    itemSitesOf(lane.settings, site, itemTypeOf(site, NO_ITEMS)),
    source,
    depth,
    settle,
  );
  return items ? noteBuilt(lane, site, source, items) : MISS;
}

/** Joins a source's items with those of the present list, which stays the same object unless it is a default. */
export function settleList(
  lane: Lane,
  site: Site,
  source: unknown[],
  present: unknown,
  depth: number,
  isMade: boolean,
  settle: Settle,
): unknown {
  if (isNil(present)) return newList(lane, site, source, depth, settle);
  const areUsualLists = depth > 0 && isDenseArray(source) && isDenseArray(present);
  if (!areUsualLists) return MISS;
  const old = present.length ? withoutHoles(present) : NO_ITEMS;
  if (old.length < present.length) return MISS;
  const { strategies, cursor, rule } = site.terms;
  const sites = itemSitesOf(lane.settings, site, itemTypeOf(site, old));
  // A default may be a constant that every instance shares, so it is replaced and not emptied.
  const isDefault = isMade && old.length > 0 && !(strategies & SLICE_GIVEN) && !rule?.key;
  if (isDefault) return (!cursor?.pending && newItems(lane, site, sites, source, depth, settle)) || MISS;
  if (old.length && !meet(lane, present)) return MISS;
  const items = joinedItems(lane, site, sites, source, old, depth, settle);
  if (!items) return MISS;
  let from = 0;
  while (from < old.length && Object.is(items[from], old[from])) from++;
  hold(lane, present, from, items, old);
  return KEPT;
}
