import { cached } from '../core/objects.js';
import { registry } from '../core/registry.js';
import type { Rule } from './rule.js';
import { IGNORE } from './strategies.js';

/** A class's rules, by field. */
export type ClassRules = Map<unknown, Rule>;

/** One rule as a class declares it. The default set has the tag `''`. */
export type Declaration = [tag: string, key: PropertyKey, rule: Rule];

function resolve(prototype: object | null): Map<string, ClassRules> {
  const sets = prototype ? resolve(Object.getPrototypeOf(prototype)) : new Map<string, ClassRules>();
  for (const [tag, key, rule] of (registry().declaredRules.get(prototype as object) ?? []) as Declaration[]) {
    cached(sets, tag, () => new Map()).set(key, rule);
  }
  return sets;
}

/** The rules that an instance's class and its ancestors file under `tag`. Resolved once for each class. */
export function rulesOf(instance: object, tag: string): ClassRules | undefined {
  const resolved = registry().resolvedRules as WeakMap<object, Map<string, ClassRules>>;
  const prototype = Object.getPrototypeOf(instance);
  return prototype ? cached(resolved, prototype, resolve).get(tag) : undefined;
}

/** True when a class's rules mark a field `-`. */
export function ignoresField(rules: ClassRules | undefined, key: unknown): boolean {
  return !!((rules?.get(key)?.bits ?? 0) & IGNORE);
}
