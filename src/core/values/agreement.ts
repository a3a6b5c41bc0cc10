import { entriesOf } from '../containers.js';
import { type Dictionary, isObject } from '../objects.js';
import { classMethod, sharePrototype } from '../reflection.js';
import { textOf } from './json-text.js';
import { isCollection, isContainer, type Kind } from './kinds.js';
import { conceals, kindOf } from './traits.js';

// An instance may answer otherwise each time it is asked: with a counter, a random number or a new object. What differs
// between two of its answers says nothing about it.

/** Stands for an answer, or a part of one, that tells nothing. */
export const UNTOLD: unique symbol = /* @__PURE__ */ Symbol();

/** Two answers are followed this many levels down. */
const LEVELS = 100;

/** A new instance that conceals its state counts as this many, since it may make one more of its kind without end. */
const LEVELS_OF_CONCEALED = 25;

/** Asks an instance once for all that it lets on. */
export type Ask = (instance: Dictionary, kind: Kind) => Dictionary | undefined;

/** What two answers agree on: the first as it is, some of its entries, or else `UNTOLD`. */
export function agreement(ask: Ask, first: unknown, second: unknown, room = LEVELS, met?: Set<unknown>): unknown {
  if (Object.is(first, second)) return first;
  const kind = kindOf(first);
  const areAlike = isObject(first) && isObject(second) && kind !== 'opaque' && sharePrototype(first, second);
  if (!areAlike) return UNTOLD;
  const summaryOf = kind === 'Date' ? Number : kind === 'value' ? textOf : undefined;
  if (summaryOf) return Object.is(summaryOf(first), summaryOf(second)) ? first : UNTOLD;
  if (!isContainer(kind) || !room || met?.has(first)) return first;
  const seen = (met ?? new Set()).add(first);
  if (conceals(first, kind, true)) {
    if (classMethod(first, 'equals')) return first;
    const shown = room > LEVELS_OF_CONCEALED && ask(first, kind);
    const agreed = shown ? agreement(ask, shown, ask(second, kind), room - LEVELS_OF_CONCEALED, seen) : UNTOLD;
    return agreed === shown ? first : agreed;
  }
  const entries = entriesOf(first, kind, true);
  const others = entriesOf(second, kind, true);
  const byKey = kind === 'Set' || kind === 'Map' ? undefined : new Map(others);
  const parts = entries.map(([key, part], index) =>
    agreement(ask, part, byKey ? byKey.get(key) : others[index]?.[1], room - 1, seen),
  );
  if (parts.every((part, index) => Object.is(part, entries[index][1]))) return first;
  const kept = entries.map(([key], index) => [key, parts[index]]).filter(([, part]) => part !== UNTOLD);
  if (!kept.length) return UNTOLD;
  return !isCollection(kind) ? Object.fromEntries(kept) : kind === 'Map' ? kept : kept.map(([, part]) => part);
}
