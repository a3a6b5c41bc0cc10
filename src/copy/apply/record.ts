import { refusal } from '../../core/errors.js';
import { isInstance, isRecord } from '../../core/kinds.js';
import { nearest } from '../../core/options.js';
import { extend, formatPath, pathOf } from '../../core/path.js';
import { step } from '../../core/patterns.js';
import { isLeaf, kindOf } from '../../core/readings.js';
import { describe } from '../../core/text.js';
import { combine } from '../../fields/rule.js';
import { BY_ORDINAL, CLEAR_INVALID, CLEAR_MISSED, MAP_COPY, MUST } from '../../fields/strategies.js';
import type { Steps } from '../descent.js';
import { readField, removeField } from '../journal/records.js';
import { dataKeys, fieldsOf } from '../plan/fields.js';
import type { Pair, Stray } from '../plan/linker.js';
import { stepOverPair } from '../plan/names.js';
import { makePlan, type Plan } from '../plan/pairing.js';
import {
  type CopyRun,
  EXTRACTED,
  type Field,
  fail,
  type Holder,
  isIgnored,
  type Place,
  placeBelow,
  type Target,
  trace,
} from '../run.js';
import { leavesOfBoth } from './flatten.js';
import { copyField, readSource, storeInOwner } from './setters.js';

/** The strategies that act on a target field that has no source. */
const WITHOUT_SOURCE = MUST | CLEAR_MISSED | CLEAR_INVALID | MAP_COPY;

/** One record being filled. */
interface Filling {
  source: Holder;
  target: Target;
  plan: Plan;
}

interface KnownPlan {
  plan: Plan;
  signature: unknown[];
}

function planFor(run: CopyRun, source: Holder, target: Target): Plan {
  const { blank } = target;
  const { flatten } = run.options;
  const plan = (sourceFields: Field[], targetFields: Field[]): Plan =>
    makePlan(run, { source, target, sourceFields, targetFields });
  if (source.object === EXTRACTED) return plan([], fieldsOf(run, target, 'set'));
  if (flatten && !blank) return plan(...leavesOfBoth(run, source, target));
  // The rows of a list mostly have one shape, so the last plan for a class is likely to fit the next row.
  const { cursor, strategies } = target.place;
  const prototype = Object.getPrototypeOf(target.object);
  const signature = [
    cursor,
    strategies,
    blank,
    Object.getPrototypeOf(source.object),
    ...dataKeys(run, source),
    run,
    ...dataKeys(run, target),
  ];
  const known = run.plans.get(prototype) as KnownPlan | undefined;
  // Under `call`, what a key holds decides whether it is a field or a method.
  if (
    !run.options.call &&
    known?.signature.length === signature.length &&
    known.signature.every((part, index) => part === signature[index])
  )
    return known.plan;
  const made = plan(fieldsOf(run, source, 'get'), fieldsOf(run, target, 'set', source.object));
  run.plans.set(prototype, { plan: made, signature });
  return made;
}

function placeOfPair({ target, plan }: Filling, field: Field, from: Field | undefined): Place {
  const { place } = field.holder ?? target;
  let cursor = place.cursor && stepOverPair(place.cursor, from?.holder ? undefined : from?.key, field, plan.index);
  let rule = combine(from?.rule, field.rule);
  if (from?.holder) {
    // Under `flatten` the source has a path of its own, which can ban the field or satisfy `only`.
    const own = placeBelow(from.holder.place, from.key, step(from.holder.place.cursor, from.key), from.rule);
    if (own.cursor?.banned || (!cursor?.banned && cursor?.pending && !own.cursor?.pending)) cursor = own.cursor;
    rule = combine(own.rule, field.rule);
  }
  return placeBelow(place, field.key, cursor, rule, target.itemType);
}

function nameOf({ key, holder }: Field): string {
  return holder ? formatPath([...pathOf(holder.place.at), key]) : describe(key);
}

function ambiguity(fields: Field[], claim: string): Error {
  return refusal(
    'AMBIGUOUS',
    `${fields.slice(0, 5).map(nameOf).join(' and ')} ${claim}; use the exact name, a rename or ignore`,
  );
}

function copyPair(run: CopyRun, filling: Filling, { target: field, sources, isNew }: Pair): Steps | undefined {
  const holder = field.holder ?? filling.target;
  const { extract } = run.options;
  let place: Place | undefined;
  let chosen: [Field, number] | undefined;
  let value: unknown;
  let ignored = false;
  try {
    for (const candidate of sources) {
      if (chosen && candidate[1] > chosen[1]) break;
      const [from] = candidate;
      const there = placeOfPair(filling, field, from);
      if (!chosen) place = there;
      if (isIgnored(there)) {
        ignored = true;
        continue;
      }
      const given = readSource(run, from.holder ?? filling.source, from);
      if (given === undefined) continue;
      if (chosen) throw ambiguity([chosen[0], from], 'could both fill it');
      chosen = candidate;
      value = given;
    }
    place ??= placeOfPair(filling, field, undefined);
    if (!chosen && (ignored || isIgnored(place))) {
      trace(run, place, 'skip', 'ignored by a pattern or the rule -');
    } else if (extract && filling.source.object === EXTRACTED) {
      return extractField(run, extract(field.key as string, pathOf(place.at)), holder, field, place);
    } else if (!sources.length && !isNew && !(place.strategies & MUST) && dropsKeys(holder)) {
      trace(run, place, 'remove', 'mapcopy');
      removeField(run, holder, field, place);
    } else if (chosen || (place.strategies & WITHOUT_SOURCE && !field.method) || place.cursor) {
      return copyField(run, value, holder, field, place);
    } else {
      trace(run, place, 'skip', 'the source does not give it');
    }
  } catch (error) {
    fail(run, error, extend(holder.place.at, field.key));
  }
  return undefined;
}

/** `mapcopy` is a rule of the object, not of the key that goes. An instance keeps its fields. */
function dropsKeys({ kind, place }: Holder): boolean {
  return !isInstance(kind) && !!(place.strategies & MAP_COPY);
}

/** Where `extract` has nothing for a nested object as a whole, it is asked for that object's fields. */
function extractField(run: CopyRun, value: unknown, holder: Holder, field: Field, place: Place): Steps | undefined {
  const object = value === undefined && !field.method ? readField(holder, field.key) : undefined;
  const kind = kindOf(object);
  const nested = isRecord(kind) && !isLeaf(object, kind, place.at);
  return copyField(run, nested ? EXTRACTED : value, holder, field, place);
}

function refuseStray(run: CopyRun, filling: Filling, [from, rivals]: Stray): void {
  const { plan, source } = filling;
  if (!rivals && plan.unknown !== 'error' && !run.options.trace) return;
  const place = placeOfPair(filling, { key: from.key }, from);
  try {
    const ignored = isIgnored(place) || rivals?.some((field) => isIgnored(placeOfPair(filling, field, from)));
    if (ignored || (!rivals && plan.unknown !== 'error')) {
      trace(
        run,
        place,
        'skip',
        ignored ? 'ignored by a pattern or the rule -' : 'unknown: the target has no such field',
      );
    } else if (readSource(run, from.holder ?? source, from) !== undefined) {
      if (rivals) throw ambiguity(rivals, 'could both be meant');
      // Finding the nearest name is slow, and an error's message shows only its first issues.
      const names = run.issues.length < 20 ? [...plan.index.byKey.keys()].filter((key) => typeof key === 'string') : [];
      const hint = names.length ? `did you mean ${describe(nearest(String(from.key), names))}? Otherwise ` : '';
      throw refusal('UNKNOWN_FIELD', `the target has no such field; ${hint}set unknown to 'skip' or 'add'`);
    }
  } catch (error) {
    fail(run, error, place.at);
  }
}

/** True when each source key simply goes to the same key, so that no plan is needed and the target's keys are never listed. */
function isKeyForKey({ options }: CopyRun, source: Holder, { kind, place }: Holder): boolean {
  return (
    source.kind === 'plain' &&
    source.object !== EXTRACTED &&
    kind === 'plain' &&
    !place.cursor &&
    !(place.strategies & (WITHOUT_SOURCE | BY_ORDINAL)) &&
    !(options.unknown || options.names || options.flatten || options.call)
  );
}

function copyKey(run: CopyRun, source: Holder, target: Target, key: unknown): Steps | undefined {
  const place = placeBelow(target.place, key, undefined, undefined, target.itemType);
  const field = { key };
  try {
    return isIgnored(place) ? undefined : copyField(run, readSource(run, source, field), target, field, place);
  } catch (error) {
    fail(run, error, place.at);
    return undefined;
  }
}

/** Copies the fields of an object, instance or Map into another. */
export function* fillRecord(run: CopyRun, source: Holder, target: Target): Steps<void> {
  if (isKeyForKey(run, source, target)) {
    for (const key of dataKeys(run, source)) {
      const rest = copyKey(run, source, target, key);
      if (rest) yield* rest;
    }
    return;
  }
  const filling = { source, target, plan: planFor(run, source, target) };
  for (const pair of filling.plan.pairs) {
    const rest = copyPair(run, filling, pair);
    if (rest) yield* rest;
  }
  for (const holder of new Set(filling.plan.pairs.map(({ target }) => target.holder))) storeInOwner(run, holder);
  for (const stray of filling.plan.strays) refuseStray(run, filling, stray);
}
