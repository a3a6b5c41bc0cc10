import { equalWith } from '../../compare/equal.js';
import { scopeBelowRoot } from '../../compare/scope.js';
import { typeFor } from '../../convert/collections.js';
import { readerFor } from '../../convert/scalar.js';
import { typeOf } from '../../convert/shapes.js';
import { toText } from '../../convert/text.js';
import { DeepError, issueAt, refusal } from '../../core/errors.js';
import { isNil, isObject } from '../../core/objects.js';
import { pathOf } from '../../core/path.js';
import { checkNoReplacement, REMOVE } from '../../core/remove.js';
import { isForwardReference, isSchema, isTypeChooser } from '../../core/type-check.js';
import { validate } from '../../core/validate.js';
import { isContainer, isKeyed } from '../../core/values/kinds.js';
import { isLeaf, kindAsRoot, kindAt, kindBelow, kindOf } from '../../core/values/traits.js';
import {
  CLEAR_EQUAL,
  CLEAR_INVALID,
  CLEAR_MISSED,
  KEEP_UNEQUAL,
  MUST,
  SHALLOW,
  TARGET_SHIFT,
} from '../../fields/strategies.js';
import { hasNamedEntries } from '../../guards/named-entries.js';
import { FILLED, KEPT } from '../plan/places.js';
import { requiredBelow } from '../plan/terms.js';
import type { Place, Terms } from '../plan/types.js';
import { type CopyRun, trace } from '../run.js';
import { conform } from './conversion.js';
import { isBlankText, isInvalid, isNoChange, omittedBy, zeroOf } from './emptiness.js';
import { adopt, askExtensions, type Finish } from './extensions.js';
import { admit, admitMade } from './gate.js';
import { CopyJob, type Walk } from './jobs.js';
import { checkClearing } from './reshape.js';
import { checkNull, checkShape } from './strict.js';

/** The reason for which a value above the matches of `only` is skipped. */
export const NOTHING_MATCHES = 'only matches nothing in it';

/** Each value that cannot be converted costs an error, which is slow to make. */
const MAX_CLEARED = 100_000;

function clear(run: CopyRun, present: unknown, place: Place, reason: string): unknown {
  const zero = zeroOf(present, place.type);
  const outcome = admit(run, zero, present, place, 'cleared');
  if (outcome === zero) trace(run, place.at, 'clear', reason);
  return outcome;
}

/** Refuses a missing source where `must` holds, here or at a path below that the call names. */
export function checkRequired(source: null | undefined, terms: Terms): void {
  const paths = terms.strategies & MUST ? [[]] : requiredBelow(terms);
  if (!paths.length) return;
  const detail = `found ${source === null ? 'null' : 'nothing'}, wanted a value; give one or drop the rule must`;
  throw new DeepError(paths.map((path) => issueAt(path, 'REQUIRED', detail)));
}

function convertSource(run: CopyRun, given: unknown, present: unknown, declared: Place, walk: Walk): unknown {
  const convert = declared.terms.rule?.convert;
  const source = convert && given !== null ? convert(given, { path: pathOf(declared.at) }) : given;
  if (source === undefined) return KEPT;
  if (source === REMOVE) return source;
  if (source === null) return isSchema(declared.type) ? validate(declared.type, null) : null;
  const place = isTypeChooser(declared.type) ? { ...declared, type: typeFor(declared.type, source) } : declared;
  if (convert && !place.type) return admitMade(run, adopt(run, source, given, place), given, present, place);
  if (run.converters || run.copiers) {
    const finish: Finish = (...parameters) => walk(run, produce(run, ...parameters, walk));
    const made = askExtensions(run, source, present, place, finish);
    if (made !== KEPT) return made === FILLED ? made : admitMade(run, made, source, present, place);
  }
  return conform(run, source, present, place, walk);
}

/** Above the matches of `only`, a source counts only if it has parts, or will have once it is converted. */
function mayHoldMatches({ options }: CopyRun, source: unknown, present: unknown, { at, type, terms }: Place): boolean {
  if (isNil(source)) return false;
  return (
    isContainer(kindAt(source, at, options)) || hasNamedEntries(source) || !!type || (terms.coerce && isObject(present))
  );
}

/** The convert step: the value that a field or a new item gets, `FILLED`, `KEPT`, or a `CopyJob` to one of them. */
export function produce(run: CopyRun, source: unknown, present: unknown, place: Place, walk: Walk): unknown {
  checkNoReplacement(source);
  const { cursor, strategies } = place.terms;
  if (cursor?.pending && !mayHoldMatches(run, source, present, place))
    return trace(run, place.at, 'skip', NOTHING_MATCHES);
  // A schema is the one type that has a say in `null`.
  if (source === undefined || (source === null && !isSchema(place.type))) return source;
  try {
    return convertSource(run, source, present, place, walk);
  } catch (error) {
    // `clearinvalid` is for fields. A source that does not fit the whole target must not pass in silence.
    const mayClear = strategies & CLEAR_INVALID && (place.at || !isContainer(kindAsRoot(present)));
    if (!(mayClear && error instanceof DeepError && error.code === 'CONVERT')) throw error;
    if (++run.cleared > MAX_CLEARED)
      throw refusal('CONVERT', `clearinvalid has cleared ${MAX_CLEARED} values already; convert the data in parts`);
    return clear(run, present, place, 'clearinvalid');
  }
}

/** What a place takes for a source under `shallow`. */
export function share(run: CopyRun, source: unknown, present: unknown, place: Place): unknown {
  checkNoReplacement(source);
  const value = admit(run, source, present, place, 'foreign');
  run.shared?.add(value);
  return value;
}

/** What a source is under the option `blank`: blank text for a field that is not text is nothing, or `null`. */
export function unblanked({ options: { blank } }: CopyRun, source: unknown, present: unknown, place: Place): unknown {
  if (!blank || blank === 'error' || !isBlankText(source) || place.terms.rule?.convert) return source;
  // A function that looks at its value was written for values that have something to look at.
  const declared = isForwardReference(place.type) ? typeFor(place.type, source) : place.type;
  const type = declared ?? (place.terms.coerce ? typeOf(present) : undefined);
  const takesText = !type || type === 'any' || isSchema(type) || readerFor(type) === toText;
  return takesText ? source : blank === 'null' ? null : undefined;
}

/** `cleareq` and `keepneq` judge leaves. Two records are entered, and their fields judged. */
function isJudgedWhole({ options }: CopyRun, source: unknown, present: unknown, { at }: Place): boolean {
  const kind = kindBelow(source, options);
  return !isKeyed(kind) || !isKeyed(kindOf(present)) || isLeaf(source, kind, at);
}

function checkClearable({ options }: CopyRun, source: unknown, present: unknown, place: Place): void {
  checkClearing(present, place.terms);
  if (!options.strict) return;
  checkNull(present, place);
  if (source === REMOVE && isSchema(place.type)) validate(place.type, null);
}

function applyStrategies(run: CopyRun, source: unknown, present: unknown, place: Place, walk: Walk): unknown {
  const { at, terms } = place;
  const { strategies } = terms;
  if (isNil(source) || source === REMOVE) checkRequired(source === undefined ? source : null, terms);
  const isMatched = !terms.cursor?.pending;
  if (source === undefined) {
    const clears = strategies & CLEAR_MISSED && present !== undefined && isMatched;
    return clears ? clear(run, present, place, 'clearmissed') : trace(run, at, 'skip', 'the source does not give it');
  }
  const omitted = omittedBy(strategies, source);
  if (omitted) return trace(run, at, 'skip', omitted);
  const omittedTarget = omittedBy(strategies >> TARGET_SHIFT, present);
  if (omittedTarget) return trace(run, at, 'skip', `${omittedTarget}target`);
  if (isMatched && (source === null || source === REMOVE)) checkClearable(run, source, present, place);
  if (source === REMOVE) return isMatched ? REMOVE : trace(run, at, 'skip', NOTHING_MATCHES);
  if (strategies & (CLEAR_EQUAL | KEEP_UNEQUAL) && isMatched && isJudgedWhole(run, source, present, place)) {
    const same = equalWith(scopeBelowRoot(run.options), source, present);
    if (same && strategies & CLEAR_EQUAL) return clear(run, present, place, 'cleareq');
    if (!same && strategies & KEEP_UNEQUAL) return trace(run, at, 'skip', 'keepneq');
  }
  if (strategies & SHALLOW && isMatched) {
    if (run.options.strict) checkShape(source, present, place);
    trace(run, at, 'write', 'shallow');
    return share(run, source, present, place);
  }
  const value = produce(run, source, present, place, walk);
  const isSameDate = isObject(value) && isNoChange(value, present) && !(run.options.set || run.witness);
  if (isSameDate) return trace(run, at, 'skip', 'the target has that time');
  const isWrite = value !== KEPT && value !== FILLED && !(value instanceof CopyJob);
  if (isWrite) trace(run, at, 'write', 'the source gives it');
  return value;
}

/** Decides one field, in the documented order of the strategies. The result is as that of `produce`. */
export function decide(run: CopyRun, source: unknown, present: unknown, place: Place, walk: Walk): unknown {
  const value = applyStrategies(run, unblanked(run, source, present, place), present, place, walk);
  if (!(place.terms.strategies & CLEAR_INVALID)) return value;
  const outcome = value === KEPT ? present : value;
  return isInvalid(outcome) ? clear(run, outcome, place, 'clearinvalid') : value;
}
