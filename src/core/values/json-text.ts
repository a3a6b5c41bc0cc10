import { type Dictionary, isObject } from '../objects.js';
import { membersOf, methodOf } from './members.js';

/** The two numbers of bson that have no primitive JSON. Their `toString` gives it. */
function isBsonNumber(instance: Dictionary): boolean {
  return !!membersOf(instance).get('_bsontype') && ['Long', 'Decimal128'].includes(instance._bsontype as string);
}

/** What an instance says that it is in JSON. */
export function jsonOf(value: Dictionary): unknown {
  return methodOf(value, isBsonNumber(value) ? 'toString' : 'toJSON')?.call(value);
}

/** The primitive that a value stands for; `undefined` when it has none. */
export function textOf(value: Dictionary): unknown {
  const text = jsonOf(value);
  return isObject(text) ? undefined : text;
}

/** True when a class has a way to give its text, whatever that then gives. */
export function hasText(instance: Dictionary): boolean {
  return isBsonNumber(instance) || !!methodOf(instance, 'toJSON');
}
