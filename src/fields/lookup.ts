import { declarationsOf } from '../core/declarations.js';
import { cached } from '../core/objects.js';
import { registry } from '../core/registry.js';
import type { Rule } from './rule.js';

/** A class's rules, by field. */
export type ClassRules = Map<unknown, Rule>;

/** One rule as a class declares it. The default set has the tag `''`. */
export type Declaration = [tag: string, key: PropertyKey, rule: Rule];

function resolve(prototype: object | null): Map<string, ClassRules> {
  if (!prototype) return new Map();
  const sets = resolve(Object.getPrototypeOf(prototype));
  for (const [tag, key, rule] of declarationsOf(prototype) as Declaration[]) {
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

/**
 * The rules that a copy under `tag` follows for an instance. A class that lacks that set keeps its default one. A type,
 * a key or `nullable` says what a field is, so those of the default set hold in every set.
 */
export function rulesUnder(instance: object, tag: string | undefined): ClassRules | undefined {
  const standard = rulesOf(instance, '');
  const selected = tag ? rulesOf(instance, tag) : undefined;
  if (!selected || !standard) return selected ?? standard;
  const rules = new Map(selected);
  for (const [name, { type, key, nullable }] of standard) {
    const rule: Rule = rules.get(name) ?? { mask: 0, bits: 0 };
    rules.set(name, { ...rule, type: rule.type ?? type, key: rule.key ?? key, nullable: rule.nullable ?? nullable });
  }
  return rules;
}
