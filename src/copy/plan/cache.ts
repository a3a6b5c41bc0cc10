import { hasEntry } from '../../core/containers.js';
import { adapterOf } from '../../core/models/fields.js';
import { areSameKeys, cached, isObject } from '../../core/objects.js';
import { stepAlong } from '../../core/patterns.js';
import { registry } from '../../core/registry.js';
import { kindAsRoot } from '../../core/values/traits.js';
import type { Rule } from '../../fields/rule.js';
import { BY_ORDINAL } from '../../fields/strategies.js';
import { isSurprising } from '../../guards/cover.js';
import type { CopyOptions } from '../options/types.js';
import { dataKeys, fieldsOf } from './fields.js';
import { withMetadata } from './metadata.js';
import { fieldsByPath } from './paths.js';
import { makePlan, newStep } from './steps.js';
import { termsIn, unknownOption, WITHOUT_SOURCE } from './terms.js';
import type { CachedPlan, Container, Plan, PlanCache, Planning, PlanStep, RecordToFill, Terms } from './types.js';

/** Rows with optional keys come in several shapes. Past this many for one class, the oldest plan goes. */
export const PLANS_PER_CLASS = 32;

/** More keys than this, or longer ones, are a dictionary's, and are not worth keeping. */
export const MAX_KEYS = 200;
const MAX_KEY_LENGTH = 100;

/** True for a rule that bears on which field goes where, or on fields that the source lacks. */
function bearsOnPairing({ from, to, other, bits }: Rule): boolean {
  return (from ?? to ?? other) !== undefined || !!(bits & WITHOUT_SOURCE);
}

function pairsKeyForKey(options: CopyOptions, { cursor, strategies }: Terms): boolean {
  const isExact = (options.names ?? 'exact') === 'exact';
  if (!isExact || options.flatten || options.call || strategies & (WITHOUT_SOURCE | BY_ORDINAL)) return false;
  // A trace tells of the target's other keys too.
  if (options.trace) return !cursor && !options.unknown && !options.names;
  return !cursor?.live.some(({ effect }) => typeof effect === 'object' && bearsOnPairing(effect));
}

/** The plan cache for a container under these terms. */
export function planCacheOf({ planCaches, options }: Planning, terms: Terms): PlanCache {
  const declarations = registry().resolvedRules;
  if (terms.planCache?.declarations === declarations) return terms.planCache;
  const byStrategies = cached(planCaches, terms.cursor ?? planCaches, () => new Map<number, PlanCache>());
  let planCache = byStrategies.get(terms.strategies);
  if (planCache?.declarations !== declarations) {
    const keySteps = pairsKeyForKey(options, terms) ? new Map() : undefined;
    planCache = { declarations, plans: new WeakMap(), keySteps, inner: new Map() };
    byStrategies.set(terms.strategies, planCache);
  }
  terms.planCache = planCache;
  return planCache;
}

/** The terms of a list's item, or of a key that no class has a rule for. */
export function termsOfKey(planning: Planning, terms: Terms, key: unknown): Terms {
  const { inner } = planCacheOf(planning, terms);
  const cursor = stepAlong(terms.cursor, key);
  return (
    inner.get(cursor) ??
    cached(inner, cursor, () => termsIn(planning.options, { kind: 'plain', place: { terms } }, cursor))
  );
}

/** False for a key that no cache should hold on to. */
export function isWorthKeeping(key: unknown): boolean {
  return typeof key === 'string' ? key.length <= MAX_KEY_LENGTH : !isObject(key);
}

/** False for the keys of a dictionary. */
export function areWorthKeeping(keys: unknown[]): boolean {
  return keys.length <= MAX_KEYS && keys.every(isWorthKeeping);
}

function newKeyStep(planning: Planning, target: Container, key: unknown, keySteps: Map<unknown, PlanStep>): PlanStep {
  const field = { key, rule: undefined, isDirect: !isObject(key) && !((key as string) in Object.prototype) };
  const terms = termsOfKey(planning, target.place.terms, key);
  const made = terms.isIgnored
    ? newStep(field, [], terms, 'ignore')
    : newStep(field, [{ field: { key, rule: undefined, isDirect: true }, rank: 0, terms }], terms, 'skip');
  if (keySteps.size >= MAX_KEYS) keySteps.clear();
  if (isWorthKeeping(key)) keySteps.set(key, made);
  return made;
}

/** From a plain object to another, or to a Map, the target's keys need never be listed, so a small change to a large dictionary stays cheap. */
function planByKey(planning: Planning, target: RecordToFill, keySteps: Map<unknown, PlanStep>): Plan {
  const { source, object, kind, isBlank } = target;
  const { options } = planning;
  const unknown = isBlank ? undefined : unknownOption(options, target);
  const adds = (unknown ?? 'add') === 'add';
  const plan: Plan = [];
  let unmatchedFields: Plan | undefined;
  for (const key of dataKeys(options, source, 'plain', 'get')) {
    const found = keySteps.get(key) ?? newKeyStep(planning, target, key, keySteps);
    if (adds || found.terms.isIgnored || hasEntry(object, kind, key)) {
      plan.push(found);
    } else if (unknown === 'error') {
      unmatchedFields ??= [];
      unmatchedFields.push({ ...found, unmatched: { isRefused: true } });
    }
  }
  return unmatchedFields ? plan.concat(unmatchedFields) : plan;
}

/** The source that a record is filled from, as a container. */
export function sourceContainer({ source, place }: RecordToFill): Container {
  return { object: source, kind: kindAsRoot(source), place, isNew: false };
}

function planAnew({ options }: Planning, source: Container, target: RecordToFill): Plan {
  const sourceFields = fieldsOf(options, source, 'get');
  const targetFields = withMetadata(target, fieldsOf(options, target, 'set', source.object), sourceFields);
  sourceFields.push(...fieldsByPath(target, sourceFields, targetFields));
  return makePlan(options, { source, target, isBlank: target.isBlank, sourceFields, targetFields });
}

function planByShapes(planning: Planning, source: Container, target: RecordToFill, cachedPlans: CachedPlan[]): Plan {
  const { options } = planning;
  const { object, kind, isBlank } = target;
  const sourceClass = Object.getPrototypeOf(source.object);
  const sourceKeys = dataKeys(options, source.object, source.kind, 'get');
  const targetKeys = dataKeys(options, object, kind, 'set');
  const [sourceAdapter, targetAdapter] = [adapterOf(source.object, source.kind), adapterOf(object, kind)];
  for (const each of cachedPlans) {
    const hasClasses =
      each.sourceClass === sourceClass && each.sourceAdapter === sourceAdapter && each.targetAdapter === targetAdapter;
    const hasKeys = hasClasses && areSameKeys(each.sourceKeys, sourceKeys) && areSameKeys(each.targetKeys, targetKeys);
    if (hasKeys && each.isBlank === isBlank) return each.plan;
  }
  const plan = planAnew(planning, source, target);
  if (areWorthKeeping(sourceKeys) && areWorthKeeping(targetKeys)) {
    cachedPlans.unshift({ sourceClass, sourceAdapter, targetAdapter, sourceKeys, targetKeys, isBlank, plan });
    cachedPlans.splice(PLANS_PER_CLASS);
  }
  return plan;
}

/** The plan for filling a record or Map: one that was made for the same shapes before, or else a new one. */
export function planFor(planning: Planning, source: Container, target: RecordToFill): Plan {
  const { object, kind, place } = target;
  const { keySteps, plans } = planCacheOf(planning, place.terms);
  const { cursor } = place.terms;
  const isPlain = source.kind === 'plain';
  const needsOwnPlan = isSurprising(object, kind === 'plain', cursor) || isSurprising(source.object, isPlain, cursor);
  if (needsOwnPlan) return planAnew(planning, source, target);
  if (keySteps && isPlain && (kind === 'plain' || kind === 'Map')) return planByKey(planning, target, keySteps);
  // Under `call`, what a key holds decides whether it is a field or a method.
  if (planning.options.call) return planAnew(planning, source, target);
  const cachedPlans = cached(plans, Object.getPrototypeOf(object) ?? Object.prototype, () => []);
  return planByShapes(planning, source, target, cachedPlans);
}
