import type { Comparer } from '../core/extensions.js';
import { laneDepth } from '../core/lanes.js';
import type { PairTable, Slot } from '../core/pair-table.js';
import type { Path, Trail } from '../core/path.js';
import { registry } from '../core/registry.js';
import type { Kind } from '../core/values/kinds.js';
import { isUncompared } from '../guards/guards.js';
import type { Scope } from './scope.js';

/** Stands for the side of a pair that has no such key. */
export const ABSENT: unique symbol = /* @__PURE__ */ Symbol();

/** Counts work, and notices when a walk meets a heavy branch for the second time. */
export interface Meter {
  work: number;
  heavy: Set<unknown> | undefined;
  /** The data has cycles or shared references, so every pair is remembered from now on. */
  remembersPairs: boolean;
  /** The fast lane serves up to this depth; below zero it is closed. */
  laneDepth: number;
}

/** What only the general code needs. The fast lane never pays for it. */
export interface Notes {
  /** Pairs found equal, or assumed so while they are compared; or found to differ. */
  verdicts: PairTable<boolean>;
  /** The assumptions in order, so that a failed trial can take its own back. */
  assumed: Slot<boolean>[];
  /** Pairs that lie too deep for the call stack. */
  deferred: [a: unknown, b: unknown, scope: Scope, at: Trail][];
  ids: Map<unknown, number>;
  digests: PairTable<number>;
  digested: number;
  /** A digest stopped at its depth, so a deeper one could tell more. */
  truncated: boolean;
  /** A digest met a value that may equal one with another digest. */
  unpredictable: boolean;
}

/** What a function that compares for its own purpose changes about the rules of equality. */
export interface Amendments {
  /** A field counts even if its class hides it under the tag `'diff'`. */
  countsHiddenFields?: boolean;
  /** Two decimals or the like differ if their keys do, whatever their own `equals` says. */
  countsKeysOfValues?: boolean;
  /** Objects that equal one another, whatever they hold. */
  interchangeable?: readonly unknown[];
  /** Has the first say on two objects of one class and of these kinds. `undefined` leaves them to the usual rules. */
  judge?: { kinds: readonly Kind[]; verdict(a: object, b: object): boolean | undefined };
}

/** The state of one comparison. */
export interface Comparison extends Meter {
  /** Where the walk stands, for the path of an error. */
  at: Trail;
  scope: Scope;
  symbols: boolean;
  /** `for…in` lists only own keys, since nothing pollutes `Object.prototype`. */
  listsOwnKeys: boolean;
  registered: readonly Comparer[] | undefined;
  amendments: Amendments | undefined;
  notes: Notes | undefined;
}

/** The state for a new comparison. */
export function startComparison(scope: Scope): Comparison {
  const registered = registry().active.comparers;
  const depth = laneDepth();
  return {
    work: 0,
    heavy: undefined,
    remembersPairs: false,
    laneDepth: registered ? -1 : depth,
    listsOwnKeys: depth >= 0,
    at: undefined,
    scope,
    symbols: scope.options.symbols !== false,
    registered,
    amendments: undefined,
    notes: undefined,
  };
}

/** A comparison's notes, made on first use. */
export function notesOf(run: Comparison): Notes {
  run.notes ??= {
    verdicts: new Map(),
    assumed: [],
    deferred: [],
    ids: new Map(),
    digests: new Map(),
    digested: 0,
    truncated: false,
    unpredictable: false,
  };
  return run.notes;
}

/** Closes the fast lane and starts remembering pairs. */
export function startRemembering(meter: Meter): void {
  meter.remembersPairs = true;
  meter.laneDepth = -1;
}

/** Notes a heavy branch that began at `start`. */
export function noteHeavyBranch(meter: Meter, branch: unknown, start: number): void {
  meter.heavy ??= new Set();
  if (meter.heavy.has(branch)) startRemembering(meter);
  meter.heavy.add(branch);
  meter.work = start;
}

/** True when hashes cannot be trusted to tell items apart. Ask after hashing, which may find that out. */
export function isLooseMatch(run: Comparison, scope: Scope): boolean {
  return scope.loose || !!run.registered || notesOf(run).unpredictable;
}

/** True when the caller has said that these two are equal. */
export function areInterchangeable({ amendments }: Comparison, a: unknown, b: unknown): boolean {
  const objects = amendments?.interchangeable;
  return !!objects && objects.includes(a) && objects.includes(b);
}

/** True when a comparer may be asked here. It is asked about identical values too. */
export function hasComparers(run: Comparison, scope: Scope): boolean {
  return scope.comparers !== undefined || run.registered !== undefined;
}

function firstMatch(comparers: Scope['comparers'], a: unknown, b: unknown, path: Path): Comparer | undefined {
  if (comparers === undefined) return undefined;
  for (let index = 0; index < comparers.length; index++)
    if (comparers[index].match(a, b, path)) return comparers[index];
  return undefined;
}

/** The first comparer that matches a pair: one of the call's, or else a registered one. */
export function comparerFor(run: Comparison, scope: Scope, a: unknown, b: unknown, path: Path): Comparer | undefined {
  return firstMatch(scope.comparers, a, b, path) ?? firstMatch(run.registered, a, b, path);
}

/** True for a pair that is ignored, or is one value that no comparer will be asked about. */
export function needsNoLook(run: Comparison, a: unknown, b: unknown, scope: Scope): boolean {
  return isUncompared(scope.cursor) || (a === b && !hasComparers(run, scope));
}

/** `undefined` for a value that `blankAsMissing` makes equal to it, and any other value itself. */
export function blankAsUndefined(value: unknown, { blankAsMissing }: Scope): unknown {
  return blankAsMissing && (value === null || value === '') ? undefined : value;
}
