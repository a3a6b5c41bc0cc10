import { clone } from '../clone/clone.js';
import { holdsPaths } from '../compare/content.js';
import { immutableContent } from '../compare/immutable.js';
import { addEntry, emptyOf, entriesOf, hasEntry, readKey } from '../core/containers.js';
import { refusal, relocate, tooDeep } from '../core/errors.js';
import { depthLimit } from '../core/limits.js';
import { type Dictionary, isFunction, isNil, isObject } from '../core/objects.js';
import { checkOptions } from '../core/options.js';
import { type PairTable, slotFor } from '../core/pair-table.js';
import { extend, pathOf, type Trail } from '../core/path.js';
import { compilePatterns, selection, step } from '../core/patterns.js';
import { className, describe } from '../core/text.js';
import { isInstance, type Kind } from '../core/values/kinds.js';
import { gettersOf, methodOf } from '../core/values/members.js';
import { encoded, hasPrivateState, kindOf } from '../core/values/readings.js';
import type { Rule } from '../fields/rule.js';
import { IGNORE } from '../fields/strategies.js';
import { isEmpty, omittedBy } from './apply/emptiness.js';
import { copyChecks } from './options/settings.js';
import type { CopyOptions } from './options/types.js';
import { fieldsOf } from './plan/fields.js';
import { nameOffered, stepOverPair } from './plan/names.js';
import type { Terms } from './plan/terms.js';
import { KEPT } from './run.js';

/**
 * The options of `toPlain`.
 *
 * @example
 * const forClients: PlainOptions = { tag: 'api', ignore: '**.internalId' };
 */
export type PlainOptions = Pick<CopyOptions, 'tag' | 'ignore' | 'only' | 'names' | 'maxDepth'>;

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
  /** What each container became under each cursor. */
  results: PairTable<unknown>;
  open: Set<unknown>;
  at: Trail;
}

function setEntry(result: object, kind: Kind, name: unknown, value: unknown): void {
  if (hasEntry(result, kind, name))
    throw refusal('AMBIGUOUS', `two fields would be called ${describe(name)}; rename one, or ignore it`);
  addEntry(result, kind, name, value);
}

function writeFields(writing: Writing, object: Dictionary, kind: Kind, cursor: Terms['cursor'], at: Trail): object {
  const { names } = writing.options;
  const resultKind = kind === 'Map' ? kind : 'plain';
  const result = emptyOf(resultKind);
  const holder = { object, kind };
  for (const field of fieldsOf(writing.options, holder, 'get')) {
    const { key, rule, onDemand } = field;
    const bits = rule?.bits ?? 0;
    const name = nameOffered(field) ?? (isFunction(names) && typeof key === 'string' ? (names(key) ?? key) : key);
    const below = cursor && stepOverPair(cursor, key, { key: name });
    if (onDemand || bits & IGNORE || below?.ignored) continue;
    const trail = extend(at, key);
    writing.at = trail;
    const value = readKey(object, key);
    const isUnset = value === undefined && isInstance(kind);
    if (isUnset || omittedBy(bits, value)) continue;
    const written = write(writing, rule?.encode && !isNil(value) ? rule.encode(value) : value, below, trail);
    if (written !== KEPT)
      setEntry(result, resultKind, isObject(name) ? write(writing, name, undefined, trail) : name, written);
  }
  return result;
}

function writeItems(writing: Writing, list: Dictionary, kind: Kind, cursor: Terms['cursor'], at: Trail): object {
  const result = emptyOf(kind) as Dictionary;
  let skipped = 0;
  for (const [key, item] of entriesOf(list, kind, false)) {
    const below = step(cursor, key);
    const written = below?.ignored ? KEPT : write(writing, item, below, extend(at, key));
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

function writeObject(writing: Writing, object: Dictionary, kind: Kind, cursor: Terms['cursor'], at: Trail): unknown {
  if (kind === 'value') return write(writing, encoded(object), undefined, at);
  if (kind === 'immutable') return write(writing, immutableContent(object), cursor, at);
  if ((at?.depth ?? 0) >= writing.maxDepth) throw tooDeep(writing.maxDepth);
  if (kind === 'Array' || kind === 'Set') return writeItems(writing, object, kind, cursor, at);
  const showsNothing =
    kind === 'instance' && hasPrivateState(object) && !Object.keys(object).length && !gettersOf(object).length;
  return showsNothing ? write(writing, shownBy(object), cursor, at) : writeFields(writing, object, kind, cursor, at);
}

/** The plain form of a value, or `KEPT` when `only` matches nothing in it. */
function write(writing: Writing, value: unknown, cursor: Terms['cursor'], at: Trail): unknown {
  writing.at = at;
  const kind = kindOf(value);
  const isAboveMatches = cursor?.pending && at;
  if (isAboveMatches && !holdsPaths(kind)) return KEPT;
  if (!holdsPaths(kind) && kind !== 'value') return isObject(value) ? clone(value, { privateState: 'share' }) : value;
  if (writing.open.has(value))
    throw refusal('CYCLE', 'refers back to its own container; leave it out with - or ignore');
  const slot = slotFor(writing.results, value, cursor, undefined);
  if (slot.note === undefined) {
    writing.open.add(value);
    slot.note = writeObject(writing, value as Dictionary, kind, cursor, at);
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
  options?: PlainOptions,
): Value extends NoRecord ? unknown : Value extends object ? Record<string, unknown> : Value;
export function toPlain(value: unknown, options: PlainOptions = {}): unknown {
  const { tag, ignore, only, names, maxDepth } = copyChecks();
  checkOptions(options, { tag, ignore, only, names, maxDepth });
  const writing: Writing = {
    options,
    maxDepth: depthLimit(options),
    results: new Map(),
    open: new Set(),
    at: undefined,
  };
  try {
    return write(writing, value, compilePatterns<Rule>(selection(options)), undefined);
  } catch (error) {
    throw relocate(error, pathOf(writing.at));
  }
}
