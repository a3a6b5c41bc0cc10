import { membersFrom, unite } from '../../compare/union.js';
import { commonType } from '../../convert/shapes.js';
import { type Dictionary, isDenseArray, isLiteral, isNil, isObject, withoutHoles } from '../../core/objects.js';
import { extend, type Trail } from '../../core/path.js';
import { registry } from '../../core/registry.js';
import type { Type } from '../../core/types.js';
import { SLICE_APPEND, SLICE_COPY, SLICE_GIVEN, SLICE_INDEX } from '../../fields/strategies.js';
import type { Assignment } from '../journal/journal.js';
import { listWrite } from '../journal/lists.js';
import { KEPT } from '../plan/places.js';
import { meet } from './memory.js';
import { itemPlacesOf } from './places.js';
import type { ItemPlaces, Lane, LanePlace } from './types.js';
import { isAlike, MISS } from './values.js';

/** A list of the source, with the place at `at` that it goes to. */
interface LaneList {
  lane: Lane;
  place: LanePlace;
  source: unknown[];
  at: Trail;
  /** Settles one item. It is passed down, not imported. */
  settle(lane: Lane, place: LanePlace, source: unknown, present: unknown, at: Trail, isMade: boolean): unknown;
}

/** What an empty list held. */
const NO_ITEMS: unknown[] = [];

function newItem({ lane, settle }: LaneList, place: LanePlace, given: unknown, at: Trail): unknown {
  if (place.takesAlike && isAlike(given, given)) return given;
  const isUnchecked = isObject(given) && !place.type && lane.settings.options.strict;
  return given === undefined || isUnchecked ? MISS : settle(lane, place, given, undefined, at, false);
}

/** Where items stand by their keys, if those are all different, of one type, and neither zero nor empty. */
function positionsOf(items: unknown[], key: string): Map<unknown, number> | undefined {
  const keys = Array.from(items, (item) => (isObject(item) && Object.hasOwn(item, key) ? item[key] : undefined));
  const positions = new Map(keys.map((found, position) => [found, position]));
  const areDistinct = positions.size === keys.length && !registry().active.comparers;
  return areDistinct && keys.every((found) => isAlike(found, keys[0])) ? positions : undefined;
}

/** What a field will hold once the writes from the `held`th on are done. */
function valueToCome({ writes }: Lane, held: number, item: Dictionary, key: string): unknown {
  for (const write of writes.slice(held) as Partial<Assignment & { keys: string[]; values: unknown[] }>[]) {
    // Generated code holds several fields in one write.
    const value = write.key === key ? write.value : (write.values?.[write.keys?.indexOf(key) ?? -1] ?? KEPT);
    if (write.object === item && value !== KEPT) return value;
  }
  return item[key];
}

/** A source's items as the target would hold them, or `undefined` for a surprise. */
function newItems(list: LaneList, { added }: ItemPlaces): unknown[] | undefined {
  const { lane, source, at } = list;
  const key = list.place.terms.rule?.key as string | undefined;
  // A key that is a class's default, or that two items share, would make the general engine merge them.
  if (key && !positionsOf(source, key)) return undefined;
  const items = new Array(source.length);
  for (let index = 0; index < items.length; index++) {
    // Destructuring would allocate until this is optimised, and make V8 take a long list's writes for long-lived.
    const given = source[index];
    const held = lane.writes.length;
    items[index] = newItem(list, added, given, extend(at, index));
    if (items[index] === MISS) return undefined;
    if (key && `${valueToCome(lane, held, items[index], key)}` !== `${(given as Dictionary)[key]}`) return undefined;
  }
  return items;
}

/** The position of each source item among the present ones, or -1. Only plain items are found by a key. */
function twinsOf({ place, source }: LaneList, itemPlaces: ItemPlaces, old: unknown[]): number[] | undefined {
  const key = place.terms.rule?.key as string;
  if (place.terms.strategies & SLICE_INDEX) return Array.from(source, (_, index) => (index < old.length ? index : -1));
  const arePlain = !itemPlaces.type && source.every(isLiteral) && old.every(isLiteral);
  const [positions, given] = arePlain ? [positionsOf(old, key), positionsOf(source, key)] : [];
  if (!positions || !given) return undefined;
  const keys = [...given.keys()];
  return isAlike(keys[0], (old[0] as Dictionary)[key]) ? keys.map((found) => positions.get(found) ?? -1) : undefined;
}

/** All the items of a list once the source's are merged into their twins, and the others appended. */
function mergedItems(list: LaneList, itemPlaces: ItemPlaces, old: unknown[]): unknown[] | undefined {
  const { lane, source, at, settle } = list;
  const twins = twinsOf(list, itemPlaces, old);
  const items = [...old];
  for (let index = 0; twins && index < source.length; index++) {
    const [given, position] = [source[index], twins[index]];
    const isNew = position < 0 || given === undefined;
    const item = isNew
      ? newItem(list, itemPlaces.added, given, extend(at, index))
      : settle(lane, itemPlaces.merged, given, old[position], extend(at, position), false);
    if (item === MISS) return undefined;
    if (item !== KEPT) items[isNew ? items.length : position] = item;
  }
  return twins && items;
}

/** All the items of a list once the source's have joined them, as its strategies say. */
function joinedItems(list: LaneList, itemPlaces: ItemPlaces, old: unknown[]): unknown[] | undefined {
  const { lane, place } = list;
  const { strategies, rule } = place.terms;
  if (!old.length || strategies & SLICE_COPY) return newItems(list, itemPlaces);
  const appends = strategies & SLICE_APPEND;
  const hasTwins = !appends && (rule?.key || strategies & SLICE_INDEX);
  if (hasTwins) return mergedItems(list, itemPlaces, old);
  const held = lane.writes.length;
  const items = newItems(list, itemPlaces);
  if (!items || appends) return items && old.concat(items);
  // A union compares the new items, so they must be whole already.
  if (lane.writes.length > held) return undefined;
  return old.concat(unite(membersFrom([...old], lane.settings.options), items));
}

function itemTypeOf({ type, terms }: LanePlace, old: unknown[]): Type | undefined {
  if (Array.isArray(type)) return type[0];
  return terms.coerce && old.length ? commonType(old) : undefined;
}

/** A list for a place that has none. */
export function newList(list: LaneList): unknown {
  const { lane, place, source } = list;
  if (!isDenseArray(source) || place.terms.cursor?.pending || !meet(lane, source)) return MISS;
  return newItems(list, itemPlacesOf(lane.settings, place, itemTypeOf(place, NO_ITEMS))) ?? MISS;
}

/** Joins a source's items with those of the present list, which stays the same object unless it is a default. */
export function settleList(list: LaneList, present: unknown, isMade: boolean): unknown {
  const { lane, place, source, at } = list;
  if (isNil(present)) return newList(list);
  const areUsualLists = at && isDenseArray(source) && isDenseArray(present);
  if (!areUsualLists) return MISS;
  const old = present.length ? withoutHoles(present) : NO_ITEMS;
  const mayBeRefused = lane.settings.options.strict && !place.type && old.some(isObject);
  if (old.length < present.length || mayBeRefused) return MISS;
  const { strategies, cursor, rule } = place.terms;
  const itemPlaces = itemPlacesOf(lane.settings, place, itemTypeOf(place, old));
  if (isMade) {
    // A default may be a constant that every instance shares, so a new list takes its place.
    const isJoined = !(strategies & SLICE_COPY) && (strategies & SLICE_GIVEN || rule?.key);
    const needsEngine =
      (old.length > 0 && (isJoined || cursor?.pending)) || Object.getOwnPropertySymbols(present).length > 0;
    return (!needsEngine && newItems(list, itemPlaces)) || MISS;
  }
  if (!Object.isExtensible(present) || !meet(lane, present)) return MISS;
  const items = joinedItems(list, itemPlaces, old);
  if (!items) return MISS;
  let from = 0;
  while (from < Math.min(old.length, items.length) && Object.is(items[from], old[from])) from++;
  if (from < Math.max(old.length, items.length)) lane.writes.push(listWrite(present, at, items, from));
  return KEPT;
}
