import { entriesOf } from '../core/containers.js';
import { withFields } from '../core/models/fields.js';
import { type Dictionary, finiteItems, isObject } from '../core/objects.js';
import { slotFor } from '../core/pair-table.js';
import { classMethod } from '../core/reflection.js';
import { isCollection, isContainer, type Kind } from '../core/values/kinds.js';
import { isUnreadable, reveal } from '../core/values/reveal.js';
import { conceals, kindOf, standsForList } from '../core/values/traits.js';
import { rulesOf } from '../fields/lookup.js';
import { guardsKey, isUncompared } from '../guards/guards.js';
import { hasNamedEntries } from '../guards/named-entries.js';
import { comparedKeys, contentOf, equalityOfWhole, holdsPaths, numbersOf, ObjectKeyEntry } from './content.js';
import { blankAsUndefined, type Comparison, type Notes, notesOf } from './run.js';
import { arrayMode, below, coveredScope, DEFAULT_SCOPE, type Scope } from './scope.js';

/** A structural hash: values that are equal without a tolerance or comparer have the same one. */
export const HASH = 0;
/** A weighted sum of a value's numbers. A tolerance can move it no further than the value's `REACH`. */
export const POSITION = 1;
/** How far the `POSITION` of an equal value can be. */
export const REACH = 2;

/** A hash looks this many levels down at most, which is past the default of `maxDepth`. */
export const MAX_HASH_DEPTH = 1024;

type Mode = typeof HASH | typeof POSITION | typeof REACH;

function mix(number: number): number {
  const once = Math.imul(number ^ (number >>> 15), 0x2c1b3c6d);
  const twice = Math.imul(once ^ (once >>> 13), 0x297a2d39);
  return (twice ^ (twice >>> 16)) & 0x3fffffff;
}

/** Numbering the leaves as they are met treats text, symbols and functions alike, and `NaN` and `-0` rightly. */
function identify({ ids }: Notes, leaf: unknown): number {
  if (typeof leaf === 'number' && leaf === (leaf | 0)) return mix(leaf + 0x3779b9);
  return mix(~(ids.get(leaf) ?? ids.set(leaf, ids.size).size - 1));
}

function digestLeaf(notes: Notes, leaf: unknown, mode: Mode, absolute: number, relative: number): number {
  if (mode === HASH) return identify(notes, leaf);
  const measured = (absolute || relative) && Number.isFinite(leaf);
  // Clamping keeps sums finite, and brings no two numbers further apart.
  const position = measured ? Math.max(-1e99, Math.min(1e99, leaf as number)) : identify(notes, leaf);
  if (mode === POSITION) return position;
  const rounding = Math.abs(position) * 1e-12;
  return (
    rounding + (measured ? absolute + (relative < 1 ? (Math.abs(position) * relative) / (1 - relative) : Infinity) : 0)
  );
}

/** A sum, so that the order of keys does not matter. A part of zero, which is one that does not count, adds nothing. */
function add(notes: Notes, total: number, key: unknown, part: number, mode: Mode): number {
  if (!part) return total;
  const weight = identify(notes, key);
  return mode === HASH ? (total + mix(weight ^ mix(part))) & 0x3fffffff : total + part * (1 + weight / 2 ** 30);
}

function digestObject(run: Comparison, value: Dictionary, kind: Kind, scope: Scope, depth: number, mode: Mode): number {
  const notes = notesOf(run);
  const { absolute, relative, symbols } = scope;
  if (run.amendments?.judge?.kinds.includes(kind)) notes.unpredictable = true;
  if (kind === 'value') return digest(run, contentOf(value, kind), DEFAULT_SCOPE, depth - 1, mode);
  const hidden = conceals(value, kind, symbols);
  const rules = kind === 'plain' ? undefined : rulesOf(value, 'diff');
  const hasOwnEquality = (hidden && classMethod(value, 'equals')) || equalityOfWhole(value, scope);
  const hidesFieldsFromOtherClasses = rules && !scope.prototypes;
  if (hasOwnEquality || hidesFieldsFromOtherClasses) notes.unpredictable = true;
  let total = mode === HASH && !scope.cursor?.pending ? (kind === 'Array' ? 2 : 1) : 0;
  const include = (key: unknown, part: unknown, inner: Scope): void => {
    total = add(notes, total, key, digest(run, part, inner, depth - 1, mode), mode);
  };
  const numbers = numbersOf(value, kind);
  if (numbers) {
    numbers.forEach((number, index) => {
      total = add(notes, total, index, digestLeaf(notes, number, mode, absolute, relative), mode);
    });
  } else if (kind === 'Date') {
    total = digestLeaf(notes, contentOf(value, kind), mode, scope.time, 0);
  } else if (!isContainer(kind)) {
    total = digest(run, contentOf(value, kind), scope, depth - 1, mode);
  } else if (isCollection(kind)) {
    const unordered = kind === 'Set' || (kind === 'Array' && arrayMode(scope) === 'unordered');
    for (const [key, item] of entriesOf(value, kind, false)) {
      const inner = below(scope, kind, key);
      if (kind === 'Map' && isObject(key)) include(0, new ObjectKeyEntry(key, item), inner);
      else if (blankAsUndefined(item, inner) !== undefined) include(unordered ? 0 : key, item, inner);
    }
  }
  const shown = hidden ? reveal(value, kind, symbols) : withFields(value, kind);
  if (!shown) return digestLeaf(notes, classMethod(value, 'equals') ?? value, mode, 0, 0);
  const covered = coveredScope(scope, value);
  for (const key of comparedKeys(shown, hidden ? 'plain' : kind, symbols)) {
    const inner = below(covered, 'plain', key);
    if (guardsKey(undefined, key, rules) || isUncompared(inner.cursor)) continue;
    const part = blankAsUndefined(shown[key], inner);
    if (part !== undefined || !inner.undefinedAsMissing) include(key, part, inner);
  }
  return total;
}

/** True when an equal value can be at any distance. */
function isUnbounded(run: Comparison, scope: Scope): boolean {
  return !!(scope.comparers || run.registered) || scope.partialSide !== undefined || notesOf(run).unpredictable;
}

/** Sums a value up in one number, looking `depth` levels down. Cycles need no care, since depth ends them. */
export function digest(run: Comparison, value: unknown, scope: Scope, depth: number, mode: Mode): number {
  const notes = notesOf(run);
  const { cursor } = scope;
  notes.digested++;
  if (isUncompared(cursor) || run.amendments?.interchangeable?.includes(value)) return 0;
  if (mode === REACH && isUnbounded(run, scope)) return Infinity;
  if (value instanceof ObjectKeyEntry) {
    const key = digest(run, value.key, DEFAULT_SCOPE, depth, mode);
    return add(notes, cursor?.pending ? 0 : key, 1, digest(run, value.value, scope, depth, mode), mode);
  }
  // Which of its entries count is left to the comparison.
  if (cursor && hasNamedEntries(value)) return 0;
  const kind = kindOf(value);
  if (standsForList(value, kind)) return digest(run, contentOf(value, kind), scope, depth, mode);
  if (cursor?.pending && !holdsPaths(kind)) return 0;
  if (isUnreadable(value, kind)) return digest(run, finiteItems(value), scope, depth - 1, mode);
  if (kind === 'primitive' || kind === 'opaque')
    return digestLeaf(notes, blankAsUndefined(value, scope), mode, scope.absolute, scope.relative);
  const remembered = notes.digests.has(value) ? slotFor(notes.digests, value, depth * 3 + mode, scope).note : undefined;
  if (depth <= 0 || remembered !== undefined) {
    notes.truncated = true;
    return remembered ?? 0;
  }
  const start = notes.digested;
  const total = digestObject(run, value as Dictionary, kind === 'rawJSON' ? 'plain' : kind, scope, depth, mode);
  // Many items may share one large branch, such as their parent.
  if (notes.digested - start > 64) {
    slotFor(notes.digests, value, depth * 3 + mode, scope).note = total;
    // It costs nothing from now on, so the containers above need not all be remembered too.
    notes.digested = start;
  }
  return total;
}

/** The hashes of two lists, from as deep as it takes to tell their items apart, and that depth. */
export function hashLists(
  run: Comparison,
  left: readonly unknown[],
  right: readonly unknown[],
  scope: Scope,
): [left: number[], right: number[], depth: number] {
  const notes = notesOf(run);
  for (let depth = 4; ; depth *= 4) {
    notes.truncated = false;
    const [first, second] = [left, right].map((items) => items.map((item) => digest(run, item, scope, depth, HASH)));
    const isDeepEnough = !notes.truncated || depth >= MAX_HASH_DEPTH || !isCrowded(first);
    if (isDeepEnough) return [first, second, depth];
  }
}

/** True when so many items share a hash that trying them against each other would not be linear. */
function isCrowded(hashes: number[]): boolean {
  let collisions = 0;
  let streak = 0;
  Int32Array.from(hashes)
    .sort()
    .forEach((hash, index, sorted) => {
      streak = hash === sorted[index - 1] ? streak + 1 : 0;
      collisions += streak;
    });
  return collisions > 4 * hashes.length;
}
