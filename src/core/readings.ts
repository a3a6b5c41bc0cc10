import { type ClassInfo, classOf } from './classes.js';
import type { Kind } from './kinds.js';
import { type Method, methodOf } from './members.js';
import { type Dictionary, isFunction, isObject, ownKeys } from './objects.js';
import { isMachinery, kindOfPlain } from './opaque.js';
import type { Trail } from './path.js';

/** What every engine takes the instances of one class for. */
export interface Reading extends ClassInfo {
  /** As a source, it takes the place of its target. Blending two of them could corrupt it. */
  isWhole?: boolean;
  /** The class's own way to clone an instance. */
  cloneMethod?: Method;
  /** Its own keys are all there is to it, so a fast lane can walk it like a plain object. */
  isOrdinary?: boolean;
}

const readings = /* @__PURE__ */ new WeakMap<object, Reading>();

function hasEnumerableKeys(prototype: object): boolean {
  for (const _ in prototype) return true;
  return false;
}

function read(instance: Dictionary, info: ClassInfo): Reading {
  if (isMachinery(instance)) return { ...info, kind: 'opaque' };
  // An object can inherit from Array without being one.
  const kind = info.kind === 'Array' && !Array.isArray(instance) ? 'instance' : info.kind;
  const mayHideState = info.hasPrivateMembers || info.hasSideTable;
  return {
    ...info,
    kind,
    isWhole: !!methodOf(instance, 'toJSON', 'clone', 'equals', 'valueOf'),
    cloneMethod: methodOf(instance, 'clone', 'deepCopy'),
    isOrdinary: kind === 'instance' && !mayHideState && !hasEnumerableKeys(Object.getPrototypeOf(instance)),
  };
}

/** The reading of an object's class. It is worked out once, from the first instance that is met. */
export function readingOf(object: object): Reading {
  const prototype = Object.getPrototypeOf(object);
  let reading = readings.get(prototype);
  if (reading) return reading;
  const info = classOf(object);
  reading = info.derived ? read(object as Dictionary, info) : info;
  if (prototype) readings.set(prototype, reading);
  return reading;
}

/** An object can inherit from a built-in without being one; these members then throw. */
const PROBES: Partial<Record<Kind, string>> = {
  Map: 'size',
  Set: 'size',
  Date: 'getTime',
  RegExp: 'source',
  URL: 'href',
  URLSearchParams: 'has',
  Headers: 'has',
  Error: 'name',
  ArrayBuffer: 'byteLength',
  DataView: 'buffer',
  typed: 'buffer',
  boxed: 'valueOf',
};

function isGenuine(object: Dictionary, probe: string): boolean {
  try {
    const member = object[probe];
    if (isFunction(member)) member.call(object, 'name');
    return true;
  } catch {
    return false;
  }
}

/** Decides what a value is. Every engine asks here, so that they all agree. */
export function kindOf(value: unknown): Kind {
  if (!isObject(value)) return isFunction(value) ? 'opaque' : 'primitive';
  if (Array.isArray(value)) return 'Array';
  const { kind } = readingOf(value);
  if (kind === 'plain') return kindOfPlain(value);
  if (kind === 'Array') return 'instance';
  const probe = PROBES[kind];
  return !probe || isGenuine(value, probe) ? kind : 'opaque';
}

/** True when an object keeps data that no key shows. */
export function hasPrivateState(object: object): boolean {
  const { hasPrivateFields, hasSideTable } = readingOf(object);
  return !!(hasPrivateFields || (hasSideTable && !Object.keys(object).length));
}

/** True when a copy that is made key by key would not work. A private method is enough for that. */
export function needsConstructor(object: object): boolean {
  return !!readingOf(object).hasPrivateMembers || hasPrivateState(object);
}

/** True when an object's keys do not tell its state. */
export function conceals(object: object, kind: Kind, symbols: boolean): boolean {
  return kind !== 'plain' && (hasPrivateState(object) || (kind === 'instance' && !ownKeys(object, symbols).length));
}

/** True for an instance below the root that replaces another, and is not merged with it field by field. */
export function isLeaf(value: unknown, kind: Kind, at: Trail): boolean {
  if (kind !== 'instance' || !at) return false;
  return !!readingOf(value as object).isWhole || needsConstructor(value as object);
}
