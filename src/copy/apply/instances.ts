import { instantiate } from '../../convert/value.js';
import { shallowCopy } from '../../core/containers.js';
import { cached, type Dictionary } from '../../core/objects.js';
import { findMember } from '../../core/reflection.js';
import type { UserClass } from '../../core/types.js';
import { isInstance } from '../../core/values/kinds.js';
import { kindOf, needsConstructor } from '../../core/values/traits.js';
import type { CopyRun } from '../run.js';

// An instance that was constructed and never written to is a spare. Spares are used up first, so no constructor runs
// twice for one object.

/** The spares of a class, the next one last. `undefined` stands for a constructor that threw. */
function sparesOf(run: CopyRun, Class: UserClass): (Dictionary | undefined)[] {
  if (!run.spares) {
    run.spares = new Map();
    for (let made = run.lane?.made; made; made = made.earlier)
      cached(run.spares, made.Class, () => []).push(made.instance);
  }
  return cached(run.spares, Class, () => []);
}

/** Notes an instance whose fields may hold its class's defaults, for as long as the call lasts. */
export function noteConstructed(run: CopyRun, instance: Dictionary): Dictionary {
  run.constructed = (run.constructed ?? new Set()).add(instance);
  return instance;
}

/** An instance as its constructor made it, to be filled from `source`. */
export function newInstance(run: CopyRun, Class: UserClass, source: unknown): Dictionary {
  const spares = sparesOf(run, Class);
  const make = (): object => {
    const instance = spares.length ? spares.pop() : new Class();
    if (!instance) throw run.lane?.thrown?.cause;
    return instance;
  };
  return noteConstructed(run, instantiate(Class, source, make) as Dictionary);
}

/**
 * Gives the run `apart` a stand-in for the next instance of a class, in which it is to set the one field `name`. The
 * instance itself stays a spare. One that is more than its keys has no stand-in.
 */
export function lendInstance(run: CopyRun, apart: CopyRun, Class: UserClass, name: string): void {
  const spares = sparesOf(run, Class);
  if (!spares.length) spares.push(newInstance(run, Class, undefined));
  const next = spares.at(-1);
  if (!next || kindOf(next) !== 'instance' || needsConstructor(next)) return;
  const { get, value } = findMember(next, name) ?? {};
  if (!get && !isInstance(kindOf(value))) sparesOf(apart, Class)[0] = shallowCopy(next, 'instance');
}
