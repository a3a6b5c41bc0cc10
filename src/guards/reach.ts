import { entriesOf } from '../core/containers.js';
import { cached, type Dictionary, isIndex, isObject } from '../core/objects.js';
import { type Cursor, cursorAt, isDeep, leadingTo, matched, type Remainder, stepIn } from '../core/patterns.js';
import { readStep } from '../core/read-path.js';
import { isContainer, type Kind } from '../core/values/kinds.js';
import { kindOf } from '../core/values/traits.js';
import type { ClassRules } from '../fields/lookup.js';
import { bans, isBanned } from './guards.js';

// How far the guards at one place reach into what lies below it.

/** What is left of the patterns that ban something below a place. */
export function bansBelow<Rule extends object>(cursor: Cursor<Rule> | undefined): Remainder<Rule>[] {
  return cursor?.live.filter(({ segment, effect }) => segment && bans(effect)) ?? [];
}

/** True for the rest of a pattern that follows `**`, and so names no one place. */
export function floats(cursor: Cursor, remainder: Remainder<object>): boolean {
  return isDeep(remainder.segment) || cursor.live.some((each) => each.next === remainder && isDeep(each.segment));
}

/** The patterns that ban something below a place, along a path of their own. */
export function pathsBannedBelow(cursor: Cursor | undefined): Remainder<object>[] {
  return bansBelow(cursor).filter((each) => each.isCover || !floats(cursor as Cursor, each));
}

/** True when a value has a part that such a path ends at. */
export function hasBannedPart(value: unknown, cursor: Cursor | undefined, met = new Set<unknown>()): boolean {
  const kind = kindOf(value);
  if (!isContainer(kind) || !pathsBannedBelow(cursor).length || met.has(value)) return false;
  met.add(value);
  return entriesOf(value as Dictionary, kind, false).some(([key, part]) => {
    const below = stepIn(kind, cursor, key);
    return isBanned(below) || hasBannedPart(part, below, met);
  });
}

/** True when an `ignore` names a path through one of a container's entries. */
export function isOnBannedPath(present: Dictionary, kind: Kind, cursor: Cursor | undefined): boolean {
  const banned = pathsBannedBelow(cursor);
  // A wildcard reaches places that its author never thought of, so there only what is really present counts.
  if (banned.every(({ followsWildcard }) => followsWildcard)) return hasBannedPart(present, cursor);
  return entriesOf(present, kind, false).some(([key]) => {
    const below = stepIn(kind, cursor, key);
    return isBanned(below) || pathsBannedBelow(below).length > 0;
  });
}

/** True when a source of another shape would get round an `ignore` below a place, or wipe out what it guards. */
export function mustKeepShape(source: unknown, present: Dictionary, kind: Kind, cursor: Cursor | undefined): boolean {
  const isNamed = pathsBannedBelow(cursor).some(({ followsWildcard }) => !followsWildcard);
  return (isNamed && isContainer(kindOf(source))) || isOnBannedPath(present, kind, cursor);
}

/** True when a value has the part that a pattern without wildcards goes on to. */
function hasPartAt(value: unknown, { segment, next }: Remainder<object>): boolean {
  if (!segment || !next) return value !== undefined;
  return hasPartAt(readStep(value, isIndex(segment.text) ? Number(segment.text) : segment.text), next);
}

/**
 * True for a value that must not be taken out whole. `only` does not match it, or a guard names a part of it. A wildcard
 * does not count, since it reaches places that its author never thought of.
 */
export function holdsGuardedPart(value: unknown, cursor: Cursor | undefined): boolean {
  if (cursor?.pending) return value !== undefined;
  return bansBelow(cursor).some((ban) =>
    ban.isLiteral ? hasPartAt(value, ban) : ban.isCover && hasBannedPart(value, cursor),
  );
}

/** The cursor for an instance that was made of a record, which also bans the fields with the rule `-` that the record names. */
export function withBansNamedBy<Rule extends object>(
  record: unknown,
  rules: ClassRules | undefined,
  cursor: Cursor<Rule> | undefined,
): Cursor<Rule> | undefined {
  if (!rules || kindOf(record) !== 'plain') return cursor;
  const names = Object.keys(record as object).filter((name) => isBanned(undefined, rules.get(name)));
  const added = names.map((text) => leadingTo([{ text }], matched<Rule>('ignore')));
  return added.length ? cursorAt(new Map(), [...(cursor?.live ?? []), ...added], !!cursor?.pending) : cursor;
}

/** The cursor for an object that is reached again from below itself. It keeps the guards of its `first` place. */
export function withGuardsOf<Rule extends object>(
  first: Cursor<Rule> | undefined,
  cursor: Cursor<Rule> | undefined,
): Cursor<Rule> | undefined {
  if (!first) return cursor;
  // An `only` that still has a match to come names this very path, and has the say.
  const keepsOnly = first.pending && !cursor?.pending;
  const own = cursor?.live.filter(({ effect }) => !(keepsOnly && effect === 'only')) ?? [];
  const allowed = keepsOnly ? first.live.filter(({ effect }) => effect === 'only') : [];
  return cursorAt((cursor ?? first).positions, [...own, ...bansBelow(first), ...allowed], first.pending);
}

const admitting = /* @__PURE__ */ new WeakMap<object, Map<unknown, unknown>>();
const NO_CURSOR = {};

/** The cursor without its guards. With `name`, that field alone is let through. */
export function withoutGuards<Rule extends object>(
  cursor: Cursor<Rule> | undefined,
  name?: string,
): Cursor<Rule> | undefined {
  const known = cached(admitting, cursor ?? NO_CURSOR, () => new Map());
  if (known.size > 64) known.clear();
  return cached(known, name, () => {
    const rules = cursor?.live.filter(({ effect }) => isObject(effect)) ?? [];
    const only = name === undefined ? [] : [leadingTo([{ text: name }], matched<Rule>('only'))];
    // With the cursor's own positions, a walk from here comes to the very cursors that this gives further down.
    return cursorAt(cursor && !name ? cursor.positions : new Map(), [...rules, ...only], name !== undefined);
  }) as Cursor<Rule> | undefined;
}
