import { addEntry, entriesOf, shallowCopy } from '../core/containers.js';
import { type Dictionary, isFunction, isObject } from '../core/objects.js';
import { className } from '../core/text.js';
import { kindOf } from '../core/values/traits.js';

/** A test runner's `expect.any(Number)` and the like. */
export interface AsymmetricMatcher {
  asymmetricMatch(other: unknown, testers?: unknown[]): boolean;
  toAsymmetricMatcher?(): string;
  getMatcherContext?(): RunnerContext;
  sample?: unknown;
}

/** The part of a matcher's `this` that says how the runner compares. */
export interface RunnerContext {
  customTesters?: unknown[];
  utils?: { iterableEquality?: unknown };
  equals?(a: unknown, b: unknown): boolean;
}

/** True for an asymmetric matcher that can be asked, as those of Vitest and Jest can. */
export function isAsymmetric(value: unknown): value is AsymmetricMatcher {
  return isObject(value) && isFunction(value.asymmetricMatch);
}

/**
 * Jest's matchers take no testers, but look them up in a context. This gives a value in which every matcher is replaced
 * by one whose context has `testers`.
 */
function equipped(value: unknown, testers: unknown[], results: Map<unknown, unknown>): unknown {
  const kind = kindOf(value);
  if (results.has(value)) return results.get(value);
  if (isAsymmetric(value)) {
    if (!value.getMatcherContext || !/Containing$|^ArrayOf$/.test(className(value))) return value;
    const getMatcherContext = (): RunnerContext => ({ ...value.getMatcherContext?.(), customTesters: testers });
    return Object.assign(Object.create(value), { getMatcherContext, sample: equipped(value.sample, testers, results) });
  }
  if (kind !== 'plain' && kind !== 'Array') return value;
  const copy = shallowCopy(value as Dictionary, kind);
  results.set(value, copy);
  for (const [key, part] of entriesOf(copy, kind, true)) addEntry(copy, kind, key, equipped(part, testers, results));
  return copy;
}

/** Asks a matcher. Without the runner's testers it would take all Sets for equal. */
export function askMatcher(matcher: AsymmetricMatcher, other: unknown, given: RunnerContext | undefined): boolean {
  const { customTesters = [], utils } = given ?? matcher.getMatcherContext?.() ?? {};
  const testers = [...customTesters, utils?.iterableEquality].filter(Boolean);
  return (equipped(matcher, testers, new Map()) as AsymmetricMatcher).asymmetricMatch(other, testers);
}
