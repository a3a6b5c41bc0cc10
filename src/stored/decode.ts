import { type DeepError, detailed, refusal, relocate } from '../core/errors.js';
import { type Dictionary, isIndex, isObject, isSparse, put } from '../core/objects.js';
import { extend, pathOf, type Trail } from '../core/path.js';
import { describe } from '../core/text.js';
import { definitionNamed, fromBase64, MARK, NUMBER_LISTS, VALUE_DEPTH } from './format.js';

/** The refusal of text that is not in the stored form. */
export function malformed(detail: string, at: Trail): DeepError {
  return refusal('PATCH', detail, pathOf(at));
}

function checkedText(value: unknown, pattern = /^/): string {
  if (typeof value !== 'string' || !pattern.test(value)) throw new TypeError();
  return value;
}

/** True for an array that costs no more to walk than its text did to read. */
export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value) && !isSparse(value);
}

function listOf(value: unknown): unknown[] {
  if (!isList(value)) throw new TypeError();
  return value;
}

function pairsOf(value: unknown, isKey: (key: unknown) => boolean): [unknown, unknown][] {
  const isPair = (pair: unknown): boolean => Array.isArray(pair) && pair.length === 2 && isKey(pair[0]);
  if (!listOf(value).every(isPair)) throw new TypeError();
  return value as [unknown, unknown][];
}

function readDate(value: unknown): Date {
  const date = new Date(value === null ? Number.NaN : checkedText(value));
  if (date.toJSON() !== value) throw new TypeError();
  return date;
}

function readRegExp(value: unknown): RegExp {
  const text = checkedText(value, /^\/./s);
  const end = text.lastIndexOf('/');
  if (!end) throw new TypeError();
  return new RegExp(text.slice(1, end), text.slice(end + 1));
}

function readSparse(value: unknown, { length }: Dictionary): unknown[] {
  const array: unknown[] = [];
  array.length = Number.isInteger(length) ? (length as number) : -1;
  const isPlace = (index: unknown): boolean => typeof index === 'number' && isIndex(index) && index < array.length;
  for (const [index, item] of pairsOf(value, isPlace)) array[index as number] = item;
  return array;
}

/** Where there is no Buffer, its bytes come back as the class that it extends. */
function readBuffer(value: unknown): Uint8Array {
  const bytes = fromBase64(checkedText(value));
  const { Buffer } = globalThis as { Buffer?: { from(bytes: ArrayBuffer): Uint8Array } };
  return Buffer ? Buffer.from(bytes.buffer) : bytes;
}

function readNumbers(value: unknown, mark: Dictionary): unknown {
  const List = Reflect.get(globalThis, mark[MARK] as string) as Float64ArrayConstructor;
  const given = listOf(value) as number[];
  const list = given.some(isObject) ? undefined : List.from(given);
  if (!list?.every((number, index) => Object.is(number, given[index]))) throw new TypeError();
  return list;
}

/** What each mark stands for, given its decoded `value`. A reader throws anything for a value that it cannot take. */
const READERS: Record<string, (value: unknown, mark: Dictionary) => unknown> = {
  undefined: () => undefined,
  number: (value) => Number(checkedText(value, /^(NaN|-0|-?Infinity)$/)),
  bigint: (value) => BigInt(checkedText(value, /^-?\d+$/)),
  string: (value) => checkedText(JSON.parse(checkedText(value, /^"/))),
  object: (value) => Object.fromEntries(pairsOf(value, (key) => typeof key === 'string')),
  sparse: readSparse,
  Map: (value) => new Map(pairsOf(value, () => true)),
  Set: (value) => new Set(listOf(value)),
  Date: readDate,
  rawJSON: (value) => (JSON as unknown as { rawJSON(text: string): unknown }).rawJSON(checkedText(value)),
  URL: (value) => new URL(checkedText(value)),
  RegExp: readRegExp,
  Uint8Array: (value) => fromBase64(checkedText(value)),
  Buffer: readBuffer,
  ArrayBuffer: (value) => fromBase64(checkedText(value)).buffer,
  DataView: (value) => new DataView(fromBase64(checkedText(value)).buffer),
};

/** How the runtime's own Temporal reads a value of the class with this name. */
function temporalNamed(name: unknown): { decode(text: unknown): unknown } | undefined {
  const { Temporal } = globalThis as { Temporal?: Record<string, { from?(text: string): unknown }> };
  const Class = Temporal?.[/^Temporal\.([A-Z]\w+)$/.exec(String(name))?.[1] ?? ''];
  return Class?.from && { decode: (text) => Class.from?.(checkedText(text)) };
}

function readDefined({ name }: Dictionary, value: unknown, at: Trail): unknown {
  const definition = definitionNamed(name) ?? temporalNamed(name);
  const remedy = /^Temporal\./.test(String(name)) ? 'make Temporal a global' : 'call defineValue';
  if (!definition?.decode) {
    const refused = malformed(`no class has the name ${describe(name)} and a decode; ${remedy} first`, at);
    throw detailed(refused, { reason: 'unknown-class', found: name });
  }
  try {
    return definition.decode(value);
  } catch (error) {
    throw relocate(error, pathOf(at));
  }
}

function readMarked(mark: Dictionary, value: unknown, at: Trail): unknown {
  const type = mark[MARK];
  const name = typeof type === 'string' ? type : '';
  const keys = [
    MARK,
    ...(name === 'undefined' ? [] : ['value']),
    ...(name === 'value' ? ['name'] : name === 'sparse' ? ['length'] : []),
  ];
  const reader = Object.hasOwn(READERS, name) ? READERS[name] : NUMBER_LISTS.includes(name) && readNumbers;
  if (!reader && name !== 'value') throw malformed(`${describe(type)} is not a type of stored value`, at);
  if (Object.keys(mark).length !== keys.length || !keys.every((key) => Object.hasOwn(mark, key))) {
    throw malformed(`a stored ${name} has exactly the keys ${keys.join(', ')}`, at);
  }
  if (!reader) return readDefined(mark, value, at);
  try {
    return reader(value, mark);
  } catch {
    throw malformed(`found ${describe(value)}, which is not a valid stored ${name}`, at);
  }
}

/** The marks whose `value` is a list of `[key, value]`. */
const PAIRED = ['object', 'sparse', 'Map'];

/** The value that JSON data of format 2 stands for. It reuses the data's objects. */
export function decode(data: unknown, at: Trail, depth = 0): unknown {
  if (!isObject(data)) return data;
  const isMarked = Object.hasOwn(data, MARK);
  if (depth >= VALUE_DEPTH + Number(isMarked))
    throw refusal('DEPTH', `nested deeper than ${VALUE_DEPTH} levels`, pathOf(at));
  if (!isMarked) return decodeParts(data, at, depth);
  const { value } = data;
  const inner = extend(at, 'value');
  if (data[MARK] === 'value' || !Array.isArray(value)) return readMarked(data, decode(value, inner, depth + 1), at);
  // The lists that a mark is written with are no levels of the value.
  if (!PAIRED.includes(data[MARK] as string)) return readMarked(data, decodeParts(value, inner, depth), at);
  for (const [index, pair] of value.entries()) if (Array.isArray(pair)) decodeParts(pair, extend(inner, index), depth);
  return readMarked(data, value, at);
}

function decodeParts(container: object, at: Trail, depth: number): object {
  const parts = container as Dictionary;
  for (const key of Array.isArray(container) ? container.keys() : Object.keys(container)) {
    if (isObject(parts[key])) put(parts, key, decode(parts[key], extend(at, key), depth + 1));
  }
  return container;
}
