import { adapterOf, columnsOf, fieldsOfModel, isSettable, storedKeys } from '../../core/models/fields.js';
import { type Dictionary, filledIndexes, isFunction, ownKeys } from '../../core/objects.js';
import { findMember, sharePrototype } from '../../core/reflection.js';
import { isDefaultMember } from '../../core/values/defaults.js';
import { isInstance, type Kind } from '../../core/values/kinds.js';
import { namedMembersOf } from '../../core/values/members.js';
import { rulesUnder } from '../../fields/lookup.js';
import type { CopyOptions } from '../options/types.js';
import type { Container, Field } from './types.js';

/** `'get'` for the fields that a source offers, and `'set'` for those that a target takes. */
export type Direction = 'get' | 'set';

/** The keys that an object, Map or row holds its data under. */
export function dataKeys(options: CopyOptions, object: Dictionary, kind: Kind, direction: Direction): unknown[] {
  if (kind === 'Map') return [...(object as unknown as Map<unknown, unknown>).keys()];
  if (kind === 'Array') return filledIndexes(object as unknown as unknown[]);
  const symbols = options.symbols !== false;
  if (kind === 'model') return direction === 'get' ? ownKeys(fieldsOfModel(object), symbols) : columnsOf(object);
  if (!options.nonEnumerable) return ownKeys(object, symbols);
  return symbols ? Reflect.ownKeys(object) : Object.getOwnPropertyNames(object);
}

/** The field that a method such as `getName` or `setName` stands for. */
function fieldOfMethod(name: string, verb: Direction): string {
  return name.startsWith(verb) && /^.{3}\p{Lu}/u.test(name) ? name[3].toLowerCase() + name.slice(4) : name;
}

/** True when a write under `key` would replace or hide one of an instance's methods. */
export function isMethodName(instance: object, key: unknown): boolean {
  const name = key as string;
  if (Object.hasOwn(instance, name) || name === '__proto__' || !(name in instance)) return false;
  const member = findMember(instance, name);
  return !member || isFunction(member.value);
}

/** What only a model's store holds has no setter. It is read, but written only from another model of the class. */
function isModelField(model: Dictionary, key: PropertyKey, direction: Direction, source: object | undefined): boolean {
  if (direction === 'set' ? isSettable(model, key) : !adapterOf(model)?.hides?.(model, key)) return true;
  const mayUseStore = direction === 'get' || (!!source && sharePrototype(source, model));
  return mayUseStore && storedKeys(model).includes(key);
}

/** The fields that a source offers or a target has: its own keys, its accessors, and its declared fields. */
export function fieldsOf(
  options: CopyOptions,
  { object, kind }: Pick<Container, 'object' | 'kind'>,
  direction: Direction,
  source?: object,
): Field[] {
  const rules = isInstance(kind) ? rulesUnder(object, options.tag) : undefined;
  const fields = new Map<unknown, Field>();
  const add = (key: unknown, more?: Partial<Field>): unknown =>
    fields.set(key, { key, rule: rules?.get(key), isDirect: false, ...more });
  for (const key of dataKeys(options, object, kind, direction)) {
    const isOwnMethod = options.call && typeof key === 'string' && isFunction(findMember(object, key)?.value);
    if (isOwnMethod && fieldOfMethod(key, direction) !== key) add(fieldOfMethod(key, direction), { method: key });
    else if (!fields.has(key)) add(key, { isDirect: kind === 'plain' || kind === 'instance' });
  }
  if (!isInstance(kind)) return [...fields.values()];
  const showsData = fields.size > 0;
  const adapter = adapterOf(object);
  const hasAccessors = !adapter || !!adapter.hides;
  for (const [name, member] of namedMembersOf(object)) {
    const isDerived = (!member.set || !!adapter) && showsData && !rules?.has(name);
    if (hasAccessors && member[direction] && !fields.has(name))
      add(name, { onDemand: direction === 'get' && isDerived });
    const isDefault = direction === 'set' && kind === 'instance' && isDefaultMember(name, member);
    if (isDefault && !fields.has(name)) add(name, { isInherited: true });
    // `save()` takes no value and `delete(id)` gives none, so neither can stand for a field on that side.
    const canServe = isFunction(member.value) && member.value.length > 0 === (direction === 'set');
    if (!options.call || !canServe) continue;
    const key = fieldOfMethod(name, direction);
    if (direction === 'set' || !fields.has(key)) add(key, { method: name, onDemand: true });
  }
  for (const key of rules?.keys() ?? []) {
    const isReadOnly = direction === 'set' && !!findMember(object, key as string)?.get;
    if (!fields.has(key) && !isReadOnly && !isMethodName(object, key)) add(key);
  }
  const isField = ({ key, method }: Field): boolean =>
    !!method || isModelField(object, key as string, direction, source);
  return adapter ? [...fields.values()].filter(isField) : [...fields.values()];
}
