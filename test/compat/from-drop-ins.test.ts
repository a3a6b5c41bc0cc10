import vm from 'node:vm';
import { equal } from 'deepsmith';
import * as compat from 'deepsmith/compat';
import isEqual from 'deepsmith/compat/fast-deep-equal';
import cloneDeepWith from 'deepsmith/compat/lodash.clonedeepwith';
import fastDeepEqual from 'fast-deep-equal';
import { createDraft, enableMapSet } from 'immer';
import Immutable from 'immutable';
import lodash from 'lodash';
import packagedCloneDeepWith from 'lodash.clonedeepwith';
import { isObservable, observable } from 'mobx';
import { createElement } from 'react';
import { DataTypes, Sequelize } from 'sequelize';
import { describe, expect, test } from 'vitest';
import { Point } from '../support/kinds.ts';
import { partOf, testEach } from '../support/migrating.ts';
import { chain, looped } from '../support/shapes.ts';

enableMapSet();
const { tables, warnings } = partOf('Drop-ins');
const [cloneCases, equalCases] = tables.map((rows) => rows.map(([name]) => name));

class Locked {
  #pin;
  constructor(pin) {
    this.#pin = pin;
  }
  read() {
    return this.#pin;
  }
}

/** What a call returns, or the name of what it throws. */
function attempt(call) {
  try {
    return call();
  } catch (error) {
    return error.name;
  }
}

test('each entry is the function of deepsmith/compat', () => {
  expect(isEqual).toBe(compat.isEqual);
  expect(cloneDeepWith({ pin: 1, list: [2] }, (_, key) => (key === 'pin' ? 0 : undefined))).toEqual({
    pin: 0,
    list: [2],
  });
});

describe('what is unsafe to assume', () => {
  const mask = (value) => cloneDeepWith(value, (_, key) => (key === 'pin' ? '*' : undefined));
  testEach(warnings, {
    "`isEqual` has lodash's name, but fast-deep-equal's rules": () => {
      const pair = [{ [Symbol.for('s')]: 1 }, {}];
      const results = [lodash.isEqual, equal, fastDeepEqual, isEqual].map((compare) => compare(...pair));
      expect(results).toEqual([false, false, true, true]);
    },
    'A customizer does not see everything': () => {
      const [map, error, locked, element] = mask([
        new Map([[{ pin: 1 }, 0]]),
        Object.assign(new Error(), { pin: 1 }),
        new Locked(1),
        createElement('a', { pin: 1 }),
      ]);
      expect([[...map.keys()][0].pin, error.pin, locked.read(), element.props.pin]).toEqual([1, 1, 1, 1]);
    },
    'A masked instance may not work': () => {
      const masked = mask(Object.assign(new Locked(1), { pin: 1 }));
      expect([masked.pin, attempt(() => masked.read())]).toEqual(['*', 'TypeError']);
      expect(isObservable(mask(observable.map({ pin: 1 })))).toBe(false);
    },
  });
});

describe('cloneDeepWith beside lodash.clonedeepwith', () => {
  /** A test that `look` sees one thing in their clone of each value, and another in ours. */
  const differs = (values, look, expected) => () => {
    for (const value of values) {
      const seen = [packagedCloneDeepWith, cloneDeepWith].map((clone) => attempt(() => look(clone(value), value)));
      expect(seen).toEqual(expected);
    }
  };
  const isSame = (copy, original) => copy === original;
  const map = new Map();
  testEach(cloneCases, {
    'A function, a Promise or the like as the argument': differs([Math.max, Promise.resolve()], isSame, [false, true]),
    'Error, URL, Headers': differs(
      [[new Error('a')], [new URL('https://a.test')], [new Headers()]],
      (copy, original) => copy[0] === original[0],
      [true, false],
    ),
    'An instance with `#private` state': differs([new Locked(1)], (copy) => copy.read(), ['TypeError', 1]),
    'A null-prototype object': differs([Object.create(null)], Object.getPrototypeOf, [Object.prototype, null]),
    'A Buffer': differs([Buffer.alloc(1)], (copy, original) => copy.buffer === original.buffer, [true, false]),
    'A React element': differs([createElement('a')], isSame, [false, true]),
    'Very deep data; a cycle through a Map or Set': differs([chain(100_000), map.set(1, map)], isSame, [
      'RangeError',
      false,
    ]),
    "The customizer's fourth argument, `stack`": () => {
      const counts = [];
      for (const clone of [packagedCloneDeepWith, cloneDeepWith])
        clone([1], (...given) => void counts.push(given.length));
      expect(counts).toEqual([1, 4, 1, 3]);
    },
  });
});

describe('isEqual beside fast-deep-equal', () => {
  /** A test that the two give these results for the pair that each function makes of 0 and 1. */
  const gives =
    (expected, ...makers) =>
    () => {
      for (const make of makers) {
        expect([fastDeepEqual, isEqual].map((compare) => attempt(() => compare(make(0), make(1))))).toEqual(expected);
      }
    };
  const Row = new Sequelize({ dialect: 'postgres' }).define('Row', { name: DataTypes.STRING });
  class Rounded extends Point {
    valueOf() {
      return Math.round(this.x);
    }
  }
  function revoked() {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    return proxy;
  }
  testEach(equalCases, {
    'Maps, Sets, ArrayBuffers': gives(
      [true, false],
      (n) => new Map([[0, n]]),
      (n) => new Set([n]),
      (n) => Uint8Array.of(n).buffer,
    ),
    'Cycles, very deep data': gives(
      ['RangeError', true],
      () => looped({}),
      () => chain(100_000),
    ),
    'Null-prototype objects; data keys named `valueOf` or `toString`': gives(
      [true, true],
      () => Object.create(null),
      () => ({ valueOf: 1 }),
      () => ({ toString: 1 }),
    ),
    'A null-prototype and a plain object; an object at `constructor`': gives(
      [false, true],
      (n) => (n ? Object.create(null) : {}),
      () => ({ constructor: { name: 'a' } }),
    ),
    'Values from an iframe or `vm`; two invalid Dates': gives(
      [false, true],
      (n) => (n ? vm.runInNewContext('({ a: 1 })') : { a: 1 }),
      () => new Date(Number.NaN),
    ),
    Errors: gives(
      [true, false],
      (n) => new Error('a', { cause: n }),
      (n) => Object.assign(new Error('a'), { n }),
    ),
    'MobX, Immer and Immutable.js collections; ORM models': () => {
      gives(
        [true, false],
        (n) => observable.map({ n }),
        (n) => Immutable.List([{ n }]),
      )();
      gives([true, false], (n) => Row.build({ name: `${n}` }))();
      expect([0, 1].map((n) => isEqual(createDraft(new Set([0])), new Set([n])))).toEqual([true, false]);
    },
    'A revoked proxy; Sets of like members, deeper than the call stack': () => {
      gives(['TypeError', false], revoked)();
      expect(isEqual(...[0, 1].map(() => chain(100_000, (next) => new Set([{ next }, { next }]))))).toBe(false);
    },
    'Symbol keys': gives([true, true], (n) => ({ [Symbol.for('s')]: n })),
    'An instance with its own `valueOf` or `toString`': () => {
      gives([true, true], (n) => new Rounded(n / 10))();
      expect(equal(new Rounded(0), new Rounded(0.1))).toBe(false);
    },
    'Two Promises; instances that show none of their private state': gives(
      [true, false],
      () => Promise.resolve(),
      () => new Locked(1),
    ),
  });
});
