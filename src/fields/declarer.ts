import { metadataOf } from '../core/declarations.js';
import { isFunction } from '../core/objects.js';
import { peek } from '../core/reflection.js';
import { sourceOf } from '../core/source.js';

/** What a standard decorator is told of its member. */
interface Decorated {
  kind: string;
  name: string | symbol;
  metadata?: unknown;
}

/** The fields that a class's source decorates, as TypeScript, Babel, SWC and esbuild compile them. */
function decoratedFields(source: string): string[] {
  const marks = /\b_([\w$]+)_initializers\b|\b_init_([\w$]+)|([\w$]+)"?(?:,| ?=) ?__runInitializers\(_init/g;
  return [...source.matchAll(marks)].map(([, ...names]) => names.join(''));
}

function declares(prototype: object, { kind, name, metadata }: Decorated): boolean {
  const Class = peek(prototype, 'constructor');
  if (!isFunction(Class)) return false;
  if (metadata) return metadataOf(prototype) === metadata;
  return kind === 'field' ? decoratedFields(sourceOf(Class)).includes(name as string) : Object.hasOwn(prototype, name);
}

/**
 * The prototype of the class that has a decorator, given that of an instance. Where nothing tells, it is the
 * instance's own, so a rule never reaches a class above its own.
 */
export function declarerOf(prototype: object, decorated: Decorated): object {
  for (let owner = prototype; owner; owner = Object.getPrototypeOf(owner)) if (declares(owner, decorated)) return owner;
  return prototype;
}
