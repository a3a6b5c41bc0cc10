import { comparedKeys, contentOf } from '../compare/content.js';
import { bytesOf, entriesOf } from '../core/containers.js';
import { isSuspected, withFields } from '../core/models/fields.js';
import { type Dictionary, finiteItems, isFunction, isObject } from '../core/objects.js';
import { formatPath } from '../core/path.js';
import { peek } from '../core/reflection.js';
import { className, describe, quote, visible } from '../core/text.js';
import { classOf, isBytes } from '../core/values/classes.js';
import { type InstanceOptions, isCollection, type Kind } from '../core/values/kinds.js';
import { methodOf } from '../core/values/members.js';
import { isUnreadable, reveal, unlessThrown } from '../core/values/reveal.js';
import { conceals, kindBelow, kindOf, traitsOf } from '../core/values/traits.js';
import { type AsymmetricMatcher, isAsymmetric } from './asymmetric.js';

/** One part of a value. Its label says how it is written: `name: `, `key => `, or nothing for an item. */
export interface OutlinePart {
  key: unknown;
  value: unknown;
  label: 'name' | 'key' | 'none';
}

/** How a value is written: its head, and for one that has parts, those between brackets. */
export interface Outline {
  head: string;
  brackets?: '{}' | '[]';
  parts: OutlinePart[];
  /** The number of parts, of which a long list has only the first. */
  size: number;
}

/** Bytes in hex, with a space between them. */
export function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ');
}

/** Text has limits of its own. This one is for the rest: bigints, symbols and the names of classes. */
function clipped(text: string): string {
  return text.length > 2000 ? `${text.slice(0, 2000)}…` : text;
}

/** The label of a property. */
export function nameLabel(key: unknown): string {
  return `${typeof key === 'string' ? formatPath([key]).replace(/^\[(.*)\]$/, '$1') : `[${clipped(describe(key))}]`}: `;
}

/** How a collection's entries are labelled. */
export function labelOf(kind: Kind, key: unknown): OutlinePart['label'] {
  if (kind === 'Map') return 'key';
  const isItem = kind === 'Set' || (kind === 'Array' && typeof key === 'number');
  return isItem ? 'none' : 'name';
}

function printContent(content: unknown): string {
  return typeof content === 'string' ? quote(content, 200) : describe(content);
}

/** How the command's numbers and tags are written in their file. It is no part of the API. */
function ownText(value: Dictionary): string | undefined {
  const text = value[Symbol.for('deepsmith.text')];
  return typeof text === 'string' ? visible(text) : undefined;
}

/** A value's name with its text. One that is encoded as an object has parts instead. */
function valueHead(value: Dictionary): string {
  // Some libraries keep `constructor` on the instance.
  const Class = peek(value, 'constructor');
  const name = visible(traitsOf(value).definition?.name || (isFunction(Class) && Class.name) || className(value));
  const content = contentOf(value, 'value');
  return isObject(content) ? name : `${name}(${printContent(content)})`;
}

function valueParts(value: Dictionary): Dictionary {
  const content = contentOf(value, 'value');
  if (!isObject(content) || ownText(value)) return {};
  return kindOf(content) === 'plain' ? content : { value: content };
}

function atom(value: unknown, kind: Kind): string | undefined {
  if (isFunction(value)) return `[Function ${quote(String(value.name))}]`;
  if (!isObject(value))
    return typeof value === 'string' ? quote(value, 100) : Object.is(value, -0) ? '-0' : describe(value);
  const name = className(value);
  const bytes = isBytes(value) && bytesOf(value);
  if (bytes) return `${name}(${bytes.length}) <${hex(bytes.subarray(0, 24))}${bytes.length > 24 ? ' …' : ''}>`;
  if (kind === 'opaque') return describe(value);
  if (kind === 'rawJSON') return `JSON.rawJSON(${printContent(value.rawJSON)})`;
  if (kind === 'value') return ownText(value) ?? valueHead(value);
  if (kind === 'Date')
    return `${name}(${Date.prototype.toJSON.call(new Date(contentOf(value, kind) as number)) ?? 'invalid'})`;
  if (!/^(RegExp|URL|boxed|temporal)$/.test(kind)) return undefined;
  const content = contentOf(value, kind);
  return `${name}(${kind === 'RegExp' ? visible((content as string).slice(0, 200)) : printContent(content)})`;
}

function builtinParts(object: Dictionary, kind: Kind, limit: number): [unknown, unknown][] {
  if (kind === 'Array' || kind === 'typed') {
    return Array.from({ length: Math.min(object.length as number, limit) }, (_, index) => [index, object[index]]);
  }
  if (isCollection(kind)) return entriesOf(object, kind, false);
  if (kind === 'Headers' || kind === 'URLSearchParams') return [...(object as unknown as Headers)];
  if (kind !== 'Error' && kind !== 'element') return [];
  const isTelling = ([key, part]: [string, unknown]): boolean =>
    part !== undefined && !(key === 'name' && part === className(object));
  return Object.entries(contentOf(object, kind) as object).filter(isTelling);
}

/** What tells one opaque object from another of its class: a File's name and size, a node's tag. */
function distinctions(object: Dictionary): Dictionary {
  const names = 'nodeType' in object ? ['nodeName', 'id'] : ['name', 'size', 'type'];
  const found: Dictionary = {};
  try {
    for (const name of names) if (object[name] && kindOf(object[name]) === 'primitive') found[name] = object[name];
  } catch {
    // It only inherits from a host's class, so it has nothing to show.
  }
  return found;
}

/** Named items stand under their names, where `redact` finds them. */
function itemsShownBy(iterable: Iterable<unknown>): Dictionary {
  const items = finiteItems(iterable) ?? [];
  const areNamed = items.every((item) => Array.isArray(item) && typeof item[0] === 'string');
  return areNamed ? Object.fromEntries(items as [string, unknown][]) : { 'items()': items };
}

/** What is printed after an object's head and items; `undefined` for private state that nothing reveals. */
function propertiesOf(value: unknown, kind: Kind): Dictionary | undefined {
  if (!isObject(value) || kind === 'element') return {};
  if (isUnreadable(value, kind)) return itemsShownBy(value);
  if (kind === 'opaque') return distinctions(value);
  if (kind === 'value') return valueParts(value);
  return conceals(value, kind, true) && !isSuspected(value) ? reveal(value, kind, true) : withFields(value);
}

/** A matcher's name, which says its `not`, with what it wants. That has parts like any value, so `redact` reaches them. */
function matcherOutline(matcher: AsymmetricMatcher, limit: number, options: InstanceOptions): Outline {
  const { sample, toAsymmetricMatcher } = matcher;
  const name = clipped(
    visible(
      String(toAsymmetricMatcher?.call(matcher) ?? methodOf(matcher, 'toString')?.call(matcher) ?? className(matcher)),
    ),
  );
  if (toAsymmetricMatcher || sample === undefined) return { head: name, parts: [], size: 0 };
  const wanted = outline(sample, limit, options);
  return { ...wanted, head: `${name} ${wanted.head}` };
}

/** An instance that is one thing: its class, with what it says of itself. Its keys may hold a client's secrets. */
function wholeOutline(instance: Dictionary, limit: number, options: InstanceOptions): Outline {
  const name = clipped(className(instance));
  const said = ['toJSON', 'toString']
    .map((method) => unlessThrown(() => methodOf(instance, method)?.call(instance)))
    .find((each) => each !== undefined && kindBelow(each, options) !== 'whole');
  if (!isObject(said))
    return { head: said === undefined ? name : `${name}(${printContent(said)})`, parts: [], size: 0 };
  const inner = outline(said, limit, options);
  return { ...inner, head: `${name} ${inner.head}` };
}

/** How a value is written, with at most `limit` of an array's items. */
export function outline(value: unknown, limit: number, options: InstanceOptions): Outline {
  if (isAsymmetric(value)) return matcherOutline(value, limit, options);
  const kind = kindBelow(value, options);
  const object = value as Dictionary;
  if (kind === 'whole') return wholeOutline(object, limit, options);
  if (kind === 'immutable') {
    const inner = outline(contentOf(object, kind), limit, options);
    return { ...inner, head: `${clipped(className(object))} ${inner.brackets ? '' : inner.head}` };
  }
  const text = atom(value, kind);
  const revealed = propertiesOf(value, kind);
  const shown = revealed ?? object;
  const properties = comparedKeys(shown, shown === object ? kind : 'plain', true);
  const hasNoParts = !properties.length || kind === 'boxed';
  if (text && hasNoParts) return { head: clipped(text), parts: [], size: 0 };
  const isList = kind === 'Array' || kind === 'typed';
  const entries = text ? [] : builtinParts(object, kind, limit);
  const parts = [
    ...entries.map(([key, part]): OutlinePart => ({ key, value: part, label: isList ? 'none' : labelOf(kind, key) })),
    ...properties.map((key): OutlinePart => ({ key, value: shown[key], label: 'name' })),
  ];
  const isBare = kind === 'plain' || (kind === 'Array' && !classOf(object).derived);
  const name = text ?? (kind === 'element' ? 'Element' : className(object));
  return {
    head: isBare ? '' : `${clipped(name)}${revealed ? '' : ' #private'} `,
    brackets: isList && !text ? '[]' : '{}',
    parts,
    size: parts.length + (isList && !text ? (object.length as number) - entries.length : 0),
  };
}
