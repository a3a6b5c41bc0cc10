import { type Cursor, type Effect, step } from '../core/patterns.js';
import type { ClassRules } from '../fields/lookup.js';
import { IGNORE, type Override, overridden } from '../fields/strategies.js';

// The guards are `ignore`, `only`, the rule `-` and `redact`. Every engine asks here whether a place is guarded.

/** True for the effect of a pattern that ignores or redacts, or that gives the rule `-`. */
export function bans(effect: Effect<object>): boolean {
  return effect === 'ignore' || !!((effect as Override).bits & IGNORE);
}

/** True when a guard names a place: a pattern at `cursor`, or else `rule`, which is that of its class. */
export function isBanned(cursor: Cursor | undefined, rule?: Override): boolean {
  const byClass = rule?.bits ?? 0;
  if (!cursor) return !!(byClass & IGNORE);
  return (
    cursor.banned ||
    (!!(byClass || cursor.rules.length) && !!((cursor.rules as Override[]).reduce(overriddenBy, byClass) & IGNORE))
  );
}

/** The rules of a comparison have no strategies. */
function overriddenBy(strategies: number, rule: Partial<Override>): number {
  return rule.mask === undefined ? strategies : overridden(strategies, rule as Override);
}

/** True when a guard names a place, or `only` leaves it out. */
export function isGuarded(cursor: Cursor | undefined, rule?: Override): boolean {
  if (cursor?.ignored) return true;
  return (!!rule || !!cursor?.rules.length) && isBanned(cursor, rule);
}

/** `isGuarded`, for a comparison, whose rules have no strategies. It is small enough to be inlined in the loops there. */
export function isUncompared(cursor: Cursor | undefined): boolean {
  return cursor?.ignored === true;
}

/** `isGuarded`, for a key of the container at `cursor`, whose class has `rules`. */
export function guardsKey(cursor: Cursor | undefined, key: unknown, rules?: ClassRules): boolean {
  return isGuarded(step(cursor, key), rules?.get(key));
}
