import type { Comparer } from '../core/extensions.js';
import { isFunction } from '../core/objects.js';
import { visible } from '../core/text.js';
import { isSchema } from '../core/type-check.js';
import type { StandardSchema } from '../core/types.js';
import { askSchema } from '../core/validate.js';
import { askMatcher, isAsymmetric, type RunnerContext } from './asymmetric.js';
import { askBun, isBunMatcher, printBunMatcher } from './bun-matchers.js';

// A placeholder stands in an expected value for all the values that it accepts.

/** Data may have a key `~standard` too, so this looks for what a schema does. */
export function canValidate(value: unknown): value is StandardSchema {
  return isSchema(value) && isFunction(value['~standard']?.validate);
}

function isMatcher(value: unknown): boolean {
  return isAsymmetric(value) || isBunMatcher(value);
}

/** True for a Standard Schema, and for the asymmetric matcher of a test runner. */
export function isPlaceholder(value: unknown): boolean {
  return canValidate(value) || isMatcher(value);
}

/** Asks the placeholders inside an expected value. A matcher works on either side, as it does in its runner. */
export function placeholderComparer(context?: RunnerContext): Comparer {
  const ask = (matcher: unknown, other: unknown): boolean =>
    isAsymmetric(matcher) ? askMatcher(matcher, other, context) : askBun(matcher, other, context);
  return {
    // Where the actual value is a schema too, the expected one is meant as itself.
    match: (expected, actual) =>
      isMatcher(expected) !== isMatcher(actual) || (canValidate(expected) && !canValidate(actual)),
    equal(expected, actual) {
      if (isMatcher(expected)) return ask(expected, actual);
      return isMatcher(actual) ? ask(actual, expected) : !askSchema(expected as StandardSchema, actual).complaints;
    },
  };
}

/** A placeholder that has no parts to print, as text; `undefined` for any other value. */
export function printPlaceholder(value: unknown, mayHoldSecret: boolean): string | undefined {
  if (isBunMatcher(value)) return printBunMatcher(value, mayHoldSecret);
  if (!canValidate(value)) return undefined;
  const { vendor = 'a' } = value['~standard'] as { vendor?: unknown };
  return `<${visible(String(vendor).slice(0, 40))} schema>`;
}
