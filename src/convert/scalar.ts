import { cached, type Dictionary, isFunction, isObject } from '../core/objects.js';
import { classMethod } from '../core/reflection.js';
import { isClass } from '../core/type-check.js';
import type { Type } from '../core/types.js';
import { classOf } from '../core/values/classes.js';
import { encoded, kindOf } from '../core/values/traits.js';
import { toBoolean } from './boolean.js';
import { toComplex } from './complex.js';
import { toDate } from './date.js';
import { toDuration } from './duration.js';
import { isRepeated } from './form.js';
import { toBigInt, toInteger, toNumber } from './number.js';
import type { ConversionOptions } from './parsing.js';
import { toTemporal } from './temporal.js';
import { toBytes, toRegExp, toText, toUrl } from './text.js';

/** Converts a value, or throws `CONVERT`. */
export type Reader = (value: unknown, options: ConversionOptions) => unknown;

/** A decimal, a luxon or dayjs time or a boxed value is read by the primitive that it stands for. */
export function primitiveOf(value: unknown): unknown {
  if (!isObject(value)) return value;
  const kind = kindOf(value);
  const object = value as Dictionary;
  if (kind === 'boxed') return object.valueOf();
  if (kind !== 'value' && kind !== 'temporal') return value;
  const primitive = kind === 'value' ? encoded(object) : classMethod(object, 'toJSON')?.call(object);
  return primitive === undefined || isObject(primitive) ? value : primitive;
}

/** Keyed by name, so that the classes of another realm serve as well. */
const READERS: Record<string, Reader | undefined> = {
  String: toText,
  // A checkbox often has a hidden twin, which sends `false` whether it is ticked or not.
  Boolean: (value) => (isRepeated(value) ? value.map(toBoolean).includes(true) : toBoolean(primitiveOf(value))),
  Number: (value, options) => toNumber(primitiveOf(value), options),
  BigInt: (value, options) => toBigInt(primitiveOf(value), options),
  Date: (value, options) => toDate(primitiveOf(value), options),
  URL: toUrl,
  RegExp: toRegExp,
  Uint8Array: toBytes,
  ArrayBuffer: (value) => toBytes(value).buffer,
  DataView: (value) => new DataView(toBytes(value).buffer),
  float32: (value, options) => toNumber(primitiveOf(value), options, Math.fround),
  duration: (value) => toDuration(primitiveOf(value)),
  complex: toComplex,
};

const readersByClass = /* @__PURE__ */ new WeakMap<object, Reader | false>();

function findReader(type: { prototype: object }): Reader | false {
  if (!isClass(type as unknown)) return false;
  const { builtinName = '', derived } = classOf(Object.create(type.prototype));
  if (builtinName.startsWith('Temporal.')) return (value) => toTemporal(value, type, builtinName);
  const read = Object.hasOwn(READERS, builtinName) && (READERS[builtinName] as Reader);
  // Fake timers put a subclass in the place of Date.
  const isFakeDate = builtinName === 'Date' && (type === Date || Object.hasOwn(type, 'isFake'));
  if (!read || !derived || isFakeDate) return read;
  // A Buffer is a Uint8Array with other methods. Other subclasses may need their constructor.
  return read === toBytes && ((value) => Object.setPrototypeOf(toBytes(value), type.prototype));
}

/** The reader for a type that is converted in one step; `false` for collections, schemas and users' classes. */
export function readerFor(type: Type): Reader | false {
  if (isFunction(type)) return cached(readersByClass, type, findReader as (type: object) => Reader | false);
  if (typeof type !== 'string' || type === 'any') return false;
  return READERS[type] ?? ((value, options) => toInteger(primitiveOf(value), type, options));
}
