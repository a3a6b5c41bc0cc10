import { unconvertible } from '../../convert/parsing.js';
import { tooDeep } from '../../core/errors.js';
import { isNil } from '../../core/objects.js';
import { REMOVE } from '../../core/remove.js';
import type { Type } from '../../core/types.js';
import { FILLED, KEPT, rootPlace } from '../plan/places.js';
import type { Terms } from '../plan/types.js';
import { type CopyRun, fail, raise, trace } from '../run.js';
import { isEmpty } from './emptiness.js';
import { CopyJob } from './jobs.js';
import { fillList } from './list.js';
import { startRecord } from './record.js';
import { checkRequired, NOTHING_MATCHES, produce } from './strategies.js';

/** Goes on with a container, given the value of its last job, up to its next one or else to its end. */
function advance(run: CopyRun, job: CopyJob, result: unknown): CopyJob | undefined {
  if (!job.filler) {
    const { maxDepth } = run.settings;
    if ((job.place.at?.depth ?? 0) >= maxDepth) throw tooDeep(maxDepth);
    const isList = job.kind === 'Array' || job.kind === 'Set';
    job.filler = isList ? fillList(run, job, walk) : startRecord(run, job, walk);
  }
  return job.filler.next(result).value;
}

function resultOf(run: CopyRun, { isMade, object, place }: CopyJob): unknown {
  if (!isMade) return FILLED;
  const isVacant = place.at && place.terms.cursor?.pending && isEmpty(object);
  return isVacant ? trace(run, place.at, 'skip', NOTHING_MATCHES) : object;
}

/** The value that a job leads to, once it and all below it are filled. Any other value is its own result. */
export function walk(run: CopyRun, outcome: unknown): unknown {
  if (!(outcome instanceof CopyJob)) return outcome;
  let job = outcome;
  let result: unknown;
  for (;;) {
    try {
      const inner = advance(run, job, result);
      if (inner) {
        inner.waiting = job;
        job = inner;
        continue;
      }
      result = resultOf(run, job);
    } catch (error) {
      result = KEPT;
      fail(run, error, job.place.at);
    }
    job.filler = undefined;
    job.close?.();
    if (!job.waiting) return result;
    job = job.waiting;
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
