import type { Copies } from './copies.js';
import type { Extensions, ValueDefinition } from './extensions.js';
import type { Adapter } from './models/adapter.js';

/** A definition of `defineValue`, as it is filed. */
export interface DefinedValue extends ValueDefinition {
  /** Its name is only that of the class. */
  isUnnamed?: boolean;
}

/** One field rule as a class declares it. `fields/` knows the form of the rule. */
export type DeclaredRule = [tag: string, key: PropertyKey, rule: unknown];

/** What the ES module and the CommonJS build must share when one process loads both. */
export interface Registry {
  /** Every registration, newest first. */
  registrations: Extensions[];
  /** The registrations joined, so that a call need not search them. */
  active: Extensions;
  /** Field rules as declared, by the prototype or the decorator metadata of their class. */
  declaredRules: WeakMap<object, DeclaredRule[]>;
  /** The same by prototype, resolved through inheritance. Every declaration replaces this table, which tells each cache that depends on one to start again. */
  resolvedRules: WeakMap<object, unknown>;
  /** The prototypes whose declared fields are all their fields. Made with the first of them. */
  closed?: WeakSet<object>;
  /** What `defineValue` was given, by prototype and newest first. Made with the first definition. */
  definitions?: WeakMap<object, DefinedValue[]>;
  /** The same definitions in one list, newest first, to be found by name. */
  named?: DefinedValue[];
  /** The adapters that `defineModel` has made, by prototype and newest first. Made with the first of them. */
  models?: WeakMap<object, Adapter[]>;
  /** The values and keys that `parseChanges` has made. */
  parsed?: WeakSet<object>;
  /** Instances whose own `clone()` is running, each with the copies that its caller has made. */
  cloning: Map<object, Copies | undefined>;
}

let shared: Registry | undefined;

function findRegistry(): Registry {
  const key = Symbol.for('deepsmith.registry.1');
  const value: Registry = Reflect.get(globalThis, key) ?? {
    registrations: [],
    active: {},
    declaredRules: new WeakMap(),
    resolvedRules: new WeakMap(),
    cloning: new Map(),
  };
  Reflect.defineProperty(globalThis, key, { value });
  return value;
}

/** The process-wide state. It is made on first use, so that importing has no side effect. */
export function registry(): Registry {
  shared ??= findRegistry();
  return shared;
}

/** Drops all that was worked out from the declarations so far. */
export function forgetResolved(): void {
  registry().resolvedRules = new WeakMap();
}

/** A call's own extensions, then the registered ones; `undefined` when there are none. */
export function withRegistered<Extension>(
  own: readonly Extension[] | undefined,
  registered: readonly Extension[] | undefined,
): readonly Extension[] | undefined {
  return own?.length ? [...own, ...(registered ?? [])] : registered;
}
