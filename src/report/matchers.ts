import { equalWith } from '../compare/equal.js';
import { EXPECTED, failureMessage } from './assert.js';
import { asymmetricComparer } from './asymmetric.js';
import { type ReportOptions, rootSpot } from './options.js';
import { printInline } from './print.js';
import { resolveReportOptions } from './report.js';

/**
 * The matcher that `matchers` adds, for a test runner whose types are not extended already.
 *
 * @example
 * declare module 'bun:test' { interface Matchers extends DeepMatchers {} }
 */
export interface DeepMatchers<Result = void> {
  /** Passes when the value deeply equals `expected`. Asymmetric matchers work inside it. */
  toDeepEqual(expected: unknown, options?: ReportOptions): Result;
}

/**
 * Matchers for `expect.extend`, in Vitest and Jest.
 *
 * @example
 * expect.extend(matchers);
 * expect(user).toDeepEqual({ id: expect.any(Number), name: 'Ann' });
 */
export const matchers = {
  toDeepEqual(actual: unknown, expected: unknown, given: ReportOptions = {}): { pass: boolean; message(): string } {
    resolveReportOptions(given);
    const options = { ...given, comparers: [asymmetricComparer(Object(this)), ...(given.comparers ?? [])] };
    const pass = equalWith(resolveReportOptions(options, EXPECTED), expected, actual);
    const message = (): string =>
      pass
        ? `Expected the values to differ, but both equal ${printInline(actual, rootSpot(options), 200)}`
        : failureMessage(actual, expected, options);
    return { pass, message };
  },
};
