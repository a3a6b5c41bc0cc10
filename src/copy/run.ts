import { startClone } from '../clone/clone.js';
import { cloneSettings } from '../clone/options.js';
import type { CloneRun } from '../clone/run.js';
import type { ReadingOptions } from '../convert/reading.js';
import { DeepError, type Issue, relocate } from '../core/errors.js';
import type { Converter, Copier } from '../core/extensions.js';
import type { Dictionary } from '../core/objects.js';
import type { PairTable } from '../core/pair-table.js';
import { extend, pathOf, type Trail } from '../core/path.js';
import { registry, withRegistered } from '../core/registry.js';
import type { Type } from '../core/types.js';
import type { Kind } from '../core/values/kinds.js';
import { rulesUnder } from '../fields/lookup.js';
import { UNGUARDED } from '../fields/strategies.js';
import { covering } from '../guards/cover.js';
import type { Visited } from './apply/descent.js';
import type { Journal } from './journal/journal.js';
import type { CopySettings } from './options/settings.js';
import type { CopyOptions, TraceEvent } from './options/types.js';
import type { Terms } from './plan/terms.js';

/** The field is to stay as it is. */
export const KEPT: unique symbol = /* @__PURE__ */ Symbol();

/** The field keeps its object, and the source was merged into that. */
export const FILLED: unique symbol = /* @__PURE__ */ Symbol();

/** One field or item of the target. */
export interface Place {
  at: Trail;
  /** The container that it is in; `undefined` for the root. */
  holder: Holder | undefined;
  terms: Terms;
  /** The declared type: the rule's, or the item type of its collection. */
  type: Type | undefined;
  /** Its value lies, at some depth, behind the setter of a model or of another instance. */
  behind: 'model' | 'instance' | undefined;
  /** The copy of that value which is merged into and then set; `FILLED` where there is none. */
  draft: unknown;
  /** Set when an extension calls back: those that are already at work on this value. */
  asked?: object[];
}

/** A container of the source or the target, and where it stands. */
export interface Holder {
  object: Dictionary;
  kind: Kind;
  place: Place;
  /** It is, or is in, a value that the copier has made. No one else can see it yet, so it is written at once. */
  isNew: boolean;
  /** Its values are those that a constructor gave it, and a source's lists take their place. */
  holdsDefaults?: boolean;
  /** Under `flatten`: it only keeps the places of a nil source's fields. */
  isVacant?: boolean;
  /** What it is filled from. */
  source?: Dictionary;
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
  /** Some callback must be told of each value, or asked about it. */
  isObserved: boolean;
  /** Clones the values that are taken from the source. */
  cloning: CloneRun | undefined;
  /** What a merge's result shares with an input, and so must not be written to. */
  shared: Set<unknown> | undefined;
  /** `undefined` when the whole target is the copier's own. */
  journal: Journal | undefined;
  /** The containers that were filled and built, so that cycles end and aliases stay. */
  filled: PairTable<Visited> | undefined;
  built: PairTable<object> | undefined;
  /** The sources being walked, each with its target, as far as anything has asked for them. */
  ancestors: Map<unknown, object | undefined> | undefined;
  /** The copies of what lies behind setters, by the original and by themselves. */
  drafts: Map<unknown, Dictionary> | undefined;
  /** The type of the items or keys of the large containers that were coerced into. */
  commonTypes: Map<object, Type | undefined> | undefined;
  issues: Issue[];
  /** The first error of a user's code. */
  thrown: { cause: unknown } | undefined;
  /** An error on its way up whose paths are already whole. */
  located: unknown;
}

function withStrictDefaults(options: CopyOptions): CopyOptions {
  if (!options.strict) return options;
  // A spread that is followed by more keys takes longer than the whole copy.
  const full: CopyOptions = Object.assign({ coerce: undefined, unknown: undefined }, options);
  full.coerce ??= true;
  full.unknown ??= 'error';
  return full;
}

/** The state for a new copy, merge or conversion. */
export function startCopy(settings: CopySettings, given?: CopyOptions, root?: unknown): CopyRun {
  const options = withStrictDefaults(given ?? settings.options);
  const { active } = registry();
  const converters = withRegistered(options.converters, active.converters);
  const copiers = withRegistered(options.copiers, active.copiers);
  return {
    settings,
    options,
    root,
    reading: active.stringify && !options.stringify ? { ...options, stringify: active.stringify } : options,
    converters,
    copiers,
    isObserved: !!(
      converters ||
      copiers ||
      options.trace ||
      options.set ||
      options.call ||
      options.cloners ||
      active.cloners
    ),
    cloning: undefined,
    shared: undefined,
    journal: undefined,
    filled: undefined,
    built: undefined,
    ancestors: undefined,
    drafts: undefined,
    commonTypes: undefined,
    issues: [],
    thrown: undefined,
    located: undefined,
  };
}

/** The clone that all the values which a run takes go through, started on first use. */
export function cloningOf(run: CopyRun): CloneRun {
  if (run.cloning) return run.cloning;
  const { maxDepth } = run.settings;
  run.cloning = startClone(cloneSettings(run.options));
  run.cloning.maxDepth = maxDepth;
  run.cloning.laneDepth = Math.min(run.cloning.laneDepth, maxDepth - 1);
  run.cloning.shared = run.shared;
  run.cloning.removes = true;
  run.cloning.covering = covering;
  return run.cloning;
}

/** The place one key down in a container. */
export function placeIn(holder: Holder, key: unknown, terms: Terms, itemType?: Type): Place {
  const { at, behind } = holder.place;
  return { at: extend(at, key), holder, terms, type: terms.rule?.type ?? itemType, behind, draft: FILLED };
}

/** The same place under other terms. */
export function amended(place: Place, changes: Partial<Terms>): Place {
  return { ...place, terms: { ...place.terms, ...changes, shelf: undefined } };
}

/** Tells the `trace` option of a decision. */
export function trace(run: CopyRun, at: Trail, action: TraceEvent['action'], reason: string): typeof KEPT {
  run.options.trace?.({ path: pathOf(at), action, reason });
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

/** A holder whose guards also cover where its object, and `other`, keep the guarded fields. */
export function covered<Kept extends Holder>({ tag }: CopyOptions, holder: Kept, other?: object): Kept {
  const { cursor: given, strategies } = holder.place.terms;
  const cover = (cursor: Terms['cursor'], object?: object): Terms['cursor'] =>
    object && !(strategies & UNGUARDED) ? covering(object, cursor, rulesUnder(object, tag)) : cursor;
  const cursor = cover(cover(given, holder.object), other);
  return cursor === given ? holder : { ...holder, place: amended(holder.place, { cursor }) };
}
