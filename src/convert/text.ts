import { isBytes } from '../core/classes.js';
import { bytesOf } from '../core/containers.js';
import { MAX_REPEATS } from '../core/limits.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { encoded, kindOf } from '../core/readings.js';
import { peek } from '../core/reflection.js';
import { type ReadingOptions, unconvertible } from './reading.js';

/** JSON would write a Map or Set as `{}`, and throws on a bigint. */
function keepContent(original: unknown, json: unknown): unknown {
  const value = kindOf(original) === 'value' ? (encoded(original as Dictionary) ?? json) : json;
  const kind = kindOf(value);
  if (kind === 'Map') return Object.fromEntries(value as Map<string, unknown>);
  if (kind === 'Set') return [...(value as Set<unknown>)];
  return typeof value === 'bigint' || kind === 'RegExp' || kind === 'URLSearchParams' ? String(value) : value;
}

/** The default `stringify`: JSON, indented by two. What is text in JSON, like a URL or a decimal, gets no quotes. */
export function toJson(value: unknown): string {
  let json: string | undefined;
  // Shared references can stand for more text than memory holds.
  let budget = MAX_REPEATS;
  function replace(this: object, key: string, part: unknown): unknown {
    // `toJSON` has run by now, and a definition comes before it.
    return budget-- > 0 ? keepContent(peek(this, key) ?? part, part) : 0n;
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
export function toText(value: unknown, { stringify = toJson }: ReadingOptions): string {
  const kind = kindOf(value);
  if (kind === 'primitive') return String(value);
  if (kind !== 'Date' && !isBytes(value)) return stringify(value);
  try {
    if (kind === 'Date') return (value as Date).toISOString();
    return new TextDecoder('utf-8', { fatal: true }).decode(bytesOf(value as object));
  } catch {
    throw unconvertible(value, 'text', 'give a valid Date, or bytes in UTF-8');
  }
}

/** Reads text, as UTF-8, or a list of numbers as bytes. */
export function toBytes(value: unknown): Uint8Array {
  if (typeof value === 'string') return new Uint8Array(new TextEncoder().encode(value));
  if (isBytes(value)) return bytesOf(value).slice();
  if (Array.isArray(value) && value.findIndex((item) => typeof item !== 'number' || (item & 255) !== item) < 0) {
    return Uint8Array.from(value);
  }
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
