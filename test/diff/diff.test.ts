import { diff, equal, format, invert, patch } from 'deepsmith';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check } from '../support/arbitraries.ts';
import { element, Point, Stack } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';
import { chain, looped, shuffled, times } from '../support/shapes.ts';

const lines = (...parameters) => format(diff(...parameters), { color: false }).split('\n');
const rows = (...ids) => ids.map((id) => ({ id }));

function longestCommon(a, b) {
  let row = new Array(b.length + 1).fill(0);
  for (const item of a)
    row = b.reduce((next, other, j) => next.concat(item === other ? row[j] + 1 : Math.max(next[j], row[j + 1])), [0]);
  return row.at(-1);
}

test('changes have exactly the documented form', () => {
  expect(diff({ a: 1, b: 2, r: rows(1, 2) }, { b: 3, r: rows(2, 1), c: 4 }, { key: 'id' })).toStrictEqual([
    { kind: 'removed', path: ['a'], oldValue: 1 },
    { kind: 'modified', path: ['b'], value: 3, oldValue: 2 },
    { kind: 'moved', path: ['r', 0], from: ['r', 1] },
    { kind: 'added', path: ['c'], value: 4 },
  ]);
});

test.each([
  [
    'arrays are paired by index',
    [3, 0],
    [9, 3, 0],
    {},
    ['modified: [0] = 9 (was 3)', 'modified: [1] = 3 (was 0)', 'added: [2] = 0'],
  ],
  ['an array loses its last item first', [1, 2, 3], [1], {}, ['removed: [2] = 3', 'removed: [1] = 2']],
  ['the root itself may change', 1, 'a', {}, ['modified: (root) = "a" (was 1)']],
  [
    'an object of another class is one change',
    { p: new Point(1) },
    { p: { x: 1 } },
    {},
    ['modified: p = { x: 1 } (was Point { x: 1 })'],
  ],
  [
    'the own keys of an Array subclass count',
    Object.assign(Stack.of(1), { a: 1 }),
    Stack.of(1),
    {},
    ['removed: a = 1'],
  ],
  [
    'the members of a Set come and go',
    new Set([1, { a: 1 }]),
    new Set([{ a: 1 }, 2]),
    {},
    ['removed: [1] = 1', 'added: [2] = 2'],
  ],
  [
    "a path leads through a Map's object key",
    new Map([[{ k: 1 }, { n: 1 }]]),
    new Map([[{ k: 1 }, { n: 2 }]]),
    {},
    ['modified: [{ k: 1 }].n = 2 (was 1)'],
  ],
  ['align finds an insertion', [3, 0], [9, 3, 0], { arrays: 'align' }, ['added: [0] = 9']],
  ['unordered reports no moves', [1, 2, 3], [3, 4, 1], { arrays: 'unordered' }, ['removed: [1] = 2', 'added: [1] = 4']],
  [
    'align edits a like item after an insertion',
    [{ a: 1, b: 1 }],
    [0, { a: 1, b: 2 }],
    { arrays: 'align' },
    ['added: [0] = 0', 'modified: [1].b = 2 (was 1)'],
  ],
  [
    'align edits a like item after a removal',
    [0, { a: 1, b: 1 }],
    [{ a: 1, b: 2 }],
    { arrays: 'align' },
    ['removed: [0] = 0', 'modified: [0].b = 2 (was 1)'],
  ],
  [
    'align replaces an item that is not alike',
    [{ a: 1, b: 1 }],
    [{ a: 2, b: 2 }],
    { arrays: 'align' },
    ['removed: [0] = { a: 1, b: 1 }', 'added: [0] = { a: 2, b: 2 }'],
  ],
  [
    'align pairs items within a tolerance',
    [1, 2],
    [0, 1.1, 2],
    { arrays: 'align', tolerance: 0.2 },
    ['added: [0] = 0'],
  ],
  ['a key finds the fewest moves', rows(1, 2, 3, 4), rows(2, 3, 4, 1), { key: 'id' }, ['moved: [0] -> [3]']],
  [
    'an item with another key is another item',
    rows(1),
    rows(2),
    { key: 'id' },
    ['removed: [0] = { id: 1 }', 'added: [0] = { id: 2 }'],
  ],
  [
    'a function may give an array as the key',
    rows([1], [2]),
    rows([2], [1]),
    { key: (row) => row.id },
    ['moved: [1] -> [0]'],
  ],
  [
    'items that lack or share a key are aligned',
    [5, ...rows(1, 1)],
    [4, 5, ...rows(1)],
    { key: 'id' },
    ['removed: [1] = { id: 1 }', 'added: [0] = 4'],
  ],
  [
    'a key with unordered gives edits and no moves',
    [{ id: 1, n: 1 }, { id: 2 }],
    [{ id: 2 }, { id: 1, n: 2 }],
    { key: 'id', arrays: 'unordered' },
    ['modified: [0].n = 2 (was 1)'],
  ],
  [
    'index in fields overrides an outer key',
    { r: rows(1) },
    { r: rows(2) },
    { key: 'id', fields: { r: { arrays: 'index' } } },
    ['modified: r[0].id = 2 (was 1)'],
  ],
])('%s', (_, before, after, options, expected) => {
  expect(lines(before, after, options)).toEqual(expected);
});

test('a React element is one value, wherever its marker stands', () => {
  const { $$typeof, ...rest } = element(1);
  for (const before of [rest, { ...rest, $$typeof }])
    expect(diff(before, element(2)).map(({ path }) => path)).toEqual([[]]);
});

test('align finds a shortest script, and key the fewest moves', () => {
  const list = fc.array(fc.nat(4), { maxLength: 30, size: 'max' });
  check(
    fc.property(list, list, fc.shuffledSubarray(times(12, Number), { minLength: 12 }), (a, b, order) => {
      expect(diff(a, b, { arrays: 'align' })).toHaveLength(a.length + b.length - 2 * longestCommon(a, b));
      expect(diff(rows(...times(12, Number)), rows(...order), { key: 'id' })).toHaveLength(
        12 - longestCommon(times(12, Number), order),
      );
    }),
  );
});

test('past its budget, align gives a right script, and always the same', () => {
  const before = times(5000, (n) => n % 50);
  const after = shuffled(before);
  const changes = diff(before, after, { arrays: 'align' });
  expect(patch(before, changes)).toEqual(after);
  expect(equal(diff(before, after, { arrays: 'align' }), changes)).toBe(true);
});

describe('cycles and shared references', () => {
  test('a change in a cycle is reported once, and patch closes the cycle again', () => {
    const family = (name) => {
      const parent = { name, untouched: looped({}) };
      parent.children = times(100, (id) => ({ id, parent }));
      return parent;
    };
    const before = family('a');
    for (const options of [{}, { key: 'id' }, { arrays: 'align' }]) {
      const changes = diff(before, family('b'), options);
      expect(changes).toStrictEqual([{ kind: 'modified', path: ['name'], value: 'b', oldValue: 'a' }]);
      const after = patch(before, changes);
      expect([after.children[7].parent === after, after.untouched === before.untouched]).toEqual([true, true]);
      expect(patch(after, invert(changes)).children[7].parent.name).toBe('a');
    }
  });

  test('a change in a shared branch is reported under each path', () => {
    const twice = (value) => ({ a: value, b: value, loop: looped({}) });
    expect(lines(twice(rows(1, 2)), twice(rows(2, 1)), { key: 'id' })).toEqual([
      'moved: a[1] -> a[0]',
      'moved: b[1] -> b[0]',
    ]);
  });
});

test('maxDepth is the deepest nesting that is taken', () => {
  expect(diff(chain(1000, undefined, 1), chain(1000, undefined, 2))).toHaveLength(1);
  refuses('DEPTH', () => diff(chain(1001), chain(1001)));
  refuses('DEPTH', () => diff(chain(3), chain(3), { maxDepth: 2 }), ['next', 'next']);
});

test('instances with accessors give the same changes and report by the fast lane as by the general code', () => {
  class Account {
    id = 1;
    _pin = 'old secret';
    get pin() {
      return this._pin;
    }
    set pin(value) {
      this._pin = value;
    }
  }
  const [before, after] = [new Account(), Object.assign(new Account(), { id: 2, pin: 'new secret', extra: 1 })];
  const changes = diff([before], [after]);
  expect(changes).toEqual(diff([before], [after], { ignore: '**.nothing' }));
  expect(changes.map(({ path }) => path[1])).toEqual(['id', '_pin', 'extra']);
  expect(format(changes, { redact: '*.pin' })).not.toContain('secret');
});
