import type { Dictionary } from '../core/objects.js';
import type { Traits } from '../core/values/classes.js';
import { rulesOf } from './lookup.js';

/** True for an instance that a fast lane can walk like a plain object: its own keys are all there is to it. */
export function isOrdinaryInstance(value: object, ofClass: Traits, tag: string, symbols: boolean): boolean {
  const { isOrdinary, hasRules, refine } = ofClass;
  if (!isOrdinary || (hasRules && rulesOf(value, tag))) return false;
  if (refine && !refine(value as Dictionary).isOrdinary) return false;
  return !symbols || Object.getOwnPropertySymbols(value).length === 0;
}
