import type { Dictionary } from '../core/objects.js';
import { sharePrototype } from '../core/reflection.js';
import { methodOf } from '../core/values/members.js';
import { reveal } from '../core/values/reveal.js';
import { conceals, sharedTraitsOf } from '../core/values/traits.js';
import type { Parent } from './builtins.js';
import { pairProperties } from './children.js';
import { contentOf, near } from './content.js';
import { DEFAULT_SCOPE } from './scope.js';

/**
 * Compares two decimals, dates or the like. Their keys are no data of the user's, so no pattern or tolerance
 * applies to them.
 */
export function areValueObjectsEqual({ run, at, visit }: Parent, a: Dictionary, b: Dictionary): boolean {
  const sides = [a, b];
  const [first, second] = sides.map((side) => contentOf(side, 'value'));
  if (sides.some((side) => sharedTraitsOf(side).definition)) return visit(first, second, DEFAULT_SCOPE, at);
  if (!near(first, second, 0)) return false;
  const equals = sharePrototype(a, b) ? methodOf(a, 'equals', 'isSame', 'eq') : undefined;
  const isHidden = sides.some((side) => conceals(side, 'value', true));
  const trustsClass = isHidden || !run.amendments?.countsKeysOfValues;
  if (trustsClass && equals?.call(a, b)) return true;
  if (isHidden && equals) return false;
  const shown = isHidden ? sides.map((side) => reveal(side, 'value', true) ?? {}) : sides;
  return pairProperties(run, shown, 'plain', DEFAULT_SCOPE, at, visit, sides);
}
