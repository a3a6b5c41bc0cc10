import { classOf } from '../core/classes.js';
import { rulesOf } from './lookup.js';

/** True for an instance that a fast lane can walk like a plain object: its own keys are all there is to it. */
export function isOrdinaryInstance(value: object, tag: string, symbols: boolean): boolean {
  const { kind, hasPrivate, hasSideTable } = classOf(value);
  if (kind !== 'instance' || hasPrivate || hasSideTable || rulesOf(value, tag)) return false;
  // `for…in` would also list these.
  for (const _ in Object.getPrototypeOf(value)) return false;
  return !symbols || Object.getOwnPropertySymbols(value).length === 0;
}
