import { hasGet } from '../../core/models/suspected.js';
import { step } from '../../core/patterns.js';
import { isOfClassOf } from '../../core/reflection.js';
import { isInstance } from '../../core/values/kinds.js';
import { combine, type Rule } from '../../fields/rule.js';
import { MAP_COPY, MUST } from '../../fields/strategies.js';
import { isBanned } from '../../guards/guards.js';
import type { CopyOptions } from '../options/types.js';
import type { FieldLink, UnmatchedField } from './linker.js';
import { type NameIndex, stepOverPair } from './names.js';
import { pairFields, type Sides } from './pairing.js';
import { banOnPath } from './paths.js';
import { covered } from './places.js';
import { requiredBelow, termsIn, WITHOUT_SOURCE } from './terms.js';
import type { Container, Field, Offer, Plan, PlanStep, Terms } from './types.js';

/** A source field's `convert` makes its own value from the other side's, so it does not run on the way out of `from`. */
function ruleOfPair({ source, target }: Sides, field: Field, from: Field | undefined): Rule | undefined {
  const [offered, wanted] = [from?.rule, field.rule];
  const [a, b] = [(from?.container ?? source).object, (field.container ?? target).object];
  const isSameRule = !!offered?.convert && offered.convert === wanted?.convert;
  // Between instances of one class the value has been converted already.
  if (isSameRule && (isOfClassOf(a, b) || isOfClassOf(b, a)))
    return { ...(combine(offered, wanted) as Rule), convert: undefined };
  const isInwardOnly = offered?.from !== undefined && offered.to === undefined;
  return combine(isInwardOnly ? { ...offered, convert: undefined } : offered, wanted);
}

function termsOfPair(options: CopyOptions, sides: Sides, index: NameIndex, field: Field, from?: Field): Terms {
  const container = field.container ?? sides.target;
  const rule = ruleOfPair(sides, field, from);
  const around = container.place.terms.cursor;
  const ban = from?.path && banOnPath(around, from.path);
  if (ban) return { ...termsIn(options, container, ban), isIgnored: true };
  const cursor = around && stepOverPair(around, from?.container ? undefined : from?.key, field, index);
  if (!from?.container) return termsIn(options, container, cursor, rule);
  // Under `flatten` the source has a path of its own, which can ban the field or satisfy `only`.
  const own = termsIn(options, from.container, step(from.container.place.terms.cursor, from.key));
  const satisfiesOnly = cursor?.pending && !isBanned(cursor) && !own.cursor?.pending;
  return termsIn(
    options,
    container,
    isBanned(own.cursor) || satisfiesOnly ? own.cursor : cursor,
    combine(own.rule, rule),
  );
}

/** `mapcopy` is a rule of the object, not of the key that goes. An instance keeps its fields. */
function dropsKeys({ kind, place }: Container): boolean {
  return !isInstance(kind) && !!(place.terms.strategies & MAP_COPY);
}

function otherwiseOf(
  { target: field, sources, isNew }: FieldLink,
  container: Container,
  terms: Terms,
): PlanStep['otherwise'] {
  const isSurplus = !sources.length && !isNew && !(terms.strategies & MUST);
  if (isSurplus && dropsKeys(container)) return 'remove';
  const hasSay = (terms.strategies & WITHOUT_SOURCE && !field.method) || requiredBelow(terms).length;
  return hasSay ? 'decide' : 'skip';
}

/** True for a record that was not recognised, though `get(name)` may show fields that are not its keys. */
function mayShowFields({ object, kind }: Container): boolean {
  return kind === 'instance' && hasGet(object);
}

/** The step for one target field. */
export function newStep(field: Field, offers: Offer[], terms: Terms, otherwise: PlanStep['otherwise']): PlanStep {
  return { field, offers, terms, otherwise, unmatched: undefined };
}

/** Pairs the fields of both sides, and works out all that does not depend on their values. */
export function makePlan(options: CopyOptions, given: Sides): Plan {
  const target = covered(options, given.target, 'write', given.source.object);
  const source = { ...given.source, place: target.place };
  const sides = { ...given, source, target };
  const { links, unmatchedFields, unknown, index } = pairFields(options, sides);
  const termsOf = (field: Field, from?: Field): Terms => termsOfPair(options, sides, index, field, from);

  const stepOfLink = (link: FieldLink): PlanStep => {
    const field = link.target;
    const all = link.sources.map(([from, rank]) => ({ field: from, rank, terms: termsOf(field, from) }));
    const offers = all.filter(({ terms }) => !terms.isIgnored);
    const terms = all.at(-1)?.terms ?? termsOf(field);
    const isIgnored = terms.isIgnored || offers.length < all.length;
    const otherwise = isIgnored ? 'ignore' : otherwiseOf(link, field.container ?? target, terms);
    return newStep(field, offers, terms, otherwise);
  };

  const stepOfUnmatched = ([from, rivals]: UnmatchedField): PlanStep => {
    const field = { key: from.key };
    const terms = termsOf(field, from);
    if (terms.isIgnored || rivals?.some((rival) => termsOf(rival, from).isIgnored))
      return newStep(field, [], terms, 'ignore');
    const unmatched = { rivals, isRefused: !!rivals || unknown === 'error', mayBeShown: mayShowFields(target) };
    return { ...newStep(field, [{ field: from, rank: 0, terms }], terms, 'skip'), unmatched };
  };

  // A field that a path leads into is known, though nothing takes it whole.
  const entered = new Set(sides.sourceFields.flatMap(({ path }) => (path ? [String(path[0])] : [])));
  const steps = [
    ...links.map(stepOfLink),
    ...unmatchedFields.filter(([{ key }]) => !entered.has(key as string)).map(stepOfUnmatched),
  ];
  return options.trace || options.extract || options.set ? steps : steps.filter(hasEffect);
}

function hasEffect({ offers, otherwise, unmatched }: PlanStep): boolean {
  return unmatched
    ? unmatched.isRefused || !!unmatched.mayBeShown
    : offers.length > 0 || otherwise === 'decide' || otherwise === 'remove';
}
