import { equal } from '../../compare/equal.js';
import { DeepError, issueAt, refusal } from '../../core/errors.js';
import { isContainer } from '../../core/kinds.js';
import { isNil, isObject } from '../../core/objects.js';
import { type Path, pathOf } from '../../core/path.js';
import { isLeaf, kindAt, kindOf } from '../../core/readings.js';
import {
  CLEAR_EQUAL,
  CLEAR_INVALID,
  CLEAR_MISSED,
  KEEP_UNEQUAL,
  MUST,
  SHALLOW,
  TARGET_SHIFT,
} from '../../fields/strategies.js';
import { Descent } from '../descent.js';
import { namedRules } from '../plan/names.js';
import { type CopyRun, FILLED, KEPT, type Place, trace } from '../run.js';
import { conform } from './conversion.js';
import { isInvalid, omittedBy, zeroOf } from './emptiness.js';
import { adopt, askExtensions } from './extensions.js';
import { isKeyed } from './shapes.js';

function clear(run: CopyRun, present: unknown, place: Place, reason: string): unknown {
  trace(run, place, 'clear', reason);
  return zeroOf(present, place.type);
}

/** Refuses a missing source where `must` holds, here or at a path below that the call names. */
export function checkRequired(source: null | undefined, place: Place): void {
  const detail = `found ${source === null ? 'null' : 'nothing'}, wanted a value; give one or drop the rule must`;
  if (place.strategies & MUST) throw refusal('REQUIRED', detail);
  const issues = namedRules(place.cursor, true).flatMap(([name, rule, rest]) => {
    const path: Path = [name];
    let { segment, next } = rest;
    for (; segment && !segment.glob && next; { segment, next } = next) path.push(segment.text);
    return rule.bits & MUST && !segment ? [issueAt(path, 'REQUIRED', detail)] : [];
  });
  if (issues.length) throw new DeepError(issues);
}

function convertSource(run: CopyRun, given: unknown, present: unknown, place: Place): unknown {
  const convert = place.rule?.convert;
  const source = convert ? convert(given, { path: pathOf(place.at) }) : given;
  if (isNil(source)) return source === undefined ? KEPT : source;
  if (convert && !place.type) return adopt(run, source, given, place);
  const made = run.converters || run.copiers ? askExtensions(run, source, present, place) : KEPT;
  return made === KEPT ? conform(run, source, present, place) : made;
}

/** The convert step: the value that a field or a new item gets, `FILLED`, `KEPT`, or a `Descent` to one of them. */
export function produce(run: CopyRun, source: unknown, present: unknown, place: Place): unknown {
  if (
    place.cursor?.pending &&
    !isContainer(kindAt(source, place.at)) &&
    (isNil(source) || !(place.type || (place.coerce && isObject(present))))
  ) {
    return trace(run, place, 'skip', 'only matches nothing in it');
  }
  if (isNil(source)) return source;
  try {
    return convertSource(run, source, present, place);
  } catch (error) {
    if (!(place.strategies & CLEAR_INVALID && error instanceof DeepError && error.code === 'CONVERT')) throw error;
    return clear(run, present, place, 'clearinvalid');
  }
}

function applyStrategies(run: CopyRun, source: unknown, present: unknown, place: Place): unknown {
  const { strategies } = place;
  if (isNil(source) && (strategies & MUST || place.cursor)) checkRequired(source, place);
  const pending = place.cursor?.pending;
  if (source === undefined) {
    const clears = strategies & CLEAR_MISSED && present !== undefined && !pending;
    return clears
      ? clear(run, present, place, 'clearmissed')
      : trace(run, place, 'skip', 'the source does not give it');
  }
  const omitted = omittedBy(strategies, source);
  if (omitted) return trace(run, place, 'skip', omitted);
  const omittedTarget = omittedBy(strategies >> TARGET_SHIFT, present);
  if (omittedTarget) return trace(run, place, 'skip', `${omittedTarget}target`);
  if (strategies & (CLEAR_EQUAL | KEEP_UNEQUAL) && !pending) {
    const kind = kindOf(source);
    if (!isKeyed(kind) || !isKeyed(kindOf(present)) || isLeaf(source, kind, place.at)) {
      const same = equal(source, present);
      if (same && strategies & CLEAR_EQUAL) return clear(run, present, place, 'cleareq');
      if (!same && strategies & KEEP_UNEQUAL) return trace(run, place, 'skip', 'keepneq');
    }
  }
  const shallow = strategies & SHALLOW && !pending;
  if (shallow) run.cloning.shared?.add(source);
  const value = shallow ? source : produce(run, source, present, place);
  if (value !== KEPT && value !== FILLED && !(value instanceof Descent))
    trace(run, place, 'write', shallow ? 'shallow' : 'the source gives it');
  return value;
}

/** Decides one field, in the documented order of the strategies: its new value, `FILLED`, or `KEPT`. */
export function decide(run: CopyRun, source: unknown, present: unknown, place: Place): unknown {
  const value = applyStrategies(run, source, present, place);
  if (!(place.strategies & CLEAR_INVALID)) return value;
  const outcome = value === KEPT ? present : value;
  return isInvalid(outcome) ? clear(run, outcome, place, 'clearinvalid') : value;
}
