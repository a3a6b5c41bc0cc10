import type { CompareOptions } from '../compare/types.js';
import { aBoolean, type OptionChecks, oneOf, someStrings } from '../core/options.js';
import { compilePatterns, type Patterns, selection } from '../core/patterns.js';
import type { InstanceOptions } from '../core/values/kinds.js';
import { isCutShort, type Line } from './model.js';
import type { PrintContext } from './print.js';
import { renderHtml } from './render-html.js';
import { renderText, wantsColour } from './render-text.js';

/**
 * The options of `format`.
 *
 * @example
 * const forLogs: FormatOptions = { color: false, redact: ['**.password'] };
 */
export interface FormatOptions extends InstanceOptions {
  /** Colours the text. By default it does so on a terminal, and respects `NO_COLOR` and `FORCE_COLOR`. */
  color?: boolean;
  /** Patterns for the values that are never printed, such as `'**.password'`. */
  redact?: Patterns;
  /** `'html'` gives a self-contained fragment of a page. Default `'text'`. */
  style?: 'text' | 'html';
}

/**
 * The options of `report`.
 *
 * @example
 * const options: ReportOptions = { key: 'id', style: 'html' };
 */
export interface ReportOptions<Value = unknown> extends CompareOptions<Value>, FormatOptions {}

/**
 * The options of `assertEqual` and `toDeepEqual`.
 *
 * @example
 * const options: AssertOptions = { partial: true, message: 'the saved order' };
 */
export interface AssertOptions<Value = unknown> extends ReportOptions<Value> {
  /** Your own words, which stand first in the message of a failure. */
  message?: string;
}

/** The checks for `FormatOptions`. */
export function formatChecks(): OptionChecks {
  return { color: aBoolean, redact: someStrings, style: oneOf('text', 'html'), instances: oneOf('fields', 'whole') };
}

/** Where printing starts. */
export function rootContext({ redact, instances }: FormatOptions): PrintContext {
  return { at: undefined, redact: compilePatterns(selection({ ignore: redact })), ancestors: new Map(), instances };
}

/** Under this option the command is handed each line that is cut short, to give it its own advice. It is no part of the API. */
const ON_CUT = /* @__PURE__ */ Symbol.for('deepsmith.onCut');

/** Renders lines as the options say. */
export function render(
  lines: Line[],
  options: FormatOptions & { [ON_CUT]?: (line: Line) => void },
  gutter: boolean,
): string {
  const { style, color, [ON_CUT]: onCut } = options;
  if (onCut) for (const line of lines.filter(isCutShort)) onCut(line);
  return style === 'html' ? renderHtml(lines, gutter) : renderText(lines, gutter, color ?? wantsColour());
}
