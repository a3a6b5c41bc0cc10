import { isObject } from '../core/objects.js';
import { type Cursor, cursorAt, fits, type Segment, step } from '../core/patterns.js';
import { classOf } from '../core/values/classes.js';
import { isBanned, isGuarded } from './guards.js';
import { bansBelow } from './reach.js';

// Headers, URLSearchParams and FormData are taken whole, yet a pattern can name their entries.

interface NamedEntries extends Iterable<[string, unknown]> {
  append(name: string, value: unknown): void;
}

/** True for Headers, URLSearchParams and FormData. */
export function hasNamedEntries(value: unknown): value is NamedEntries {
  return isObject(value) && ['URLSearchParams', 'Headers', 'FormData'].includes(classOf(value).builtinName ?? '');
}

/** Headers give their names in lower case, and a pattern matches them in any. */
function isHeaders(value: unknown): boolean {
  return isObject(value) && value[Symbol.toStringTag] === 'Headers';
}

function lowered({ text, glob }: Segment): Segment {
  return {
    text: text.toLowerCase(),
    glob: glob?.map((part) => (typeof part === 'string' ? part.toLowerCase() : part)),
  };
}

/** The cursor for the entries of a value, in a walk that does not know what it holds them in. */
export function cursorOfEntries(value: unknown, cursor: Cursor | undefined): Cursor | undefined {
  if (!cursor || !isHeaders(value)) return cursor;
  const live = cursor.live.map((each) => ({ ...each, segment: each.segment && lowered(each.segment) }));
  return cursorAt(new Map(), live, cursor.pending);
}

/**
 * A copy of such a value without its guarded entries, which has those of `present` instead. Any other value, and one that
 * would not change, is returned itself.
 */
export function withoutGuardedEntries(value: unknown, given: Cursor | undefined, present?: unknown): unknown {
  if (!given || isBanned(given) || !hasNamedEntries(value)) return value;
  const isKeptOut = ([name]: [string, unknown]): boolean => {
    const below = step(given, name, (segment) => fits(isHeaders(value) ? lowered(segment) : segment, name));
    return isGuarded(below) || !!below?.pending;
  };
  const entries = [...value];
  const kept = hasNamedEntries(present) ? [...present].filter(isKeptOut) : [];
  if (!kept.length && !entries.some(isKeptOut)) return value;
  // The copy is of the built-in class, since a subclass's constructor may need arguments.
  const copy = new (classOf(value).builtin as unknown as new () => NamedEntries)();
  for (const entry of [...entries.filter((each) => !isKeptOut(each)), ...kept]) copy.append(...entry);
  return copy;
}

/** Headers that are to fill a record, less the ignored ones. The record's own fields would match their names as spelt. */
export function withoutBannedHeaders(value: unknown, given: Cursor | undefined): unknown {
  return given && isHeaders(value) ? withoutGuardedEntries(value, cursorAt(new Map(), bansBelow(given), false)) : value;
}
