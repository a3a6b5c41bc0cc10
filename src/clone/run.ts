import { Copies } from '../core/copies.js';
import { type DeepError, refusal } from '../core/errors.js';
import type { Cloner } from '../core/extensions.js';
import { laneDepth } from '../core/lanes.js';
import { MAX_REPEATS } from '../core/limits.js';
import type { Trail } from '../core/path.js';
import type { Cursor } from '../core/patterns.js';
import { registry, withRegistered } from '../core/registry.js';
import { REMOVE } from '../core/remove.js';
import type { covering } from '../guards/cover.js';
import type { CloneSettings } from './options.js';

/** The general code, as the fast lane calls it. Error paths are relative to `value`. */
export type CloneWalk = (run: CloneRun, value: unknown, depth: number, cursor?: Cursor, at?: Trail) => unknown;

/** The state of one clone. The copier keeps one for all the values that it takes. */
export interface CloneRun {
  settings: CloneSettings;
  symbols: boolean;
  cloners: readonly Cloner[] | undefined;
  /** The copy of each object met so far; `undefined` under `references: 'tree'`. */
  copies: Copies | undefined;
  /** Some object was met twice. */
  aliased: boolean;
  /** The lane met a React element or schema whose marker was not its first key, and now looks before it enters. */
  hasLateMarkers: boolean;
  /** The fast lane serves up to this depth; below zero it is closed. */
  laneDepth: number;
  maxDepth: number;
  general: CloneWalk;
  /** Values cloned: outside the heavy branches, inside them, and inside those that were met before. */
  work: number;
  heavyWork: number;
  repeats: number;
  heavy: Set<unknown> | undefined;
  /** When given, collects the objects that the clone shares with its input and that a copier could enter. */
  shared: Set<unknown> | undefined;
  /** The copier takes no `REMOVE`: the clone lacks that key or item, and an instance has `null` there. */
  removes: boolean;
  /** Set where a guard also covers the places in which an instance keeps the field. */
  covering: typeof covering | undefined;
  /** Set for a snapshot, which asks a class's `clone()` only for private state, and keeps only what this takes. */
  accepts: ((copy: unknown, original: unknown) => boolean) | undefined;
}

/** The state for a new clone. */
export function newCloneRun(settings: CloneSettings, general: CloneWalk): CloneRun {
  const cloners = withRegistered(settings.cloners, registry().active.cloners);
  return {
    settings,
    symbols: settings.symbols,
    cloners,
    copies: settings.tree ? undefined : new Copies(),
    aliased: false,
    hasLateMarkers: false,
    laneDepth: cloners || settings.descriptors ? -1 : laneDepth(),
    maxDepth: Infinity,
    general,
    work: 0,
    heavyWork: 0,
    repeats: 0,
    heavy: undefined,
    shared: undefined,
    removes: false,
    covering: undefined,
    accepts: undefined,
  };
}

/** Notes a heavy branch that began at `start`, and refuses a tree that repeats such branches without end. */
export function noteHeavyBranch(run: CloneRun, branch: unknown, start: number): void {
  run.heavy ??= new Set();
  if (run.heavy.has(branch)) run.repeats += run.work - start;
  run.heavy.add(branch);
  run.heavyWork += run.work - start;
  run.work = start;
  if (run.repeats > MAX_REPEATS) throw tooManyRepeats();
}

/** The refusal of a tree that shared references make enormous. */
export function tooManyRepeats(): DeepError {
  return refusal('DEPTH', `shared objects would repeat over ${MAX_REPEATS} values; use references: 'preserve'`);
}

/** True for a `REMOVE` that this clone is to leave out. */
export function isRemoval(run: CloneRun, value: unknown): boolean {
  return typeof value === 'symbol' && run.removes && value === REMOVE;
}
