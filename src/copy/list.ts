import { numberByEquality } from '../compare/classes.js';
import { keyOf } from '../compare/item-key.js';
import { matchItems } from '../compare/matching.js';
import { settle, startComparison } from '../compare/same.js';
import { DEFAULT_SCOPE } from '../compare/scope.js';
import { filledIndexes, isNil } from '../core/objects.js';
import { step } from '../core/patterns.js';
import type { Type } from '../core/types.js';
import type { ItemKey } from '../fields/rule.js';
import { OMIT_SOURCE, SHALLOW, SLICE_APPEND, SLICE_COPY, SLICE_INDEX } from '../fields/strategies.js';
import { isZero } from './emptiness.js';
import { type CopyRun, FILLED, fail, type Holder, isIgnored, KEPT, type Place, placeBelow } from './run.js';
import { readItems, writeItems } from './write-items.js';

/** One list being merged into another. */
interface Merging {
  run: CopyRun;
  sources: unknown[];
  /** What the target will hold. */
  items: unknown[];
  place: Place;
  itemType: Type | undefined;
}

function placeOfItem({ place, itemType }: Merging, index: number): Place {
  return placeBelow(place, index, step(place.cursor, index), undefined, itemType);
}

/** A source item as the target would hold it, or `KEPT` when it is left out. */
function newItem(merging: Merging, index: number): unknown {
  const { run, sources } = merging;
  const place = placeOfItem(merging, index);
  if (isIgnored(place)) return KEPT;
  // The `omit…` words keep a target's value, and a new item has none: dropping its zeroes would lose them.
  if (!place.type) place.strategies &= ~OMIT_SOURCE;
  try {
    return place.strategies & SHALLOW ? sources[index] : run.engine.produce(run, sources[index], undefined, place);
  } catch (error) {
    fail(run, error, place.at);
    return KEPT;
  }
}

/** Merges the source item at `index` into the target item at `position`. */
function mergeItem(merging: Merging, index: number, position: number): void {
  const { run, sources, items } = merging;
  const place = placeOfItem(merging, position);
  try {
    const value = isIgnored(place) ? KEPT : run.engine.decide(run, sources[index], items[position], place);
    if (value !== KEPT && value !== FILLED) items[position] = value;
  } catch (error) {
    fail(run, error, place.at);
  }
}

/** Appends each newcomer that no still-unmatched item among `existing` equals. */
function unite(items: unknown[], existing: unknown[], newcomers: unknown[]): void {
  const run = startComparison(DEFAULT_SCOPE);
  const test = (i: number, j: number): boolean => settle(run, existing[i], newcomers[j], DEFAULT_SCOPE, undefined);
  matchItems(run, { left: existing, right: newcomers, scope: DEFAULT_SCOPE, test }).forEach((partner, index) => {
    if (partner < 0) items.push(newcomers[index]);
  });
}

function mergeByKey(merging: Merging, key: ItemKey): void {
  const { run, sources, items, itemType } = merging;
  const indexes = filledIndexes(sources);
  const positions = filledIndexes(items);
  // A typed item's key may be spelt or typed otherwise in the source, so it is read from the converted item.
  // What is wrong with that item only counts if it is then added, and not merged into its match.
  const trials = indexes.map((index) => {
    const mark = run.issues.length;
    return { item: itemType ? newItem(merging, index) : sources[index], issues: run.issues.splice(mark) };
  });
  const sourceKeys = trials.map(({ item }, nth) => {
    const found = keyOf(item, key);
    const isClassDefault = typeof key === 'string' && isZero(found) && isNil(keyOf(sources[indexes[nth]], key));
    return isClassDefault ? undefined : found;
  });
  const targetKeys = positions.map((position) => keyOf(items[position], key));
  const firsts = numberByEquality([...targetKeys, ...sourceKeys]);
  const keyless = positions.filter((_, nth) => targetKeys[nth] === undefined).map((position) => items[position]);
  const newcomers: unknown[] = [];
  for (const [nth, index] of indexes.entries()) {
    const first = firsts[targetKeys.length + nth];
    const hasKey = sourceKeys[nth] !== undefined;
    if (hasKey && positions[first] !== undefined) {
      mergeItem(merging, index, positions[first]);
      continue;
    }
    for (const issue of trials[nth].issues) run.issues.push(issue);
    const item = itemType ? trials[nth].item : newItem(merging, index);
    if (item === KEPT) continue;
    if (hasKey) positions[first] = items.push(item) - 1;
    else newcomers.push(item);
  }
  unite(items, keyless, newcomers);
}

/** Merges a list of values into an array or Set, as the strategies say. */
export function fillList(
  run: CopyRun,
  sources: unknown[],
  target: Holder,
  itemType: Type | undefined,
  blank: boolean,
): void {
  const { object, kind, place } = target;
  const { strategies } = place;
  const items = strategies & SLICE_COPY ? [] : readItems(run, object, kind);
  const merging = { run, sources, items, place, itemType };
  const key = strategies & (SLICE_COPY | SLICE_APPEND | SLICE_INDEX) ? undefined : place.rule?.key;
  if (key) {
    mergeByKey(merging, key);
  } else if (strategies & SLICE_INDEX && !blank) {
    const { length } = items;
    for (const index of filledIndexes(sources)) {
      const item = index < length ? KEPT : newItem(merging, index);
      if (index < length) mergeItem(merging, index, index);
      else if (item !== KEPT) items[kind === 'Set' ? items.length : index] = item;
    }
  } else if (!items.length || strategies & SLICE_APPEND) {
    // Holes stay holes, as `concat` keeps them, but an item that is left out leaves none.
    let offset = items.length;
    for (const index of filledIndexes(sources)) {
      const item = newItem(merging, index);
      if (item === KEPT) offset--;
      else items[offset + index] = item;
    }
    items.length = offset + sources.length;
  } else {
    const newcomers = filledIndexes(sources).map((index) => newItem(merging, index));
    unite(
      items,
      filledIndexes(items).map((index) => items[index]),
      newcomers.filter((item) => item !== KEPT),
    );
  }
  writeItems(run, object, kind, items, place);
}
