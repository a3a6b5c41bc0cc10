import type { Kind } from './kinds.js';
import { cached, type Dictionary, isObject, shows } from './objects.js';
import { declaresPrivateState, usesSideTable } from './private-state.js';
import { peek, sourceOf } from './reflection.js';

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

/** True for the kinds that are raw bytes. */
export function isBytes(value: unknown): value is ArrayBuffer {
  return /^(Uint8Array|ArrayBuffer|DataView)$/.test(isObject(value) ? (classOf(value).builtinName ?? '') : '');
}
