import { isOrdinaryDate } from '../lanes.js';
import { findStore } from '../models/stores.js';
import { cached, type Dictionary, isFunction, isObject, ownKeys } from '../objects.js';
import type { Trail } from '../path.js';
import { registry } from '../registry.js';
import { type ClassInfo, classOf, PLAIN, type Reading } from './classes.js';
import { readCollection } from './collections.js';
import { textOf } from './json-text.js';
import { isInstance, type Kind } from './kinds.js';
import { methodOf } from './members.js';
import { isMachinery, kindOfPlain } from './opaque.js';

const ARRAY: Reading = { kind: 'Array', builtinName: 'Array' };

/** The readings by prototype, with the state of the declarations that they follow from. */
let table: { declarations: object; readings: WeakMap<object, Reading> } | undefined;

function hasEnumerableKeys(prototype: object): boolean {
  for (const _ in prototype) return true;
  return false;
}

function declarationsOf(instance: object): Pick<Reading, 'declared' | 'isClosed'> {
  const { declaredRules, closed } = registry();
  const owners: object[] = [];
  for (let owner = Object.getPrototypeOf(instance); owner; owner = Object.getPrototypeOf(owner)) owners.unshift(owner);
  const rules = owners.flatMap((owner) => declaredRules.get(owner) ?? []);
  return {
    declared: rules.filter(([tag]) => !tag).map(([, key]) => key),
    isClosed: owners.some((owner) => closed?.has(owner)),
  };
}

function readRecord(instance: Dictionary, base: Reading): Reading {
  const store = findStore(instance);
  const declarations = declarationsOf(instance);
  if (store || declarations.isClosed) return { ...base, ...declarations, kind: 'model', store };
  const mayHideState = base.hasPrivateMembers || base.hasSideTable;
  return {
    ...base,
    kind: 'instance',
    isOrdinary: !mayHideState && !hasEnumerableKeys(Object.getPrototypeOf(instance)),
  };
}

function read(instance: Dictionary, info: ClassInfo): Reading {
  if (isMachinery(instance)) return { ...info, kind: 'opaque' };
  const collection = readCollection(instance, info);
  if (collection) return collection;
  const reading = {
    ...info,
    isWhole: !!methodOf(instance, 'toJSON', 'clone', 'equals', 'valueOf'),
    cloneMethod: methodOf(instance, 'clone', 'deepCopy'),
  };
  // An object can inherit from Array without being one.
  const isRecordClass = info.kind === 'instance' || (info.kind === 'Array' && !Array.isArray(instance));
  return isRecordClass ? readRecord(instance, reading) : reading;
}

/** Asks an instance for its JSON, which tells a value from a record, and files the reading if that settles it. */
function readByText(instance: Dictionary, record: Reading, readings: WeakMap<object, Reading>): Reading {
  const prototype = Object.getPrototypeOf(instance);
  // `toJSON` may call this library on the instance, which is a record meanwhile.
  readings.set(prototype, record);
  try {
    const text = textOf(instance);
    if (text === undefined) return record;
    const reading: Reading = { ...record, kind: 'value', isOrdinary: false };
    // An invalid date gives `null`, but so does an empty wrapper.
    if (text === null) readings.delete(prototype);
    else readings.set(prototype, reading);
    return reading;
  } catch {
    readings.delete(prototype);
    return record;
  }
}

function currentReadings(): WeakMap<object, Reading> {
  const { resolvedRules } = registry();
  if (table?.declarations !== resolvedRules) table = { declarations: resolvedRules, readings: new WeakMap() };
  return table.readings;
}

/** The reading of an object's class. It is worked out once, from the first instance that is met. */
export function readingOf(object: object): Reading {
  const prototype = Object.getPrototypeOf(object);
  if (!prototype || prototype === Object.prototype) return PLAIN;
  if (prototype === Array.prototype) return ARRAY;
  const readings = currentReadings();
  const known = readings.get(prototype);
  if (known) return known;
  const info = classOf(object);
  const [definition] = registry().definitions?.get(prototype) ?? [];
  if (definition) return cached(readings, prototype, (): Reading => ({ kind: 'value', derived: true, definition }));
  const reading = info.derived ? read(object as Dictionary, info) : info;
  if (reading.kind === 'instance') return readByText(object as Dictionary, reading, readings);
  readings.set(prototype, reading);
  return reading;
}

/** The reading of a class, as far as it is known without an instance. */
export function readingOfClass({ prototype }: { prototype: object }): Reading {
  const known = currentReadings().get(prototype);
  if (known) return known;
  const blank = Object.create(prototype);
  return registry().definitions?.get(prototype)?.length ? readingOf(blank) : classOf(blank);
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
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype && !Array.isArray(value)) return kindOfPlain(value);
  if (prototype === Array.prototype && Array.isArray(value)) return 'Array';
  return prototype === Date.prototype && isOrdinaryDate(value) ? 'Date' : kindByReading(value);
}

function kindByReading(value: Dictionary): Kind {
  const { kind, definition } = readingOf(value);
  if (Array.isArray(value) && !definition) return 'Array';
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
  if (kind === 'plain' || readingOf(object).isClosed) return false;
  const goesByKeys = kind === 'instance' || kind === 'value';
  return hasPrivateState(object) || (goesByKeys && !ownKeys(object, symbols).length);
}

/** True for an instance below the root that replaces another, and is not merged with it field by field. */
export function isLeaf(value: unknown, kind: Kind, at: Trail): boolean {
  if (!isInstance(kind) || !at) return false;
  return !!readingOf(value as object).isWhole || needsConstructor(value as object);
}

/** True when an object has keys, and a copy of them would lack nothing that can be seen. */
export function keysSuffice(object: object): boolean {
  const { length } = ownKeys(object, true);
  return length > 0 && length === Reflect.ownKeys(object).length && !needsConstructor(object);
}

/** What a value is as the root of a call. There, an entity that serialises as its id still has its fields. */
export function kindAsRoot(value: unknown): Kind {
  const kind = kindOf(value);
  return kind === 'value' && !readingOf(value as object).definition ? 'instance' : kind;
}

/** What an instance of the kind `value` is written as: what its definition encodes, or else its text. */
export function encoded(value: Dictionary): unknown {
  const { definition } = readingOf(value);
  return definition ? definition.encode(value) : textOf(value);
}

/** What a value is at a place. */
export function kindAt(value: unknown, at: Trail): Kind {
  return at ? kindOf(value) : kindAsRoot(value);
}

/** True for an object that a model's getter hands out as a window on its store. */
export function isViewOfStore(value: unknown): boolean {
  return isObject(value) && !!readingOf(value).store?.isView;
}
