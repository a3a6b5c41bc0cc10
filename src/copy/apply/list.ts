import { numberByEquality } from '../../compare/classes.js';
import { keyOf } from '../../compare/item-key.js';
import type { Issue } from '../../core/errors.js';
import { filledIndexes, isNil, withoutHoles } from '../../core/objects.js';
import { step } from '../../core/patterns.js';
import type { ItemKey } from '../../fields/rule.js';
import { OMIT_SOURCE, SHALLOW, SLICE_APPEND, SLICE_COPY, SLICE_INDEX } from '../../fields/strategies.js';
import { Descent, type Steps } from '../descent.js';
import { readItems, writeItems } from '../journal/lists.js';
import { type CopyRun, FILLED, fail, isIgnored, KEPT, type Place, placeBelow, type Target } from '../run.js';
import { isZero } from './emptiness.js';
import { draftOf } from './setters.js';
import { unite } from './union.js';

/** One list being merged into another. */
interface Merging {
  run: CopyRun;
  sources: unknown[];
  target: Target;
  /** What the target will hold. */
  items: unknown[];
}

function placeOfItem({ run, target: { place, itemType } }: Merging, index: number): Place {
  const item = placeBelow(place, index, step(place.cursor, index), undefined, itemType);
  item.coerce = !!run.options.coerce;
  return item;
}

/** A source item as the target would hold it, or `KEPT` when it is left out. */
function* newItem(merging: Merging, index: number): Steps {
  const { run, sources } = merging;
  const place = placeOfItem(merging, index);
  if (isIgnored(place)) return KEPT;
  // The `omit…` words keep a target's value, and a new item has none: dropping its zeroes would lose them.
  if (!place.type) place.strategies &= ~OMIT_SOURCE;
  try {
    if (place.strategies & SHALLOW) {
      run.cloning.shared?.add(sources[index]);
      return sources[index];
    }
    const item = run.engine.produce(run, sources[index], undefined, place);
    return item instanceof Descent ? yield item : item;
  } catch (error) {
    fail(run, error, place.at);
    return KEPT;
  }
}

/** Merges the source item at `index` into the target item at `position`. */
function* mergeItem(merging: Merging, index: number, position: number): Steps<void> {
  const { run, sources, items } = merging;
  const place = placeOfItem(merging, position);
  try {
    const draft = draftOf(run, items[position], place);
    const present = draft === FILLED ? items[position] : draft;
    const decided = isIgnored(place) ? KEPT : yield run.engine.decide(run, sources[index], present, place);
    const value = decided === FILLED ? draft : decided;
    if (value !== KEPT && value !== FILLED) items[position] = value;
  } catch (error) {
    fail(run, error, place.at);
  }
}

/**
 * A source item with its key. A typed item's key may be spelt or typed otherwise in the source, so it is read
 * from the converted item. What is wrong with that item only counts if it is then added, not merged into a match.
 */
interface Keyed {
  index: number;
  key: unknown;
  item: unknown;
  issues: Issue[];
}

function* readKeys(merging: Merging, key: ItemKey): Steps<Keyed[]> {
  const { run, sources, target } = merging;
  const keyed: Keyed[] = [];
  for (const index of filledIndexes(sources)) {
    const mark = run.issues.length;
    const item = target.itemType ? yield* newItem(merging, index) : sources[index];
    const found = keyOf(item, key);
    const isClassDefault = typeof key === 'string' && isZero(found) && isNil(keyOf(sources[index], key));
    keyed.push({ index, key: isClassDefault ? undefined : found, item, issues: run.issues.splice(mark) });
  }
  return keyed;
}

function* mergeByKey(merging: Merging, itemKey: ItemKey): Steps<void> {
  const { run, items, target } = merging;
  const keyed = yield* readKeys(merging, itemKey);
  const positions = filledIndexes(items);
  const targetKeys = positions.map((position) => keyOf(items[position], itemKey));
  const firsts = numberByEquality([...targetKeys, ...keyed.map(({ key }) => key)]);
  const keyless = positions.filter((_, nth) => targetKeys[nth] === undefined).map((position) => items[position]);
  const newcomers: unknown[] = [];
  for (const [nth, { index, key, item, issues }] of keyed.entries()) {
    const first = firsts[targetKeys.length + nth];
    if (key !== undefined && positions[first] !== undefined) {
      yield* mergeItem(merging, index, positions[first]);
      continue;
    }
    for (const issue of issues) run.issues.push(issue);
    const added = target.itemType ? item : yield* newItem(merging, index);
    if (added === KEPT) continue;
    if (key === undefined) newcomers.push(added);
    else positions[first] = items.push(added) - 1;
  }
  unite(items, keyless, newcomers);
}

function* mergeByIndex(merging: Merging): Steps<void> {
  const { sources, items, target } = merging;
  const { length } = items;
  for (const index of filledIndexes(sources)) {
    if (index < length) yield* mergeItem(merging, index, index);
    const item = index < length ? KEPT : yield* newItem(merging, index);
    if (item !== KEPT) items[target.kind === 'Set' ? items.length : index] = item;
  }
}

/** Holes stay holes, as `concat` keeps them, but an item that is left out leaves none. */
function* append(merging: Merging, items: unknown[]): Steps<unknown[]> {
  let offset = items.length;
  for (const index of filledIndexes(merging.sources)) {
    const item = yield* newItem(merging, index);
    if (item === KEPT) offset--;
    else items[offset + index] = item;
  }
  items.length = offset + merging.sources.length;
  return items;
}

/** Merges a list of values into an array or Set, as the strategies say. */
export function* fillList(run: CopyRun, sources: unknown[], target: Target): Steps<void> {
  const { strategies, rule } = target.place;
  const items = strategies & SLICE_COPY ? [] : readItems(run, target);
  const merging = { run, sources, target, items };
  if (rule?.key && !(strategies & (SLICE_COPY | SLICE_APPEND | SLICE_INDEX))) yield* mergeByKey(merging, rule.key);
  else if (!items.length || strategies & SLICE_APPEND) yield* append(merging, items);
  else if (strategies & SLICE_INDEX) yield* mergeByIndex(merging);
  else unite(items, withoutHoles(items), withoutHoles(yield* append(merging, [])));
  writeItems(run, target, items);
}
