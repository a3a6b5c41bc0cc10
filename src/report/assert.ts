import { equalWith } from '../compare/equal.js';
import type { Operand } from '../compare/scope.js';
import type { Change } from '../core/changes.js';
import { unlessTooDeep } from '../core/errors.js';
import { diffWith } from '../diff/diff.js';
import { type Line, remark } from './model.js';
import { type ReportOptions, render } from './options.js';
import { reportLines, resolveReportOptions } from './report.js';

/** An assertion lists the changes from the expected value to the actual one. */
export const EXPECTED: Operand = 0;

/** The message of a failed assertion. Values too deep or too large for a diff still differ, and a test must say so. */
export function failureMessage(actual: unknown, expected: unknown, options: ReportOptions): string {
  const legend: Line[] = [
    { mark: '-', indent: 0, text: 'expected' },
    { mark: '+', indent: 0, text: 'actual' },
    remark(0, ''),
  ];
  const lines = unlessTooDeep(() => [...legend, ...reportLines(expected, actual, options, EXPECTED)]) ?? [
    remark(0, 'they are nested too deeply, or share too much, for a report'),
  ];
  return `Expected the values to be deeply equal.\n\n${render(lines, options, true)}`;
}

/**
 * Throws an `AssertionError` unless the values are deeply equal. It has `actual`, `expected`, the `changes`
 * from expected to actual, and the report in its message.
 *
 * @example
 * assertEqual(await loadUser(1), { id: 1, name: 'Ann' }, { ignore: ['updatedAt'] });
 */
export function assertEqual<Value>(
  actual: Value,
  expected: unknown,
  options: ReportOptions<NoInfer<Value>> = {},
): void {
  const scope = resolveReportOptions(options, EXPECTED);
  if (equalWith(scope, expected, actual)) return;
  const changes: Change[] = unlessTooDeep(() => diffWith(scope, expected, actual)) ?? [
    { kind: 'modified', path: [], value: actual, oldValue: expected },
  ];
  const error = new Error(failureMessage(actual, expected, options));
  // Not enumerable, and no `showDiff`: a test runner would print the values again, redacted parts and all.
  for (const [name, value] of Object.entries({ name: 'AssertionError', actual, expected, changes, showDiff: false })) {
    Object.defineProperty(error, name, { value, writable: true, configurable: true });
  }
  (Error as { captureStackTrace?(error: Error, above: unknown): void }).captureStackTrace?.(error, assertEqual);
  throw error;
}
