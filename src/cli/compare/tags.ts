import { copySpellings } from '../data/key-spelling.js';
import { type Fields, isFields, partsOf, setField, Tagged } from '../data/values.js';

// A tagged value is one value, which no pattern could reach into. So for a comparison, a tagged object or list becomes an
// instance of a class that is named as its tag. The library enters those, tells them apart and prints their names.

const classes = new Map<string, new () => object>();
const tags = new Map<unknown, string>();

function emptyWith(tag: string, isList: boolean): object {
  const name = `${isList} ${tag}`;
  if (!classes.has(name)) {
    const Class = isList ? class extends Array {} : class {};
    classes.set(name, Object.defineProperty(Class, 'name', { value: tag }));
    tags.set(Class.prototype, tag);
  }
  return new (classes.get(name) as new () => object)();
}

function filled(target: object, from: object, change: (part: unknown, key: string) => unknown): object {
  for (const [key, part] of Object.entries(from)) setField(target as Fields, key, change(part, key));
  return copySpellings(from as Fields, target as Fields);
}

function isTaggedContainer(value: unknown): value is Tagged {
  return value instanceof Tagged && !!partsOf(value.value)?.length;
}

function holdsTaggedContainer(value: unknown): boolean {
  const isContainer = Array.isArray(value) || isFields(value);
  return isContainer ? Object.values(value).some(holdsTaggedContainer) : isTaggedContainer(value);
}

function open(value: unknown): unknown {
  if (isTaggedContainer(value))
    return filled(emptyWith(value.tag, Array.isArray(value.value)), value.value as object, open);
  if (Array.isArray(value)) return value.map(open);
  return isFields(value) ? filled({}, value, open) : value;
}

/** The value with its tagged objects and lists open to patterns. It is the same value if it has none. */
export function openTags(value: unknown): unknown {
  return holdsTaggedContainer(value) ? open(value) : value;
}

/** True for an object or list whose tag has been opened. */
export function hasOpenTag(value: unknown): boolean {
  return tags.has(Object.getPrototypeOf(value ?? 0));
}

/** True for an object or list, also one whose tag has been opened. */
export function isOpen(value: unknown): value is Fields {
  return Array.isArray(value) || isFields(value) || hasOpenTag(value);
}

/** A copy of an object or list with the same tag, in which `change` has replaced each part. */
export function mapOpen(value: Fields, change: (part: unknown, key: string) => unknown): unknown {
  return filled(Object.setPrototypeOf(Array.isArray(value) ? [] : {}, Object.getPrototypeOf(value)), value, change);
}

/** Undoes `openTags`. */
export function closeTags(value: unknown): unknown {
  if (!isOpen(value)) return value;
  const tag = tags.get(Object.getPrototypeOf(value));
  const plain = filled(Array.isArray(value) ? [] : {}, value, closeTags);
  return tag ? new Tagged(tag, plain) : plain;
}
