import { clone, convert, copy, merge, mergeAll, REMOVE } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { Point } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';

describe('REMOVE', () => {
  test.each([
    ['deletes a key', { a: 1, b: { c: 1 } }, { a: REMOVE, b: { c: REMOVE }, d: REMOVE }, { b: {} }],
    ["deletes a Map's entry", new Map([['a', 1]]), { a: REMOVE }, new Map()],
    ["nulls an instance's field", { p: new Point(1) }, { p: { x: REMOVE, y: REMOVE } }, { p: new Point(null) }],
    [
      'is not taken with a new branch',
      {},
      { a: { b: REMOVE, m: new Map([['k', REMOVE]]), p: new Point(REMOVE) } },
      { a: { m: new Map(), p: new Point(null) } },
    ],
    [
      'is no item',
      { l: [1] },
      { l: [REMOVE, 2], fresh: [1, REMOVE, 2], set: new Set([REMOVE]) },
      { l: [1, 2], fresh: [1, 2], set: new Set() },
    ],
    ['is not kept from the base', { a: REMOVE, b: { c: REMOVE } }, {}, { b: {} }],
  ])('%s', (_, base, update, expected) => {
    for (const options of [
      undefined,
      { ignore: '**.none' },
      { trace() {} },
      { references: 'tree', strategies: 'slicecopyappend' },
    ]) {
      expect(merge(base, update, options)).toStrictEqual(expected);
    }
  });

  test('works in copy, convert and mergeAll, and is an ordinary symbol to clone', () => {
    expect([
      copy({ a: REMOVE }, { a: 1 }),
      convert({ x: REMOVE }, Point).x,
      mergeAll([{ a: 1 }, { a: REMOVE }]),
      clone({ a: REMOVE }),
    ]).toEqual([{}, null, {}, { a: REMOVE }]);
  });

  test('minds ignore, only and must, and is undone with the rest', () => {
    for (const options of [{ ignore: 'a' }, { only: 'a.b' }])
      expect(merge({ a: 1 }, { a: REMOVE }, options)).toEqual({ a: 1 });
    refuses('REQUIRED', () => merge({ a: 1 }, { a: REMOVE }, { fields: { a: 'must' } }), ['a']);
    const target = { a: 1, n: 1 };
    refuses('CONVERT', () => copy({ a: REMOVE, n: 'x' }, target, { coerce: true }));
    expect(target).toEqual({ a: 1, n: 1 });
  });
});

describe('slicesync', () => {
  const synced = { fields: { rows: { key: 'id', strategies: 'slicesync' } } };

  test.each([
    [
      "gives the source's order, and drops the others",
      [{ id: 1 }, { id: 2, n: 2 }, { id: 3 }],
      [{ id: 4 }, { id: 3, n: 3 }, { id: 2 }],
      [{ id: 4 }, { id: 3, n: 3 }, { id: 2, n: 2 }],
    ],
    ['empties the list', [{ id: 1 }], [], []],
    [
      'keeps the items of the source that have no key in their places',
      [{ n: 0 }, { id: 1, n: 1 }],
      [{ n: 2 }, { id: 1 }, 5],
      [{ n: 2 }, { id: 1, n: 1 }, 5],
    ],
    [
      'merges two items of one key',
      [],
      [{ id: 1, a: 1 }, { id: 2 }, { id: 1, b: 1 }],
      [{ id: 1, a: 1, b: 1 }, { id: 2 }],
    ],
    [
      'replaces an inner list that has no key',
      [{ id: 1, tags: ['a'] }],
      [{ id: 1, tags: ['b'] }],
      [{ id: 1, tags: ['b'] }],
    ],
  ])('%s', (_, rows, given, expected) => {
    expect(merge({ rows }, { rows: given }, synced).rows).toEqual(expected);
    expect(copy({ rows: given }, { rows }, synced).rows).toEqual(expected);
  });

  test("keeps the target's list and items, of a declared type too", () => {
    const rows = [new Point(1), new Point(2)];
    const [, second] = rows;
    copy([{ x: '2' }, { x: 3 }], rows, { fields: { '': { key: 'x', strategies: 'slicesync' }, '*': { type: Point } } });
    expect([rows[0] === second, rows]).toStrictEqual([true, [new Point(2), new Point(3)]]);
  });
});
