import { failureMessage, holds, introduced, startAssertion, withPlaceholders } from './assertion.js';
import type { RunnerContext } from './asymmetric.js';
import { type AssertOptions, rootContext } from './options.js';
import { printInline } from './print.js';

/**
 * The matcher that `matchers` adds, for a test runner whose types are not extended already.
 *
 * @example
 * declare module 'bun:test' { interface Matchers extends DeepMatchers {} }
 */
export interface DeepMatchers<Result = void> {
  /** Passes when the value deeply equals `expected`. Asymmetric matchers and Standard Schemas work inside it. */
  toDeepEqual(expected: unknown, options?: AssertOptions): Result;
}

/**
 * Matchers for `expect.extend`, in Vitest, Jest and Bun.
 *
 * @example
 * expect.extend(matchers);
 * expect(user).toDeepEqual({ id: expect.any(Number), name: 'Ann' });
 */
export const matchers = {
  toDeepEqual(actual: unknown, expected: unknown, options: AssertOptions = {}): { pass: boolean; message(): string } {
    const assertion = withPlaceholders(startAssertion(actual, expected, options), this as RunnerContext);
    const pass = holds(assertion);
    const message = (): string =>
      pass
        ? introduced(
            assertion,
            `Expected the values to differ, but both equal ${printInline(actual, rootContext(options), 200)}`,
          )
        : failureMessage(assertion);
    return { pass, message };
  },
};
