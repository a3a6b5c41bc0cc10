import { isObject } from '../core/objects.js';
import { visible } from '../core/text.js';
import { unlessThrown } from '../core/values/reveal.js';
import type { RunnerContext } from './asymmetric.js';

// Bun's asymmetric matchers are native objects without keys or methods, so only Bun can apply or print them.

interface BunGlobal {
  main: string;
  inspect(value: unknown): string;
  jest(file: string): { expect(value: unknown): { toEqual(matcher: unknown): void } };
}

function bun(): BunGlobal | undefined {
  return (globalThis as { Bun?: BunGlobal }).Bun;
}

function nameOf(value: unknown): string | undefined {
  const tag = isObject(value) && value[Symbol.toStringTag];
  return typeof tag === 'string' ? /^Expect([A-Z]\w*)$/.exec(tag)?.[1] : undefined;
}

/** True for Bun's `expect.any(Number)` and the like. */
export function isBunMatcher(value: unknown): boolean {
  return !!bun() && !!nameOf(value);
}

/** Applies such a matcher. Outside a custom matcher, the only way to do so is an assertion of Bun's own. */
export function askBun(matcher: unknown, other: unknown, context: RunnerContext | undefined): boolean {
  if (context?.equals) return context.equals(other, matcher);
  const { main, jest } = bun() as BunGlobal;
  const assertion = jest(main).expect(other);
  return unlessThrown(() => assertion.toEqual(matcher), false) !== false;
}

/** Such a matcher as text. What it wants is left out if that may be secret, since no pattern can reach into it. */
export function printBunMatcher(matcher: unknown, mayHoldSecret: boolean): string {
  const name = nameOf(matcher) as string;
  const isTelling = !mayHoldSecret || name === 'Any';
  return isTelling ? visible((bun() as BunGlobal).inspect(matcher).slice(0, 2000).replace(/\n\s*/g, ' ')) : name;
}
