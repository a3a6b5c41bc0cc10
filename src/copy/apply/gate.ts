import { cloneWithin, startClone } from '../../clone/clone.js';
import { cloneSettings } from '../../clone/options.js';
import { type Dictionary, isObject } from '../../core/objects.js';
import { REMOVE } from '../../core/remove.js';
import { isKeyed } from '../../core/values/kinds.js';
import { isLeaf, kindBelow } from '../../core/values/traits.js';
import { rulesUnder } from '../../fields/lookup.js';
import { UNGUARDED } from '../../fields/strategies.js';
import { holdsGuardedPart, withBansNamedBy } from '../../guards/reach.js';
import { isKeptPrivate, mayBeSealed } from '../../guards/sealed.js';
import { sift } from '../../guards/sift.js';
import { amended, KEPT } from '../plan/places.js';
import type { Container, Place, Terms } from '../plan/types.js';
import { type CopyRun, trace } from '../run.js';
import { fill } from './jobs.js';

// A merge meets each guard on its way down. What replaces a value, or takes it out, does not go down, so it comes here.

/**
 * How a value comes to its place. The copier has `'made'` it under the guards, or it is `'foreign'`: shared with the
 * source, or returned by a user's code. Or the present value is `'cleared'` though the source does not ask for that.
 */
export type Arrival = 'made' | 'foreign' | 'cleared';

const NO_FIELDS: object = /* @__PURE__ */ Object.freeze({});

/** What a place takes for a value, once the guards below it have had their say: a value, `KEPT`, or a job. */
export function admit(run: CopyRun, value: unknown, present: unknown, place: Place, arrival: Arrival): unknown {
  const { cursor, rule, strategies } = place.terms;
  const mayBeGuarded = cursor || (arrival === 'foreign' && (isObject(present) || place.type));
  if (!mayBeGuarded || strategies & UNGUARDED) return value;
  if (arrival === 'cleared') {
    if (!holdsGuardedPart(present, cursor)) return value;
    // Merging no fields into a record clears or removes all but its guarded ones.
    const kind = kindBelow(present, run.options);
    const isEntered = isKeyed(kind) && !isLeaf(present, kind, place.at) && !run.shared?.has(present);
    return isEntered ? fill(run, NO_FIELDS, present as object, kind, place) : trace(run, place.at, 'skip', 'guarded');
  }
  const clone = (instance: Dictionary): Dictionary =>
    cloneWithin(startClone(cloneSettings(run.options, true)), instance) as Dictionary;
  const sieve = { tag: run.options.tag, instances: run.options.instances, isClean: arrival === 'made', clone };
  const result = sift(sieve, value, present, cursor, { key: rule?.key, type: place.type });
  return result !== value && (result === present || result === REMOVE) ? KEPT : result;
}

/** `admit`, for what a user's code has made of `input`. An instance keeps its own guarded fields, unless that names them. */
export function admitMade(run: CopyRun, value: unknown, input: unknown, present: unknown, place: Place): unknown {
  const rules = isObject(value) ? rulesUnder(value, run.options.tag) : undefined;
  const cursor = withBansNamedBy(input, rules, place.terms.cursor);
  return admit(run, value, present, cursor === place.terms.cursor ? place : amended(place, { cursor }), 'foreign');
}

/** True for a field that has no rule, and counts as unknown since data must not enter what it holds. */
export function isSealed(run: CopyRun, container: Container, key: unknown, present: unknown, { rule }: Terms): boolean {
  if (rule || !mayBeSealed(key, present)) return false;
  return isKeptPrivate(container.object, key, present, container.place.terms.cursor, run.options);
}
