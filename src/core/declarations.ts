import { isFunction } from './objects.js';
import { peek } from './reflection.js';
import { type DeclaredRule, registry } from './registry.js';

/** The object that the standard decorators of a class share, if it has one of its own. Compilers differ in its key. */
export function metadataOf(prototype: object): unknown {
  const Class = peek(prototype, 'constructor');
  if (!isFunction(Class)) return undefined;
  const standard = (Symbol as { metadata?: symbol }).metadata;
  return (standard && peek(Class, standard)) ?? peek(Class, Symbol.for('Symbol.metadata'));
}

/** The field rules that one class declares, without those of its ancestors. A later one replaces an earlier one. */
export function declarationsOf(prototype: object): DeclaredRule[] {
  return [metadataOf(prototype), prototype].flatMap((owner) => registry().declaredRules.get(owner as object) ?? []);
}
