import { classOf } from '../core/classes.js';
import { cached, isObject } from '../core/objects.js';

/** The fields that were gathered from a FormData. Each is what someone typed, commas and all. */
const typedIn = /* @__PURE__ */ new WeakSet<object>();

/** True for the built-ins that hold named text. */
export function isForm(value: unknown): value is Iterable<[string, unknown]> {
  return isObject(value) && ['URLSearchParams', 'Headers', 'FormData'].includes(classOf(value).builtinName ?? '');
}

/** A form's fields. A name that repeats has a list of values. */
export function fieldsOfForm(form: Iterable<[string, unknown]>): Map<string, unknown> {
  const lists = new Map<string, unknown[]>();
  for (const [name, value] of form) cached(lists, name, () => []).push(value);
  const fields = new Map([...lists].map(([name, values]) => [name, values.length > 1 ? values : values[0]]));
  if (classOf(form).builtinName === 'FormData') typedIn.add(fields);
  return fields;
}

/** True for fields whose text is never split into a list. */
export function holdsTypedText(fields: object | undefined): boolean {
  return typedIn.has(fields as object);
}
