import { type Dictionary, isLiteral, isObject } from '../core/objects.js';

/** The name of a built-in class, with `Object` for any plain object. An `element` and what is `shared` only look plain. */
export type LiteKind = 'Object' | 'element' | 'shared' | (string & {});

const BUILTIN = /^(Array|Date|RegExp|URL|Map|Set)$|\d(Clamped)?Array$/;

/** The quick test for the kind `Array`. It misses the arrays of another realm. */
export function isUsualArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.constructor === Array;
}

/** The quick test for the kind `Object`. It passes literals and parsed JSON. */
export function isUsualObject(value: unknown): value is Dictionary {
  return isLiteral(value) && !value.$$typeof && !value['~standard'];
}

/** React marks its elements, contexts and components with a symbol. A Standard Schema works only as itself. */
function kindOfPlain({ $$typeof: mark, '~standard': schema }: Dictionary): LiteKind {
  if (typeof mark === 'symbol') return mark.description?.endsWith('element') ? 'element' : 'shared';
  return Object(schema).validate ? 'shared' : 'Object';
}

/** What an object is, in whichever realm it was made. An instance of any other class, or of a subclass, has no kind. */
export function kindOf(value: object): LiteKind | undefined {
  const prototype = Object.getPrototypeOf(value);
  if (!prototype || !Object.getPrototypeOf(prototype)) return kindOfPlain(value as Dictionary);
  const { name, isBuffer } = Object(value.constructor);
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  if (tag === 'Uint8Array' && isBuffer) return 'Buffer';
  return name === tag && BUILTIN.test(tag) ? tag : undefined;
}

/** True for two objects of one kind. */
export function areOfKind(kind: LiteKind, a: unknown, b: unknown): boolean {
  return [a, b].every((value) => isObject(value) && kindOf(value) === kind);
}

/** A new array or plain object with the same content. */
export function shallowCopy<Container extends object>(container: Container): Container {
  if (Array.isArray(container)) return container.slice() as Container;
  return Object.setPrototypeOf({ ...container }, Object.getPrototypeOf(container));
}
