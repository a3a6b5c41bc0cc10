import { equalWith } from '../compare/equal.js';
import { resolveCompareOptions } from '../compare/options.js';
import type { CallOptions, Scope } from '../compare/scope.js';
import { unlessTooDeep } from '../core/errors.js';
import { aString } from '../core/options.js';
import type { RunnerContext } from './asymmetric.js';
import { checkOnly } from './check-only.js';
import { type Line, remark } from './model.js';
import { type AssertOptions, formatChecks, type ReportOptions, render } from './options.js';
import { isPlaceholder, placeholderComparer } from './placeholders.js';
import { escapeHtml } from './render-html.js';
import { reportLines, resolveReportOptions } from './report.js';
import { viewMaker } from './views.js';

/** What `assertEqual` and `toDeepEqual` share. It compares the expected value first, so that is the side that may be partial. */
export interface Assertion {
  actual: unknown;
  expected: unknown;
  options: ReportOptions;
  message: string | undefined;
  fixed: CallOptions;
  scope: Scope;
}

/** Checks the options of an assertion. Placeholders are not asked yet. */
export function startAssertion(actual: unknown, expected: unknown, given: AssertOptions): Assertion {
  const fixed: CallOptions = { partialSide: 0, viewOf: viewMaker() };
  const scope = resolveCompareOptions(given, Object.assign(formatChecks(), { message: aString }), fixed);
  const { message, ...options } = given;
  return { actual, expected, options, message, fixed, scope };
}

/** The same assertion, with its placeholders asked. */
export function withPlaceholders(assertion: Assertion, context?: RunnerContext): Assertion {
  const { options } = assertion;
  const comparers = [placeholderComparer(context), ...(options.comparers ?? [])];
  const fixed = { ...assertion.fixed, comparers, isPlaceholder };
  return { ...assertion, fixed, scope: resolveReportOptions(options, fixed) };
}

/** True when the values are equal. Throws if that is only because a slip in `only` has left nothing to compare. */
export function holds({ actual, expected, scope }: Assertion): boolean {
  const areEqual = equalWith(scope, expected, actual);
  if (areEqual) checkOnly([expected, actual], scope);
  return areEqual;
}

/** A message, after the caller's own words. */
export function introduced({ message, options }: Assertion, text: string): string {
  if (!message) return text;
  return `${options.style === 'html' ? escapeHtml(message) : message}\n${text}`;
}

/** The message of a failed assertion. Values too deep or too large for a diff still differ, and a test must say so. */
export function failureMessage(assertion: Assertion): string {
  const { actual, expected, options, fixed } = assertion;
  const legend: Line[] = [
    { mark: '-', indent: 0, text: 'expected' },
    { mark: '+', indent: 0, text: 'actual' },
    remark(0, ''),
  ];
  const lines = unlessTooDeep(() => [...legend, ...reportLines(expected, actual, options, fixed)]) ?? [
    remark(0, 'they are nested too deeply, or share too much, for a report'),
  ];
  return introduced(assertion, `Expected the values to be deeply equal.\n\n${render(lines, options, true)}`);
}
