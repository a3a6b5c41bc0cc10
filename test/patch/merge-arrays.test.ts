import { merge3 } from 'deepsmith';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../support/arbitraries.ts';

function mergeText(texts, options?) {
  const { value, conflicts } = merge3(...texts.map((text) => [...text]), { mergeArrays: true, ...options });
  return [value.join(''), conflicts.length];
}

test.each([
  ['both ends', 'b', 'ab', 'bc', 'abc', 0],
  ['neighbours', 'ab', 'Xb', 'aY', 'XY', 0],
  ['one insertion on both sides', 'ab', 'axb', 'axbc', 'axbc', 0],
  ['removals that overlap', 'abcd', 'ad', 'ab', 'a', 0],
  ['an insertion before a removal', 'abc', 'axbc', 'ac', 'axc', 0],
  ['one move on both sides', 'abcd', 'bcda', 'bxcda', 'bxcda', 0],
  ['two insertions at one place', 'ab', 'axb', 'aybc', 'axbc', 1],
  ['two edits of one item', 'abc', 'aXc', 'aYc', 'aXc', 1],
  ['an edit of a removed item', 'abc', 'ac', 'aYc', 'ac', 1],
  ['an insertion inside a removal', 'abcd', 'ad', 'abxcd', 'ad', 1],
  ['a move of a removed item', 'abcd', 'bcda', 'bcd', 'bcda', 1],
  ['two moves of one item', 'abcde', 'bcade', 'bcdea', 'bcade', 1],
])('mergeArrays: %s', (_, base, ours, theirs, merged, conflicts) => {
  expect(mergeText([base, ours, theirs])).toEqual([merged, conflicts]);
});

test.each([
  ['additions and removals', 'ab', 'bax', 'yb', 'bxy'],
  ['one addition on both sides', 'a', 'ax', 'xa', 'ax'],
  ['one removal on both sides', 'aab', 'ab', 'ac', 'ac'],
])('as multisets: %s', (_, base, ours, theirs, merged) => {
  expect(mergeText([base, ours, theirs], { arrays: 'unordered' })).toEqual([merged, 0]);
});

test('edits to different fields of one item are joined, and without the option the array is one value', () => {
  const versions = [[{ a: 1, b: 1, c: 1 }], [0, { a: 2, b: 1, c: 1 }], [{ a: 1, b: 2, c: 1 }]];
  expect(merge3(...versions, { mergeArrays: true })).toEqual({ value: [0, { a: 2, b: 2, c: 1 }], conflicts: [] });
  expect(merge3(...versions).conflicts.map(({ path }) => path)).toEqual([[]]);
});

test.each(['index', 'unordered'])('no edit is lost without a conflict, with arrays: %s', (arrays) => {
  const base = [...'abcdef'];
  const side = (news) =>
    fc
      .tuple(fc.subarray(base), fc.array(fc.nat(6), { maxLength: 2 }), fc.option(fc.nat(5), { freq: 2 }))
      .map(([kept, places, moved]) => {
        const items = [...kept];
        for (const [nth, place] of places.entries()) items.splice(place, 0, news[nth]);
        return moved === null ? items : [...items.splice(moved, 1), ...items];
      });
  let clean = 0;
  check(
    fc.property(side('wx'), side('yz'), (ours, theirs) => {
      const { value, conflicts } = merge3(base, ours, theirs, { mergeArrays: true, arrays });
      if (conflicts.length) return;
      clean++;
      const stays = (item) => !base.includes(item) || (ours.includes(item) && theirs.includes(item));
      expect([...value].sort()).toEqual([...new Set([...ours, ...theirs])].filter(stays).sort());
    }),
    2000,
  );
  expect(clean).toBeGreaterThan(100);
});
