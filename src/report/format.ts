import type { Change } from '../core/changes.js';
import { checkChanges } from '../core/check-changes.js';
import { checkOptions } from '../core/options.js';
import { formatPath, type Path } from '../core/path.js';
import { isBanned } from '../guards/guards.js';
import { appearance, contrastStrings, whyUnlike } from './contrast.js';
import { followPath, subjectOf } from './follow-path.js';
import type { Line } from './model.js';
import { type FormatOptions, formatChecks, render, rootContext } from './options.js';
import { type PrintContext, printInline, REDACTED } from './print.js';

/** The widest that a value is printed. */
const WIDTH = 120;

/** A path of a change as text, and the context that it leads to. */
function printPath(path: Path, change: Change, root: PrintContext): [string, PrintContext] {
  const { shown, keyContexts, context } = followPath(path, change, root);
  if (shown.length < path.length) return [`${formatPath(shown)}${REDACTED}`, context];
  return [formatPath(shown, (key) => printInline(key, keyContexts.get(key) as PrintContext, 40)), context];
}

function formatChange(change: Change, root: PrintContext): Line {
  const value = subjectOf(change);
  const [path, context] = printPath(change.path, change, root);
  const line = (mark: Line['mark'], text: string, note?: string): Line => ({
    mark,
    indent: 0,
    text: `${change.kind}: ${text}`,
    note,
  });
  if (change.kind === 'moved') return line('~', `${printPath(change.from, change, root)[0]} -> ${path}`);
  let now = printInline(value, context, WIDTH);
  if (change.kind !== 'modified') return line(change.kind === 'added' ? '+' : '-', `${path} = ${now}`);
  const { oldValue } = change;
  let was = printInline(oldValue, context, WIDTH);
  let note: string | undefined;
  if (appearance(was) === appearance(now) && !isBanned(context.redact)) {
    if (typeof value === 'string' && typeof oldValue === 'string') [was, now, note] = contrastStrings(oldValue, value);
    else note = whyUnlike(oldValue, value, !!context.redact);
  }
  return line('~', `${path} = ${now} (was ${was})`, note);
}

/**
 * Changes as text, one to a line.
 *
 * @example
 * format(diff({ age: 24 }, { age: 25 })); // 'modified: age = 25 (was 24)'
 */
export function format(changes: readonly Change[], options: FormatOptions = {}): string {
  checkOptions(options, formatChecks());
  checkChanges(changes);
  const root = rootContext(options);
  const lines = changes.map((change) => formatChange(change, root));
  return render(lines, options, false);
}
