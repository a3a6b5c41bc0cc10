import { refusal } from './errors.js';
import { cached } from './objects.js';
import { quote } from './text.js';
import type { Kind } from './values/kinds.js';

/**
 * One pattern or several. Each starts at the root, and covers all below what it matches.
 *
 * @example
 * const patterns: Patterns = ['id', 'orders[*].id', '**.updatedAt'];
 */
export type Patterns = string | readonly string[];

const ANY_RUN = 0;
const ANY_ONE = 1;

/** One step of a path or pattern. */
export interface Segment {
  text: string;
  /** Present when the text has wildcards: its characters, with numbers for `*` and `?`. */
  glob?: (string | number)[];
  /** It matches every symbol. No pattern of a user's has such a step. */
  isSymbol?: boolean;
}

const SEGMENT = /\.?\[\s*(["'])((?:\\.|(?!\1)[^\\])*)\1\s*\]|\.?\[([^\]"']+)\]|(?:^|\.)((?:\\.|[^.[\\])+)/suy;

/** Splits text such as `orders[*].id` or `headers["content-type"]` into its steps. */
export function parseSegments(text: string, isPattern = false): Segment[] {
  const segments: Segment[] = [];
  SEGMENT.lastIndex = 0;
  while (SEGMENT.lastIndex < text.length) {
    const match = SEGMENT.exec(text);
    if (!match) throw refusal('OPTIONS', `malformed path ${quote(text)}; write it like a.b[0]["c.d"]`);
    const [, quoted, ...bodies] = match;
    if (isPattern && /[=<>]/.test(match[3] ?? ''))
      throw refusal(
        'OPTIONS',
        `a pattern cannot choose items by a value, as in ${quote(text)}; use * or an index, or quote a key`,
      );
    const characters = [...bodies.join('').matchAll(/\\?./gsu)].flat();
    const glob = characters.map((each) =>
      !quoted && each === '*' ? ANY_RUN : !quoted && each === '?' ? ANY_ONE : each.replace(/^\\/, ''),
    );
    const wild = glob.includes(ANY_RUN) || glob.includes(ANY_ONE);
    segments.push(wild ? { text: characters.join(''), glob } : { text: glob.join('') });
  }
  return segments;
}

/** True when a segment matches a key. Only `*` matches a symbol or an object. */
export function fits({ text, glob, isSymbol }: Segment, key: unknown): boolean {
  if (isSymbol) return typeof key === 'symbol';
  if (glob && text === '*') return true;
  if (typeof key !== 'string' && typeof key !== 'number') return false;
  if (!glob) return text === `${key}`;
  // Only the last `*` is ever retried, so many of them cost no more than one.
  const characters = [...`${key}`];
  let next = 0;
  let star = -1;
  let resume = 0;
  for (let index = 0; index < characters.length; ) {
    if (glob[next] === ANY_RUN) {
      star = ++next;
      resume = index;
    } else if (glob[next] === ANY_ONE || glob[next] === characters[index]) {
      next++;
      index++;
    } else if (star < 0) {
      return false;
    } else {
      next = star;
      index = ++resume;
    }
  }
  return glob.slice(next).every((each) => each === ANY_RUN);
}

/** What a match does. Below `restrict`, only what an `only` pattern matches counts. */
export type Effect<Rule> = 'ignore' | 'only' | 'restrict' | Rule;

/** A pattern, with what its match does. */
export type Binding<Rule> = [segments: Segment[], effect: Effect<Rule>];

/** What is left of a pattern. It has matched when no segment remains. */
export interface Remainder<Rule> {
  id: number;
  effect: Effect<Rule>;
  segment?: Segment;
  next?: Remainder<Rule>;
  /** The step that led here was a wildcard. */
  followsWildcard?: boolean;
  /** Its pattern has no wildcard. */
  isLiteral?: boolean;
  /** For a name that follows a name: what it is in the items of a list. */
  inItems?: Remainder<Rule>;
  /** It leads to where an instance keeps a guarded field. */
  isCover?: boolean;
}

/** Where a walk stands in its patterns. Equal positions are one object, so a cursor can key a cache. */
export interface Cursor<Rule extends object = object> {
  live: Remainder<Rule>[];
  /** An `ignore` pattern has matched. */
  banned: boolean;
  /** It is banned, or no `only` pattern can match it. */
  ignored: boolean;
  /** `only` has not matched yet, but may further down. */
  pending: boolean;
  /** The rules whose pattern ends here, in the order given. */
  rules: Rule[];
  /** The keys that a guard spells out here, once something has asked. */
  bannedNames: string[] | undefined;
  positions: Map<string, Cursor<Rule>>;
  /** The next cursor, by the remainders that a key matches. */
  onward: Map<string, Cursor<Rule> | undefined>;
}

/** True for `**`. */
export function isDeep(segment: Segment | undefined): boolean {
  return !!segment?.glob && segment.text === '**';
}

/** The cursor where these remainders are live. `wasPending` says that `only` has not matched above. */
export function cursorAt<Rule extends object>(
  positions: Cursor<Rule>['positions'],
  reached: Remainder<Rule>[],
  wasPending: boolean,
): Cursor<Rule> | undefined {
  const all = new Set(reached);
  for (const each of all) if (isDeep(each.segment)) all.add(each.next as Remainder<Rule>);
  if (!all.size && !wasPending) return undefined;
  const live = [...all].sort((a, b) => a.id - b.id);
  return cached(positions, `${wasPending}${live.map((each) => each.id)}`, () => {
    const effects = live.filter((each) => !each.segment).map((each) => each.effect);
    const pending = effects.includes('restrict') || (wasPending && !effects.includes('only'));
    const banned = effects.includes('ignore');
    const ignored = banned || (pending && !live.some((each) => each.effect === 'only'));
    return {
      live,
      banned,
      ignored,
      pending,
      rules: effects.filter((each) => typeof each !== 'string'),
      bannedNames: undefined,
      positions,
      onward: new Map(),
    };
  });
}

let lastId = 0;

/** False for an index, and for wildcards alone. */
function isName(segment: Segment | undefined): boolean {
  return !!segment && !(segment.glob ? /^[\d*?]+$/ : /^\d+$/).test(segment.text);
}

/** The remainder that goes along some segments, and then on as `rest`. */
export function leadingTo<Rule>(segments: Segment[], rest: Remainder<Rule>, isCover?: boolean): Remainder<Rule> {
  const isLiteral = !segments.some(({ glob }) => glob);
  return segments.reduceRight<Remainder<Rule>>((next, segment, index) => {
    const before = segments[index - 1];
    const remainder = (followsWildcard: boolean, inItems?: Remainder<Rule>): Remainder<Rule> => ({
      id: ++lastId,
      effect: rest.effect,
      segment,
      next,
      followsWildcard,
      isLiteral,
      inItems,
      isCover,
    });
    return remainder(!!before?.glob, !isCover && isName(before) && isName(segment) ? remainder(true) : undefined);
  }, rest);
}

/** The remainder of a pattern that has matched. */
export function matched<Rule>(effect: Effect<Rule>): Remainder<Rule> {
  return { id: ++lastId, effect };
}

/** The cursor at the root, or `undefined` when there are no patterns. */
export function compilePatterns<Rule extends object>(bindings: Binding<Rule>[]): Cursor<Rule> | undefined {
  return cursorAt(
    new Map(),
    bindings.map(([segments, effect]) => leadingTo(segments, matched(effect))),
    false,
  );
}

/** Binds the `ignore` and `only` options, for the values below `prefix`. */
export function selection(
  { ignore, only }: { ignore?: Patterns; only?: Patterns },
  prefix: Segment[] = [],
): Binding<never>[] {
  const bind = (patterns: Patterns | undefined, effect: 'ignore' | 'only'): Binding<never>[] =>
    [patterns ?? []].flat().flatMap((text) => (text ? [[[...prefix, ...parseSegments(text, true)], effect]] : []));
  return [...bind(ignore, 'ignore'), ...bind(only, 'only'), ...(only ? [[prefix, 'restrict'] as Binding<never>] : [])];
}

/** The entries of a `fields` option, the more specific patterns last so that they win. */
export function bySpecificity<Rule>(fields: Record<string, Rule | undefined> = {}): [Segment[], Rule][] {
  const weight = (segments: Segment[]): number =>
    segments.reduce((sum, segment) => sum + (isDeep(segment) ? 0 : segment.glob ? 2 : 3), 0);
  return Object.entries(fields)
    .flatMap(([text, rule]): [Segment[], Rule][] => (rule === undefined ? [] : [[parseSegments(text, true), rule]]))
    .sort(([a], [b]) => weight(a) - weight(b));
}

/** Says whether a step of a pattern with this effect matches a key. */
type Matches<Rule> = (segment: Segment, key: unknown, effect: Effect<Rule>) => boolean;

/** Leads the moves that go into an item of a list. */
const INTO_ITEM = '[]';

/** Moves a cursor one key down. `undefined` means that no pattern can match any more. */
export function step<Rule extends object>(
  cursor: Cursor<Rule> | undefined,
  key: unknown,
  matches: Matches<Rule> = fits,
  isItem = false,
): Cursor<Rule> | undefined {
  if (!cursor || cursor.banned) return cursor;
  // Most keys match nothing, and then nothing is allocated.
  let moves = isItem ? INTO_ITEM : '';
  for (const { id, segment, effect } of cursor.live) {
    if (segment && !isDeep(segment) && matches(segment, key, effect)) moves += `<${id}>`;
  }
  return cursor.onward.get(moves) ?? cursorAfter(cursor, moves);
}

/** `step`, in a container of `kind`. A name that follows a name reaches through the items of a list. */
export function stepIn<Rule extends object>(
  kind: Kind,
  cursor: Cursor<Rule> | undefined,
  key: unknown,
): Cursor<Rule> | undefined {
  return step(cursor, key, fits, kind === 'Array' || kind === 'Set');
}

/** Apart from `step`, whose every call would otherwise allocate a scope for the callback here. */
function cursorAfter<Rule extends object>(cursor: Cursor<Rule>, moves: string): Cursor<Rule> | undefined {
  if (cursor.onward.has(moves)) return undefined;
  const reached = cursor.live.flatMap((each) =>
    isDeep(each.segment) ? each : moves.includes(`<${each.id}>`) ? (each.next as Remainder<Rule>) : [],
  );
  const inItems = moves.startsWith(INTO_ITEM) ? cursor.live.flatMap((each) => each.inItems ?? []) : [];
  const next = cursorAt(cursor.positions, [...reached, ...inItems], cursor.pending);
  cursor.onward.set(moves, next);
  return next;
}

/** `step`, along a path whose containers are not at hand. Any key that is no text may be that of an item. */
export function stepAlong<Rule extends object>(
  cursor: Cursor<Rule> | undefined,
  key: unknown,
  matches?: Matches<Rule>,
): Cursor<Rule> | undefined {
  return step(cursor, key, matches, typeof key !== 'string' && typeof key !== 'symbol');
}
