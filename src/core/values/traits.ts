import { declarationsOf } from '../declarations.js';
import { isOrdinaryDate } from '../lanes.js';
import type { Adapter } from '../models/adapter.js';
import { hasNames } from '../models/bags.js';
import { listedAdapter } from '../models/listed.js';
import { isViewOfStore } from '../models/mongoose.js';
import { asModel, recognise } from '../models/recognise.js';
import { type Dictionary, hasKeys, isFunction, isObject, ownKeys } from '../objects.js';
import type { Trail } from '../path.js';
import { findMember, isAccessor } from '../reflection.js';
import { registry } from '../registry.js';
import { type ClassInfo, classOf, PLAIN, type Traits, uniform } from './classes.js';
import { classifyCollection } from './collections.js';
import { jsonOf } from './json-text.js';
import { type InstanceOptions, isInstance, type Kind } from './kinds.js';
import { isRawJson } from './markers.js';
import { EQUALITY_METHODS, membersOf, methodOf } from './members.js';
import { isMachinery, kindOfPlain } from './opaque.js';

const ARRAY: Traits = /* @__PURE__ */ uniform({ kind: 'Array', builtinName: 'Array' });

/** The traits by prototype, with the state of the declarations that they follow from. */
let table: { declarations: object; byPrototype: WeakMap<object, Traits> } | undefined;

/** The class that was asked about last. An engine asks several times for each instance. */
let last: { prototype: object; byPrototype: object; traits: Traits } | undefined;

/** The prototypes of an instance, the nearest first. */
function ancestryOf(instance: object): object[] {
  const owner = Object.getPrototypeOf(instance);
  return owner ? [owner, ...ancestryOf(owner)] : [];
}

function declaredAdapter(instance: object): Adapter | undefined {
  return ancestryOf(instance).flatMap((owner) => registry().models?.get(owner) ?? [])[0];
}

function classifyRecord(instance: Dictionary, base: Traits, adapter: Adapter | undefined): Traits {
  const { closed } = registry();
  const owners = ancestryOf(instance).reverse();
  const rules = owners.flatMap(declarationsOf);
  const declared = rules.filter(([tag]) => !tag).map(([, key]) => key);
  const isOrdinary = !base.hasPrivateMembers && !base.hasSideTable && !hasNames(Object.getPrototypeOf(instance));
  const record: Traits = uniform({ ...base, kind: 'instance', hasRules: rules.length > 0, isOrdinary });
  const traits = adapter ? { ...asModel(record, adapter), isClosed: true } : recognise(instance, record, declared);
  if (!owners.some((owner) => closed?.has(owner))) return traits;
  const { model } = traits.refine?.(instance) ?? traits;
  return { ...asModel(record, listedAdapter(declared, model?.isGuess ? undefined : model)), isClosed: true };
}

function hasIndirectFields(instance: object): boolean {
  const own = ArrayBuffer.isView(instance) ? [] : Object.values(Object.getOwnPropertyDescriptors(instance));
  return !!findMember(instance, 'get') || [...own, ...membersOf(instance).values()].some(isAccessor);
}

function classify(instance: Dictionary, info: ClassInfo): Traits {
  const adapter = declaredAdapter(instance);
  if (!adapter && !info.derived) return info;
  const special = adapter
    ? undefined
    : isMachinery(instance)
      ? { ...info, kind: 'opaque' as const }
      : classifyCollection(instance, info);
  if (special) return special;
  const traits = {
    ...info,
    // Babel's loose mode keeps a private member under a key that nothing lists.
    ...(/\b__private_\d/.test(`${Object.getOwnPropertyNames(instance)}`) && {
      hasPrivateMembers: true,
      hasPrivateFields: true,
    }),
    isWhole: !!methodOf(instance, 'toJSON', 'clone', 'valueOf', ...EQUALITY_METHODS),
    isIndirect: info.mentionsProxy || hasIndirectFields(instance),
    cloneMethod: methodOf(instance, 'clone', 'deepCopy'),
  };
  // An object can inherit from Array without being one.
  const isRecordClass = info.kind === 'instance' || (info.kind === 'Array' && !Array.isArray(instance));
  return adapter || isRecordClass ? classifyRecord(instance, traits, adapter) : traits;
}

function currentTraitsByPrototype(): WeakMap<object, Traits> {
  const { resolvedRules } = registry();
  if (table?.declarations !== resolvedRules) table = { declarations: resolvedRules, byPrototype: new WeakMap() };
  return table.byPrototype;
}

/**
 * What an object's class tells, which is worked out once. It says nothing of `kind` or `model` for one instance. Looking a
 * prototype up costs more than all the rest, so a caller that has it passes it on.
 */
export function sharedTraitsOf(object: object, prototype: object | null = Object.getPrototypeOf(object)): Traits {
  if (!prototype || prototype === Object.prototype) return PLAIN;
  if (prototype === Array.prototype) return ARRAY;
  const byPrototype = currentTraitsByPrototype();
  if (prototype === last?.prototype && byPrototype === last?.byPrototype) return last.traits;
  let known = byPrototype.get(prototype);
  if (!known) {
    const [definition] = registry().definitions?.get(prototype) ?? [];
    known = uniform(
      definition ? { kind: 'value', derived: true, definition } : classify(object as Dictionary, classOf(object)),
    );
    byPrototype.set(prototype, known);
  }
  last ??= { prototype, byPrototype, traits: known };
  last.prototype = prototype;
  last.byPrototype = byPrototype;
  last.traits = known;
  return known;
}

/** What an object is taken for. */
export function traitsOf(object: object, prototype?: object | null): Traits {
  const traits = sharedTraitsOf(object, prototype);
  return traits.refine ? traits.refine(object as Dictionary) : traits;
}

/** The traits of a class, as far as they hold for every instance. */
export function traitsOfClass({ prototype }: { prototype: object }): Traits {
  const known = currentTraitsByPrototype().get(prototype);
  if (known) return known;
  const blank = Object.create(prototype);
  return registry().definitions?.get(prototype)?.length || declaredAdapter(blank) ? traitsOf(blank) : classOf(blank);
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
  return isOrdinaryDate(value, prototype) ? 'Date' : kindByTraits(value, traitsOf(value, prototype));
}

function kindByTraits(value: Dictionary, { kind, definition, isClosed }: Traits): Kind {
  if (Array.isArray(value) && !definition && !isClosed) return 'Array';
  if (kind === 'instance' || kind === 'model' || kind === 'value') return kind;
  if (kind === 'plain') return isRawJson(value) ? 'rawJSON' : kindOfPlain(value);
  if (kind === 'Array') return 'instance';
  const probe = PROBES[kind];
  return !probe || isGenuine(value, probe) ? kind : 'opaque';
}

/** True when an object keeps data that no key shows. */
export function hasPrivateState(object: object, { hasPrivateFields, hasSideTable } = sharedTraitsOf(object)): boolean {
  return !!(hasPrivateFields || (hasSideTable && !Object.keys(object).length));
}

/** True when a copy that is made key by key would not work. A private method is enough for that. */
export function needsConstructor(object: object): boolean {
  const traits = sharedTraitsOf(object);
  return !!traits.hasPrivateMembers || hasPrivateState(object, traits);
}

/** True when an object's keys do not tell its state. */
export function conceals(object: object, kind: Kind, symbols: boolean): boolean {
  if (kind === 'plain') return false;
  const traits = sharedTraitsOf(object);
  if (traits.isClosed) return false;
  if (kind === 'model' && traitsOf(object).model?.isGuess) return true;
  const goesByKeys = kind === 'instance' || kind === 'value';
  return hasPrivateState(object, traits) || (goesByKeys && !hasKeys(object, symbols));
}

/** True for an instance below the root that replaces another, and is not merged with it field by field. */
export function isLeaf(value: unknown, kind: Kind, at: Trail): boolean {
  if (!isInstance(kind) || !at) return false;
  return !!sharedTraitsOf(value as object).isWhole || needsConstructor(value as object);
}

/** True when an object has keys, and a copy of them would lack nothing that can be seen. */
export function keysSuffice(object: object): boolean {
  const { length } = Reflect.ownKeys(object);
  const showsAll = length === Object.keys(object).length || length === ownKeys(object, true).length;
  return length > 0 && showsAll && !needsConstructor(object);
}

/** What a value is as the root of a call. There, an entity that serialises as its id still has its fields. */
export function kindAsRoot(value: unknown): Kind {
  const kind = kindOf(value);
  return kind === 'value' && !sharedTraitsOf(value as object).definition ? 'instance' : kind;
}

/** What an instance of the kind `value` is written as: what its definition encodes, or else its text. */
export function encoded(value: Dictionary): unknown {
  const { definition } = sharedTraitsOf(value);
  return definition ? definition.encode(value) : jsonOf(value);
}

/** What a value is below the root of a call. A model's view of its own store is a part of that model. */
export function kindBelow(value: unknown, { instances }: InstanceOptions): Kind {
  const kind = kindOf(value);
  return instances === 'whole' && isInstance(kind) && !isViewOfStore(value) ? 'whole' : kind;
}

/** What a value is at a place. */
export function kindAt(value: unknown, at: Trail, options: InstanceOptions = {}): Kind {
  return at ? kindBelow(value, options) : kindAsRoot(value);
}

/** True for a library's collection that stands for the list of its items. */
export function standsForList(value: unknown, kind: Kind): value is Dictionary {
  return kind === 'immutable' && !!sharedTraitsOf(value as object).asList;
}
