import { sourceOf, wordsOf } from '../source.js';
import { methodOf, namedMembersOf } from '../values/members.js';

/** A getter and a setter of one name, each as the code that it runs. */
export interface Accessor {
  name: string;
  reads: string;
  writes: string;
  /** The getter does not say its own name, as where one function serves many fields. */
  isNameless: boolean;
}

/** A function's source, with that of the methods it names. One that is called by a symbol is taken for `fallback`. */
export function codeOf(instance: object, accessor: unknown, fallback: string): string {
  const source = sourceOf(accessor);
  const called = [...source.matchAll(/this(?:\.([\w$]+)|\[)/g)].map(([, name = fallback]) => methodOf(instance, name));
  return source + called.map(sourceOf).join();
}

/** The getter and setter pairs of an instance's class. */
export function accessorsOf(instance: object): Accessor[] {
  return namedMembersOf(instance).flatMap(([name, { get, set }]) => {
    if (!get || !set) return [];
    const isNameless = !wordsOf(sourceOf(get)).some((word) => word === name || word === `$${name}`);
    return { name, reads: codeOf(instance, get, 'get'), writes: codeOf(instance, set, 'set'), isNameless };
  });
}

/** The keys of `this` that some code names, less the methods. */
export function keysNamed(instance: object, code: string): string[] {
  const names = [...code.matchAll(/this\.([\w$]+)/g)].map(([, name]) => name);
  return [...new Set(names)].filter((name) => !methodOf(instance, name));
}
