import { cloneWithin, startClone } from '../clone/clone.js';
import { cloneSettings } from '../clone/options.js';
import { holdsPaths } from '../compare/content.js';
import { immutableContent } from '../compare/immutable.js';
import { addEntry, emptyOf, entriesOf, hasEntry, readKey } from '../core/containers.js';
import { refusal, relocate, tooDeep } from '../core/errors.js';
import { depthLimit } from '../core/limits.js';
import { type Dictionary, isFunction, isNil, isObject } from '../core/objects.js';
import { checkOptions } from '../core/options.js';
import { type PairTable, slotFor } from '../core/pair-table.js';
import { extend, pathOf, type Trail } from '../core/path.js';
import { step, stepIn } from '../core/patterns.js';
import { className, describe } from '../core/text.js';
import { isInstance, type Kind } from '../core/values/kinds.js';
import { gettersOf, methodOf } from '../core/values/members.js';
import { encoded, hasPrivateState, kindOf, traitsOf } from '../core/values/traits.js';
import { rulesUnder } from '../fields/lookup.js';
import { combine } from '../fields/rule.js';
import { overridden } from '../fields/strategies.js';
import { covering } from '../guards/cover.js';
import { isGuarded } from '../guards/guards.js';
import { hasNamedEntries } from '../guards/named-entries.js';
import { isEmpty, omittedBy } from './apply/emptiness.js';
import { settingsFor } from './options/recent.js';
import { copyChecks } from './options/settings.js';
import type { CopyOptions } from './options/types.js';
import { fieldsOf } from './plan/fields.js';
import { nameOffered, stepOverPair } from './plan/names.js';
import { KEPT } from './plan/places.js';
import type { Terms } from './plan/types.js';

/**
 * The options of `toPlain`.
 *
 * @example
 * const forClients: PlainOptions = { tag: 'api', ignore: '**.internalId' };
 */
export type PlainOptions<Value = unknown> = Pick<
  CopyOptions<Value>,
  'strategies' | 'fields' | 'tag' | 'ignore' | 'only' | 'names' | 'maxDepth'
>;

const NO_OPTIONS: PlainOptions = {};

/** What does not become a plain object. */
type NoRecord =
  | Date
  | RegExp
  | Error
  | ArrayBufferView
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>
  | { toJSON(): string | number | null };

/** One call of `toPlain`. */
interface Writing {
  options: PlainOptions;
  maxDepth: number;
  /** What each container became under each cursor and set of strategies. */
  results: PairTable<unknown>;
  open: Set<unknown>;
  at: Trail;
}

/** What governs a value that is written. Of the strategies, the `omit…` words of the call count. */
interface Spot {
  at: Trail;
  cursor: Terms['cursor'];
  strategies: number;
}

/** The spot one key down, where the patterns stand at `cursor`. */
function spotIn({ at, strategies }: Spot, key: unknown, cursor: Terms['cursor']): Spot {
  return {
    at: extend(at, key),
    cursor,
    strategies: cursor?.rules.length ? cursor.rules.reduce(overridden, strategies) : strategies,
  };
}

function setEntry(result: object, kind: Kind, name: unknown, value: unknown): void {
  if (hasEntry(result, kind, name))
    throw refusal('AMBIGUOUS', `two fields would be called ${describe(name)}; rename one, or ignore it`);
  addEntry(result, kind, name, value);
}

function writeFields(writing: Writing, object: Dictionary, kind: Kind, spot: Spot): object {
  const { names, tag } = writing.options;
  const resultKind = kind === 'Map' ? kind : 'plain';
  const result = emptyOf(resultKind);
  const cursor = covering(object, spot.cursor, kind === 'plain' ? undefined : rulesUnder(object, tag));
  for (const { key, rule: classRule, onDemand } of fieldsOf(writing.options, { object, kind }, 'get')) {
    const rule = (writing.options.fields && step(cursor, key)?.rules.reduce(combine, classRule)) ?? classRule;
    const name =
      nameOffered({ key, rule }) ?? (isFunction(names) && typeof key === 'string' ? (names(key) ?? key) : key);
    const inner = spotIn(spot, key, cursor && stepOverPair(cursor, key, { key: name }));
    if (onDemand || isGuarded(inner.cursor, classRule)) continue;
    writing.at = inner.at;
    const value = readKey(object, key);
    const isUnset = value === undefined && isInstance(kind);
    if (isUnset || omittedBy(overridden(spot.strategies, rule), value)) continue;
    const written = write(writing, rule?.encode && !isNil(value) ? rule.encode(value) : value, inner);
    if (written === KEPT) continue;
    setEntry(
      result,
      resultKind,
      isObject(name) ? write(writing, name, { ...inner, cursor: undefined }) : name,
      written,
    );
  }
  return result;
}

function writeItems(writing: Writing, list: Dictionary, kind: Kind, spot: Spot): object {
  const result = emptyOf(kind) as Dictionary;
  let skipped = 0;
  for (const [key, item] of entriesOf(list, kind, false)) {
    const inner = spotIn(spot, key, stepIn(kind, spot.cursor, key));
    const encode = isNil(item) ? undefined : inner.cursor?.rules.reduce(combine, undefined)?.encode;
    const written = isGuarded(inner.cursor) ? KEPT : write(writing, encode ? encode(item) : item, inner);
    if (written === KEPT) skipped++;
    else addEntry(result, kind, kind === 'Array' ? (key as number) - skipped : key, written);
  }
  if (kind === 'Array') result.length = (list.length as number) - skipped;
  return result;
}

/** What an instance with private state has for its fields, where its getters show none. */
function shownBy(instance: Dictionary): unknown {
  const toJson = methodOf(instance, 'toJSON');
  if (toJson) return toJson.call(instance);
  throw refusal(
    'PRIVATE_STATE',
    `${className(instance)} shows none of its state; give it getters or toJSON(), or use defineValue`,
  );
}

function writeObject(writing: Writing, object: Dictionary, kind: Kind, spot: Spot): unknown {
  // No pattern reaches into what a definition writes.
  if (kind === 'value')
    return write(
      writing,
      encoded(object),
      traitsOf(object).definition || !spot.at ? { ...spot, cursor: undefined } : spot,
    );
  if (kind === 'immutable') return write(writing, immutableContent(object), spot);
  if ((spot.at?.depth ?? 0) >= writing.maxDepth) throw tooDeep(writing.maxDepth);
  if (kind === 'Array' || kind === 'Set') return writeItems(writing, object, kind, spot);
  const showsNothing =
    kind === 'instance' && hasPrivateState(object) && !Object.keys(object).length && !gettersOf(object).length;
  return showsNothing ? write(writing, shownBy(object), spot) : writeFields(writing, object, kind, spot);
}

/** A built-in stays what it is. The patterns reach the keys of an Error, and named entries. */
function cloneBuiltin(value: object, cursor: Terms['cursor']): unknown {
  const cloning = startClone(cloneSettings({ privateState: 'share' }));
  cloning.covering = covering;
  return cloneWithin(cloning, value, cursor);
}

/** The plain form of a value, or `KEPT` when `only` matches nothing in it. */
function write(writing: Writing, value: unknown, spot: Spot): unknown {
  const { at, cursor, strategies } = spot;
  writing.at = at;
  const kind = kindOf(value);
  const isAboveMatches = cursor?.pending && at;
  if (kind === 'Error' || hasNamedEntries(value)) {
    const builtin = cloneBuiltin(value as object, cursor) as object;
    const parts = hasNamedEntries(builtin) ? [...builtin] : Reflect.ownKeys(builtin);
    return isAboveMatches && !parts.length ? KEPT : builtin;
  }
  if (isAboveMatches && !holdsPaths(kind)) return KEPT;
  if (!holdsPaths(kind) && kind !== 'value') return isObject(value) ? cloneBuiltin(value, undefined) : value;
  if (writing.open.has(value))
    throw refusal('CYCLE', 'refers back to its own container; leave it out with - or ignore');
  const slot = slotFor(writing.results, value, cursor, strategies);
  if (slot.note === undefined) {
    writing.open.add(value);
    slot.note = writeObject(writing, value as Dictionary, kind, spot);
    writing.open.delete(value);
    writing.at = at;
  }
  return isAboveMatches && isEmpty(slot.note) ? KEPT : slot.note;
}

/**
 * Turns instances into plain objects at every depth, under their rules. Decimals and the like become their text, and
 * built-ins stay what they are.
 *
 * @example
 * toPlain(order); // { order_id: 7, lines: [{ price: '9.5' }] }
 */
export function toPlain(value: readonly unknown[], options?: PlainOptions): unknown[];
export function toPlain<Value>(
  value: Value,
  options?: PlainOptions<NoInfer<Value>>,
): Value extends NoRecord ? unknown : Value extends object ? Record<string, unknown> : Value;
export function toPlain(value: unknown, options = NO_OPTIONS): unknown {
  if (options !== NO_OPTIONS) {
    const { strategies, fields, tag, ignore, only, names, maxDepth } = copyChecks();
    checkOptions(options, { strategies, fields, tag, ignore, only, names, maxDepth });
  }
  const { root } = settingsFor(options === NO_OPTIONS ? undefined : options);
  const writing: Writing = {
    options,
    maxDepth: depthLimit(options),
    results: new Map(),
    open: new Set(),
    at: undefined,
  };
  try {
    return write(writing, value, { at: undefined, cursor: root.cursor, strategies: root.strategies });
  } catch (error) {
    throw relocate(error, pathOf(writing.at));
  }
}
