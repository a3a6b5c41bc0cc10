import { clone } from '../clone/clone.js';
import { equalWith } from '../compare/equal.js';
import { ABSENT } from '../compare/run.js';
import { DEFAULT_SCOPE } from '../compare/scope.js';
import { type Change, type Loops, notesOn, stepsOf } from '../core/changes.js';
import { checkApplicable } from '../core/check-changes.js';
import { type DeepError, detailed, refusal, relocate } from '../core/errors.js';
import { aBoolean, checkOptions } from '../core/options.js';
import { conditionOf, type KeyedStep, type Path } from '../core/path.js';
import { describe } from '../core/text.js';
import { Draft } from './draft.js';
import type { Owned } from './owned.js';
import { ANY_CLASS, wasParsed } from './parsed.js';

/**
 * The options of `patch`.
 *
 * @example
 * const lastWriteWins: PatchOptions = { force: true };
 */
export interface PatchOptions {
  /** Applies a change even if the current value is not its `oldValue`. */
  force?: boolean;
}

function conflict(found: unknown, wanted: unknown): DeepError {
  const [is, was] = [found, wanted].map((value) => (value === ABSENT ? 'nothing' : describe(value)));
  return refusal(
    'CONFLICT',
    `found ${is}, but the change expects ${is === was ? 'another ' : ''}${was}; diff again, or pass { force: true }`,
  );
}

function noPlace(path: Path): DeepError {
  if (path.some(conditionOf)) return refusal('CONFLICT', 'the item that the change is for is not there; diff again');
  const advice = 'apply the changes, in order, to the value that they were made for';
  return detailed(refusal('PATCH', `the value has no such place; ${advice}`), { reason: 'no-such-place' });
}

/** The index at which a keyed item goes in. The list may have shrunk, or have gained an item of that key. */
function makeRoom(list: Owned, step: KeyedStep, force?: boolean): number {
  const twin = list.resolve(step);
  if (twin !== step && !force) throw conflict(list.get(twin), ABSENT);
  if (twin !== step) list.remove(twin);
  return Math.min(step.index, list.length);
}

function add(draft: Draft, path: Path, value: unknown, force?: boolean): void {
  let [parent, key] = draft.locate(path);
  if (parent?.kind === 'Array' && conditionOf(key)) key = makeRoom(parent, key as KeyedStep, force);
  if (!parent?.allows(key)) throw noPlace(path);
  // Of two equal keys in a Map, a change may name the one that stays.
  if (parent.kind === 'Map' && parent.get(key) !== ABSENT) key = force ? key : clone(key, { privateState: 'share' });
  const standing = parent.isPosition(key) ? ABSENT : parent.get(key);
  if (standing !== ABSENT && !force) throw conflict(standing, ABSENT);
  parent.insert(key, value);
}

function replace(draft: Draft, change: Change & { oldValue: unknown }, force?: boolean): void {
  const [parent, given] = draft.locate(change.path);
  const scope = wasParsed(change.oldValue) ? ANY_CLASS : DEFAULT_SCOPE;
  const isExpected = (value: unknown): boolean => equalWith(scope, draft.settled(value), change.oldValue);
  const key = parent?.resolve(given, isExpected);
  const standing = parent ? parent.get(key) : ABSENT;
  if (!force && !isExpected(standing)) throw conflict(standing, change.oldValue);
  if (change.kind === 'modified') {
    if (!parent?.allows(key)) throw noPlace(change.path);
    parent[standing === ABSENT ? 'insert' : 'set'](key, draft.adopt(change.value));
  } else if (standing !== ABSENT) {
    parent?.remove(key);
  }
}

function move(draft: Draft, from: Path, path: Path, force?: boolean): void {
  const [parent, given] = draft.locate(from);
  const key = parent?.resolve(given);
  const value = parent ? parent.get(key) : ABSENT;
  if (value === ABSENT) throw noPlace(from);
  parent?.remove(key);
  add(draft, path, value, force);
}

/** Points each reference that led back to a changed container at that container's new version. */
function closeLoops(draft: Draft, { links }: Loops): void {
  for (const { from, to } of links) {
    const [holder, name] = draft.locate(stepsOf(to));
    const target = holder && draft.open(holder, name);
    const [parent, given] = draft.locate(stepsOf(from));
    const key = parent?.resolve(given);
    if (target && parent?.get(key) === target.original) parent.set(key, target.result);
  }
}

/**
 * Applies changes and returns the new value, which shares its untouched branches with `value`. When one
 * change does not fit, none is applied.
 *
 * @example
 * patch({ age: 24 }, diff({ age: 24 }, { age: 25 })); // { age: 25 }
 */
export function patch<Value>(value: Value, changes: readonly Change[], options: PatchOptions = {}): Value {
  checkOptions(options, { force: aBoolean });
  checkApplicable(changes);
  const draft = new Draft(value, 'stored');
  for (const change of changes) {
    const { loops } = notesOn(change);
    try {
      if (loops?.early) closeLoops(draft, loops);
      if (change.kind === 'added') add(draft, change.path, draft.adopt(change.value), options.force);
      else if (change.kind === 'moved') move(draft, change.from, change.path, options.force);
      else replace(draft, change, options.force);
      if (loops && !loops.early) closeLoops(draft, loops);
    } catch (error) {
      throw relocate(error, change.path);
    }
  }
  return draft.finish() as Value;
}
