import { resolveCompareOptions } from '../compare/options.js';
import type { CallOptions, Scope } from '../compare/scope.js';
import { relocate } from '../core/errors.js';
import { diffWith } from '../diff/diff.js';
import { count, type Line, omission, remark } from './model.js';
import { formatChecks, type ReportOptions, render, rootContext } from './options.js';
import { type Drawing, drawChanges } from './tree.js';

/** Checks the options of a report, and resolves those that compare. */
export function resolveReportOptions(options: ReportOptions, fixed?: CallOptions): Scope {
  return resolveCompareOptions(options, formatChecks(), fixed);
}

/** The lines of a report; none when the values are equal. */
export function reportLines(before: unknown, after: unknown, options: ReportOptions, fixed: CallOptions = {}): Line[] {
  const scope = resolveReportOptions({ ...options, arrays: options.arrays ?? 'align', keyedPaths: false }, fixed);
  const root = { ...rootContext(options), hasPlaceholders: !!fixed.isPlaceholder };
  const changes = diffWith(scope, before, after);
  const drawing: Drawing = { lines: [], shown: 0, unfoldable: options.style === 'html', twins: new Map() };
  try {
    if (changes.length) drawChanges(drawing, before, after, changes, root, { mark: ' ', indent: 0, text: '' });
  } catch (error) {
    throw relocate(error, []);
  }
  const hidden = changes.length - drawing.shown;
  return hidden > 0
    ? [...drawing.lines, { ...omission(0, count(hidden, 'more change')), advice: 'diff returns them all' }]
    : drawing.lines;
}

/**
 * The differences between two values, drawn as a tree with a `-`/`+` gutter. It is empty when they are equal.
 *
 * @example
 * console.log(report({ name: 'Ann', age: 24 }, { name: 'Ann', age: 25 }));
 */
export function report<Value>(before: Value, after: unknown, options: ReportOptions<NoInfer<Value>> = {}): string {
  resolveReportOptions(options);
  const lines = reportLines(before, after, options);
  return render(lines.length || options.style !== 'html' ? lines : [remark(0, 'no differences')], options, true);
}
