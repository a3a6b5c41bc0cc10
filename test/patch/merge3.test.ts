import Decimal from 'decimal.js';
import { defineFields, merge3 } from 'deepsmith';
import { expect, test } from 'vitest';
import { looped } from '../support/shapes.ts';

const rows = (ids) => [...ids].map((id) => ({ id }));

test("takes both sides' edits, in objects, Maps and Sets", () => {
  const state = (a, b, map, set) => ({ o: { a, ...b }, map: new Map(map), set: new Set(set) });
  const result = merge3(
    state(1, { b: 1 }, [[1, 1]], [1, 2]),
    state(2, { b: 1 }, [[1, 2]], [2, 3]),
    state(
      1,
      {},
      [
        [1, 1],
        [2, 2],
      ],
      [1, 2, 4],
    ),
  );
  expect(result).toEqual({
    value: state(
      2,
      {},
      [
        [1, 2],
        [2, 2],
      ],
      [2, 3, 4],
    ),
    conflicts: [],
  });
});

test('a conflict keeps ours, and says what each side had', () => {
  const base = { a: 1, gone: { n: 1 }, list: [1], price: new Decimal(1) };
  const ours = { a: 2, list: [1, 2], price: new Decimal(-1), added: 1 };
  const theirs = { a: 3, gone: { n: 2 }, list: [0, 1], price: new Decimal(5), added: 2 };
  const { value, conflicts } = merge3(base, ours, theirs);
  expect(value).toEqual(ours);
  expect(conflicts).toEqual(
    ['a', 'list', 'price', 'added', 'gone'].map((key) => ({
      path: [key],
      base: base[key],
      ours: ours[key],
      theirs: theirs[key],
    })),
  );
});

test.each([
  ['abc', 'xabc', 'abcy', 'xabcy', 0],
  ['abc', 'ac', 'abyc', 'ayc', 0],
  ['ab', 'abx', 'aby', 'abxy', 0],
  ['abc', 'abcx', 'cab', 'cxab', 0],
  ['abc', 'bac', 'acb', 'bac', 1],
])('keyed lists merge by item: %s, %s, %s', (base, ours, theirs, expected, conflicts) => {
  const result = merge3(rows(base), rows(ours), rows(theirs), { key: 'id' });
  expect([result.value, result.conflicts.length]).toEqual([rows(expected), conflicts]);
});

test('edits inside one keyed item are joined', () => {
  expect(merge3([{ id: 1 }], [{ id: 2 }, { id: 1, a: 1 }], [{ id: 1, b: 1 }], { key: 'id' }).value).toEqual([
    { id: 2 },
    { id: 1, a: 1, b: 1 },
  ]);
});

test('takes the options of diff, and keeps ours where they ignore', () => {
  class Row {
    constructor(n) {
      Object.assign(this, { at: n, version: n, price: n, note: n === 2 ? undefined : 'x' });
    }
  }
  defineFields(Row, { version: '-' }, { tag: 'diff' });
  const theirs = new Row(3);
  delete theirs.note;
  expect(
    merge3(new Row(1), new Row(2), theirs, { ignore: 'at', tolerance: 1, undefinedAsMissing: true }),
  ).toStrictEqual({ value: new Row(2), conflicts: [] });
});

test('keeps a cycle', () => {
  const { value } = merge3(looped({ a: 1, b: 1 }), looped({ a: 2, b: 1 }), looped({ a: 1, b: 2 }));
  expect([value.a, value.b, value.self === value]).toEqual([2, 2, true]);
});
