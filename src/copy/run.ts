import { startClone } from '../clone/clone.js';
import { cloneSettings } from '../clone/options.js';
import type { CloneRun } from '../clone/run.js';
import type { ConversionOptions } from '../convert/parsing.js';
import { DeepError, type Issue, relocate } from '../core/errors.js';
import type { Converter, Copier } from '../core/extensions.js';
import { MAX_ISSUES } from '../core/limits.js';
import type { Dictionary } from '../core/objects.js';
import type { PairTable } from '../core/pair-table.js';
import { pathOf, type Trail } from '../core/path.js';
import { registry, withRegistered } from '../core/registry.js';
import type { Type, UserClass } from '../core/types.js';
import { covering } from '../guards/cover.js';
import type { Journal } from './journal/journal.js';
import type { Lane } from './lane/types.js';
import { type CopySettings, withStrictDefaults } from './options/settings.js';
import type { CopyOptions, TraceEvent } from './options/types.js';
import { KEPT } from './plan/places.js';
import type { Container, Place, Planning } from './plan/types.js';

/** A merge into a container that the target has. */
export interface StartedMerge extends Container {
  /** Set while it is being walked. */
  filler: unknown;
  /** The merge into the same container that was being walked when this one started. */
  outer: StartedMerge | undefined;
}

/** What a run remembers of a container that it has filled. */
export interface FilledContainer {
  /** What `apply/list.ts` knows of a list. */
  list: object | undefined;
  /** The last merge into it that was started. */
  latest: StartedMerge | undefined;
}

/** Is told where a source goes in the target, which its own shape does not tell once rules apply. */
export interface Witness {
  /** The source is merged into the container that a place has. */
  entered(place: Place): void;
  /** The source has given a place its value, or has removed it. */
  wrote(place: Place): void;
  /** A list is complete. Its first `kept` positions were the target's, and `order` lists those that `slicesync` leaves. */
  joined(place: Place, kept: number, order: Set<number> | undefined): void;
  /** An item of the source has the key of an earlier one. */
  repeated(at: Trail, key: unknown): void;
  /** True for a field that is to stay as it is. */
  withholds(container: Container, key: unknown): boolean;
}

/** The state of one copy, merge or conversion. */
export interface CopyRun extends Planning {
  settings: CopySettings;
  /** The target of the whole call. */
  root: unknown;
  conversion: ConversionOptions;
  converters: readonly Converter[] | undefined;
  copiers: readonly Copier[] | undefined;
  hasCloners: boolean;
  /** Clones the values that are taken from the source. */
  cloning: CloneRun | undefined;
  /** What a merge's result shares with an input, and so must not be written to. */
  shared: Set<unknown> | undefined;
  /** `undefined` when the whole target is the copier's own. */
  journal: Journal | undefined;
  /** The containers that were filled and built, so that cycles end and aliases stay. */
  filled: PairTable<FilledContainer> | undefined;
  built: PairTable<object> | undefined;
  /** The sources being walked, each with its target, as far as anything has asked for them. */
  ancestors: Map<unknown, object | undefined> | undefined;
  /** The instances that the call has constructed. */
  constructed: Set<unknown> | undefined;
  /** The drafts by themselves, and those behind setters by their originals too. */
  drafts: Map<unknown, Dictionary> | undefined;
  /** The type of the items or keys of the large containers that were coerced into. */
  commonTypes: Map<object, Type | undefined> | undefined;
  /** The lane that has handed this call over. */
  lane: Lane | undefined;
  spares: Map<UserClass, (Dictionary | undefined)[]> | undefined;
  issues: Issue[];
  /** How many values `clearinvalid` has cleared since they could not be converted. */
  cleared: number;
  /** The first error of a user's code. */
  thrown: { cause: unknown } | undefined;
  /** An error on its way up whose paths are already whole. */
  located: unknown;
  /** The error that ends a call with too many failures. */
  final: DeepError | undefined;
  /** The run in which items are made only to read their keys. */
  previews: CopyRun | undefined;
  witness: Witness | undefined;
}

/** The state for a new copy, merge or conversion. */
export function startCopy(settings: CopySettings, given?: CopyOptions, root?: unknown, lane?: Lane): CopyRun {
  const options = withStrictDefaults(given ?? settings.options);
  const { active } = registry();
  const converters = withRegistered(options.converters, active.converters);
  const copiers = withRegistered(options.copiers, active.copiers);
  return {
    settings,
    options,
    planCaches: settings.planCaches,
    root,
    conversion: active.stringify && !options.stringify ? { ...options, stringify: active.stringify } : options,
    converters,
    copiers,
    hasCloners: !!(options.cloners || active.cloners),
    cloning: undefined,
    shared: undefined,
    journal: undefined,
    filled: undefined,
    built: undefined,
    ancestors: undefined,
    constructed: undefined,
    drafts: undefined,
    commonTypes: undefined,
    lane,
    spares: undefined,
    issues: [],
    cleared: 0,
    thrown: undefined,
    located: undefined,
    final: undefined,
    previews: undefined,
    witness: undefined,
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

/** Tells the `trace` option of a decision. */
export function trace(run: CopyRun, at: Trail, action: TraceEvent['action'], reason: string): typeof KEPT {
  run.options.trace?.({ path: pathOf(at), action, reason });
  return KEPT;
}

/** Ends the call once it has found as many failures as an error lists. */
function stopIfFull(run: CopyRun): void {
  if (run.issues.length < MAX_ISSUES) return;
  run.final ??= new DeepError(run.issues, run.thrown);
  throw run.final;
}

/** Notes a failure and lets the walk go on to the next field. Only `DEPTH`, or too many failures, end it. */
export function fail(run: CopyRun, error: unknown, at: Trail): void {
  stopIfFull(run);
  const located = error === run.located && error instanceof DeepError ? error : relocate(error, pathOf(at));
  if (located.code === 'DEPTH') {
    run.located = located;
    throw located;
  }
  if ('cause' in located) run.thrown ??= { cause: located.cause };
  for (const issue of located.issues) run.issues.push(issue);
  stopIfFull(run);
}

/** Throws the failures noted since there were `mark` of them, as one error. */
export function raise(run: CopyRun, mark = 0): void {
  stopIfFull(run);
  if (run.issues.length <= mark) return;
  run.located = new DeepError(run.issues.splice(mark), run.thrown);
  throw run.located;
}
