import { cached, type Dictionary, isFunction, isObject, shows } from './objects.js';
import { declaresPrivateState, usesSideTable } from './private-state.js';

/** What a value is. The capitalised kinds are named after their built-in class. */
export type Kind =
  | 'primitive'
  | 'plain'
  | 'instance'
  | 'Array'
  | 'Map'
  | 'Set'
  | 'Date'
  | 'RegExp'
  | 'URL'
  | 'URLSearchParams'
  | 'Headers'
  | 'Error'
  | 'ArrayBuffer'
  | 'DataView'
  | 'typed'
  | 'boxed'
  | 'temporal'
  | 'element'
  | 'opaque';

/** What is known of a prototype. */
export interface ClassInfo {
  kind: Kind;
  /** The nearest built-in class, from the value's own realm, and its name. */
  builtin?: new (
    ...parameters: unknown[]
  ) => Dictionary;
  builtinName?: string;
  /** The class is a user's, not the built-in itself. */
  derived?: boolean;
  hasPrivate?: boolean;
  hasSideTable?: boolean;
}

const classes = /* @__PURE__ */ new WeakMap<object, ClassInfo>();
const PLAIN: ClassInfo = { kind: 'plain' };

/** Reads a data property without running a getter. */
function peek(object: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(object, key)?.value;
}

function sourceOf(value: unknown): string {
  return isFunction(value) ? Function.prototype.toString.call(value) : '';
}

function nativeName(value: unknown): string | undefined {
  return /^\s*function (\w*)\(\) \{\s+\[native code\]/.exec(sourceOf(value))?.[1];
}

/** Node and polyfills write host classes in JavaScript. Their tag gives them away, or a method of Node's streams and handles. */
function hostName(prototype: object): string | undefined {
  if (['unpipe', 'uncork', 'hasRef'].some((name) => peek(prototype, name))) return 'handle';
  const tag = peek(prototype, Symbol.toStringTag);
  if (typeof tag !== 'string') return temporalTag(prototype);
  const isKnown = /^(URL|URLSearchParams|Headers|Temporal\..+)$/.test(tag);
  return isKnown || (tag in globalThis && !shows(globalThis, tag)) ? tag : undefined;
}

/** A tag behind a getter is a user's, and counts only for a polyfill of Temporal. */
function temporalTag(prototype: object): string | undefined {
  const getter = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.get;
  return /Temporal\.\w+/.exec(sourceOf(getter))?.[0];
}

function kindOfBuiltin(name: string): Kind {
  if (/^(Array|Map|Set|Date|RegExp|URL|URLSearchParams|Headers|ArrayBuffer|DataView)$/.test(name)) return name as Kind;
  if (/^(Aggregate|Eval|Range|Reference|Suppressed|Syntax|Type|URI)?Error$/.test(name)) return 'Error';
  if (/^(Number|String|Boolean|BigInt|Symbol)$/.test(name)) return 'boxed';
  if (/\d(Clamped)?Array$/.test(name)) return 'typed';
  if (name.startsWith('Temporal.')) return 'temporal';
  return name === 'Object' ? 'plain' : 'opaque';
}

function describeClass(prototype: object): ClassInfo {
  const builtin = peek(prototype, 'constructor') as ClassInfo['builtin'];
  const parent = Object.getPrototypeOf(prototype);
  const constructorName = builtin?.prototype === prototype ? nativeName(builtin) : undefined;
  // Iterators and generators have no constructor, only a native `next`.
  const builtinName = hostName(prototype) ?? constructorName ?? nativeName(peek(prototype, 'next'));
  if (builtinName) return { kind: kindOfBuiltin(builtinName), builtin, builtinName };
  // A native class without a name is `process.env`'s, or the base of a host class such as Node's `KeyObject`.
  if (constructorName === '') return { kind: 'plain', builtinName };
  // Query-string parsers build their dictionaries on an empty, parentless prototype.
  if (!parent && !Reflect.ownKeys(prototype).length) return PLAIN;
  const base = classOf(prototype);
  const source = sourceOf(builtin);
  return {
    ...base,
    kind: base.kind !== 'plain' ? base.kind : base.builtinName === '' ? 'opaque' : 'instance',
    derived: true,
    hasPrivate: base.hasPrivate || declaresPrivateState(source),
    hasSideTable: base.hasSideTable || usesSideTable(source),
  };
}

/** What is known of an object's class. Worked out once for each prototype. */
export function classOf(object: object): ClassInfo {
  const prototype = Object.getPrototypeOf(object);
  return !prototype || prototype === Object.prototype ? PLAIN : cached(classes, prototype, describeClass);
}

/** An object can inherit from a built-in without being one; these members then throw. */
const PROBES: Partial<Record<Kind, string>> = {
  Map: 'size',
  Set: 'size',
  Date: 'getTime',
  RegExp: 'source',
  URL: 'href',
  ArrayBuffer: 'byteLength',
  typed: 'buffer',
  boxed: 'valueOf',
};

/** Decides what a value is. Every engine asks here, so that they all agree. */
export function kindOf(value: unknown): Kind {
  if (!isObject(value)) return isFunction(value) ? 'opaque' : 'primitive';
  if (Array.isArray(value)) return 'Array';
  const { kind } = classOf(value);
  if (kind === 'plain') {
    const marker = Object.hasOwn(value, '$$typeof') && value.$$typeof;
    if (typeof marker !== 'symbol' || !marker.description?.startsWith('react.')) return kind;
    return marker.description.endsWith('element') ? 'element' : 'opaque';
  }
  if (kind === 'Array') return 'instance';
  const probe = PROBES[kind];
  try {
    const member = probe && value[probe];
    if (isFunction(member)) member.call(value);
    return kind;
  } catch {
    return 'opaque';
  }
}

/** True for plain objects and class instances. */
export function isRecord(kind: Kind): boolean {
  return kind === 'plain' || kind === 'instance';
}

/** True for Arrays, Maps and Sets. */
export function isCollection(kind: Kind): boolean {
  return kind === 'Array' || kind === 'Map' || kind === 'Set';
}

/** True for the kinds that a path can lead into. */
export function isContainer(kind: Kind): boolean {
  return isRecord(kind) || isCollection(kind);
}

/** True for the kinds that a clone shares with its source. */
export function isKeptByReference(kind: Kind): boolean {
  return kind === 'opaque' || kind === 'element' || kind === 'temporal';
}

/** True for ArrayBuffers and every view of one. */
export function isBinary(kind: Kind): boolean {
  return kind === 'typed' || kind === 'ArrayBuffer' || kind === 'DataView';
}

/** True when an object keeps state that no key shows. */
export function hasPrivateState(object: object): boolean {
  const info = classOf(object);
  return !!(info.hasPrivate || (info.hasSideTable && !Object.keys(object).length));
}

/** The method that an object's class, not its data, has under `name`. */
export function classMethod(object: object, name: string): ((...parameters: unknown[]) => unknown) | undefined {
  const method = findMember(Object.getPrototypeOf(object), name)?.value;
  return isFunction(method) ? method : undefined;
}

/** The descriptor of `key` on an object or its classes. What every object inherits does not count. */
export function findMember(object: object | null, key: PropertyKey): PropertyDescriptor | undefined {
  for (let owner = object; owner && !isObjectPrototype(owner); owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** True for the descriptor of a getter or setter. */
export function isAccessor(member: PropertyDescriptor | undefined): boolean {
  return !!member && 'get' in member;
}

/** True for the `Object.prototype` of any realm. */
export function isObjectPrototype(object: object): boolean {
  return !Object.getPrototypeOf(object) && isFunction(peek(object, 'isPrototypeOf'));
}

/** True for the kinds that are raw bytes. */
export function isBytes(value: unknown): value is ArrayBuffer {
  return /^(Uint8Array|ArrayBuffer|DataView)$/.test(isObject(value) ? (classOf(value).builtinName ?? '') : '');
}
