import { unconvertible } from '../../convert/parsing.js';
import { tooDeep } from '../../core/errors.js';
import { isNil } from '../../core/objects.js';
import { REMOVE } from '../../core/remove.js';
import type { Type } from '../../core/types.js';
import { FILLED, KEPT, rootPlace } from '../plan/places.js';
import type { Terms } from '../plan/types.js';
import { type CopyRun, fail, raise, trace } from '../run.js';
import { Descent } from './descent.js';
import { isEmpty } from './emptiness.js';
import { fillList } from './list.js';
import { startRecord } from './record.js';
import { checkRequired, NOTHING_MATCHES, produce } from './strategies.js';

/** Goes on with a container, given the value of its last descent, up to its next one or else to its end. */
function advance(run: CopyRun, descent: Descent, result: unknown): Descent | undefined {
  if (!descent.work) {
    const { maxDepth } = run.settings;
    if ((descent.place.at?.depth ?? 0) >= maxDepth) throw tooDeep(maxDepth);
    const isList = descent.kind === 'Array' || descent.kind === 'Set';
    descent.work = isList ? fillList(run, descent, walk) : startRecord(run, descent, walk);
  }
  return descent.work.next(result).value;
}

function resultOf(run: CopyRun, { isMade, object, place }: Descent): unknown {
  if (!isMade) return FILLED;
  const isVacant = place.at && place.terms.cursor?.pending && isEmpty(object);
  return isVacant ? trace(run, place.at, 'skip', NOTHING_MATCHES) : object;
}

/** The value that a descent leads to, once it and all below it are filled. Any other value is its own result. */
export function walk(run: CopyRun, outcome: unknown): unknown {
  if (!(outcome instanceof Descent)) return outcome;
  let descent = outcome;
  let result: unknown;
  for (;;) {
    try {
      const inner = advance(run, descent, result);
      if (inner) {
        inner.waiting = descent;
        descent = inner;
        continue;
      }
      result = resultOf(run, descent);
    } catch (error) {
      result = KEPT;
      fail(run, error, descent.place.at);
    }
    descent.work = undefined;
    descent.close?.();
    if (!descent.waiting) return result;
    descent = descent.waiting;
  }
}

/** Copies a source to the root, and throws all that failed as one error. The result is a value, `FILLED` or `KEPT`. */
export function walkRoot(run: CopyRun, source: unknown, terms: Terms, type?: Type): unknown {
  const place = rootPlace(terms, type);
  let result: unknown = KEPT;
  try {
    if (isNil(source) && !type) checkRequired(source, terms);
    else if (source === REMOVE) throw unconvertible(source, 'a value', 'REMOVE stands for the value of a key');
    else result = walk(run, produce(run, source, run.root, place, walk));
  } catch (error) {
    fail(run, error, undefined);
  }
  // A getter that throws only now and then may have done so for the lane alone.
  if (run.lane?.thrown && !run.issues.length) fail(run, run.lane.thrown.cause, undefined);
  raise(run);
  return result;
}
