import { createEqual, defineValue } from 'deepsmith';

/** An object of a file. */
export type Fields = Record<string, unknown>;

/** The keys and indexes that lead to a value. */
export type DataPath = (string | number)[];

/** Under this symbol, a value says how the library's reports print it. */
export const TEXT = Symbol.for('deepsmith.text');

/** A YAML value with a tag, such as `!Ref Bucket`. It is one value, and the tag is part of it. */
export class Tagged {
  constructor(
    readonly tag: string,
    readonly value: unknown,
  ) {}

  get [TEXT](): string {
    const { tag, value } = this;
    const isOneWord = typeof value === 'string' && /^[\w./-]+$/.test(value);
    return `${tag} ${isOneWord ? value : (Object(value)[TEXT] ?? JSON.stringify(value))}`;
  }
}

defineValue(Tagged, { name: 'Tagged', encode: ({ tag, value }) => ({ tag, value }) });

/** A value without its tag. */
export function untagged(value: unknown): unknown {
  return value instanceof Tagged ? value.value : value;
}

/** True when two values of files are equal. */
export const isSameData: (a: unknown, b: unknown) => boolean = createEqual({ symbols: false });

/** True for an object of a file. */
export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** The keys and values of an object, or the items of a list; `undefined` for any other value. */
export function partsOf(value: unknown): [key: string | undefined, value: unknown][] | undefined {
  if (Array.isArray(value)) return Array.from(value, (item) => [undefined, item]);
  return isFields(value) ? Object.entries(value) : undefined;
}

/** Sets a key, also one that `Object.prototype` has. */
export function setField(fields: Fields, key: string, value: unknown): void {
  if (key === '__proto__')
    Object.defineProperty(fields, key, { value, enumerable: true, writable: true, configurable: true });
  else fields[key] = value;
}

/** A copy in which `change` has replaced each value that is no object or list. With `keepsSymbols`, its objects keep theirs. */
export function mapLeaves(value: unknown, change: (leaf: unknown) => unknown, keepsSymbols = false): unknown {
  if (Array.isArray(value)) return value.map((item) => mapLeaves(item, change, keepsSymbols));
  if (!isFields(value)) return change(value);
  const copy: Fields = keepsSymbols ? { ...value } : {};
  for (const key of Object.keys(value)) setField(copy, key, mapLeaves(value[key], change, keepsSymbols));
  return copy;
}

/** A path for a message. */
export function pathText(path: readonly unknown[]): string {
  return (
    path
      .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
      .join('')
      .replace(/^\./, '') || 'the root'
  );
}
