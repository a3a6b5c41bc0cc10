import { cloneWithin } from '../../clone/clone.js';
import { tooManyRepeats } from '../../clone/run.js';
import { noValue } from '../../convert/value.js';
import { emptyLike, emptyOf } from '../../core/containers.js';
import { cycle, refusal } from '../../core/errors.js';
import { isOrdinaryDate } from '../../core/lanes.js';
import { MAX_REPEATS } from '../../core/limits.js';
import { type Dictionary, isFunction, isObject } from '../../core/objects.js';
import { slotFor } from '../../core/pair-table.js';
import { className } from '../../core/text.js';
import type { Type, UserClass } from '../../core/types.js';
import { isContainer, isInstance, isKeyed, type Kind } from '../../core/values/kinds.js';
import { kindBelow, kindOf } from '../../core/values/traits.js';
import { BELOW_ANY, BY_ORDINAL, SLICE_GIVEN } from '../../fields/strategies.js';
import { withGuardsOf } from '../../guards/reach.js';
import { startOverlay } from '../journal/journal.js';
import { planCacheOf } from '../plan/cache.js';
import { amended, FILLED } from '../plan/places.js';
import { ON_TARGET } from '../plan/terms.js';
import type { Container, Place, RecordToFill } from '../plan/types.js';
import { type CopyRun, cloningOf, type FilledContainer, type StartedMerge, trace } from '../run.js';
import { isEmpty } from './emptiness.js';
import { newInstance } from './instances.js';

/** What walking one container again counts towards `MAX_REPEATS`. It costs about as much as cloning ten values. */
const REPEAT_COST = 10;

/** Up to this depth, looking through the containers above costs less than a table of them. */
const SHALLOW_DEPTH = 32;

/** Fills one container. It stops at each job inside it, and goes on with its value, or `KEPT` when that failed. */
export interface Filler {
  next(result: unknown): { value: CopyJob | undefined };
}

/**
 * A container of the target that is to be filled from one of the source. The stages that decide a value return one
 * in place of walking it themselves, so that depth uses no call stack.
 */
export class CopyJob implements RecordToFill, StartedMerge {
  declare readonly isNew: boolean;
  declare readonly holdsDefaults: boolean;
  declare isConstructed: boolean;
  declare readonly isBlank: boolean;
  /** What all the merges into this container share, unless the copier made it. */
  declare filled: FilledContainer | undefined;
  declare outer: StartedMerge | undefined;
  /** While it is walked: its filler, the job that waits for it, and what takes it out of the run's `ancestors`. */
  declare filler: Filler | undefined;
  declare waiting: CopyJob | undefined;
  declare close: (() => void) | undefined;

  constructor(
    public source: Dictionary,
    readonly object: Dictionary,
    readonly kind: Kind,
    readonly place: Place,
    readonly itemType: Type | undefined,
    /** The copier made it, and it takes the place of the present value. */
    readonly isMade: boolean,
  ) {
    this.isNew = isMade || !!place.container?.isNew;
    this.isBlank = isMade && !isInstance(kind);
    this.holdsDefaults = isMade
      ? !this.isBlank
      : kind !== 'Array' && kind !== 'Set' && !!place.container?.holdsDefaults;
    this.isConstructed = isMade ? !this.isBlank : !!place.container?.isConstructed;
    // Set here, and not as class fields, which take a call of their own.
    this.filled = this.outer = this.filler = this.waiting = this.close = undefined;
  }
}

function jobAround({ container }: Place): CopyJob | undefined {
  return !container || container instanceof CopyJob ? container : jobAround(container.place);
}

/** Makes a reference back to any source that is being walked one to its target, for the values that are cloned too. */
export function openAncestors(run: CopyRun, place: Place): Map<unknown, object | undefined> {
  run.ancestors ??= new Map();
  const { ancestors } = run;
  const { copies } = cloningOf(run);
  const unopened: CopyJob[] = [];
  for (let each = jobAround(place); each && !each.close; each = jobAround(each.place)) unopened.push(each);
  for (const job of unopened.reverse()) {
    const { source, object } = job;
    const [outer, earlierCopy] = [ancestors.get(source), copies?.get(source)];
    ancestors.set(source, object);
    copies?.set(source, object);
    job.close = () => {
      ancestors.set(source, outer);
      copies?.set(source, earlierCopy);
    };
  }
  return ancestors;
}

function targetOfAncestor(run: CopyRun, source: object, place: Place): object | undefined {
  if ((place.at?.depth ?? 0) > SHALLOW_DEPTH) return openAncestors(run, place).get(source);
  let job = jobAround(place);
  while (job && job.source !== source) job = jobAround(job.place);
  return job?.object;
}

/** A clone of a source value, for the target to keep. */
export function cloneTaken(run: CopyRun, value: unknown, place: Place): unknown {
  if (isObject(value) && !isOrdinaryDate(value)) openAncestors(run, place);
  return cloneWithin(cloningOf(run), value, place.terms.cursor, place.at);
}

/** Refuses to write into what a merge could not clone, since that would change an input. */
export function checkOwned(run: CopyRun, target: object): void {
  if (!run.shared?.has(target)) return;
  const remedy = 'give it a clone() method, drop the rule shallow, or use copy';
  throw refusal('PRIVATE_STATE', `this ${className(target)} is shared with an input; ${remedy}`);
}

/** Refuses to walk an instance that is one thing, on either side. */
function checkEnterable({ options }: CopyRun, { at }: Place, source: object, object?: object): void {
  const whole = at && options.instances && [object, source].find((side) => kindBelow(side, options) === 'whole');
  if (!whole) return;
  const remedy = whole === object ? 'give another instance to replace it' : 'give plain data, or the declared class';
  throw refusal('CONVERT', `this ${className(whole)} is not entered under instances: 'whole'; ${remedy}`);
}

/** The place as the values inside its container see it, less the strategies in `dropped`. */
function innerPlace(place: Place, dropped = 0): Place {
  const strategies = (place.terms.strategies & ~dropped) | (place.type === 'any' ? BELOW_ANY : 0);
  return strategies === place.terms.strategies ? place : amended(place, { strategies });
}

/** True for a list that a constructor filled, where no rule says how to join it with the source's. */
function isDefaultList(object: object, kind: Kind, { container, terms }: Place): boolean {
  if (!container?.holdsDefaults || isKeyed(kind)) return false;
  return !(terms.strategies & SLICE_GIVEN) && !terms.rule?.key && !isEmpty(object);
}

/** The merge into an object of the target that is being walked, if the walk has come back to that from below. */
export function openMergeInto(run: CopyRun, object: object): StartedMerge | undefined {
  let job = run.filled?.get(object)?.note?.latest;
  while (job && !job.filler) job = job.outer;
  return job;
}

/** The container above a place that is this very object. `flatten` enters nested objects with no merge of their own. */
export function containerAbove({ container }: Place, object: unknown): Container | undefined {
  let above = container;
  while (above && above.object !== object) above = above.place.container;
  return above;
}

/** The place of an object that is reached again from below `first`, with the guards that it has there. */
export function guardedAs(first: Container | undefined, place: Place): Place {
  return first ? amended(place, { cursor: withGuardsOf(first.place.terms.cursor, place.terms.cursor) }) : place;
}

/** Merges a source into a container that the target already has. The result is `FILLED`, or a job. */
export function fill(run: CopyRun, source: object, object: object, kind: Kind, place: Place, itemType?: Type): unknown {
  checkEnterable(run, place, source, object);
  if (isDefaultList(object, kind, place)) {
    trace(run, place.at, 'write', 'the source gives it');
    return new CopyJob(
      source as Dictionary,
      emptyLike(object, kind),
      kind,
      innerPlace(place, ON_TARGET),
      itemType,
      true,
    );
  }
  checkOwned(run, object);
  run.witness?.entered(place);
  run.filled ??= new Map();
  const { size } = run.filled;
  const slot = slotFor(run.filled, object, source, undefined);
  if (slot.note) return FILLED;
  const earlier = run.filled.size === size ? run.filled.get(object)?.note : undefined;
  if (earlier && run.journal) startOverlay(run.journal);
  slot.note = earlier ?? { list: undefined, latest: undefined };
  trace(run, place.at, 'merge', 'both sides are containers');
  const outer = earlier && openMergeInto(run, object);
  const guarded = guardedAs(run.options.flatten ? containerAbove(place, object) : outer, place);
  const job = new CopyJob(source as Dictionary, object as Dictionary, kind, innerPlace(guarded), itemType, false);
  job.isConstructed ||= !!run.constructed?.has(object);
  job.filled = slot.note;
  job.outer = outer;
  slot.note.latest = job;
  return job;
}

/**
 * Fills a new container of `place.type`: an instance of a class, or an empty one of a kind. A source that was built
 * so before gives the same container.
 */
export function build(run: CopyRun, source: object, mould: UserClass | Kind, place: Place, itemType?: Type): unknown {
  checkEnterable(run, place, source);
  const { type, terms } = place;
  const isTree = run.options.references === 'tree';
  run.built ??= new Map();
  const slot = slotFor(run.built, source, type, planCacheOf(run, terms));
  const ancestor = targetOfAncestor(run, source, place);
  if (ancestor && (isFunction(type) ? ancestor instanceof type : !type)) {
    if (isTree) throw cycle();
    return ancestor;
  }
  if (slot.note) {
    if (!isTree) return slot.note;
    cloningOf(run).repeats += REPEAT_COST;
    if (cloningOf(run).repeats > MAX_REPEATS) throw tooManyRepeats();
  }
  if (place.at) trace(run, place.at, 'write', 'the source gives it');
  const object =
    typeof mould !== 'string' ? newInstance(run, mould, source) : type ? emptyOf(mould) : emptyLike(source, mould);
  const kind = typeof mould === 'string' ? mould : kindOf(object);
  if (!isContainer(kind)) throw noValue(source, type);
  slot.note = object;
  // The strategies that judge a target say nothing about a new one, and a new object has no fields to count off.
  const inner = innerPlace(place, kind === 'plain' || kind === 'Map' ? ON_TARGET | BY_ORDINAL : ON_TARGET);
  return new CopyJob(source as Dictionary, object as Dictionary, kind, inner, itemType, true);
}

/** Fills a job at once, for a schema or a user's callback that cannot wait. It is passed down, not imported. */
export type Walk = (run: CopyRun, outcome: unknown) => unknown;
