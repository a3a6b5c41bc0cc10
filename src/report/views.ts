import { below, type Scope } from '../compare/scope.js';
import { withFields } from '../core/models/fields.js';
import { type Dictionary, isObject, ownKeys, shows } from '../core/objects.js';
import { type PairTable, slotFor } from '../core/pair-table.js';
import { isRecord } from '../core/values/kinds.js';
import { reveal } from '../core/values/reveal.js';
import { conceals, kindOf } from '../core/values/traits.js';
import { isUncompared } from '../guards/guards.js';
import { isPlaceholder } from './placeholders.js';

// An expected literal may name what the actual value does not list as a field. It is then compared with a view of that value.

const NO_MATCH = /* @__PURE__ */ Symbol();

function readsAnyKey({ partialSide, prototypes }: Scope): boolean {
  return partialSide !== undefined && !prototypes;
}

/** The fields that a comparison finds by itself. */
function listedFields(actual: Dictionary): Dictionary | undefined {
  const kind = kindOf(actual);
  if (!isRecord(kind)) return undefined;
  return conceals(actual, kind, true) ? reveal(actual, kind, true) : withFields(actual);
}

function makeView(literal: Dictionary, actual: Dictionary, scope: Scope): Dictionary | undefined {
  const isOpen = readsAnyKey(scope);
  const fields = listedFields(actual);
  const mayEqualLiteral = scope.prototypes ? kindOf(actual) === 'plain' : !!fields || isOpen;
  if (!mayEqualLiteral) return undefined;
  const more: [PropertyKey, unknown][] = [];
  for (const key of ownKeys(literal, scope.symbols)) {
    if (fields && shows(fields, key)) continue;
    const inner = below(scope, 'plain', key);
    if (isUncompared(inner.cursor)) continue;
    // `in` would miss what a Proxy serves.
    const value = isOpen ? actual[key] : undefined;
    const isGiven = value !== undefined || (isOpen && key in actual);
    if (isGiven || (inner.undefinedAsMissing && isPlaceholder(literal[key]))) more.push([key, value]);
  }
  return fields && !more.length ? undefined : { ...fields, ...Object.fromEntries(more) };
}

/**
 * Makes the views of one assertion. Under `partial` with `prototypes: false`, a view has whatever `actual[key]` gives for the
 * literal's keys. Where a missing key counts as `undefined`, it has that for a placeholder to judge.
 */
export function viewMaker(): (expected: unknown, actual: unknown, scope: Scope) => unknown {
  // A cycle ends only if the same view is met again.
  const views: PairTable<unknown> = new Map();
  return (expected, actual, scope) => {
    if (!isObject(actual)) return actual;
    // A matcher without keys would pass for `{}`, in a comparison that has not asked it.
    const mayTakeForData = !scope.prototypes && !scope.cursor?.pending;
    if (mayTakeForData && isPlaceholder(expected) && !isPlaceholder(actual)) return NO_MATCH;
    const mayNeedView = scope.undefinedAsMissing || readsAnyKey(scope);
    if (!mayNeedView || kindOf(expected) !== 'plain') return actual;
    const known = views.has(expected) && slotFor(views, expected, actual, scope).note;
    const view = known || makeView(expected as Dictionary, actual, scope);
    if (view) slotFor(views, expected, actual, scope).note = view;
    return view ?? actual;
  };
}
