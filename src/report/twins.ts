import { unlessTooDeep } from '../core/errors.js';
import { diff } from '../diff/diff.js';
import { isBanned } from '../guards/guards.js';
import { appearance, contrastStrings, whyUnlike } from './contrast.js';
import { format } from './format.js';
import type { Line } from './model.js';
import type { PrintContext } from './print.js';

/** The entries that a report has shown as removed or added, by their mark and how they look. */
export type Twins = Map<string, [value: unknown, context: PrintContext]>;

/** What tells two values that print alike apart; `undefined` when they are equal. */
function difference(
  before: unknown,
  after: unknown,
  redact: PrintContext['redact'],
  { instances }: PrintContext,
): string | undefined {
  const changes = unlessTooDeep(() => diff(before, after));
  if (changes?.length === 0) return undefined;
  const areTexts = typeof before === 'string' && typeof after === 'string';
  if (areTexts && !isBanned(redact)) {
    const [was, now, note] = contrastStrings(before, after);
    return `${now} (was ${was})${note ? `; ${note}` : ''}`;
  }
  return changes?.[0].path.length && !redact && instances !== 'whole'
    ? format([changes[0]], { color: false })
    : whyUnlike(before, after, !!redact);
}

/**
 * A remark for a removed or added entry that prints like an earlier one of the opposite mark, yet is not equal to it.
 * Set members and keys are never paired by `diff`, so nothing else would tell them apart.
 */
export function twinRemark(twins: Twins, lines: Line[], value: unknown, context: PrintContext): string | undefined {
  const looks = appearance(lines.map((line) => line.text).join('\n'));
  twins.set(lines[0].mark + looks, [value, context]);
  const [removed, added] = ['-', '+'].map((mark) => twins.get(mark + looks));
  if (!removed || !added) return undefined;
  const redact = removed[1].redact ?? added[1].redact;
  const keys = [removed, added].map(([, { at }]) => at?.key);
  return (
    difference(removed[0], added[0], redact, context) ??
    (keys.some((key) => typeof key === 'number') ? undefined : difference(keys[0], keys[1], redact, context))
  );
}
