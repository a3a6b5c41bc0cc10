import type { Adapter } from '../models/adapter.js';
import { cached, type Dictionary, isObject, shows } from '../objects.js';
import { functionsOf, type Method, peek } from '../reflection.js';
import type { DefinedValue } from '../registry.js';
import { sourceOf } from '../source.js';
import type { Kind } from './kinds.js';
import { loweredMembers } from './lowered.js';
import { privateMembers, usesSideTable } from './private-state.js';

/** What a prototype alone tells of its instances. */
export interface ClassInfo {
  kind: Kind;
  /** The nearest built-in class, from the value's own realm, and its name. */
  builtin?: new (
    ...parameters: unknown[]
  ) => Dictionary;
  builtinName?: string;
  /** The class is a user's, not the built-in itself. */
  derived?: boolean;
  /** It declares a `#member`, so an instance that is made without its constructor does not work. */
  hasPrivateMembers?: boolean;
  /** One of them is a field, which no key shows. */
  hasPrivateFields?: boolean;
  hasSideTable?: boolean;
  /** Its constructor may return a Proxy. */
  mentionsProxy?: boolean;
}

const classes = /* @__PURE__ */ new WeakMap<object, ClassInfo>();

/** What is known of an object that has no class. */
export const PLAIN: ClassInfo = /* @__PURE__ */ uniform({ kind: 'plain' });

function nativeName(value: unknown): string | undefined {
  return /^\s*function (\S*)\(\) \{\s+\[native code\]/.exec(sourceOf(value))?.[1];
}

/** Node and polyfills write host classes in JavaScript. Their tag gives them away. */
function hostName(prototype: object): string | undefined {
  const tag = peek(prototype, Symbol.toStringTag);
  if (typeof tag !== 'string') return temporalTag(prototype);
  const isKnown = /^(URL|URLSearchParams|Headers|DOMException|KeyObject|Temporal\..+)$/.test(tag);
  return isKnown || (tag in globalThis && !shows(globalThis, tag)) ? tag : undefined;
}

/** A tag behind a getter is a user's, and counts only for a polyfill of Temporal. */
function temporalTag(prototype: object): string | undefined {
  const getter = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.get;
  return /Temporal\.\w+/.exec(sourceOf(getter))?.[0];
}

/** A host's iterators have no constructor. They inherit a native method that no other class has. */
function iteratorName(prototype: object): string | undefined {
  const names = [Symbol.iterator, Symbol.asyncIterator].map((key) => nativeName(peek(prototype, key)));
  return names.find((name) => name?.[0] === '[') ?? nativeName(peek(prototype, 'next'));
}

function kindOfBuiltin(name: string): Kind {
  if (/^(Array|Map|Set|Date|RegExp|URL|URLSearchParams|Headers|ArrayBuffer|DataView)$/.test(name)) return name as Kind;
  if (/^(Aggregate|Eval|Range|Reference|Suppressed|Syntax|Type|URI)?Error$|^DOMException$/.test(name)) return 'Error';
  if (/^(Number|String|Boolean|BigInt|Symbol)$/.test(name)) return 'boxed';
  if (/\d(Clamped)?Array$/.test(name)) return 'typed';
  if (name.startsWith('Temporal.')) return 'temporal';
  return name === 'Object' ? 'plain' : 'opaque';
}

/** Compiled to ES5, a class has its members outside its constructor. */
function sourceOfClass(prototype: object): string {
  const source = sourceOf(peek(prototype, 'constructor'));
  return source.startsWith('class') ? source : `{${functionsOf(prototype).map(([, member]) => sourceOf(member))}}`;
}

function describeClass(prototype: object): ClassInfo {
  const builtin = peek(prototype, 'constructor') as ClassInfo['builtin'];
  const parent = Object.getPrototypeOf(prototype);
  const constructorName = builtin?.prototype === prototype ? nativeName(builtin) : undefined;
  const builtinName = hostName(prototype) ?? constructorName ?? iteratorName(prototype);
  // Bun's Buffer is native, but a subclass of Uint8Array as it is elsewhere.
  if (builtinName && constructorName !== 'Buffer') return { kind: kindOfBuiltin(builtinName), builtin, builtinName };
  // A native class without a name is `process.env`'s, or the base of a host class such as Node's `KeyObject`.
  if (constructorName === '') return { kind: 'plain', builtinName };
  // Query-string parsers build their dictionaries on an empty, parentless prototype.
  if (!parent && !Reflect.ownKeys(prototype).length) return PLAIN;
  const base = classOf(prototype);
  const source = sourceOfClass(prototype);
  const privates = [
    ...privateMembers(source),
    ...loweredMembers(prototype, base.kind !== 'plain' && base.kind !== 'instance'),
  ];
  if (usesSideTable(sourceOf(peek(prototype, 'get')))) privates.push('field');
  return {
    ...base,
    kind: base.kind !== 'plain' ? base.kind : base.builtinName === '' ? 'opaque' : 'instance',
    derived: true,
    hasPrivateMembers: base.hasPrivateMembers || privates.length > 0,
    hasPrivateFields: base.hasPrivateFields || privates.includes('field'),
    hasSideTable: base.hasSideTable || usesSideTable(source),
    mentionsProxy: base.mentionsProxy || /\bProxy\b/.test(source),
  };
}

/** What is known of an object's class. Worked out once for each prototype. */
export function classOf(object: object): ClassInfo {
  const prototype = Object.getPrototypeOf(object);
  return !prototype || prototype === Object.prototype ? PLAIN : cached(classes, prototype, describeClass);
}

/** True for the kinds that are raw bytes. */
export function isBytes(value: unknown): value is ArrayBuffer {
  return /^(Uint8Array|ArrayBuffer|DataView)$/.test(isObject(value) ? (classOf(value).builtinName ?? '') : '');
}

/** What every engine takes the instances of one class for. */
export interface Traits extends ClassInfo {
  /** What `defineValue` says of the class. */
  definition?: DefinedValue;
  /** It stands in for a Map or Set, and its own keys are no data. This class makes an empty one in its place. */
  standIn?: new () => object;
  /** It is a list that cannot be edited as one. This gives its items. */
  asList?(collection: object): unknown[] | undefined;
  model?: Adapter;
  /** The fields were declared to be all that it has. */
  isClosed?: boolean;
  /** It has accessors, `get(name)` or a Proxy, and so may keep a field under another key. */
  isIndirect?: boolean;
  /** Its instances can differ in what they are. */
  refine?: Refine;
  /** As a source, it takes the place of its target. Blending two of them could corrupt it. */
  isWhole?: boolean;
  /** The class's own way to clone an instance. */
  cloneMethod?: Method;
  /** Its class declares field rules, under some tag. */
  hasRules?: boolean;
  /** Its own keys are all there is to it, so a fast lane can walk it like a plain object. */
  isOrdinary?: boolean;
}

/** Gives the traits of one instance. */
export type Refine = (instance: Dictionary) => Traits;

/** Gives all traits one layout. They are read for every instance, and a mix of layouts would slow each read. */
export function uniform(traits: Traits): Traits {
  const blank: Record<keyof Traits, undefined> = {
    kind: undefined,
    builtin: undefined,
    builtinName: undefined,
    derived: undefined,
    hasPrivateMembers: undefined,
    hasPrivateFields: undefined,
    hasSideTable: undefined,
    mentionsProxy: undefined,
    definition: undefined,
    standIn: undefined,
    asList: undefined,
    model: undefined,
    isClosed: undefined,
    isIndirect: undefined,
    refine: undefined,
    isWhole: undefined,
    cloneMethod: undefined,
    hasRules: undefined,
    isOrdinary: undefined,
  };
  return Object.assign(blank as object, traits);
}
