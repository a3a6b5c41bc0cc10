import { unconvertible } from '../../convert/parsing.js';
import { hasEntry, readKey } from '../../core/containers.js';
import { refusal } from '../../core/errors.js';
import { showsField, undeclaredField } from '../../core/models/suspected.js';
import { isFunction, isNil, isObject } from '../../core/objects.js';
import { extend } from '../../core/path.js';
import { REMOVE } from '../../core/remove.js';
import { isInstance } from '../../core/values/kinds.js';
import { MAP_COPY } from '../../fields/strategies.js';
import { submit } from '../journal/journal.js';
import { readTarget, removeField, throughSet, writeField } from '../journal/records.js';
import { planFor, sourceContainer } from '../plan/cache.js';
import { amended, FILLED, KEPT, placeIn } from '../plan/places.js';
import { unknownOption } from '../plan/terms.js';
import type { Container, Field, Place, Plan, PlanStep, Terms } from '../plan/types.js';
import { type CopyRun, fail, trace } from '../run.js';
import { noteSetter, workingValue } from './drafts.js';
import { flatPlan, storeNested } from './flatten.js';
import { admit, isSealed } from './gate.js';
import { CopyJob, cloneTaken, type Filler, type Walk } from './jobs.js';
import { chooseOffer, EXTRACTED, extractingPlan, extractValue, sourceForInstance, unmatchedError } from './sources.js';
import { decide } from './strategies.js';
import { checkShape } from './strict.js';

/** One record being filled. */
interface RecordTask extends Filler {
  run: CopyRun;
  job: CopyJob;
  source: Container;
  walk: Walk;
  plan: Plan;
  done: number;
  /** The field that waits for a job, with its place and its present value. */
  waiting: [Field, Place, unknown] | undefined;
  /** Under `flatten`: the nested objects that were written to. */
  written: Set<Container> | undefined;
}

function planOf(run: CopyRun, job: CopyJob, source: Container): Plan {
  const { kind, place, isBlank } = job;
  if (source.object === EXTRACTED) return extractingPlan(run, job);
  if (!run.options.flatten || isBlank) return planFor(run, source, job);
  // A Map pairs by key, unless it is the whole target, and is there to take a record's leaves.
  const pairsByKey = kind === 'Map' && (place.at || source.kind === 'Map');
  return pairsByKey ? planFor(run, source, job) : flatPlan(run, job);
}

function skip({ run, job }: RecordTask, { key, container = job }: Field, reason: string): undefined {
  trace(run, extend(container.place.at, key), 'skip', reason);
}

/** An instance keeps its fields, so one that it has is set to `null`. */
function remove(run: CopyRun, container: Container, field: Field, place: Place): undefined {
  const { object, kind } = container;
  const isThere = isInstance(kind)
    ? (field.key as string) in object || !!field.rule || readKey(object, field.key) !== undefined
    : hasEntry(object, kind, field.key);
  if (!isThere) return;
  trace(run, place.at, 'remove', 'REMOVE');
  if (isInstance(kind)) writeField(run, container, field, null);
  else removeField(run, container, field);
}

function store(task: RecordTask, field: Field, place: Place, present: unknown, outcome: unknown): CopyJob | undefined {
  const { run } = task;
  const { key, container = task.job } = field;
  if (outcome instanceof CopyJob) {
    task.waiting = [field, place, present];
    return outcome;
  }
  const decided = outcome === KEPT || outcome === FILLED ? outcome : admit(run, outcome, present, place, 'made');
  if (decided !== KEPT) run.witness?.wrote(place);
  if (decided === KEPT || isThere(run, container, field, decided, present)) return;
  if (field.container) task.written = (task.written ?? new Set<Container>()).add(container);
  const value = decided === FILLED ? place.draft : decided;
  if (value === FILLED) return;
  if (value === REMOVE) return remove(run, container, field, place);
  // A Map's new key is a value taken from the source like any other.
  const isNewKey = isObject(key) && !(container.object as unknown as Map<unknown, unknown>).has(key);
  writeField(
    run,
    container,
    isNewKey ? { key: cloneTaken(run, key, amended(place, { cursor: undefined })) } : field,
    value,
  );
  return undefined;
}

/** A setter of a class is given every value. A property that an object has itself needs only a new one. */
function isThere(run: CopyRun, { object, kind }: Container, field: Field, value: unknown, present: unknown): boolean {
  if (value === undefined || !Object.is(value, present) || run.options.set) return false;
  const hasProperties = kind === 'plain' || kind === 'instance';
  return hasProperties && (!!field.isDirect || Object.hasOwn(object, field.key as string));
}

/** Takes one value through the strategies and the conversion, and stores it or returns the job that it needs. */
function copyValue(
  task: RecordTask,
  field: Field,
  source: unknown,
  present: unknown,
  terms: Terms,
): CopyJob | undefined {
  const { run, job } = task;
  const { key, container = job } = field;
  if (isFunction(present) && !isFunction(source)) {
    // Under `call`, a function in the target receives the value, as long as it can take one.
    const receives = run.options.call && (isInstance(container.kind) ? present.length > 0 : container.kind === 'plain');
    if (receives) return copyValue(task, { ...field, method: key as string }, source, undefined, terms);
    if (run.options.strict && source !== undefined) checkShape(source, present, placeIn(container, key, terms));
    if (isInstance(container.kind)) return skip(task, field, 'data never replaces a method');
  }
  const place = placeIn(container, key, terms, job.itemType);
  if (isObject(present)) noteSetter(container, key, present, place);
  else if (isNil(present) && terms.coerce && !terms.rule?.convert) place.type ??= field.nilType;
  return store(task, field, place, present, decide(run, source, workingValue(run, present, place), place, task.walk));
}

function copyField(task: RecordTask, field: Field, source: unknown, terms: Terms): CopyJob | undefined {
  const { run, job } = task;
  const { key, method, container = job } = field;
  if (container.kind !== 'Map' && isObject(key)) throw unconvertible(key, 'a property name', 'copy into a Map');
  if (run.witness?.withholds(container, key)) return skip(task, field, 'unknown: the schema drops it');
  const present = method ? undefined : readTarget(run, container, field);
  if (!isSealed(run, container, key, present, terms)) return copyValue(task, field, source, present, terms);
  if (source === undefined || unknownOption(run.options, container) !== 'error')
    return skip(task, field, 'unknown: it is private');
  throw refusal('UNKNOWN_FIELD', 'this key is private to the target; leave it out, or give it a rule');
}

/** Takes out a key that the source lacks, as `mapcopy` says. */
function dropKey(task: RecordTask, field: Field, terms: Terms): CopyJob | undefined {
  const { run } = task;
  const container = field.container ?? task.job;
  const place = placeIn(container, field.key, {
    ...terms,
    strategies: terms.strategies | MAP_COPY,
    planCache: undefined,
  });
  const present = terms.cursor && readTarget(run, container, field);
  if (isObject(present)) noteSetter(container, field.key, present, place);
  const outcome = admit(run, REMOVE, workingValue(run, present, place), place, 'cleared');
  if (outcome !== REMOVE) return store(task, field, place, present, outcome);
  trace(run, place.at, 'remove', 'mapcopy');
  removeField(run, container, field);
  return undefined;
}

function runWithoutSource(task: RecordTask, { field, terms, otherwise }: PlanStep): CopyJob | undefined {
  const { run, job } = task;
  if (otherwise === 'ignore') return skip(task, field, 'ignored by a pattern or the rule -');
  if (job.source === EXTRACTED) return copyField(task, field, extractValue(run, field.container ?? job, field), terms);
  if (otherwise === 'decide') return copyField(task, field, undefined, terms);
  return otherwise === 'skip' ? skip(task, field, 'the source does not give it') : dropKey(task, field, terms);
}

function isOfferedToSet({ run, job }: RecordTask, { unmatched }: PlanStep): boolean {
  return !!run.options.set && isInstance(job.kind) && !job.isNew && !unmatched?.rivals;
}

/** `set` may have a use for a key that the instance lacks. Only if it has none is the key unknown. */
function offerToSet({ run, job, source, walk }: RecordTask, step: PlanStep): undefined {
  const chosen = chooseOffer(run, source, step.offers);
  const place = placeIn(job, step.field.key, step.terms);
  const value = chosen && chosen[1] !== REMOVE ? walk(run, decide(run, chosen[1], undefined, place, walk)) : KEPT;
  const perform = (): void => {
    if (step.unmatched?.isRefused) throw unmatchedError(run, job, step);
  };
  if (value !== KEPT)
    submit(
      run.journal,
      throughSet(run, job, () => value, { at: place.at, prepare: () => () => {}, perform }),
    );
}

function runStep(task: RecordTask, step: PlanStep): CopyJob | undefined {
  const { field, offers, unmatched } = step;
  if (unmatched && isOfferedToSet(task, step)) return offerToSet(task, step);
  if (unmatched?.mayBeShown && showsField(task.job.object, field.key)) throw undeclaredField(task.job.object);
  if (unmatched && !unmatched.isRefused) return skip(task, field, 'unknown: the target has no such field');
  const chosen = chooseOffer(task.run, task.source, offers);
  if (!unmatched) return chosen ? copyField(task, field, chosen[1], chosen[0].terms) : runWithoutSource(task, step);
  if (chosen && chosen[1] !== REMOVE) throw unmatchedError(task.run, task.job, step);
  return undefined;
}

/** Starts on an object, instance or Map. Records are so common that they count their steps, and use no generator. */
export function startRecord(run: CopyRun, job: CopyJob, walk: Walk): Filler {
  if (isInstance(job.kind) && job.source instanceof Map) job.source = sourceForInstance(run, job);
  const source = sourceContainer(job);
  const task: RecordTask = {
    run,
    job,
    source,
    walk,
    plan: planOf(run, job, source),
    next: advanceRecord,
    done: 0,
    waiting: undefined,
    written: undefined,
  };
  return task;
}

/** Stores the value of the last job, and runs the plan up to the next one. */
function advanceRecord(this: RecordTask, result: unknown): { value: CopyJob | undefined } {
  const { run, job, plan, waiting } = this;
  try {
    if (waiting) store(this, ...waiting, result);
  } catch (error) {
    fail(run, error, waiting?.[1].at);
  }
  while (this.done < plan.length) {
    const step = plan[this.done++];
    try {
      const inner = runStep(this, step);
      if (inner) return { value: inner };
    } catch (error) {
      fail(run, error, extend((step.field.container ?? job).place.at, step.field.key));
    }
  }
  if (this.written) storeNested(run, this.written, job);
  return { value: undefined };
}
