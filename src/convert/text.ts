import { bytesOf } from '../core/containers.js';
import { MAX_REPEATS } from '../core/limits.js';
import { fieldsOfModel } from '../core/models/fields.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { type Cursor, step } from '../core/patterns.js';
import { peek } from '../core/reflection.js';
import { checkNoReplacement } from '../core/remove.js';
import { isBytes } from '../core/values/classes.js';
import type { InstanceOptions, Kind } from '../core/values/kinds.js';
import { methodOf } from '../core/values/members.js';
import { encoded, hasPrivateState, kindBelow, kindOf } from '../core/values/traits.js';
import type { ClassRules } from '../fields/lookup.js';
import { rulesUnder } from '../fields/lookup.js';
import { covering } from '../guards/cover.js';
import { isBanned } from '../guards/guards.js';
import { type ConversionOptions, unconvertible } from './parsing.js';

/** Each line of JSON is indented by its depth, so the text of a deep value is many times its size. */
const MAX_TEXT_DEPTH = 64;

/** The copier's options that say what an instance shows. */
interface TextOptions extends InstanceOptions {
  tag?: string;
}

/** The text that a record's class, or an Error, gives. A model's says nothing of its fields. */
function ownText(value: unknown, kind: Kind): string | undefined {
  if (kind === 'Error') return String((value as Error).message);
  const method = kind === 'instance' || kind === 'whole' ? methodOf(value as object, 'toString') : undefined;
  return method && String(method.call(value));
}

/** What JSON is to write for an object that it would write as `{}`, though that is not empty. */
function hiddenContent(object: Dictionary, kind: Kind): unknown {
  if (kind === 'Map') return Object.fromEntries(object as unknown as Map<string, unknown>);
  if (kind === 'Set') return [...(object as unknown as Set<unknown>)];
  if (kind === 'Headers') return Object.fromEntries(object as unknown as Headers);
  if (kind === 'ArrayBuffer' || kind === 'DataView') return [...bytesOf(object)];
  if (kind === 'RegExp' || kind === 'URLSearchParams') return String(object);
  const isHidden = kind === 'opaque' || kind === 'Error' || hasPrivateState(object);
  if (kind !== 'whole' && (!isHidden || Object.keys(object).length)) return object;
  const text = ownText(object, kind);
  if (text === undefined)
    throw unconvertible(
      object,
      'text',
      `it ${kind === 'whole' ? 'is not taken apart' : 'would print as {}'}, so give it toJSON() or toString(), or a stringify option`,
    );
  return text;
}

/** `json` is what `toJSON` made of `original`. A definition comes before that, and JSON throws on a bigint. */
function keepContent(original: unknown, json: unknown, options: TextOptions): unknown {
  const value = kindOf(original) === 'value' ? (encoded(original as Dictionary) ?? json) : json;
  if (typeof value === 'bigint') return String(value);
  const kind = kindBelow(value, options);
  return !isObject(value) ? value : kind === 'model' ? fieldsOfModel(value) : hiddenContent(value, kind);
}

/** An object that JSON is in the middle of writing, with the guards on its keys. */
interface Open {
  object: unknown;
  rules: ClassRules | undefined;
  cursor: Cursor | undefined;
}

/**
 * The default `stringify`: JSON, indented by two, without the fields that have the rule `-`. What is text in
 * JSON, like a URL or a decimal, gets no quotes.
 */
export function toJson(value: unknown, options: TextOptions = {}): string {
  let json: string | undefined;
  // Shared references can stand for more text than memory holds.
  let budget = MAX_REPEATS;
  const open: Open[] = [];
  function replace(this: object, key: string, part: unknown): unknown {
    while (open.length && open.at(-1)?.object !== this) open.pop();
    const holder = open.at(-1);
    const cursor = step(holder?.cursor, key, undefined, Array.isArray(this));
    if (isBanned(cursor, holder?.rules?.get(key))) return undefined;
    const original = peek(this, key) ?? part;
    checkNoReplacement(original);
    const object = budget-- > 0 ? keepContent(original, part, options) : 0n;
    if (!isObject(object)) return object;
    // The rules of an instance also hold for what its `toJSON` has made.
    const rules = isObject(original) ? rulesUnder(original, options.tag) : undefined;
    if (open.push({ object, rules, cursor: covering(original, cursor, rules) }) > MAX_TEXT_DEPTH)
      throw unconvertible(value, 'text', `it is nested over ${MAX_TEXT_DEPTH} levels deep, so give a stringify option`);
    return object;
  }
  try {
    json = JSON.stringify(value, replace, 2);
  } catch (error) {
    // A cycle is a TypeError. A full stack, or an error of the user's, has a code of its own.
    if (!/^TypeError|string length/.test(String(error))) throw error;
  }
  if (json === undefined) throw unconvertible(value, 'text', 'JSON cannot hold it, so give a stringify option');
  return json[0] === '"' && isObject(value) ? JSON.parse(json) : json;
}

/** Writes any value as text. */
export function toText(value: unknown, options: ConversionOptions & TextOptions): string {
  const { stringify } = options;
  const kind = kindOf(value);
  if (kind === 'primitive') return String(value);
  if (kind !== 'Date' && !isBytes(value))
    return stringify ? stringify(value) : (ownText(value, kind) ?? toJson(value, options));
  try {
    if (kind === 'Date') return (value as Date).toISOString();
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytesOf(value as object));
  } catch {
    throw unconvertible(value, 'text', 'give a valid Date, or bytes in UTF-8');
  }
}

/** The list that JSON text holds for bytes: it writes a Buffer with its `data`, and a Uint8Array by index. */
function writtenBytes(value: unknown): unknown {
  if (kindOf(value) !== 'plain') return value;
  const { type, data } = value as Dictionary;
  if (type === 'Buffer') return data;
  return Object.keys(value as object).every((key, index) => key === `${index}`)
    ? Object.values(value as object)
    : value;
}

/** Reads text, as UTF-8, or a list of numbers as bytes. */
export function toBytes(value: unknown): Uint8Array {
  if (typeof value === 'string') return new Uint8Array(new TextEncoder().encode(value));
  if (isBytes(value)) return bytesOf(value).slice();
  const list = writtenBytes(value);
  const isNoByte = (item: unknown): boolean => typeof item !== 'number' || (item & 255) !== item;
  if (Array.isArray(list) && list.findIndex(isNoByte) < 0) return Uint8Array.from(list);
  throw unconvertible(value, 'bytes', 'give text, or an array of integers from 0 to 255');
}

/** Reads an absolute URL. */
export function toUrl(value: unknown): URL {
  try {
    if (typeof value === 'string' || kindOf(value) === 'URL') return new URL(String(value).trim());
  } catch {
    // Refused below, like any other value.
  }
  throw unconvertible(value, 'a URL', 'write it with its scheme, like https://example.com');
}

/** Reads a pattern, bare or as `/pattern/flags`. */
export function toRegExp(value: unknown): RegExp {
  try {
    if (kindOf(value) === 'RegExp') return new RegExp(value as RegExp);
    const text = (value as string).trim();
    const [, source = text, flags] = /^\/(.+)\/([dgimsuvy]*)$/s.exec(text) ?? [];
    return new RegExp(source, flags);
  } catch {
    throw unconvertible(value, 'a regular expression');
  }
}
