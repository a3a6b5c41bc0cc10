import type { CopyTable } from '../core/copies.js';
import type { Adapter } from '../core/models/adapter.js';
import { cached, type Dictionary } from '../core/objects.js';
import type { Trail } from '../core/path.js';
import { type Cursor, step } from '../core/patterns.js';
import type { Kind } from '../core/values/kinds.js';
import { rulesUnder } from '../fields/lookup.js';
import type { Rule } from '../fields/rule.js';
import { type Override, overridden } from '../fields/strategies.js';
import { isGuarded } from '../guards/guards.js';
import type { CloneRun } from './run.js';

/** A shell that waits to be filled. */
export interface CloneJob {
  source: Dictionary;
  copy: Dictionary;
  kind: Kind;
  cursor: Cursor | undefined;
  at: Trail;
  /** The source's adapter, if that is a model. */
  adapter?: Adapter;
  /** The model whose store this is, and whose rules hold in it. */
  model?: Dictionary;
  /** The copy is a working model already, whose fields are still the original's. */
  refills?: Adapter;
  /** The run's work when filling began. The job stays on the stack until all below it is done. */
  start: number;
}

/** One hand-over to the general code. Its own stack of jobs lets it take any depth. */
export interface Handover {
  run: CloneRun;
  /** What to add to a trail's depth to get the depth from the root. */
  depth: number;
  jobs: CloneJob[];
  ancestors: Map<unknown, unknown> | undefined;
  /** Copies made while patterns can still match: the same object may lose other keys elsewhere. */
  partial: Map<Cursor, Map<unknown, unknown>> | undefined;
  at: Trail;
}

/** The copies that were made under a cursor. */
export function copiesFor(walk: Handover, cursor: Cursor | undefined): CopyTable | undefined {
  if (!cursor || !walk.run.copies) return walk.run.copies;
  walk.partial ??= new Map();
  return cached(walk.partial, cursor, () => new Map());
}

/** The copy that this clone has started of a value, if any. */
export function copyInProgress({ ancestors, run }: Handover, value: unknown): unknown {
  return ancestors?.get(value) ?? run.copies?.get(value);
}

/** The copier's cursors carry the rules of its call. */
export function strategiesAt(cursor: Cursor | undefined, byClass = 0): number {
  return ((cursor?.rules ?? []) as Override[]).reduce(overridden, byClass);
}

/** True for a guarded place, unless the clone is to stand in for its original. */
export function isLeftOut({ settings }: CloneRun, cursor: Cursor | undefined, rule?: Rule): boolean {
  return !settings.whole && isGuarded(cursor, rule);
}

/** `isLeftOut`, for a field of a job's source. */
export function isDropped(run: CloneRun, { source, cursor }: CloneJob, key: unknown): boolean {
  return isLeftOut(run, step(cursor, key), rulesUnder(source, run.settings.tag)?.get(key));
}
