import type { DeepError } from '../core/errors.js';
import type { ValueDefinition } from '../core/extensions.js';
import { type Dictionary, isFunction, isNil } from '../core/objects.js';
import { visible } from '../core/text.js';
import type { Type } from '../core/types.js';
import { hasText, textOf } from '../core/values/json-text.js';
import { methodOf } from '../core/values/members.js';
import { kindOf, traitsOfClass } from '../core/values/traits.js';
import { DECIMAL } from './number.js';
import { unconvertible } from './parsing.js';
import { primitiveOf } from './scalar.js';

const REMEDY = 'say how to make one with defineValue, or add a converter';

/** Decimal text in one spelling, with no pass through a float. Other text stays, but for the case of hex digits. */
function canonical(given: unknown): string {
  const text = String(given);
  const [, sign, whole, fraction = '', exponent = 0] = DECIMAL.exec(text.toLowerCase()) ?? [];
  if (whole === undefined) return /^[\da-f-]+$/i.test(text) ? text.toLowerCase() : text;
  const digits = (whole + fraction).replace(/^0+/, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  const power = Number(exponent) - fraction.length + digits.length;
  return end ? `${sign === '-' ? '-' : ''}0.${digits.slice(0, end)}e${power}` : '0';
}

function readsBack(made: Dictionary, input: unknown): boolean {
  const texts = [textOf(made), methodOf(made, 'toString')?.call(made)];
  return texts.some((text) => !isNil(text) && canonical(text) === canonical(input));
}

/** What a constructor makes of text or a number, if that is a value which reads back as the input. */
function tryConstructor(Class: Type | undefined, source: unknown): object | undefined {
  const primitive = primitiveOf(source);
  const input = typeof primitive === 'string' ? primitive.trim() : primitive;
  if (!['string', 'number', 'bigint'].includes(typeof input)) return undefined;
  try {
    const made = new (Class as new (input: unknown) => Dictionary)(input);
    return kindOf(made) === 'value' && readsBack(made, input) ? made : undefined;
  } catch {
    return undefined;
  }
}

/** The refusal of a source that cannot become a decimal, a date or the like. */
export function noValue(source: unknown, Class: Type | undefined): DeepError {
  return unconvertible(source, isFunction(Class) ? visible(Class.name) : 'a value of its class', REMEDY);
}

/** Makes a value from a source that is none of its class: by its definition, or else through its constructor. */
export function toValue(source: unknown, Class: Type | undefined, definition: ValueDefinition | undefined): unknown {
  const made = definition ? definition.decode?.(source) : tryConstructor(Class, source);
  if (isNil(made)) throw noValue(source, Class);
  return made;
}

/** True for a class with a JSON form, whose instances may be records or values. */
export function mayBeValue(Class: new () => object): boolean {
  return traitsOfClass(Class).kind === 'instance' && hasText(Object.create(Class.prototype));
}

/** A new instance to fill. The class may turn out to be a decimal, which cannot be made from nothing. */
export function instantiate(Class: new () => object, source: unknown, make: () => object): object {
  try {
    return make();
  } catch (error) {
    const hasTextForm = !!methodOf(Object.create(Class.prototype), 'valueOf', 'toString');
    throw hasTextForm && mayBeValue(Class) ? noValue(source, Class) : error;
  }
}
