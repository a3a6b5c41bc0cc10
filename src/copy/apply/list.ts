import { type Members, membersFrom, unite } from '../../compare/union.js';
import { filledIndexes, isSparse, withoutHoles } from '../../core/objects.js';
import { extend } from '../../core/path.js';
import { REMOVE } from '../../core/remove.js';
import {
  OMIT_SOURCE,
  SHALLOW,
  SLICE_APPEND,
  SLICE_COPY,
  SLICE_INDEX,
  SLICE_SYNC,
  UNGUARDED,
} from '../../fields/strategies.js';
import { isGuarded } from '../../guards/guards.js';
import { withGuardsOf } from '../../guards/reach.js';
import { draftList, isCurrent, keepOnly, type ListDraft, setItem, truncate, writeList } from '../journal/lists.js';
import { termsOfKey } from '../plan/cache.js';
import { amended, FILLED, KEPT, placeIn } from '../plan/places.js';
import type { Terms } from '../plan/types.js';
import { type CopyRun, fail } from '../run.js';
import { workingValue } from './drafts.js';
import { admit } from './gate.js';
import { CopyJob, type Walk } from './jobs.js';
import { KeyIndex } from './key-index.js';
import { decide, produce, share, unblanked } from './strategies.js';
import { checkNull } from './strict.js';

/** What is known of a list. It lasts for the run, so that many merges into one list cost what they add. */
interface ListState {
  draft: ListDraft;
  /** What a union compares newcomers with. */
  members: Members | undefined;
  /** Where its items stand, when they are told apart by a key. */
  keys: KeyIndex | undefined;
}

type Filling = Generator<CopyJob, undefined, unknown>;

/** How the source's items join the target's. */
type Joining = 'append' | 'union' | 'index' | 'key';

function joiningOf({ strategies, rule }: Terms, isEmpty: boolean): Joining {
  if (strategies & (SLICE_COPY | SLICE_APPEND)) return 'append';
  if (strategies & SLICE_INDEX) return isEmpty ? 'append' : 'index';
  if (rule?.key && !(strategies & UNGUARDED)) return 'key';
  return isEmpty ? 'append' : 'union';
}

function stateOf(run: CopyRun, job: CopyJob): ListState {
  const { filled } = job;
  const known = filled?.list as ListState | undefined;
  if (known && isCurrent(known.draft)) return known;
  const state = { draft: draftList(run, job), members: undefined, keys: undefined };
  if (filled) filled.list = state;
  return state;
}

/** A source item as the target would hold it, or `KEPT` when it is left out. */
function makeItem(run: CopyRun, job: CopyJob, source: unknown, index: number, terms: Terms, walk: Walk): unknown {
  if (terms.isIgnored || source === REMOVE) return KEPT;
  const place = placeIn(job, index, terms, job.itemType);
  if (terms.strategies & SHALLOW) return share(run, source, undefined, place);
  const given = unblanked(run, source, undefined, place);
  if (given === undefined && source !== undefined) return KEPT;
  if (given === null && run.options.strict) checkNull(undefined, place);
  // The `omit…` words keep a target's value, and a new item has none: dropping its zeroes would lose them.
  const keepsZeroes = !place.type && terms.strategies & OMIT_SOURCE;
  const itemPlace = keepsZeroes ? amended(place, { strategies: terms.strategies & ~OMIT_SOURCE }) : place;
  return produce(run, given, undefined, itemPlace, walk);
}

/** Merges a source item into the target's item at `position`. `guards` hold there too. */
function* mergeItem(
  run: CopyRun,
  job: CopyJob,
  draft: ListDraft,
  source: unknown,
  position: number,
  guards: Terms['cursor'],
  walk: Walk,
): Filling {
  const own = placeIn(job, position, termsOfKey(run, job.place.terms, position), job.itemType);
  const place =
    guards && guards !== own.terms.cursor ? amended(own, { cursor: withGuardsOf(guards, own.terms.cursor) }) : own;
  if (own.terms.isIgnored || isGuarded(guards)) return;
  const present = draft.items[position];
  const outcome = decide(run, source, workingValue(run, present, place), place, walk);
  const value = outcome instanceof CopyJob ? yield outcome : outcome;
  const item = value === FILLED ? place.draft : value === KEPT ? value : admit(run, value, present, place, 'made');
  if (item !== KEPT) run.witness?.wrote(place);
  if (item !== KEPT && item !== FILLED && item !== REMOVE) setItem(draft, position, item);
}

/** Merges the items of an array or Set into another, as the strategies say. */
export function* fillList(run: CopyRun, job: CopyJob, walk: Walk): Filling {
  const { source, place, itemType } = job;
  const sources = Array.isArray(source) ? source : [...(source as unknown as Set<unknown>)];
  const sparseIndexes = isSparse(sources) ? filledIndexes(sources) : undefined;
  const state = stateOf(run, job);
  const { draft } = state;
  const { items } = draft;
  const { strategies, rule } = place.terms;
  // Without a key no item is the target's, so syncing is copying.
  if (strategies & SLICE_COPY || (strategies & SLICE_SYNC && !rule?.key)) truncate(draft);
  const { length } = items;
  const joining = joiningOf(place.terms, !length);
  const itemKey = joining === 'key' ? rule?.key : undefined;
  if (state.keys?.key !== itemKey) state.keys = itemKey ? new KeyIndex(itemKey, items, run.options) : undefined;
  if (joining !== 'union') state.members = undefined;
  const { keys } = state;
  const sharedTerms = place.terms.cursor ? undefined : termsOfKey(run, job.place.terms, 0);
  const newcomers: unknown[] = [];
  const syncs = !!keys && !!(strategies & SLICE_SYNC);
  /** The positions that the source's items have reached by their keys, in its order. */
  const reached = keys && new Set<number>();
  // Holes stay holes, as `concat` keeps them, but an item that is left out leaves none.
  let offset = length;
  for (let nth = 0; nth < (sparseIndexes ?? sources).length; nth++) {
    const index = sparseIndexes ? sparseIndexes[nth] : nth;
    let position = joining === 'index' && index < length ? index : -1;
    try {
      const given = sources[index];
      if (given === undefined && !(index in sources)) continue;
      const terms = sharedTerms ?? termsOfKey(run, job.place.terms, index);
      const key = keys?.keyOfSource(run, given, placeIn(job, index, terms, itemType), walk);
      if (keys) position = keys.find(key);
      if (reached?.has(position)) run.witness?.repeated(extend(place.at, index), key);
      const size = items.length;
      let item = position < 0 ? makeItem(run, job, given, index, terms, walk) : KEPT;
      if (item instanceof CopyJob) item = yield item;
      // An item that repeats a key goes to another's place, and must not lose the guards of its own.
      const guards = reached?.has(position) ? terms.cursor : undefined;
      const merged = position >= 0 && keys && !itemType ? keys.rekeyed(given, key) : given;
      if (position >= 0) yield* mergeItem(run, job, draft, merged, position, guards, walk);
      else if (item === KEPT || item === REMOVE) offset--;
      else if (joining === 'append') setItem(draft, offset + index, item);
      else if (joining === 'index') setItem(draft, job.kind === 'Set' ? items.length : index, item);
      else if (keys && key !== undefined) setItem(draft, keys.add(key, items.length), item);
      else if (syncs) setItem(draft, items.length, item);
      else newcomers.push(item);
      if (position >= 0 || items.length > size) reached?.add(position < 0 ? size : position);
    } catch (error) {
      fail(run, error, extend(place.at, position < 0 ? index : position));
    }
  }
  if (joining === 'append' && items.length < offset + sources.length) items.length = offset + sources.length;
  if (newcomers.length) {
    if (!keys) state.members ??= membersFrom(withoutHoles(items), run.options);
    for (const item of unite(state.members ?? (keys as KeyIndex).keyless, newcomers))
      setItem(draft, items.length, item);
  }
  run.witness?.joined(place, length, syncs ? reached : undefined);
  if (syncs && reached) {
    keepOnly(draft, [...reached]);
    state.keys = undefined;
  }
  writeList(run, job, draft);
}
