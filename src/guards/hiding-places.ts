import { codeOf, keysNamed } from '../core/models/accessors.js';
import { areSameKeys } from '../core/objects.js';
import type { Segment } from '../core/patterns.js';
import { isPrefixed } from '../core/reflection.js';
import { classOf } from '../core/values/classes.js';
import { methodOf } from '../core/values/members.js';
import { homesOf } from './backing-keys.js';

// Where an instance may keep a field that is not its own key. A doubt counts as a yes.

/** What a guard is there for. It decides how far a guard on a getter without a setter reaches. */
export type Purpose = 'redact' | 'show' | 'write';

const ANY_KEY: Segment = { text: '*', glob: [] };
const ANY_SYMBOL: Segment = { text: '', isSymbol: true };

/** A getter that calls anything else, or counts, might load a relation, and is not run. */
const MAY_ACT =
  /\+\+|\b(await|new)\b|(?<!this\.[\w$]+|\.(get|call|apply)|\b(function|if|return))\((?![^()]*\) ?(\{|=>|[=!]=))/;

/** A getter that reads more than this is not handing out one stored value. */
const MAX_READS = 20;

/** The step for a key. */
export function stepFor(key: PropertyKey): Segment {
  return typeof key === 'symbol' ? ANY_SYMBOL : { text: `${key}` };
}

/** What a getter did on a stand-in that holds none of the instance's data. */
interface Trial {
  result: unknown;
  /** The keys that lead to what it returned as it is. */
  returned?: PropertyKey[];
  read: PropertyKey[][];
}

/** With `planted`, the stand-in has that value at that path. */
function tryGetter(instance: object, get: () => unknown, planted?: [path: PropertyKey[], value: unknown]): Trial {
  const paths = new Map<unknown, PropertyKey[]>();
  const standIn = (path: PropertyKey[]): unknown => {
    if (planted && areSameKeys(path, planted[0])) return planted[1];
    if (paths.size > MAX_READS) throw new Error();
    const proxy = new Proxy(() => {}, {
      get: (_, key) =>
        (!path.length && methodOf(instance, key)) || (key === 'then' ? undefined : standIn([...path, key])),
      apply: (_, __, [name]) =>
        path.at(-1) === 'get' && typeof name === 'string' ? standIn([...path.slice(0, -1), name]) : undefined,
    });
    paths.set(proxy, path);
    return proxy;
  };
  let result: unknown;
  try {
    result = get.call(standIn([]));
    if (result instanceof Promise) result.catch(() => {});
  } catch {
    // It works on what it has read, which a stand-in does not allow.
  }
  return { result, returned: paths.get(result), read: [...paths.values()].slice(1) };
}

/** The keys that lead to what a getter does nothing but return. `this.nick ?? this.name` does more. */
export function pathReturnedBy(instance: object, get: PropertyDescriptor['get']): PropertyKey[] | undefined {
  if (!get || MAY_ACT.test(codeOf(instance, get, 'get'))) return undefined;
  const { returned, read } = tryGetter(instance, get);
  if (!returned?.length) return undefined;
  const isOnTheWay = (path: PropertyKey[]): boolean =>
    path.every((key, depth) => key === returned[depth] || key === 'get');
  const isPassedOn = (value: unknown): boolean => tryGetter(instance, get, [returned, value]).result === value;
  return read.every(isOnTheWay) && [null, 0, 'text'].every(isPassedOn) ? returned : undefined;
}

/** True when a setter's code writes into the object at `key`, and does not replace it. */
function writesInto(code: string, key: string): boolean {
  return code
    .split(`.${key}`)
    .slice(1)
    .some((rest) => /^(\[|\.set\(|\.[\w$]+ ?=)/.test(rest));
}

/** Every path at which an accessor may keep its field. */
function possiblePlaces(instance: object, name: string, { get, set }: PropertyDescriptor): Segment[][] {
  const [reads, writes] = [codeOf(instance, get, 'get'), codeOf(instance, set, 'set')];
  const [read, written] = [reads, writes].map((code) => keysNamed(instance, code));
  const inside = (key: Segment): Segment[] => [key, { text: name }];
  // A setter may also note the old value under the field's name.
  const places = [...homesOf(name), ...written.map(stepFor).map(inside)];
  const trial = get && !MAY_ACT.test(reads) ? tryGetter(instance, get) : undefined;
  if (trial?.returned?.length) return [...places, trial.returned.map(stepFor)];
  if (reads.includes('this.#') || !reads.includes('this')) return places;
  if (read.length) {
    // Of several keys that a getter joins, those without a prefix are fields in their own right.
    const shared = read.filter((key) => written.includes(key) && !writesInto(writes, key));
    const whole = shared.length === 1 ? shared : shared.filter(isPrefixed);
    return [...places, ...read.map(stepFor).map(inside), ...whole.map((key) => [stepFor(key)])];
  }
  if (classOf(instance).hasPrivateFields) return places;
  // The source tells nothing, as that of a wrapper does not. The first key that was read stands in for it.
  const [first, ...later] = trial?.read ?? [];
  const isOnlyKey = set && first && later.every(([key, inner]) => key === first[0] && inner !== name);
  return [...places, inside(ANY_KEY), [ANY_SYMBOL], ...(isOnlyKey ? [first.map(stepFor)] : [])];
}

/** The paths that a guard on an accessor covers too. A getter alone may be computed from fields in their own right. */
export function placesBehind(
  instance: object,
  name: string,
  member: PropertyDescriptor,
  purpose: Purpose,
): Segment[][] {
  const places = possiblePlaces(instance, name, member);
  if (purpose === 'redact' || member.set) return places;
  const isPrivate = (path: Segment[]): boolean => path.some(({ text, isSymbol }) => isSymbol || isPrefixed(text));
  const path = purpose === 'write' ? undefined : pathReturnedBy(instance, member.get);
  const returned = path ? [path.map(stepFor)] : [];
  return [...homesOf(name), ...places.filter(isPrivate), ...returned];
}
