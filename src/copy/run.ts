import type { CloneRun } from '../clone/run.js';
import type { ReadingOptions } from '../convert/reading.js';
import { DeepError, type Issue, relocate } from '../core/errors.js';
import type { Converter, Copier } from '../core/extensions.js';
import type { Kind } from '../core/kinds.js';
import type { Dictionary } from '../core/objects.js';
import type { PairTable } from '../core/pair-table.js';
import { extend, pathOf, type Trail } from '../core/path.js';
import type { Cursor } from '../core/patterns.js';
import type { Type } from '../core/types.js';
import { combine, type Rule } from '../fields/rule.js';
import { IGNORE, overridden } from '../fields/strategies.js';
import type { CopySettings } from './options/settings.js';
import type { CopyOptions, TraceEvent } from './options/types.js';

/** The field is to stay as it is. */
export const KEPT: unique symbol = /* @__PURE__ */ Symbol();

/** The field keeps its object, and the source was merged into that. */
export const FILLED: unique symbol = /* @__PURE__ */ Symbol();

/** Stands for the source of a record whose fields come from `extract`. */
export const EXTRACTED: Dictionary = { extracted: true };

/** One place in the target, with all that governs it. */
export interface Place {
  at: Trail;
  cursor: Cursor<Rule> | undefined;
  strategies: number;
  /** A value of another type is converted to that of the present one. */
  coerce: boolean;
  rule: Rule | undefined;
  /** The declared type: the rule's, or the item type of the collection around it. */
  type: Type | undefined;
  /** The value lies, at some depth, behind the setter of a model or of another instance. */
  behind?: 'model' | 'instance';
  /** Set when an extension calls back: those that are already at work on this value. */
  asked?: object[];
}

/** An object, instance or Map that has fields, and where it stands. */
export interface Holder {
  object: Dictionary;
  kind: Kind;
  place: Place;
  /** Under `flatten`: the nil field that this new instance goes into, once one of its own fields is written. */
  owner?: [Holder, Field];
  isWritten?: boolean;
}

/** A container that is being filled. */
export interface Target extends Holder {
  /** The declared type of its items or values. */
  itemType: Type | undefined;
  /** It is an empty container made for this source, so it takes every key. */
  blank: boolean;
}

/** A field on either side. */
export interface Field {
  key: unknown;
  rule?: Rule;
  /** Under `call`: the method that supplies or receives the field. */
  method?: PropertyKey;
  /** Under `flatten`: the nested object that the field is in. */
  holder?: Holder;
  /** A source getter or method. It serves a target field that asks for it, and is never an unknown key. */
  onDemand?: boolean;
}

/** The writes of a `copy`, held back until every field is known to be good. */
export interface Transaction {
  /** What each container will hold, so that a second path to it sees what the first decided. */
  drafts: Map<object, Map<unknown, unknown>>;
  writes: Write[];
  removals: Write[];
  /** The objects that a snapshot has saved. */
  saved: Set<unknown>;
}

/** One change to a target. `prepare` is called first, and returns what undoes it. */
export interface Write {
  at: Trail;
  prepare(saved: Set<unknown>): () => void;
  perform(): void;
}

/** The state of one copy, merge or conversion. */
export interface CopyRun {
  settings: CopySettings;
  options: CopyOptions;
  /** The target of the whole call. */
  root: unknown;
  reading: ReadingOptions;
  converters: readonly Converter[] | undefined;
  copiers: readonly Copier[] | undefined;
  /** Its `shared` holds what a merge's result shares with an input, and so must not be written to. */
  cloning: CloneRun;
  /** `undefined` while the target is the copier's own, and can be written at once. */
  transaction: Transaction | undefined;
  /** A new value is being made, which `set` gets only once it is whole. */
  building: boolean;
  issues: Issue[];
  /** The first error of a user's code. */
  thrown: { cause: unknown } | undefined;
  /** An error on its way up whose paths are already whole. */
  located: unknown;
  /** The pairs that were filled, and the values that were built, so that cycles end and aliases stay. */
  seen: PairTable<{ value: unknown; strategies: number }>;
  /** The sources being walked, each with its target. */
  ancestors: Map<unknown, object | undefined>;
  plans: Map<unknown, unknown>;
  /** The copies of what lies behind setters, by the original and by themselves. */
  drafts: Map<unknown, Dictionary>;
  /** The walk is recursive. Its parts call each other through here, so that their imports point one way. */
  engine: {
    decide(run: CopyRun, source: unknown, present: unknown, place: Place): unknown;
    produce(run: CopyRun, source: unknown, present: unknown, place: Place): unknown;
  };
}

/** The place one key below `parent`, where the patterns stand at `cursor` and the classes give `classRule`. */
export function placeBelow(
  parent: Place,
  key: unknown,
  cursor: Place['cursor'],
  classRule?: Rule,
  itemType?: Type,
): Place {
  const rule = cursor ? cursor.rules.reduce(combine, classRule) : classRule;
  const strategies = overridden(parent.strategies, rule);
  return {
    at: extend(parent.at, key),
    cursor,
    strategies,
    coerce: parent.coerce,
    rule,
    type: rule?.type ?? itemType,
    behind: parent.behind,
  };
}

/** True when a pattern or the rule `-` leaves a place alone. */
export function isIgnored(place: Place): boolean {
  return !!(place.strategies & IGNORE || place.cursor?.ignored);
}

/** Tells the `trace` option of a decision. */
export function trace(run: CopyRun, place: Place, action: TraceEvent['action'], reason: string): typeof KEPT {
  run.options.trace?.({ path: pathOf(place.at), action, reason });
  return KEPT;
}

/** Notes a failure and lets the walk go on to the next field. Only `DEPTH` ends it. */
export function fail(run: CopyRun, error: unknown, at: Trail): void {
  const located = error === run.located && error instanceof DeepError ? error : relocate(error, pathOf(at));
  if (located.code === 'DEPTH') {
    run.located = located;
    throw located;
  }
  if ('cause' in located) run.thrown ??= { cause: located.cause };
  for (const issue of located.issues) run.issues.push(issue);
}

/** Throws the failures noted since there were `mark` of them, as one error. */
export function raise(run: CopyRun, mark = 0): void {
  if (run.issues.length <= mark) return;
  run.located = new DeepError(run.issues.splice(mark), run.thrown);
  throw run.located;
}
