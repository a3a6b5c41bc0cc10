import { clone } from 'deepsmith';
import fc from 'fast-check';
import { createElement } from 'react';
import { expect, test } from 'vitest';
import { Copies } from '../../src/core/copies.ts';
import { check } from '../support/arbitraries.ts';
import { refuses } from '../support/refuses.ts';
import { times } from '../support/shapes.ts';

test('the table of copies answers as a Map does, as a list, as a Set and after a repeat', () => {
  const originals = times(200, () => ({}));
  const step = fc.tuple(fc.constantFrom('get', 'set', 'get', 'set', 'drop'), fc.nat(199));
  const reached = { few: 0, many: 0 };
  check(
    fc.property(fc.nat(70), fc.array(step, { maxLength: 12 }), (count, steps) => {
      const [table, map] = [new Copies(), new Map()];
      const all = [...times(count, (index) => ['set', index]), ...steps.map(([op, n]) => [op, n % (count + 5)])];
      for (const [turn, [op, index]] of all.entries()) {
        const original = originals[index];
        if (!map.has(original)) map.set(original, undefined);
        if (op === 'get') expect(table.get(original)).toBe(map.get(original));
        if (op === 'set') for (const each of [table, map]) each.set(original, turn);
        if (op !== 'drop') continue;
        table.dropAfter(original);
        const keys = [...map.keys()];
        for (const later of keys.slice(keys.indexOf(original) + 1)) map.set(later, undefined);
      }
      const numbered = (pairs) => pairs.map(([original, copy]) => [originals.indexOf(original), copy]);
      expect(numbered(table.pairs())).toEqual(numbered([...map].filter(([, copy]) => copy !== undefined)));
      if (all.length > map.size) reached[count < 32 ? 'few' : 'many']++;
    }),
  );
  expect(Math.min(reached.few, reached.many)).toBeGreaterThan(80);
});

test.each([1, 30, 31, 32, 33, 500])('among %i rows, what is held twice stays one object', (length) => {
  const rows = times(length, (id) => ({ id }));
  const element = { props: { first: rows[0], own: {} }, $$typeof: createElement('a').$$typeof };
  const copy = clone({ rows, element, again: [...rows.toReversed(), element.props.own] });
  expect(copy.again.slice(0, -1).every((row) => row === copy.rows[row.id] && row !== rows[row.id])).toBe(true);
  expect([copy.element === element, copy.again.at(-1) === element.props.own]).toEqual([true, false]);
});

test.each([3, 40])('an array of %i items keeps its holes, and its own keys have no say', (length) => {
  const array = Object.assign(new Array(length), { 0: { n: 1 }, slice: null });
  for (const Class of [Array, class extends Array {}, 1]) {
    const copy = clone(Object.assign(array, { constructor: Class }));
    expect([Object.getPrototypeOf(copy), Object.entries(copy), copy.length]).toEqual([
      Array.prototype,
      [['0', { n: 1 }]],
      length,
    ]);
    expect(copy[0]).not.toBe(array[0]);
  }
});

test("the error of an item's getter has that item's path", () => {
  const list = Object.defineProperty(['a', 'b', 'c', 'd'], 1, {
    get() {
      throw new Error('mine');
    },
  });
  refuses('CALLBACK', () => clone({ list }), ['list', 1]);
});
