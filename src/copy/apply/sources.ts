import { nestableForm } from '../../convert/form.js';
import { nestFields } from '../../convert/form-names.js';
import { readKey } from '../../core/containers.js';
import { type DeepError, refusal } from '../../core/errors.js';
import { type Dictionary, isFunction, isObject } from '../../core/objects.js';
import { nearest } from '../../core/options.js';
import { extend, formatPath, type Path, pathOf } from '../../core/path.js';
import { readStep } from '../../core/read-path.js';
import { describe, fold } from '../../core/text.js';
import { isRecord } from '../../core/values/kinds.js';
import { isLeaf, kindBelow } from '../../core/values/traits.js';
import { rulesUnder } from '../../fields/lookup.js';
import { covering } from '../../guards/cover.js';
import { guardsKey } from '../../guards/guards.js';
import { readField } from '../journal/records.js';
import { sourceContainer } from '../plan/cache.js';
import { fieldsOf } from '../plan/fields.js';
import { namesWanted } from '../plan/paths.js';
import { makePlan } from '../plan/steps.js';
import type { Container, Field, Offer, Plan, PlanStep } from '../plan/types.js';
import type { CopyRun } from '../run.js';
import type { CopyJob } from './jobs.js';

/** Stands for the source of a record whose fields come from `extract`. */
export const EXTRACTED: Dictionary = { extracted: true };

/** What lies at a path. The rule `-` of an instance on the way keeps its field from a path too. */
function readAlong(source: object, path: Path, tag: string | undefined): unknown {
  return path.reduce((part, step) => {
    const rules = isObject(part) ? rulesUnder(part, tag) : undefined;
    return guardsKey(covering(part, undefined, rules), step, rules) ? undefined : readStep(part, step);
  }, source);
}

/** What a source field supplies. Under `call`, a function is asked for it. */
export function readOffered({ options }: CopyRun, container: Container, field: Field): unknown {
  const { key, method, path } = field;
  const { object, kind, isVacant } = container;
  if (isVacant) return undefined;
  if (path) return readAlong(object, path, options.tag);
  const value = method ? object[method] : kind === 'model' ? readKey(object, key) : readField(container, field);
  return options.call && isFunction(value) && !value.length ? value.call(object) : value;
}

function ambiguity(fields: Field[], claim: string): DeepError {
  const nameOf = ({ key, container }: Field): string =>
    container ? formatPath([...pathOf(container.place.at), key]) : describe(key);
  return refusal(
    'AMBIGUOUS',
    `${fields.slice(0, 5).map(nameOf).join(' and ')} ${claim}; use the exact name, a rename or ignore`,
  );
}

/** The best of a step's offers that has a value, with that value. */
export function chooseOffer(run: CopyRun, source: Container, offers: Offer[]): [Offer, unknown] | undefined {
  let chosen: [Offer, unknown] | undefined;
  for (const offer of offers) {
    if (chosen && offer.rank > chosen[0].rank) break;
    const value = readOffered(run, offer.field.container ?? source, offer.field);
    if (value === undefined) continue;
    if (chosen) throw ambiguity([chosen[0].field, offer.field], 'could both fill it');
    chosen = [offer, value];
  }
  return chosen;
}

/** The plan for a record whose fields come from `extract`. */
export function extractingPlan({ options }: CopyRun, target: CopyJob): Plan {
  const targetFields = fieldsOf(options, target, 'set');
  return makePlan(options, {
    source: sourceContainer(target),
    target,
    isBlank: target.isBlank,
    sourceFields: [],
    targetFields,
  });
}

/** What `extract` has for a field. Where it has nothing for a nested object as a whole, it is asked for its fields. */
export function extractValue({ options }: CopyRun, container: Container, field: Field): unknown {
  const { key, method } = field;
  const at = extend(container.place.at, key);
  const value = options.extract?.(key as string, pathOf(at));
  const object = value === undefined && !method ? readField(container, field) : undefined;
  const kind = kindBelow(object, options);
  return isRecord(kind) && !isLeaf(object, kind, at) ? EXTRACTED : value;
}

/** The refusal of a source field that has no place in the target. */
export function unmatchedError(run: CopyRun, target: Container, { field, unmatched }: PlanStep): DeepError {
  if (unmatched?.rivals) return ambiguity(unmatched.rivals, 'could both be meant');
  // Finding the nearest name is slow, and an error's message shows only its first issues.
  const fields = run.issues.length < 20 ? fieldsOf(run.options, target, 'set') : [];
  const names = fields.map(({ key }) => key).filter((key) => typeof key === 'string');
  const near = nearest(String(field.key), names);
  const listed = names.slice(0, 20).map(describe).join(', ') + (names.length > 20 ? ', …' : '');
  const hint = near ? `did you mean ${describe(near)}? Otherwise ` : listed && `use one of ${listed}, or `;
  return refusal('UNKNOWN_FIELD', `the target has no such field; ${hint}set unknown to 'skip' or 'add'`);
}

/** A source as an instance takes it: a form's names nest, but for those that the instance has as they are. */
export function sourceForInstance({ options }: CopyRun, target: CopyJob): Dictionary {
  const form = nestableForm(target.source);
  const hasParts =
    form && [...(target.source as unknown as Map<string, unknown>).keys()].some((name) => /[.[]/.test(name));
  if (!hasParts) return target.source;
  const fields = fieldsOf(options, target, 'set');
  const names = new Set([...fields.map(({ key }) => key), ...namesWanted(target, fields)]);
  const folded = new Set([...names].map(fold));
  const isWhole = (name: string): boolean => folded.has(fold(name));
  const isField = (name: string): boolean => !fields.length || isFunction(options.names) || isWhole(name);
  return nestFields(form, isWhole, isField) as unknown as Dictionary;
}
