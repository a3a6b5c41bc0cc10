import { assertEqual, changeset, createEqual, diff, equal, merge3, patch, report } from 'deepsmith';
import { matchers } from 'deepsmith/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anything, check, related } from '../support/arbitraries.ts';
import { refuses } from '../support/refuses.ts';

const partial = true;

test.each([
  ['a key at the top', { a: 1, b: 2 }, { a: 1 }, true],
  ['a key in a list item', { l: [{ a: 1, b: 2 }] }, { l: [{ a: 1 }] }, true],
  [
    'a key of a Map',
    new Map([
      ['a', 1],
      ['b', 2],
    ]),
    new Map([['b', 2]]),
    true,
  ],
  [
    'an object key of a Map',
    new Map([
      [{ k: 1 }, { a: 1, b: 1 }],
      [{ k: 2 }, 2],
    ]),
    new Map([[{ k: 1 }, { a: 1 }]]),
    true,
  ],
  [
    'a key in a member of a Set',
    new Set([
      { a: 1, b: 1 },
      { a: 1, b: 2 },
    ]),
    new Set([{ a: 1 }, { b: 1 }]),
    true,
  ],
  ['a key that only the second has', { a: 1 }, { a: 1, b: 2 }, false],
  ['a key that is undefined', { a: 1 }, { a: undefined }, false],
  ['an item of an array', [1, 2], [1], false],
  ['a member of a Set', new Set([1, 2]), new Set([1]), false],
])('partial, with %s', (_, whole, part, isEqual) => {
  expect(equal(whole, part, { partial })).toBe(isEqual);
  expect(createEqual({ partial, sample: whole })(whole, part)).toBe(isEqual);
  expect(diff(whole, part, { partial }).length === 0).toBe(isEqual);
  expect(report(whole, part, { partial }) === '').toBe(isEqual);
  expect(matchers.toDeepEqual(whole, part, { partial }).pass).toBe(isEqual);
});

test('an assertion takes the expected value as the partial one, and reports only what that names', () => {
  assertEqual({ id: 7, name: 'Ann' }, { name: 'Ann' }, { partial });
  expect(() => assertEqual({ name: 'Ann' }, { id: 7, name: 'Ann' }, { partial })).toThrow(/- +id: 7/);
  expect(() => assertEqual({ id: 7, name: 'Ann' }, { name: 'Bea' }, { partial })).toThrow(
    expect.objectContaining({ message: expect.not.stringContaining('id:'), changes: [expect.anything()] }),
  );
});

test('partial holds for one pattern, and with undefinedAsMissing for unset fields', () => {
  const options = { fields: { meta: { partial } } };
  expect(equal({ meta: { a: 1 }, n: 1 }, { meta: {}, n: 1 }, options)).toBe(true);
  expect(equal({ meta: { a: 1 }, n: 1 }, { meta: {} }, options)).toBe(false);
  expect(equal({ meta: {} }, {}, options)).toBe(false);
  expect(changeset({ a: 1, b: 1 }, { a: undefined, b: 2 }, { partial, undefinedAsMissing: true })).toEqual({ b: 2 });
});

test('a partial change set writes whole columns, so nothing that was left out is lost', () => {
  const row = {
    id: 1,
    settings: { theme: 'dark', size: 12 },
    lines: [
      { id: 1, n: 1 },
      { id: 2, n: 2 },
    ],
  };
  expect(changeset(row, { settings: { size: 12 } }, { partial })).toEqual({});
  expect(changeset(row, { settings: { size: 14 } }, { partial })).toEqual({ settings: { theme: 'dark', size: 14 } });
  expect(changeset(row, { lines: [{ id: 2 }] }, { partial, key: 'id' })).toEqual({ lines: [{ id: 2, n: 2 }] });
  expect(row.settings.size).toBe(12);
});

test('merge3 refuses partial', () => refuses('OPTIONS', () => merge3({}, {}, {}, { partial })));

test.each([{}, { arrays: 'align' }, { arrays: 'unordered' }, { key: 'id' }])(
  'a partial diff agrees with equal and applies: %j',
  (more) => {
    const options = { partial, ...more };
    check(
      fc.property(related(anything), ([a, b]) => {
        const changes = diff(a, b, options);
        expect(changes.length === 0).toBe(equal(a, b, options));
        expect(equal(patch(a, changes), b, options)).toBe(true);
      }),
    );
  },
);
