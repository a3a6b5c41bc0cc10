import { haveComparableClasses } from '../compare/content.js';
import type { Partners } from '../compare/matching.js';
import type { Scope } from '../compare/scope.js';
import { entriesOf } from '../core/containers.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { isContainer } from '../core/values/kinds.js';
import { kindOf } from '../core/values/traits.js';

/** How many surplus items are looked past for a better partner. */
const LOOKAHEAD = 8;
const ALIKE = 0.4;

/** From 0 to 1, how much two containers have in common. It looks one level down, so it is cheap. */
function likeness(a: unknown, given: unknown, scope: Scope): number {
  const { viewOf, isPlaceholder } = scope.options;
  const b = viewOf?.(a, given, scope) ?? given;
  const kind = kindOf(a);
  const otherKind = kindOf(b);
  if (!isContainer(kind) || !haveComparableClasses(a as Dictionary, kind, b as Dictionary, otherKind, scope)) return 0;
  const first = new Map(entriesOf(a as Dictionary, kind, false));
  const second = entriesOf(b as Dictionary, otherKind, false);
  if (!first.size || !second.length) return ALIKE;
  const members = kind === 'Array' ? new Set(first.values()) : undefined;
  let score = 0;
  for (const [key, value] of second) {
    const other = first.get(key);
    if (members ? members.has(value) : first.has(key) && Object.is(value, other)) score += 1;
    else if (isObject(value) && isObject(other)) score += 0.7;
    // The same field with another value: enough for a record that has no other.
    else if (first.has(key) && !members) score += second.length > 1 ? 0.2 : ALIKE;
  }
  // As one that was removed, an item would show its placeholders as differences.
  const floor = isPlaceholder && [...first.values()].some(isPlaceholder) ? ALIKE : 0;
  return Math.max(floor, (2 * score) / (first.size + second.length));
}

/** Within each gap of an alignment, pairs the removed and added items that are alike, so they become edits. */
export function pairAlike(left: readonly unknown[], right: readonly unknown[], partners: Partners, scope: Scope): void {
  let i = 0;
  for (let j = 0, rightEnd = 0; j < right.length; ) {
    if (partners[j] >= 0) {
      i = partners[j++] + 1;
      continue;
    }
    for (rightEnd = Math.max(rightEnd, j); partners[rightEnd] < 0; ) rightEnd++;
    const leftEnd = partners[rightEnd] ?? left.length;
    const surplus = leftEnd - i - (rightEnd - j);
    let best = 0;
    let bestScore = 0;
    for (let skip = 0; i < leftEnd && skip <= Math.min(Math.abs(surplus), LOOKAHEAD); skip++) {
      const score = surplus > 0 ? likeness(left[i + skip], right[j], scope) : likeness(left[i], right[j + skip], scope);
      if (score > bestScore) [best, bestScore] = [skip, score];
    }
    if (bestScore >= ALIKE) {
      if (surplus > 0) i += best;
      else j += best;
      partners[j] = i;
    } else {
      if (surplus >= 0) i++;
      if (surplus <= 0) j++;
    }
  }
}
