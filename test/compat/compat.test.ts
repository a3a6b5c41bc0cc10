import dayjs from 'dayjs';
import { defineFields } from 'deepsmith';
import { cloneDeep, cloneDeepWith, isEqual } from 'deepsmith/compat';
import fc from 'fast-check';
import fastDeepEqual from 'fast-deep-equal';
import lodash from 'lodash';
import { expect, test } from 'vitest';
import { check, json, related } from '../support/arbitraries.ts';
import { Point } from '../support/kinds.ts';
import { chain, looped, sparse } from '../support/shapes.ts';

function expectLikeLodash(value, replace) {
  const [ours, theirs] = [cloneDeepWith, lodash.cloneDeepWith].map((implementation) => {
    const calls = [];
    const result = implementation(value, (...parameters) => {
      calls.push(parameters.slice(0, 3));
      return replace(...parameters);
    });
    return { calls, result };
  });
  expect(ours.result).toEqual(theirs.result);
  expect(ours.calls.map((call) => call.length)).toEqual(theirs.calls.map((call) => call.length));
  expect(ours.calls.flat().filter((parameter, index) => !Object.is(parameter, theirs.calls.flat()[index]))).toEqual([]);
}

test('the customizer is called as lodash calls it, with the same effect', () => {
  const replacers = [
    () => undefined,
    (_, key) => (key === 'a' ? null : undefined),
    (value) => (Array.isArray(value) ? value.length : undefined),
  ];
  check(fc.property(json, fc.constantFrom(...replacers), expectLikeLodash));
  const shared = { n: 1 };
  const mixed = looped({
    twice: [shared, shared],
    point: new Point(shared),
    map: new Map([['k', { n: 2 }]]),
    set: new Set([{ n: 3 }]),
    values: [
      new Date(1),
      /a/g,
      Int8Array.of(1, 2),
      Buffer.from('ab'),
      Object(1),
      Math.max,
      new Error('x'),
      new Array(2),
    ],
    [Symbol('s')]: [1],
  });
  for (const replace of replacers) expectLikeLodash(mixed, replace);
  expect(cloneDeep('ab'.match(/b/))).toMatchObject({ 0: 'b', index: 1, input: 'ab' });
});

test('isEqual agrees with fast-deep-equal', () => {
  check(fc.property(related(json), ([a, b]) => void expect(isEqual(a, b)).toBe(fastDeepEqual(a, b))));
  class Label extends Point {
    toString() {
      return this.x.toLowerCase();
    }
  }
  class Row extends Point {}
  defineFields(Row, { x: '-' }, { tag: 'diff' });
  const values = () => [
    Number.NaN,
    new Date(1),
    /a/,
    new Point(1),
    { x: 1 },
    { x: 1, [Symbol('s')]: 1 },
    dayjs(5),
    dayjs(5).locale('en'),
    dayjs(6),
    new Label('a'),
    new Label('A'),
    new Row(1),
    new Row(2),
  ];
  for (const a of values()) for (const b of values()) expect(isEqual(a, b)).toBe(fastDeepEqual(a, b));
});

test('they are safe as callbacks, and refuse nothing', () => {
  class Secret {
    #n = 1;
    read() {
      return this.#n;
    }
  }
  class Ruled {
    hidden = 1;
    clone() {
      throw new Error('lodash does not call this');
    }
  }
  defineFields(Ruled, { hidden: '-' });
  expect([new Secret()].map(cloneDeep)[0].read()).toBe(1);
  expect([new Ruled()].map(cloneDeepWith)).toEqual([new Ruled()]);
  expect([[1], [1]].reduce(isEqual)).toBe(true);
  for (const value of [chain(100_000), looped({}), sparse(1)]) expect(isEqual(cloneDeep(value), value)).toBe(true);
});

test("a user's error comes through as it is", () => {
  const throwing = () => ({
    get a() {
      throw new RangeError('mine');
    },
  });
  expect(() => cloneDeep(throwing())).toThrow(RangeError);
  expect(() => isEqual(throwing(), throwing())).toThrow(RangeError);
});
