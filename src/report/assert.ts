import type { Scope } from '../compare/scope.js';
import type { Change } from '../core/changes.js';
import { unlessTooDeep } from '../core/errors.js';
import { diffWith } from '../diff/diff.js';
import { failureMessage, holds, startAssertion, withPlaceholders } from './assertion.js';
import type { AssertOptions } from './options.js';
import { hasPart } from './parts.js';
import { isPlaceholder } from './placeholders.js';

function hasOwnComparers({ comparers, cursor }: Scope): boolean {
  return !!comparers || !!cursor?.live.some(({ effect }) => Object(effect).comparers);
}

/**
 * Throws an `AssertionError` unless the values are deeply equal. It has `actual`, `expected`, the `changes`
 * from expected to actual, and the report in its message. A Standard Schema or an asymmetric matcher in `expected` stands
 * for what it accepts.
 *
 * @example
 * assertEqual(await loadUser(1), { id: z.number(), name: 'Ann' }, { ignore: ['updatedAt'] });
 */
export function assertEqual<Value>(
  actual: Value,
  expected: unknown,
  options: AssertOptions<NoInfer<Value>> = {},
): void {
  let assertion = startAssertion(actual, expected, options);
  // Asking about placeholders makes matching lists quadratic, so it is done only where there are some. Looking for them is
  // slow too, and can wait until the values differ, unless a comparer of the caller's would meet one.
  const mustLookFirst = hasOwnComparers(assertion.scope);
  if (!mustLookFirst && holds(assertion)) return;
  const hasPlaceholders =
    isPlaceholder(expected) || hasPart([expected], assertion.scope.cursor, ({ part }) => isPlaceholder(part));
  if (hasPlaceholders) assertion = withPlaceholders(assertion);
  if ((hasPlaceholders || mustLookFirst) && holds(assertion)) return;
  const changes: Change[] = unlessTooDeep(() => diffWith(assertion.scope, expected, actual)) ?? [
    { kind: 'modified', path: [], value: actual, oldValue: expected },
  ];
  const error = new Error(failureMessage(assertion));
  // Not enumerable, and no `showDiff`: a test runner would print the values again, redacted parts and all.
  for (const [name, value] of Object.entries({ name: 'AssertionError', actual, expected, changes, showDiff: false })) {
    Object.defineProperty(error, name, { value, writable: true, configurable: true });
  }
  (Error as { captureStackTrace?(error: Error, above: unknown): void }).captureStackTrace?.(error, assertEqual);
  throw error;
}
