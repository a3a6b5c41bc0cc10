import { tooManyRepeats } from '../clone/run.js';
import { cycle, refusal, tooDeep } from '../core/errors.js';
import { kindOf } from '../core/kinds.js';
import { MAX_REPEATS } from '../core/limits.js';
import type { Dictionary } from '../core/objects.js';
import { slotFor } from '../core/pair-table.js';
import { className } from '../core/text.js';
import type { Type } from '../core/types.js';
import { BY_ORDINAL, CLEAR_EQUAL, KEEP_UNEQUAL, OMIT_SOURCE, TARGET_SHIFT } from '../fields/strategies.js';
import { fillList } from './list.js';
import { fillRecord } from './record.js';
import { type CopyRun, FILLED, type Place, trace } from './run.js';

/** The strategies that judge what a target holds, and so say nothing about a new one. */
const ON_TARGET = (OMIT_SOURCE << TARGET_SHIFT) | CLEAR_EQUAL | KEEP_UNEQUAL;

/** What walking one container again counts towards `MAX_REPEATS`. It costs about as much as cloning ten values. */
const REPEAT_COST = 10;

function walk(
  run: CopyRun,
  source: Dictionary,
  object: Dictionary,
  place: Place,
  itemType: Type | undefined,
  blank: boolean,
): void {
  const { maxDepth } = run.settings;
  if ((place.at?.depth ?? 0) >= maxDepth) throw tooDeep(maxDepth);
  const target = { object, kind: kindOf(object), place };
  const kind = kindOf(source);
  const { ancestors } = run;
  // While the pair is open, a reference back to the source becomes one to the target.
  const { copies } = run.cloning;
  const outer = ancestors.get(source);
  const earlierCopy = copies?.get(source);
  ancestors.set(source, object);
  copies?.set(source, object);
  try {
    if (target.kind !== 'Array' && target.kind !== 'Set')
      fillRecord(run, { object: source, kind, place }, target, itemType, blank);
    else
      fillList(
        run,
        (kind === 'Set' ? [...(source as unknown as Set<unknown>)] : source) as unknown[],
        target,
        itemType,
        blank,
      );
  } finally {
    // Resetting a key costs less than deleting it.
    ancestors.set(source, outer);
    copies?.set(source, earlierCopy);
  }
}

/** Refuses to write into what a merge could not clone, since that would change the base. */
export function checkOwned(run: CopyRun, target: object): void {
  if (run.shared?.has(target)) {
    throw refusal(
      'PRIVATE_STATE',
      `this ${className(target)} is shared with the base; give it a clone() method, or use copy`,
    );
  }
}

/** Merges a source into a container that the target already has. */
export function fill(run: CopyRun, source: object, target: object, place: Place, itemType?: Type): typeof FILLED {
  checkOwned(run, target);
  const slot = slotFor(run.seen, target, source, FILLED);
  if (!slot.note) {
    slot.note = { value: target, strategies: place.strategies };
    trace(run, place, 'merge', 'both sides are containers');
    walk(run, source as Dictionary, target as Dictionary, place, itemType, false);
  }
  return FILLED;
}

/** Makes a new container and fills it. A source that was built as `type` before gives the same container. */
export function build(
  run: CopyRun,
  source: object,
  type: Type | undefined,
  make: () => object,
  place: Place,
  itemType?: Type,
): object {
  const { cloning, transaction, building } = run;
  const ancestor = run.ancestors.get(source);
  if (ancestor && (typeof type === 'function' ? ancestor instanceof type : !type)) {
    if (cloning.copies) return ancestor;
    throw cycle();
  }
  const slot = slotFor(run.seen, source, type, place.cursor);
  if (slot.note?.strategies === place.strategies) {
    if (cloning.copies) return slot.note.value as object;
    cloning.repeats += REPEAT_COST;
    if (cloning.repeats > MAX_REPEATS) throw tooManyRepeats();
  }
  const target = make();
  const blank = kindOf(target) !== 'instance';
  slot.note = { value: target, strategies: place.strategies };
  run.transaction = undefined;
  run.building = true;
  try {
    const strategies = place.strategies & ~ON_TARGET & (blank && !Array.isArray(target) ? ~BY_ORDINAL : -1);
    walk(
      run,
      source as Dictionary,
      target as Dictionary,
      strategies === place.strategies ? place : { ...place, strategies },
      itemType,
      blank,
    );
    return target;
  } finally {
    run.transaction = transaction;
    run.building = building;
  }
}
