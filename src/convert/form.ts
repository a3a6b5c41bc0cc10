import { cached, type Dictionary } from '../core/objects.js';
import { classOf } from '../core/values/classes.js';

type Form = Iterable<[string, unknown]>;

/** For the fields that were gathered from a form, at any depth: that form. */
const forms = /* @__PURE__ */ new WeakMap<object, Form>();

/** For the lists of a form: the same items under the indexes that it gave, or `'repeated'` for a name that repeats. */
const lists = /* @__PURE__ */ new WeakMap<object, Dictionary | 'repeated'>();

/** Notes that some fields come from a form. */
export function fromForm<Fields extends object>(fields: Fields, form: object): Fields {
  forms.set(fields, form as Form);
  return fields;
}

/** What a name stands for: its value, or a list of them when it repeats. */
export function valueOfName(values: unknown[]): unknown {
  if (values.length === 1) return values[0];
  lists.set(values, 'repeated');
  return values;
}

/** The list of the items that a form has numbered. */
export function indexedList(list: unknown[], byIndex: Dictionary): unknown[] {
  lists.set(list, byIndex);
  return list;
}

/** The items of a form's list under their numbers, which to a Map or an object are keys. */
export function byFormIndex(list: unknown): Dictionary | undefined {
  const known = lists.get(list as object);
  return known === 'repeated' ? undefined : known;
}

/** True for the values of a name that a form repeats. */
export function isRepeated(value: unknown): value is unknown[] {
  return lists.get(value as object) === 'repeated';
}

/** A form's fields, under their whole names. */
export function fieldsOfForm(form: Form): Map<string, unknown> {
  const values = new Map<string, unknown[]>();
  for (const [name, value] of form) cached(values, name, () => []).push(value);
  return fromForm(new Map([...values].map(([name, list]) => [name, valueOfName(list)])), form);
}

/** The form whose whole names these fields have, if they can be nested. A header's name has no parts. */
export function nestableForm(fields: object): Form | undefined {
  const form = fields instanceof Map ? forms.get(fields) : undefined;
  return form && classOf(form).builtinName !== 'Headers' ? form : undefined;
}

/** True for the fields of a FormData. Each is what someone typed, commas and all, and is never split into a list. */
export function holdsTypedText(fields: object | undefined): boolean {
  const form = forms.get(fields as object);
  return !!form && classOf(form).builtinName === 'FormData';
}
