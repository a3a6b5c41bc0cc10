import { applyMergePatch, changeset, diff, equal, track } from 'deepsmith';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

class Address {
  constructor(
    public city: string,
    public zip: number,
  ) {}
}

class Money extends Address {
  equals(other) {
    return equal({ ...this }, { ...other });
  }
}

const nested = (before, after, more = {}) => changeset(before, after, { nested: true, ...more });

describe('nested', () => {
  test.each([
    ['equal objects', { a: { b: 1 } }, { a: { b: 1 } }, undefined],
    ['a field far down', { a: { b: 1, c: 1 }, d: 1 }, { a: { b: 0, c: 1 }, d: 1 }, { a: { b: 0 } }],
    ['fields that are gone', { a: 1, b: 2, c: 3 }, { b: undefined, c: 3 }, { a: null, b: null }],
    ['a list', [{ a: 1, b: 1 }, 2], [{ a: 2, b: 1 }, 2], [{ a: 2, b: 1 }, 2]],
    ['a new object', null, { a: 1 }, { a: 1 }],
    ['a new, empty object', 1, {}, {}],
    ['a Date', new Date(0), new Date(1), new Date(1)],
    ['a Map', new Map([['a', 1]]), new Map([['b', 1]]), new Map([['b', 1]])],
    ['an instance', new Address('a', 1), new Address('a', 2), { zip: 2 }],
    ['one that is a value', new Money('a', 1), new Money('a', 2), new Money('a', 2)],
    ['another class', { city: 'a', zip: 1 }, new Address('a', 2), new Address('a', 2)],
    ['__proto__', {}, JSON.parse('{"__proto__":{"a":1}}'), JSON.parse('{"__proto__":{"a":1}}')],
  ])('%s', (_, old, value, written) => {
    expect(nested({ value: old }, { value })).toStrictEqual(written ? { value: written } : {});
  });

  test.each([
    ['ignore', { ignore: 'home.zip' }, { home: { city: 'B' } }],
    ['only', { only: '**.zip' }, { home: { zip: 2 } }],
    ['a tolerance', { tolerance: 1, ignore: 'home.city' }, {}],
    ["instances: 'whole'", { instances: 'whole' }, { home: new Address('B', 2) }],
    [
      'a comparer for the object',
      { comparers: [{ match: (a) => a instanceof Address, equal: () => false }] },
      { home: new Address('B', 2) },
    ],
    ['nested: false', { nested: false }, { home: new Address('B', 2) }],
  ])('under %s', (_, options, fields) => {
    expect(nested({ home: new Address('A', 1) }, { home: new Address('B', 2) }, options)).toStrictEqual(fields);
  });

  test('its values are copies', () => {
    const after = { a: { list: [1] } };
    const fields = nested({ a: {} }, after);
    after.a.list.push(2);
    expect(fields).toEqual({ a: { list: [1] } });
  });

  test('a cycle ends, and a shared object stands at each of its places', () => {
    const family = (name) => {
      const child = { name };
      return Object.assign(child, { parent: { first: child, last: child } }).parent;
    };
    expect(nested(family('a'), family('b'))).toEqual({ first: { name: 'b' }, last: { name: 'b' } });
  });

  test('too deep, or shared without end, is DEPTH', () => {
    const nest = (levels, wrap, leaf) => Array.from({ length: levels }).reduce(wrap, { leaf });
    const [chain, doubling] = [(next) => ({ next }), (next) => ({ left: next, right: next })];
    expect(diff(nested(nest(900, chain, 1), nest(900, chain, 2)), nest(900, chain, 2))).toEqual([]);
    refuses('DEPTH', () => nested(nest(3, chain, 1), nest(3, chain, 2), { maxDepth: 2 }), ['next', 'next']);
    refuses('DEPTH', () => nested(nest(40, doubling, 1), nest(40, doubling, 2)));
  });

  test('only changeset, changedPaths and diffRows take it', () => {
    refuses('OPTIONS', () => diff({}, {}, { nested: true }));
    refuses('OPTIONS', () => track({}, { nested: true }));
    refuses('OPTIONS', () => changeset({}, {}, { nested: 'yes' }));
  });

  test('it is the merge patch of JSON without nulls', () => {
    const records = (depth) => {
      const leaf = fc.oneof(fc.nat(1), fc.array(fc.nat(1), { maxLength: 1 }));
      return fc.dictionary(fc.constantFrom('a', 'b', 'c'), depth ? fc.oneof(leaf, records(depth - 1)) : leaf, {
        noNullPrototype: true,
      });
    };
    let entered = 0;
    const property = fc.property(records(3), records(3), (before, after) => {
      const fields = nested(before, after);
      expect(applyMergePatch(before, fields)).toEqual(after);
      if (!equal(fields, changeset(before, after))) entered++;
    });
    fc.assert(property, { seed: 34, numRuns: 600 });
    expect(entered).toBeGreaterThan(80);
  });
});

describe('under partial, undefined is not given', () => {
  const row = () => ({ name: 'a', meta: { city: 'Oslo', zip: 1 }, lines: [{ id: 1, qty: 1 }], extra: null });

  test.each([
    ['at the top', { name: undefined, other: undefined }, {}],
    ['unlike null', { name: null }, { name: null }],
    ['in an object', { meta: { city: undefined } }, {}],
    ['beside a change', { meta: { city: undefined, zip: 2, gift: undefined } }, { meta: { city: 'Oslo', zip: 2 } }],
    ['in an item', { lines: [{ id: 2, qty: undefined }] }, { lines: [{ id: 2, qty: 1 }] }],
    ['in a new value', { extra: [{ a: undefined, b: 1 }] }, { extra: [{ b: 1 }] }],
  ])('%s', (_, body, fields) => {
    expect(changeset(row(), body, { partial: true })).toStrictEqual(fields);
  });

  test('only where partial holds', () => {
    const body = { ...row(), name: undefined, meta: { city: undefined } };
    expect(changeset(row(), body, { fields: { meta: { partial: true } } })).toStrictEqual({ name: null });
  });

  test('diff still sees it', () => {
    expect(diff(row(), { name: undefined }, { partial: true })).toHaveLength(1);
  });
});
