import { isObject } from '../core/objects.js';
import { sharePrototype } from '../core/reflection.js';
import { escaped, quote } from '../core/text.js';
import { kindOf } from '../core/values/traits.js';
import type { Line } from './model.js';

/** Text longer than this is shown around its first difference only. */
const WINDOW = 80;

/** Text as the eye takes it: accents composed, and without the characters that have no shape of their own. */
export function appearance(text: string): string {
  return text.replace(/\p{DI}/gu, '').normalize();
}

function commonStart(a: string, b: string): number {
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  // Do not part the halves of a surrogate pair.
  return /[\ud800-\udbff]/.test(a[start - 1] ?? '') ? start - 1 : start;
}

/** Two strings in quotes, cut so that their first difference shows, and a remark when it could be missed. */
export function contrastStrings(a: string, b: string): [string, string, string | undefined] {
  const start = commonStart(a, b);
  const isLong = Math.max(a.length, b.length) > WINDOW;
  const from = isLong && start > WINDOW / 2 ? start - WINDOW / 4 : 0;
  const [first, second] = [a, b].map((text) => (from ? '…' : '') + quote(text.slice(from, from + WINDOW + 1), WINDOW));
  const points = [a, b].map((text) => text.codePointAt(start) ?? 0);
  const notes = isLong ? [`first difference at index ${start}; lengths ${a.length} and ${b.length}`] : [];
  // Letters of different scripts, and composed and decomposed accents, can look the same.
  if (points.every(Boolean) && points.some((point) => point > 126)) {
    notes.push(points.map((point) => `U+${point.toString(16).toUpperCase().padStart(4, '0')}`).join(' became '));
  }
  // An accent that is a character of its own is spelt out, and so is a character without a shape.
  const spell = (text: string): string =>
    appearance(first) === appearance(second) ? text.replace(/[\p{M}\p{DI}]/gu, escaped) : text;
  return [spell(first), spell(second), notes.join('; ') || undefined];
}

/** Why two values that print alike are not equal. */
export function whyUnlike(a: unknown, b: unknown, redacting: boolean): string {
  const differsByIdentity = kindOf(a) === 'opaque' || !isObject(a) || !isObject(b);
  if (differsByIdentity) return 'looks the same, but is another one';
  if (!sharePrototype(a, b) && kindOf(a) !== 'plain') return 'another class of the same name';
  return `differs in a part that is ${redacting ? 'redacted, ' : ''}private or not shown`;
}

/** Marks the part in which two paired lines differ, when they have more in common than a label. */
export function emphasize(removed: Line, added: Line): void {
  const a = removed.text;
  const b = added.text;
  const start = commonStart(a, b);
  let tail = 0;
  while (tail < Math.min(a.length, b.length) - start && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  if (/[\udc00-\udfff]/.test(a[a.length - tail] ?? '')) tail--;
  if (a === b || start + tail < Math.max(24, Math.min(a.length, b.length) / 2)) return;
  removed.emphasis = [start, a.length - tail];
  added.emphasis = [start, b.length - tail];
}
