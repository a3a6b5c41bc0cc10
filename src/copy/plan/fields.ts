import { isInstance } from '../../core/kinds.js';
import { namedMembersOf } from '../../core/members.js';
import { fieldsOfModel, isHiddenKey, isSettable, storedKeys } from '../../core/models.js';
import { type Dictionary, filledIndexes, isFunction, ownKeys } from '../../core/objects.js';
import { findMember, sharePrototype } from '../../core/reflection.js';
import { type ClassRules, rulesOf } from '../../fields/lookup.js';
import type { Rule } from '../../fields/rule.js';
import type { CopyRun, Field, Holder } from '../run.js';

/** The keys that an object, Map or row holds its data under. */
export function dataKeys({ options }: CopyRun, { object, kind }: Holder): unknown[] {
  if (kind === 'Map') return [...(object as unknown as Map<unknown, unknown>).keys()];
  if (kind === 'Array') return filledIndexes(object as unknown as unknown[]);
  if (kind === 'model') return ownKeys(fieldsOfModel(object), options.symbols !== false);
  const symbols = options.symbols !== false;
  if (!options.nonEnumerable) return ownKeys(object, symbols);
  return symbols ? Reflect.ownKeys(object) : Object.getOwnPropertyNames(object);
}

/** The rules of the selected set. A type or key says what a field is, so those of the default set hold in every set. */
function classRules({ options: { tag } }: CopyRun, { object, kind }: Holder): ClassRules | undefined {
  const standard = isInstance(kind) ? rulesOf(object, '') : undefined;
  if (!tag || !isInstance(kind)) return standard;
  const rules = new Map(rulesOf(object, tag));
  for (const [name, { type, key }] of standard ?? []) {
    const rule: Rule = rules.get(name) ?? { mask: 0, bits: 0 };
    rules.set(name, { ...rule, type: rule.type ?? type, key: rule.key ?? key });
  }
  return rules;
}

/** The field that a method such as `getName` or `setName` stands for. */
function fieldOfMethod(name: string, verb: 'get' | 'set'): string {
  return name.startsWith(verb) && /^.{3}\p{Lu}/u.test(name) ? name[3].toLowerCase() + name.slice(4) : name;
}

/** True when a write under `key` would replace or hide one of an instance's methods. */
export function isMethodName(instance: object, key: unknown): boolean {
  const name = key as string;
  if (Object.hasOwn(instance, name) || name === '__proto__' || !(name in instance)) return false;
  const member = findMember(instance, name);
  return !member || isFunction(member.value);
}

/** The fields that a source offers or a target has: its own keys, its accessors, and its declared fields. */
export function fieldsOf(run: CopyRun, holder: Holder, side: 'get' | 'set', twin?: object): Field[] {
  const rules = classRules(run, holder);
  const fields = new Map<unknown, Field>();
  const add = (key: unknown, more?: Partial<Field>): unknown =>
    fields.set(key, { key, rule: rules?.get(key), ...more });
  for (const key of dataKeys(run, holder)) {
    const isOwnMethod =
      run.options.call && typeof key === 'string' && isFunction(findMember(holder.object, key)?.value);
    if (isOwnMethod && fieldOfMethod(key, side) !== key) add(fieldOfMethod(key, side), { method: key });
    else if (!fields.has(key)) add(key);
  }
  if (!isInstance(holder.kind)) return [...fields.values()];
  const showsData = fields.size > 0;
  for (const [name, member] of namedMembersOf(holder.object)) {
    if (member[side] && !fields.has(name))
      add(name, {
        onDemand: (!member.set || holder.kind === 'model') && showsData && !rules?.has(name) && side === 'get',
      });
    // `save()` takes no value and `delete(id)` gives none, so neither can stand for a field on that side.
    if (run.options.call && isFunction(member.value) && member.value.length > 0 === (side === 'set')) {
      const key = fieldOfMethod(name, side);
      if (side === 'set' || !fields.has(key)) add(key, { method: name, onDemand: true });
    }
  }
  for (const key of rules?.keys() ?? []) {
    const member = findMember(holder.object, key as string);
    if (!fields.has(key) && !isMethodName(holder.object, key) && (side === 'get' || !member?.get)) add(key);
  }
  if (holder.kind !== 'model') return [...fields.values()];
  const { object } = holder;
  // What only the store holds has no setter. It is written only from another model of the class.
  const fromTwin = side === 'set' && twin && sharePrototype(twin, object) ? storedKeys(twin as Dictionary) : [];
  for (const key of fromTwin) if (!fields.has(key) && storedKeys(object).includes(key)) add(key);
  const isField = ({ key, method }: Field): boolean =>
    !!method ||
    fromTwin.includes(key as string) ||
    (side === 'set'
      ? isSettable(object, key as string)
      : !isHiddenKey(object, key as string) || storedKeys(object).includes(key as string));
  return [...fields.values()].filter(isField);
}
