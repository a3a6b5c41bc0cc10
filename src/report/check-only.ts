import type { Scope } from '../compare/scope.js';
import { refusal } from '../core/errors.js';
import { isIndex } from '../core/objects.js';
import { editDistance } from '../core/options.js';
import type { Remainder } from '../core/patterns.js';
import { quote } from '../core/text.js';
import { type Found, hasPart } from './parts.js';

function stepsOfOnly(cursor: Found['cursor']): Remainder<object>[] {
  return cursor?.live.filter(({ effect }) => effect === 'only') ?? [];
}

/** How many letters apart a step and a key are, where one could be a slip for the other. */
function slipBetween(step: string, key: string): number | undefined {
  if (isIndex(step) || Math.abs(step.length - key.length) > 2) return undefined;
  const distance = editDistance(step.toLowerCase(), key.toLowerCase());
  const haveLettersInCommon = distance < Math.max(step.length, key.length);
  return distance <= 2 && haveLettersInCommon ? distance : undefined;
}

/** Refuses an `only` that matches nothing in two values, and looks like a slip. Such an assertion could never fail. */
export function checkOnly(values: unknown[], { cursor: start }: Scope): void {
  if (!stepsOfOnly(start).length) return;
  const fitting = new Set<unknown>();
  const slips: { step: Remainder<object>; key: string; distance: number }[] = [];
  const isMatched = hasPart(values, start, ({ key, above, cursor }) => {
    for (const step of stepsOfOnly(above)) {
      if (!step.segment || step.segment.glob || typeof key !== 'string') continue;
      const distance = slipBetween(step.segment.text, key);
      if (step.segment.text === key) fitting.add(step.next);
      else if (distance !== undefined) slips.push({ step, key, distance });
    }
    return stepsOfOnly(cursor).some(({ segment }) => !segment);
  });
  const [slip] = slips.filter(({ step }) => !fitting.has(step.next)).sort((a, b) => a.distance - b.distance);
  if (isMatched || !slip) return;
  const written = quote(slip.step.segment?.text ?? '');
  throw refusal(
    'OPTIONS',
    `only matches nothing in either value, which have no ${written}; did you mean ${quote(slip.key)}?`,
  );
}
