import type { Comparer } from '../core/extensions.js';
import { type Cursor, type Segment, stepIn } from '../core/patterns.js';
import { withRegistered } from '../core/registry.js';
import type { InstanceOptions, Kind } from '../core/values/kinds.js';
import { kindOf } from '../core/values/traits.js';
import { withBackingKeys } from '../guards/backing-keys.js';
import type { CompareOptions, CompareRule } from './types.js';

/** The first or the second of two values that are compared. */
export type Operand = 0 | 1;

/** A user's options, with what the function that compares decides for itself. */
export interface CallOptions extends CompareOptions {
  /** The side that may lack keys under `partial`. */
  partialSide?: Operand;
  /** On that side, a key that holds `undefined` is not given either. */
  skipsUndefined?: boolean;
  /** Gives what to compare with `a` in the place of `b`. It is asked once no comparer has matched. */
  viewOf?(a: unknown, b: unknown, scope: Scope): unknown;
  /** True for a first value that stands for many, and so does not tell one item from another. */
  isPlaceholder?(value: unknown): boolean;
}

/** The options in force at one place. Equal scopes are one object, so a scope can key a cache. */
export interface Scope {
  cursor: Cursor<CompareRule> | undefined;
  arrays: CompareRule['arrays'];
  key: CompareRule['key'];
  /** The side that may lack keys. */
  partialSide: Operand | undefined;
  absolute: number;
  relative: number;
  time: number;
  /** It holds under `blankAsMissing` too. */
  undefinedAsMissing: boolean;
  blankAsMissing: boolean;
  prototypes: boolean;
  instances: 'whole' | undefined;
  symbols: boolean;
  comparers: readonly Comparer[] | undefined;
  /** Equality may not be transitive here or below, so a first match is not always the right one. */
  loose: boolean;
  /** Nothing here or below changes how plain objects and arrays compare, so a fast lane may serve. */
  simple: boolean;
  /** Every key counts as it is: none may be missing, and `only` has no match still to come. */
  isDirect: boolean;
  /** A pattern tells one index from another. */
  namesIndex: boolean;
  /** The keys that patterns spell out here; `undefined` when one has a wildcard among its letters. */
  names: Named[] | undefined;
  unnamed: Scope | undefined;
  item: Scope | undefined;
  options: CallOptions;
  siblings: Map<unknown, Scope>;
}

/** True for a step of a pattern that matches some indexes, but not all. */
function mayNameIndex({ text }: Segment): boolean {
  return /^\**[\d?][\d*?]*$/.test(text);
}

/** A key, and the scope below it once that is known. */
interface Named {
  name: string;
  scope?: Scope;
}

function matchesAnyKey({ glob, text }: Segment): boolean {
  return !!glob && /^\*\*?$/.test(text);
}

function namesAt(cursor: Scope['cursor']): Named[] | undefined {
  if (!cursor) return [];
  const segments = cursor.live.flatMap(({ segment }) => (!segment || matchesAnyKey(segment) ? [] : segment));
  if (segments.some(({ glob }) => glob)) return undefined;
  // Text that has been a key is compared with other keys by its address.
  return Object.keys(Object.fromEntries(segments.map(({ text }) => [text, 0]))).map((name) => ({
    name,
    scope: undefined,
  }));
}

function isLoose(rule: CompareRule): boolean {
  return !!(rule.tolerance || rule.timeTolerance || rule.partial || rule.comparers?.length);
}

/** What holds below a rule, where `outer` holds around it. */
function refined(outer: CompareRule, rule: CompareRule): CompareRule {
  const given = Object.entries(rule).filter(([, value]) => value !== undefined);
  // An `arrays` that is set closer to the array than the `key` says how to pair the items.
  const key = rule.key || rule.arrays === 'index' ? rule.key : outer.key;
  return { ...outer, ...Object.fromEntries(given), key, comparers: withRegistered(rule.comparers, outer.comparers) };
}

function newScope(options: Scope['options'], cursor: Scope['cursor'], siblings: Scope['siblings']): Scope {
  const rule = cursor ? cursor.rules.reduce(refined, options) : options;
  const { arrays, tolerance, partial } = rule;
  const { absolute = 0, relative = 0 } = typeof tolerance === 'object' ? tolerance : { absolute: tolerance };
  const loose = isLoose(options) || !!cursor?.live.some(({ effect }) => isLoose(effect as CompareRule));
  const blankAsMissing = !!rule.blankAsMissing;
  const undefinedAsMissing = blankAsMissing || !!rule.undefinedAsMissing;
  const instances = options.instances === 'whole' ? options.instances : undefined;
  return {
    cursor,
    arrays,
    key: rule.key || undefined,
    partialSide: partial ? options.partialSide : undefined,
    absolute,
    relative,
    time: rule.timeTolerance ?? 0,
    undefinedAsMissing,
    blankAsMissing,
    prototypes: rule.prototypes !== false,
    instances,
    symbols: rule.symbols !== false,
    comparers: rule.comparers?.length ? rule.comparers.slice() : undefined,
    loose,
    simple: !cursor && !loose && !instances && !undefinedAsMissing && arrays !== 'unordered',
    isDirect: !cursor?.pending && !undefinedAsMissing && !partial,
    namesIndex: !!cursor?.live.some(({ segment }) => segment && mayNameIndex(segment)),
    names: namesAt(cursor),
    unnamed: undefined,
    item: undefined,
    options,
    siblings,
  };
}

/** The scope where the patterns stand at `cursor`. */
export function scopeAt(
  options: Scope['options'],
  cursor?: Cursor<CompareRule>,
  siblings: Scope['siblings'] = new Map(),
): Scope {
  const scope = siblings.get(cursor) ?? newScope(options, cursor, siblings);
  siblings.set(cursor, scope);
  return scope;
}

/** The scope where the patterns have moved on to `cursor`. */
export function scopeWith(scope: Scope, cursor: Scope['cursor']): Scope {
  const isSame = cursor === scope.cursor && scope.instances === scope.options.instances;
  return isSame ? scope : (scope.siblings.get(cursor) ?? scopeAt(scope.options, cursor, scope.siblings));
}

/** The scope one key down in a container of `kind`. Without a key, that of any entry: only `*` matches it. */
export function below(scope: Scope, kind: Kind, key?: unknown): Scope {
  return scopeWith(scope, stepIn(kind, scope.cursor, key));
}

/** The scope of an instance, in which `ignore` also covers the keys behind the accessors that it names. */
export function coveredScope(scope: Scope, owner: object): Scope {
  const { cursor } = scope;
  return cursor && kindOf(owner) === 'instance' ? scopeWith(scope, withBackingKeys(owner, cursor)) : scope;
}

/** `below`, for the names of records. Most are in no pattern, and those all have one scope. */
export function belowField(scope: Scope, name: string): Scope {
  const { names } = scope;
  if (!names) return below(scope, 'plain', name);
  for (let index = 0; index < names.length; index++)
    if (names[index].name === name) return names[index].scope ?? belowName(scope, index);
  return belowAny(scope);
}

function belowName(scope: Scope, index: number): Scope {
  const named = (scope.names as Named[])[index];
  named.scope = below(scope, 'plain', named.name);
  return named.scope;
}

/** The scope below a key that no pattern spells out. */
function belowAny(scope: Scope): Scope {
  scope.unnamed ??= below(scope, 'plain');
  return scope.unnamed;
}

/** The scope of an array's item whose index no pattern names. */
export function belowItem(scope: Scope): Scope {
  scope.item ??= below(scope, 'Array');
  return scope.item;
}

/** How array items are paired. A pattern that names an index pins them to their places. */
export function arrayMode(scope: Scope): NonNullable<CompareRule['arrays']> {
  if (scope.namesIndex) return 'index';
  return scope.key && scope.arrays !== 'unordered' ? 'align' : (scope.arrays ?? 'index');
}

/** The scope of a comparison without options. */
export const DEFAULT_SCOPE: Scope = /* @__PURE__ */ scopeAt({});

const WHOLE_SCOPE: Scope = /* @__PURE__ */ scopeAt({ instances: 'whole' });

/** The scope of a value below the root, under no option but `instances`. */
export function scopeBelowRoot({ instances }: InstanceOptions): Scope {
  return instances === 'whole' ? WHOLE_SCOPE : DEFAULT_SCOPE;
}
