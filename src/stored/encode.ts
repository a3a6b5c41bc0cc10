import { contentOf, haveComparableClasses } from '../compare/content.js';
import { immutableContent } from '../compare/immutable.js';
import { DEFAULT_SCOPE } from '../compare/scope.js';
import { bytesOf, entriesOf } from '../core/containers.js';
import { type DeepError, refusal } from '../core/errors.js';
import { MAX_REPEATS } from '../core/limits.js';
import { isSuspected } from '../core/models/fields.js';
import { type Dictionary, filledIndexes, isFunction, isObject, put } from '../core/objects.js';
import { extend, type Trail } from '../core/path.js';
import { className, describe } from '../core/text.js';
import { isRecord, type Kind } from '../core/values/kinds.js';
import { reveal } from '../core/values/reveal.js';
import { conceals, hasPrivateState, kindOf, traitsOf } from '../core/values/traits.js';
import { definitionNamed, MARK, toBase64, VALUE_DEPTH } from './format.js';

/** The writing of one list of changes. */
export interface EncodeRun {
  /** The objects that were met: `true` while one is being written. */
  met: Map<unknown, boolean>;
  /** How many of the open objects were written before, and how many values that has repeated. */
  repeating: number;
  repeats: number;
  at: Trail;
}

/** PostgreSQL's `jsonb` refuses NUL and half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Cs}]/u;

function marked(type: string, value?: unknown): Dictionary {
  return { [MARK]: type, value };
}

function unstorable(value: unknown, advice: string): DeepError {
  return refusal('PATCH', `${describe(value)} cannot be stored; ${advice}`);
}

function needsDefinition(value: unknown): DeepError {
  return unstorable(value, 'give its class an encode and a decode with defineValue, or leave it out with ignore');
}

function encodePrimitive(value: unknown): unknown {
  if (value === undefined) return marked('undefined');
  if (typeof value === 'bigint') return marked('bigint', `${value}`);
  if (typeof value === 'string') return UNSTORABLE.test(value) ? marked('string', JSON.stringify(value)) : value;
  if (Object.is(value, -0)) return marked('number', '-0');
  if (typeof value === 'number' && !Number.isFinite(value)) return marked('number', `${value}`);
  if (typeof value === 'symbol' || isFunction(value)) throw unstorable(value, 'leave it out with ignore');
  return value;
}

function encodeDefined(encoding: EncodeRun, value: Dictionary, at: Trail): unknown {
  const { definition } = traitsOf(value);
  if (!definition?.decode) throw needsDefinition(value);
  if (definitionNamed(definition.name) !== definition) {
    throw unstorable(value, `defineValue has given the name ${describe(definition.name)} to another class too`);
  }
  // A minifier made such a name, and the next build gives it to another class.
  if (definition.isUnnamed && /^.{1,2}$/.test(definition.name ?? '')) {
    throw unstorable(value, 'its class has a minified name, so give defineValue a name');
  }
  return {
    [MARK]: 'value',
    name: definition.name,
    value: encode(encoding, definition.encode(value), extend(at, 'encode()')),
  };
}

function encodeRecord(encoding: EncodeRun, record: Dictionary, kind: Kind, at: Trail): unknown {
  if (isSuspected(record)) throw unstorable(record, 'say where its class keeps its fields with defineModel');
  const hidesData =
    conceals(record, kind, true) &&
    (hasPrivateState(record) || Object.keys(reveal(record, kind, true) ?? {}).length > 0);
  if (hidesData) throw needsDefinition(record);
  const entries = entriesOf(record, kind, true);
  const isAwkward = ([key]: unknown[]): boolean => typeof key !== 'string' || key === MARK || UNSTORABLE.test(key);
  if (entries.some(isAwkward)) return marked('object', encodeEntries(encoding, entries, at));
  const result = {};
  for (const [key, value] of entries) put(result, key as string, encode(encoding, value, extend(at, key)));
  return result;
}

function encodeEntries(encoding: EncodeRun, entries: [unknown, unknown][], at: Trail): unknown[] {
  const pairs: unknown[] = [];
  for (const [key, value] of entries) {
    const trail = extend(at, key);
    pairs.push([encode(encoding, key, trail), encode(encoding, value, trail)]);
  }
  return pairs;
}

function encodeItems(encoding: EncodeRun, items: ArrayLike<unknown>, at: Trail): unknown[] {
  const result: unknown[] = [];
  for (let index = 0; index < items.length; index++) result.push(encode(encoding, items[index], extend(at, index)));
  return result;
}

function encodeArray(encoding: EncodeRun, array: Dictionary & unknown[], at: Trail): unknown {
  if (filledIndexes(array).length === array.length) return encodeItems(encoding, array, at);
  return {
    [MARK]: 'sparse',
    length: array.length,
    value: encodeEntries(encoding, entriesOf(array, 'Array', false), at),
  };
}

/** True when an object is of a built-in class itself, or of one that only stands in for it. */
function isBuiltin(value: Dictionary, kind: Kind): boolean {
  const { derived, standIn } = traitsOf(value);
  return (
    !derived ||
    !!standIn ||
    (kind === 'Date' && haveComparableClasses(value, kind, new Date(0) as unknown as Dictionary, kind, DEFAULT_SCOPE))
  );
}

function encodeObject(encoding: EncodeRun, value: Dictionary, at: Trail): unknown {
  const kind = kindOf(value);
  if (kind === 'value') return encodeDefined(encoding, value, at);
  if (isRecord(kind)) return encodeRecord(encoding, value, kind, at);
  if (traitsOf(value).asList) return encode(encoding, immutableContent(value), at);
  if (kind === 'typed' && className(value) === 'Buffer') return marked('Buffer', toBase64(bytesOf(value)));
  if (!isBuiltin(value, kind)) throw needsDefinition(value);
  switch (kind) {
    case 'Array':
      return encodeArray(encoding, value as Dictionary & unknown[], at);
    case 'Map':
      return marked(kind, encodeEntries(encoding, entriesOf(value, kind, false), at));
    case 'Set':
      return marked(kind, encodeItems(encoding, [...(value as unknown as Set<unknown>)], at));
    case 'Date':
      return marked(kind, Date.prototype.toJSON.call(value));
    case 'temporal':
      return { [MARK]: 'value', name: traitsOf(value).builtinName, value: contentOf(value, kind) };
    case 'rawJSON':
      return marked(kind, encodePrimitive(value.rawJSON));
    case 'URL':
    case 'RegExp':
      return marked(kind, encodePrimitive(contentOf(value, kind)));
    case 'ArrayBuffer':
    case 'DataView':
      return marked(kind, toBase64(bytesOf(value)));
    case 'typed': {
      const name = value[Symbol.toStringTag] as string;
      return marked(
        name,
        name === 'Uint8Array' ? toBase64(bytesOf(value)) : encodeItems(encoding, value as unknown as number[], at),
      );
    }
    default:
      throw needsDefinition(value);
  }
}

/** A value as the JSON data of format 2. */
export function encode(encoding: EncodeRun, value: unknown, at: Trail): unknown {
  encoding.at = at;
  if (encoding.repeating && ++encoding.repeats > MAX_REPEATS) {
    throw refusal('DEPTH', `shared references would repeat over ${MAX_REPEATS} values; leave them out with ignore`);
  }
  if (!isObject(value)) return encodePrimitive(value);
  const isOpen = encoding.met.get(value);
  if (isOpen) throw refusal('CYCLE', 'refers back to its own container; leave the reference out with ignore');
  if ((at?.depth ?? 0) >= VALUE_DEPTH) throw refusal('DEPTH', `nested deeper than ${VALUE_DEPTH} levels`);
  const repeat = Number(isOpen === false);
  encoding.met.set(value, true);
  encoding.repeating += repeat;
  const result = encodeObject(encoding, value, at);
  encoding.repeating -= repeat;
  encoding.met.set(value, false);
  return result;
}
