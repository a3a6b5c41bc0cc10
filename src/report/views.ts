import { below, type Scope } from '../compare/scope.js';
import { withFields } from '../core/models/fields.js';
import { type Dictionary, isObject, ownKeys, put, shows } from '../core/objects.js';
import { type PairTable, slotFor } from '../core/pair-table.js';
import { isRecord } from '../core/values/kinds.js';
import { conceals, kindOf } from '../core/values/readings.js';
import { reveal } from '../core/values/reveal.js';
import { isUncompared } from '../guards/guards.js';
import { isPlaceholder } from './placeholders.js';

// An expected literal may name what the actual value does not list as a field. It is then compared with a view of that value.

/** The fields that a comparison finds by itself. */
function listedFields(actual: Dictionary): Dictionary | undefined {
  const kind = kindOf(actual);
  if (!isRecord(kind)) return undefined;
  return conceals(actual, kind, true) ? reveal(actual, kind, true) : withFields(actual);
}

function makeView(literal: Dictionary, actual: Dictionary, scope: Scope): Dictionary | undefined {
  const readsAnyKey = scope.partialSide !== undefined && !scope.prototypes;
  const fields = listedFields(actual);
  const mayEqualLiteral = scope.prototypes ? kindOf(actual) === 'plain' : !!fields || readsAnyKey;
  if (!mayEqualLiteral) return undefined;
  const more: Dictionary = {};
  for (const key of ownKeys(literal, scope.symbols)) {
    const inner = below(scope, 'plain', key);
    if ((fields && shows(fields, key)) || isUncompared(inner.cursor)) continue;
    // `in` would miss what a Proxy serves.
    const value = readsAnyKey ? actual[key] : undefined;
    const isGiven = value !== undefined || (readsAnyKey && key in actual);
    if (isGiven || (inner.undefinedAsMissing && isPlaceholder(literal[key]))) put(more, key, value);
  }
  return fields && !ownKeys(more, true).length ? undefined : { ...fields, ...more };
}

/**
 * Makes the views of one assertion. Under `partial` with `prototypes: false`, a view has whatever `actual[key]` gives for the
 * literal's keys. Where a missing key counts as `undefined`, it has that for a placeholder to judge.
 */
export function viewMaker(): (expected: unknown, actual: unknown, scope: Scope) => unknown {
  // A cycle ends only if the same view is met again.
  const views: PairTable<unknown> = new Map();
  return (expected, actual, scope) => {
    const mayNeedView = scope.undefinedAsMissing || (scope.partialSide !== undefined && !scope.prototypes);
    if (!mayNeedView || !isObject(actual) || kindOf(expected) !== 'plain') return actual;
    const slot = slotFor(views, expected, actual, scope);
    slot.note ??= makeView(expected as Dictionary, actual, scope) ?? actual;
    return slot.note;
  };
}
