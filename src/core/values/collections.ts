import { isEntityCollection, loadedItems } from '../models/mikro-orm.js';
import { type Dictionary, isObject } from '../objects.js';
import { peek } from '../reflection.js';
import type { ClassInfo, Traits } from './classes.js';
import { isCollection } from './kinds.js';
import { methodOf } from './members.js';

/** Immer's drafts and Mongoose's Maps extend a built-in, and their own keys lead to their owners. */
function isOwnedBuiltin(instance: object): boolean {
  return Symbol.for('immer-state') in instance || '$isMongooseMap' in instance;
}

/**
 * A class like MobX's, which calls itself a Map or Set and keeps its administration under a symbol. The
 * methods alone would not do: a cache has them too, and its keys hold more than its entries.
 */
function claimedKind(instance: Dictionary): 'Map' | 'Set' | undefined {
  const isAdministered = Object.getOwnPropertySymbols(instance).some((key) => isObject(peek(instance, key)));
  if (!isAdministered || !['has', 'delete', 'entries'].every((name) => methodOf(instance, name))) return undefined;
  const tag = instance[Symbol.toStringTag];
  return tag === 'Map' || tag === 'Set' ? tag : undefined;
}

/** How to read another library's collection; `undefined` for any other instance. */
export function classifyCollection(instance: Dictionary, info: ClassInfo): Traits | undefined {
  if ('@@__IMMUTABLE_ITERABLE__@@' in instance || '@@__IMMUTABLE_RECORD__@@' in instance)
    return { kind: 'immutable', derived: true };
  if (isEntityCollection(instance)) return { kind: 'immutable', derived: true, asList: loadedItems };
  if (isCollection(info.kind)) {
    return isOwnedBuiltin(instance) ? { kind: info.kind, builtinName: info.kind, standIn: info.builtin } : undefined;
  }
  const kind = info.kind === 'instance' && !info.hasPrivateMembers && claimedKind(instance);
  return kind ? { kind, builtinName: kind, standIn: instance.constructor as Traits['standIn'] } : undefined;
}
