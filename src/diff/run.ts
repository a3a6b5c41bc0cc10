import type { Parent } from '../compare/builtins.js';
import type { VisitPair } from '../compare/children.js';
import { ABSENT, type Comparison, type Meter } from '../compare/run.js';
import type { Scope } from '../compare/scope.js';
import { compareFully } from '../compare/walk.js';
import { type Change, type Loops, placedAt, stepsOf } from '../core/changes.js';
import type { PairTable } from '../core/pair-table.js';
import { extend, type Trail } from '../core/path.js';
import { traitsOf } from '../core/values/traits.js';

/** What was found for a pair of containers. */
export interface Finding {
  at: Trail;
  /** Its changes are those from `first` up to `end`. */
  first: number;
  end: number;
  /** How many pairs were entered before it. */
  order: number;
  /** It is still being walked, or a cycle runs through it. */
  looped: boolean;
}

/** What a walk keeps once it knows that the data has cycles or shared references. */
export interface Findings {
  /** The steps still to take, the next one last. They stand in for the call stack, which deep data would outgrow. */
  stack: (() => void)[];
  /** While a container's children are paired: the steps that this makes, in order. */
  queue: (() => void)[] | undefined;
  pairs: PairTable<Finding>;
  links: Loops['links'];
  entered: number;
  /** The least `order` that a link has led back to, within the pair being walked. */
  lowest: number;
  repeats: number;
}

/**
 * The state of one diff. The first attempt keeps no findings; if it has to remember pairs, it is dropped and a
 * second one starts with them.
 */
export interface DiffRun extends Meter {
  changes: Change[];
  /** The scope that the fast lane works in. */
  scope: Scope;
  /** That scope pairs array items by index. */
  byIndex: boolean;
  maxDepth: number;
  equality: Comparison;
  findings: Findings | undefined;
  /** The long collections that were matched. Meeting one again should not cost a second matching. */
  matched: Set<unknown> | undefined;
}

/** Adds a change, after those of the children that were paired before it. */
export function emit(run: DiffRun, at: Trail, change: Change): void {
  placedAt(at, change);
  if (run.findings?.queue) run.findings.queue.push(() => run.changes.push(change));
  else run.changes.push(change);
}

/** Records that `a` became `b`. Either may be `ABSENT`. */
export function record(run: DiffRun, a: unknown, b: unknown, at: Trail): void {
  const path = stepsOf(at);
  if (a === ABSENT) emit(run, at, { kind: 'added', path, value: b });
  else if (b === ABSENT) emit(run, at, { kind: 'removed', path, oldValue: a });
  else emit(run, at, { kind: 'modified', path, value: b, oldValue: a });
}

/** Records the items, below `end`, that only the longer array has: additions from the front, removals from the back. */
export function recordSurplus(run: DiffRun, a: unknown[], b: unknown[], end: number, at: Trail): void {
  for (let index = a.length; index < end; index++) record(run, ABSENT, b[index], extend(at, index));
  for (let index = end - 1; index >= b.length; index--) record(run, a[index], ABSENT, extend(at, index));
}

/** A pair of containers as the comparing code sees it. In a diff, no child's verdict may be deferred. */
export function parentAt({ equality: run }: DiffRun, scope: Scope, at: Trail): Parent {
  const attempt: VisitPair = (a, b, inner, trail) => compareFully(run, a, b, inner, trail);
  return { run, scope, at, visit: attempt, attempt };
}

/** Two instances, if they may keep a field under another key. A report must then cover that key too. */
export function holdersOf(a: object, b: object): object[] | undefined {
  return traitsOf(a).isIndirect ? [a, b] : undefined;
}

/** A step that notes the instances which it leads into. */
export function heldBy(step: NonNullable<Trail>, holders: object[] | undefined): Trail {
  return holders ? { up: step.up, key: step.key, depth: step.depth, holders } : step;
}
