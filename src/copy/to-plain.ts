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
interface PlainRun {
  options: PlainOptions;
  maxDepth: number;
  /** What each container became under each cursor and set of strategies. */
  results: PairTable<unknown>;
  open: Set<unknown>;
  at: Trail;
}

/** What governs a value that is written. Of the strategies, the `omit…` words of the call count. */
interface PlainContext {
  at: Trail;
  cursor: Terms['cursor'];
  strategies: number;
}

/** The context one key down, where the patterns stand at `cursor`. */
function contextIn({ at, strategies }: PlainContext, key: unknown, cursor: Terms['cursor']): PlainContext {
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

function writeFields(run: PlainRun, object: Dictionary, kind: Kind, context: PlainContext): object {
  const { names, tag } = run.options;
  const resultKind = kind === 'Map' ? kind : 'plain';
  const result = emptyOf(resultKind);
  const cursor = covering(object, context.cursor, kind === 'plain' ? undefined : rulesUnder(object, tag));
  for (const { key, rule: classRule, onDemand } of fieldsOf(run.options, { object, kind }, 'get')) {
    const rule = (run.options.fields && step(cursor, key)?.rules.reduce(combine, classRule)) ?? classRule;
    const name =
      nameOffered({ key, rule }) ?? (isFunction(names) && typeof key === 'string' ? (names(key) ?? key) : key);
    const inner = contextIn(context, key, cursor && stepOverPair(cursor, key, { key: name }));
    if (onDemand || isGuarded(inner.cursor, classRule)) continue;
    run.at = inner.at;
    const value = readKey(object, key);
    const isUnset = value === undefined && isInstance(kind);
    if (isUnset || omittedBy(overridden(context.strategies, rule), value)) continue;
    const written = write(run, rule?.encode && !isNil(value) ? rule.encode(value) : value, inner);
    if (written === KEPT) continue;
    setEntry(result, resultKind, isObject(name) ? write(run, name, { ...inner, cursor: undefined }) : name, written);
  }
  return result;
}

function writeItems(run: PlainRun, list: Dictionary, kind: Kind, context: PlainContext): object {
  const result = emptyOf(kind) as Dictionary;
  let skipped = 0;
  for (const [key, item] of entriesOf(list, kind, false)) {
    const inner = contextIn(context, key, stepIn(kind, context.cursor, key));
    const encode = isNil(item) ? undefined : inner.cursor?.rules.reduce(combine, undefined)?.encode;
    const written = isGuarded(inner.cursor) ? KEPT : write(run, encode ? encode(item) : item, inner);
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

function writeObject(run: PlainRun, object: Dictionary, kind: Kind, context: PlainContext): unknown {
  // No pattern reaches into what a definition writes.
  if (kind === 'value')
    return write(
      run,
      encoded(object),
      traitsOf(object).definition || !context.at ? { ...context, cursor: undefined } : context,
    );
  if (kind === 'immutable') return write(run, immutableContent(object), context);
  if ((context.at?.depth ?? 0) >= run.maxDepth) throw tooDeep(run.maxDepth);
  if (kind === 'Array' || kind === 'Set') return writeItems(run, object, kind, context);
  const showsNothing =
    kind === 'instance' && hasPrivateState(object) && !Object.keys(object).length && !gettersOf(object).length;
  return showsNothing ? write(run, shownBy(object), context) : writeFields(run, object, kind, context);
}

/** A built-in stays what it is. The patterns reach the keys of an Error, and named entries. */
function cloneBuiltin(value: object, cursor: Terms['cursor']): unknown {
  const cloning = startClone(cloneSettings({ privateState: 'share' }));
  cloning.covering = covering;
  return cloneWithin(cloning, value, cursor);
}

/** The plain form of a value, or `KEPT` when `only` matches nothing in it. */
function write(run: PlainRun, value: unknown, context: PlainContext): unknown {
  const { at, cursor, strategies } = context;
  run.at = at;
  const kind = kindOf(value);
  const isAboveMatches = cursor?.pending && at;
  if (kind === 'Error' || hasNamedEntries(value)) {
    const builtin = cloneBuiltin(value as object, cursor) as object;
    const parts = hasNamedEntries(builtin) ? [...builtin] : Reflect.ownKeys(builtin);
    return isAboveMatches && !parts.length ? KEPT : builtin;
  }
  if (isAboveMatches && !holdsPaths(kind)) return KEPT;
  if (!holdsPaths(kind) && kind !== 'value') return isObject(value) ? cloneBuiltin(value, undefined) : value;
  if (run.open.has(value)) throw refusal('CYCLE', 'refers back to its own container; leave it out with - or ignore');
  const slot = slotFor(run.results, value, cursor, strategies);
  if (slot.note === undefined) {
    run.open.add(value);
    slot.note = writeObject(run, value as Dictionary, kind, context);
    run.open.delete(value);
    run.at = at;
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
  const run: PlainRun = {
    options,
    maxDepth: depthLimit(options),
    results: new Map(),
    open: new Set(),
    at: undefined,
  };
  try {
    return write(run, value, { at: undefined, cursor: root.cursor, strategies: root.strategies });
  } catch (error) {
    throw relocate(error, pathOf(run.at));
  }
}
