/** True for the keys that mark a plain object as a React element or a Standard Schema. */
export function isMarker(key: string): boolean {
  return key === '$$typeof' || key === '~standard';
}

/** True when an object has such a key, and so needs a closer look than a fast lane gives. */
export function hasMarker(object: object): boolean {
  return '$$typeof' in object || '~standard' in object;
}

/** True for what `JSON.rawJSON` makes. It looks like an object without a prototype, but a copy of it is not written as it is. */
export function isRawJson(value: unknown): value is { rawJSON: string } {
  return !!(JSON as { isRawJSON?(value: unknown): boolean }).isRawJSON?.(value);
}

/** The key under which a change carries what its path does not tell. */
export const NOTES: unique symbol = /* @__PURE__ */ Symbol.for('deepsmith.notes');
