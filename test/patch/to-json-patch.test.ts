import Decimal from 'decimal.js';
import { diff, invert, parseChanges, stringifyChanges, toJsonPatch } from 'deepsmith';
import fc from 'fast-check';
import fastJsonPatch from 'fast-json-patch';
import { expect, test } from 'vitest';
import { check, related } from '../support/arbitraries.ts';
import { Point } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';

const viaJson = (value) => JSON.parse(JSON.stringify(value));

test.each([
  ['a field becomes undefined', { a: 1 }, { a: undefined }, [{ op: 'remove', path: '/a' }]],
  ['a field was undefined', { a: undefined }, { a: 1 }, [{ op: 'add', path: '/a', value: 1 }]],
  ['an undefined field comes or goes', { a: undefined }, { b: undefined }, []],
  ['an item becomes undefined', [1], [undefined], [{ op: 'replace', path: '/0', value: null }]],
  [
    'a new value holds undefined',
    {},
    { a: { b: undefined, c: [undefined] } },
    [{ op: 'add', path: '/a', value: { c: [null] } }],
  ],
  [
    'a decimal changes',
    { a: new Decimal(1) },
    { a: new Decimal(2.5) },
    [{ op: 'replace', path: '/a', value: new Decimal(2.5) }],
  ],
])('%s', (_, before, after, operations) => {
  expect(toJsonPatch(diff(before, after))).toStrictEqual(operations);
});

test.each([
  ['a Map', new Map([['k', 1]]), new Map([['k', 2]])],
  ['an object in a Map', new Map([['k', { n: 1 }]]), new Map([['k', { n: 2 }]])],
  ['a Set', new Set(), new Set(['k'])],
])('a path into %s is refused, also when inverted or stored', (_, before, after) => {
  const changes = diff({ a: before }, { a: after });
  for (const list of [changes, invert(changes), parseChanges(stringifyChanges(changes))]) {
    refuses('PATCH', () => toJsonPatch(list), changes[0].path);
  }
});

const { row } = fc.letrec((tie) => ({
  row: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      undefined,
      null,
      Number.NaN,
      1,
      'a',
      Math.max,
      new Date(0),
      new Date(1),
      new Decimal(1),
      new Decimal(25),
    ),
    fc.array(tie('row'), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom('a', 'id', '0', 'a/b'), tie('row')),
    tie('row').map((x) => new Point(x)),
  ),
}));

test.each([{}, { arrays: 'align' }, { key: 'id' }])(
  'fast-json-patch turns one JSON form into the other: %j',
  (options) => {
    check(
      fc.property(related(row), fc.tuple(row, row), (...pairs) => {
        for (const [before, after] of pairs.map((pair) => pair.map((value) => ({ value })))) {
          const operations = toJsonPatch(diff(before, after, options));
          expect(fastJsonPatch.validate(operations)).toBeUndefined();
          expect(fastJsonPatch.applyPatch(viaJson(before), viaJson(operations), true).newDocument).toEqual(
            viaJson(after),
          );
        }
      }),
    );
  },
);
