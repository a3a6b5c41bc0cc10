import { keyOf } from '../../compare/item-key.js';
import { DEFAULT_SCOPE } from '../../compare/scope.js';
import { EqualityTable } from '../../compare/table.js';
import { type Members, membersFrom } from '../../compare/union.js';
import { isUserClass, typeOf } from '../../convert/shapes.js';
import { DeepError } from '../../core/errors.js';
import { cached, filledIndexes, isNil } from '../../core/objects.js';
import type { Path } from '../../core/path.js';
import { keysOfName, readStep } from '../../core/read-path.js';
import { fold } from '../../core/text.js';
import { isClass } from '../../core/type-check.js';
import type { Type, UserClass } from '../../core/types.js';
import { type InstanceOptions, isContainer } from '../../core/values/kinds.js';
import { membersOf } from '../../core/values/members.js';
import { kindOf } from '../../core/values/traits.js';
import { rulesUnder } from '../../fields/lookup.js';
import type { ItemKey } from '../../fields/rule.js';
import { BY_ORDINAL, UNGUARDED } from '../../fields/strategies.js';
import { withoutGuards } from '../../guards/reach.js';
import { namedRules } from '../plan/names.js';
import { amended, KEPT } from '../plan/places.js';
import type { Place, Terms } from '../plan/types.js';
import { type CopyRun, startCopy } from '../run.js';
import { toTypeOf } from './conversion.js';
import { isZero } from './emptiness.js';
import { lendInstance } from './instances.js';
import type { Walk } from './jobs.js';
import { produce } from './strategies.js';

/** A copy of plain data with another value at a path. What is not plain stays as it is. */
function withValueAt(data: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (kindOf(data) !== 'plain') return data;
  return { ...(data as object), [key as string]: rest.length ? withValueAt(readStep(data, key), rest, value) : value };
}

/** True for a key that is one field, of a class without setters through which another field could bear on it. */
function standsAlone(key: ItemKey, type: Type | undefined): key is string {
  if (typeof key !== 'string' || keysOfName(key).length || !isUserClass(type)) return false;
  return ![...membersOf(Object.create(type.prototype))].some(([name, { get, set }]) => set || (get && name === key));
}

/** True when no rule, option or setter has a say in where an item's key comes from. */
function isKeyAsSpelt({ options, converters }: CopyRun, key: ItemKey, { type, terms }: Place): boolean {
  const isRenamed =
    options.names || options.flatten || terms.strategies & BY_ORDINAL || namedRules(terms.cursor).length;
  if (isRenamed || options.call || converters || !standsAlone(key, type)) return false;
  return !rulesUnder(Object.create((type as UserClass).prototype), options.tag)?.has(key);
}

/**
 * The item that a source would become with no guard in the way, as far as its key goes. It is made only to be read, so
 * what is wrong with it does not count. All the previews of a call share one run, so a tree of them is walked once.
 */
function preview(run: CopyRun, source: unknown, key: ItemKey, place: Place, walk: Walk): unknown {
  if (isClass(place.type) && source instanceof place.type) return source;
  const name = standsAlone(key, place.type) ? key : undefined;
  const { cursor, strategies } = place.terms;
  const unguarded = amended(place, { cursor: withoutGuards(cursor, name), strategies: strategies | UNGUARDED });
  run.previews ??= startCopy(run.settings, { ...run.options, trace: undefined, references: 'preserve' });
  const apart = run.previews;
  try {
    // These options could reach what the stand-in shares with its instance.
    if (name && !run.options.flatten && !run.options.call) lendInstance(run, apart, place.type as UserClass, name);
    return walk(apart, produce(apart, source, undefined, unguarded, walk));
  } catch (error) {
    if (error instanceof DeepError && error.code === 'DEPTH') throw error;
    return undefined;
  } finally {
    apart.issues.length = 0;
    apart.final = apart.spares = undefined;
  }
}

/** Where the items of a list stand, by their keys. */
export class KeyIndex {
  readonly #table = new EqualityTable(DEFAULT_SCOPE);
  readonly #positions: number[] = [];
  /** One of the keys, when they are all of one type. */
  #sample: unknown;
  /** What `isKeyAsSpelt` has said of the last item's place. */
  #lastAsked: [Terms, boolean] | undefined;
  readonly #spellings = new Map<string, boolean>();
  /** The items that have no key. They are merged as a union. */
  readonly keyless: Members;

  constructor(
    readonly key: ItemKey,
    items: unknown[],
    options: InstanceOptions,
  ) {
    const keyless: unknown[] = [];
    const keys: unknown[] = [];
    for (const position of filledIndexes(items)) {
      const found = keyOf(items[position], key);
      if (found === undefined) keyless.push(items[position]);
      else this.add(found, position);
      if (found !== undefined) keys.push(found);
    }
    if (keys.every((each) => typeOf(each) === typeOf(keys[0]))) this.#sample = keys[0];
    this.keyless = membersFrom(keyless, options);
  }

  /** A source item's key as the target would hold it. No guard hides it, since it is only read. */
  keyOfSource(run: CopyRun, source: unknown, place: Place, walk: Walk): unknown {
    if (!place.type) return this.#converted(run, keyOf(source, this.key));
    if (this.#lastAsked?.[0] !== place.terms) this.#lastAsked = [place.terms, isKeyAsSpelt(run, this.key, place)];
    if (this.#lastAsked[1] && kindOf(source) === 'plain') {
      const spelt = this.#converted(run, keyOf(source, this.key));
      if (spelt && typeOf(spelt) === typeOf(this.#sample)) return this.#noted(spelt);
      if (!Object.keys(source as object).some((name) => this.#isSpelling(name))) return undefined;
    }
    // A typed item's key may have another name in the source, or go through a rule or a setter.
    const item = preview(run, source, this.key, place, walk);
    const key = keyOf(item, this.key);
    // The default of a class, such as `id = 0`, is no key.
    if (typeof this.key === 'string' && isZero(key) && isNil(keyOf(source, this.key))) return undefined;
    return this.#noted(key);
  }

  /** The first key of an empty list gives the type of all. */
  #noted(key: unknown): unknown {
    if (!this.#positions.length) this.#sample = key;
    return key;
  }

  #isSpelling(name: string): boolean {
    return cached(this.#spellings, name, () => fold(name) === fold(this.key));
  }

  /** A key in the type of the target's keys, if it can be converted to that. */
  #converted(run: CopyRun, key: unknown): unknown {
    const [kind, sampleKind] = [kindOf(key), kindOf(this.#sample)];
    const isConvertible = !isNil(key) && typeof key !== 'boolean' && !isNil(this.#sample);
    if (!isConvertible || isContainer(kind) || isContainer(sampleKind)) return key;
    try {
      const converted = toTypeOf(run, key, kind, this.#sample, sampleKind);
      return converted === KEPT ? key : converted;
    } catch (error) {
      if (error instanceof DeepError && error.code === 'CONVERT') return key;
      throw error;
    }
  }

  /** A source item with its converted key, so that merging it does not change the type of its match's key. */
  rekeyed(source: unknown, key: unknown): unknown {
    if (typeof this.key !== 'string' || keyOf(source, this.key) === key) return source;
    const isOneName = readStep(source, this.key) !== undefined;
    return withValueAt(source, isOneName ? [this.key] : keysOfName(this.key), key);
  }

  /** The position of the first item that has this key, or -1. */
  find(key: unknown): number {
    return key === undefined ? -1 : (this.#positions[this.#table.number(key)] ?? -1);
  }

  /** Files an item's key, and returns its position. */
  add(key: unknown, position: number): number {
    this.#positions[this.#table.number(key)] ??= position;
    return position;
  }
}
