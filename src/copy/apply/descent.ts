import { tooManyRepeats } from '../../clone/run.js';
import { cycle, refusal, tooDeep } from '../../core/errors.js';
import { isInstance } from '../../core/kinds.js';
import { MAX_REPEATS } from '../../core/limits.js';
import type { Dictionary } from '../../core/objects.js';
import { slotFor } from '../../core/pair-table.js';
import { kindAsRoot, kindOf } from '../../core/readings.js';
import { className } from '../../core/text.js';
import type { Type } from '../../core/types.js';
import { BY_ORDINAL, CLEAR_EQUAL, KEEP_UNEQUAL, OMIT_SOURCE, TARGET_SHIFT } from '../../fields/strategies.js';
import { Descent, type Steps } from '../descent.js';
import { type CopyRun, FILLED, type Place, type Target, trace } from '../run.js';
import { isEmpty } from './emptiness.js';
import { fillList } from './list.js';
import { fillRecord } from './record.js';

/** The strategies that judge what a target holds, and so say nothing about a new one. */
const ON_TARGET = (OMIT_SOURCE << TARGET_SHIFT) | CLEAR_EQUAL | KEEP_UNEQUAL;

/** What walking one container again counts towards `MAX_REPEATS`. It costs about as much as cloning ten values. */
const REPEAT_COST = 10;

/** Until the returned function is called, a reference back to `source` becomes one to `target`. */
export function openPair({ ancestors, cloning: { copies } }: CopyRun, source: object, target: object): () => void {
  const outer = ancestors.get(source);
  const earlierCopy = copies?.get(source);
  ancestors.set(source, target);
  copies?.set(source, target);
  return () => {
    ancestors.set(source, outer);
    copies?.set(source, earlierCopy);
  };
}

function* walk(run: CopyRun, source: object, target: Target, isNew: boolean): Steps {
  const { object, kind, place } = target;
  const { transaction, building, settings } = run;
  if ((place.at?.depth ?? 0) >= settings.maxDepth) throw tooDeep(settings.maxDepth);
  const close = openPair(run, source, object);
  if (isNew) {
    run.transaction = undefined;
    run.building = true;
  }
  try {
    if (kind === 'Array' || kind === 'Set')
      yield* fillList(run, Array.isArray(source) ? source : [...(source as Set<unknown>)], target);
    else yield* fillRecord(run, { object: source as Dictionary, kind: kindAsRoot(source), place }, target);
  } finally {
    close();
    run.transaction = transaction;
    run.building = building;
  }
  if (!isNew) return FILLED;
  return place.cursor?.pending && place.at && isEmpty(object)
    ? trace(run, place, 'skip', 'only matches nothing in it')
    : object;
}

/** Refuses to write into what a merge could not clone, since that would change an input. */
export function checkOwned(run: CopyRun, target: object): void {
  if (!run.cloning.shared?.has(target)) return;
  const remedy = 'give it a clone() method, drop the rule shallow, or use copy';
  throw refusal('PRIVATE_STATE', `this ${className(target)} is shared with an input; ${remedy}`);
}

/** Merges a source into a container that the target already has. The result is `FILLED`. */
export function fill(run: CopyRun, source: object, object: object, place: Place, itemType?: Type): unknown {
  checkOwned(run, object);
  const slot = slotFor(run.seen, object, source, FILLED);
  if (slot.note) return FILLED;
  slot.note = { value: object, strategies: place.strategies };
  trace(run, place, 'merge', 'both sides are containers');
  const target = { object: object as Dictionary, kind: kindAsRoot(object), place, itemType, blank: false };
  return new Descent(walk(run, source, target, false));
}

/** Makes a new container of `place.type` and fills it. A source that was built so before gives the same container. */
export function build(run: CopyRun, source: object, make: () => object, place: Place, itemType?: Type): unknown {
  const { cloning } = run;
  const { type } = place;
  const ancestor = run.ancestors.get(source);
  if (ancestor && (typeof type === 'function' ? ancestor instanceof type : !type)) {
    if (cloning.copies) return ancestor;
    throw cycle();
  }
  const slot = slotFor(run.seen, source, type, place.cursor);
  if (slot.note?.strategies === place.strategies) {
    if (cloning.copies) return slot.note.value;
    cloning.repeats += REPEAT_COST;
    if (cloning.repeats > MAX_REPEATS) throw tooManyRepeats();
  }
  if (place.at) trace(run, place, 'write', 'the source gives it');
  const object = make() as Dictionary;
  const kind = kindOf(object);
  slot.note = { value: object, strategies: place.strategies };
  // A new object or Map has no fields to count off.
  const strategies = place.strategies & ~ON_TARGET & (kind === 'plain' || kind === 'Map' ? ~BY_ORDINAL : -1);
  const inner = strategies === place.strategies ? place : { ...place, strategies };
  return new Descent(walk(run, source, { object, kind, place: inner, itemType, blank: !isInstance(kind) }, true));
}
