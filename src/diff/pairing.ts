import { hashLists } from '../compare/digest.js';
import { keyOf } from '../compare/item-key.js';
import { type Matching, matchItems, type Partners, unpaired } from '../compare/matching.js';
import { type Comparison, isLooseMatch, needsNoLook } from '../compare/run.js';
import { arrayMode, below, type Scope } from '../compare/scope.js';
import { firstEqualKeys } from '../compare/table.js';
import { compareFully } from '../compare/walk.js';
import { extend, type Trail } from '../core/path.js';
import type { ItemKey } from '../fields/rule.js';
import { pairAlike } from './alike.js';
import { keepOrder } from './increasing.js';
import { shortestScript } from './shortest.js';

/** Which item of one array became which of another. */
export interface ItemPairing {
  partners: Partners;
  /** 1 for each item on the right that is known to equal its partner. */
  isEqual: Uint8Array;
  /** The indexes, on the left and on the right, of the items that no key of their own tells apart. */
  keyless: [number[], number[]];
}

/** Runs `pair` on some of the items, and writes what it finds into `partners`. */
function pairSome(
  whole: Matching,
  lefts: number[],
  rights: number[],
  partners: Partners,
  pair: (part: Matching) => Partners,
): void {
  if (!lefts.length || !rights.length) return;
  const found = pair({
    left: lefts.map((index) => whole.left[index]),
    right: rights.map((index) => whole.right[index]),
    scope: whole.scope,
    test: (i, j) => whole.test(lefts[i], rights[j]),
  });
  found.forEach((partner, index) => {
    if (partner >= 0) partners[rights[index]] = lefts[partner];
  });
}

function range(start: number, end: number): number[] {
  // Several times as fast as `Array.from` with a function.
  const numbers: number[] = [];
  for (let number = start; number < end; number++) numbers.push(number);
  return numbers;
}

function alignMiddle(run: Comparison, matching: Matching): Partners {
  const { left, right, scope, test } = matching;
  const [leftHashes, rightHashes] = hashLists(run, left, right, scope);
  const loose = isLooseMatch(run, scope);
  const same = (i: number, j: number): boolean => (loose || leftHashes[i] === rightHashes[j]) && test(i, j);
  // The fallback is still the shortest script when no item repeats.
  return shortestScript(left.length, right.length, same) ?? keepOrder(matchItems(run, { ...matching, goal: 'exact' }));
}

/** Pairs equal items that keep their order. */
function align(run: Comparison, matching: Matching): Partners {
  const { left, right, test } = matching;
  const partners = unpaired(right.length);
  let start = 0;
  let leftEnd = left.length;
  let rightEnd = right.length;
  const haveItemsLeft = (): boolean => start < leftEnd && start < rightEnd;
  for (; haveItemsLeft() && test(start, start); start++) partners[start] = start;
  while (haveItemsLeft() && test(leftEnd - 1, rightEnd - 1)) partners[--rightEnd] = --leftEnd;
  pairSome(matching, range(start, leftEnd), range(start, rightEnd), partners, (middle) => alignMiddle(run, middle));
  return partners;
}

/** Pairs the items whose key is theirs alone on both sides, and returns the indexes of those that have no such key. */
function pairByKey({ left, right }: Matching, key: ItemKey, partners: Partners): [number[], number[]] {
  const keys = [...left, ...right].map((item) => keyOf(item, key));
  const firsts = firstEqualKeys(keys);
  const onRight = new Uint8Array(keys.length);
  const shared = new Uint8Array(keys.length);
  firsts.forEach((first, index) => {
    const repeats = index < left.length ? first !== index : onRight[first];
    if (repeats || keys[index] === undefined) shared[first] = 1;
    if (index >= left.length) onRight[first] = 1;
  });
  const rest: [number[], number[]] = [[], []];
  firsts.forEach((first, index) => {
    const position = index - left.length;
    if (shared[first]) rest[position < 0 ? 0 : 1].push(position < 0 ? index : position);
    else if (position >= 0 && first < left.length) partners[position] = first;
  });
  return rest;
}

/** Pairs the items of two arrays by key, by alignment or as multisets, as the scope says. */
export function pairItems(
  run: Comparison,
  [left, right]: unknown[][],
  key: ItemKey | undefined,
  scope: Scope,
  at: Trail,
): ItemPairing {
  const inner = below(scope, 'Array');
  const partners = unpaired(right.length);
  const isEqual = new Uint8Array(right.length);
  const test = (i: number, j: number): boolean =>
    needsNoLook(run, left[i], right[j], inner) || compareFully(run, left[i], right[j], inner, extend(at, j));
  const matching = { left, right, scope: inner, test };
  run.at = at;
  const { isPlaceholder } = scope.options;
  const hasKeys = key && !(isPlaceholder && left.some((item) => isPlaceholder(keyOf(item, key))));
  const [lefts, rights] = hasKeys
    ? pairByKey(matching, key, partners)
    : [range(0, left.length), range(0, right.length)];
  pairSome(matching, lefts, rights, partners, (part) => {
    const unordered = arrayMode(scope) === 'unordered';
    const found = unordered ? matchItems(run, part) : align(run, part);
    found.forEach((partner, index) => {
      isEqual[rights[index]] = Number(partner >= 0);
    });
    if (!unordered) pairAlike(part.left, part.right, found, inner);
    return found;
  });
  return { partners, isEqual, keyless: [lefts, rights] };
}
