import { inspect } from 'node:util';
import deepmerge from 'deepmerge';
import { clone, equal, merge, REMOVE } from 'deepsmith';
import { cloneDeep } from 'deepsmith/compat';
import { defu } from 'defu';
import fc from 'fast-check';
import _ from 'lodash';
import { describe, expect, test } from 'vitest';
import { anything, check, related } from '../support/arbitraries.ts';
import { Point, Stack } from '../support/kinds.ts';
import { partOf, runCell, testEach } from '../support/migrating.ts';
import { refuses } from '../support/refuses.ts';
import { looped } from '../support/shapes.ts';

const isPlainObjectOrArray = (value) => Array.isArray(value) || _.isPlainObject(value);
const same = (x, y) => (typeof x === 'number' && typeof y === 'number' ? Math.abs(x - y) < 2 : undefined);
const LIBRARIES = { _, deepmerge, defu, isPlainObjectOrArray, same };

const leaf = fc.constantFrom(0, 1, 3, '', 'a', false, null);
const recordOf = (values) =>
  fc.dictionary(fc.constantFrom('a', 'b', 'meta'), values, { minKeys: 1, noNullPrototype: true });
const { part } = fc.letrec((tie) => ({
  part: fc.oneof({ maxDepth: 3 }, leaf, fc.array(tie('part'), { maxLength: 3 }), recordOf(tie('part'))),
}));
const records = fc
  .tuple(related(recordOf(part)), recordOf(part))
  .map(([[a, b], c]) => ({ a, b, c, defaults: b }))
  .filter(({ b }) => _.isPlainObject(b));

const shared = { port: 1, tags: ['a'] };
const WRITTEN = [
  [{ dev: shared, prod: shared }, { dev: { port: 2, tags: ['a', 'b'] } }],
  [{ dev: { port: 2 } }, { dev: shared, prod: shared }],
  [
    { meta: { a: 1, list: [1] }, at: new Date(1) },
    { meta: { b: 1, list: [1] }, at: new Date(2), run: Math.max },
  ],
  [
    { rows: [{ id: 1, n: 1 }, { id: 2 }], on: true },
    { rows: [{ id: 1, m: 2 }], on: false, text: '' },
  ],
].map(([a, b]) => ({ a, b, c: a, defaults: b }));

/** True when two values hold, at one path, a pair that passes the test. */
function meet(a, b, isMatch) {
  if (isMatch(a, b)) return true;
  return _.isObject(a) && _.isObject(b) && Object.keys(a).some((key) => key in b && meet(a[key], b[key], isMatch));
}
const listMeetsObject = (x, y) => _.isObject(x) && _.isObject(y) && Array.isArray(x) !== Array.isArray(y);
const listsMeet = (x, y) => Array.isArray(x) && Array.isArray(y);
const holdsNull = (value) => _.isPlainObject(value) && _.some(value, (part) => part === null || holdsNull(part));
const bringsNull = (x, y) =>
  _.isPlainObject(x) && _.some(x, (part, key) => !_.isPlainObject(y?.[key]) && holdsNull(part));

/** Runs each row of a part both ways, on the inputs to which no listed difference applies. */
function testRows(title, isListedDifference = (_inputs, _theirs) => false) {
  test.each(partOf(title).tables[0])('%s is %s', (theirs, ours) => {
    let nested = 0;
    const compare = (inputs) => {
      if (isListedDifference(inputs, theirs)) return;
      // A copy through JSON would lose what the inputs share, and the Dates.
      const resultOf = (cell) => runCell(cell, { ...LIBRARIES, ..._.mapValues(inputs, _.cloneDeep) });
      expect(resultOf(ours)).toStrictEqual(resultOf(theirs));
      if (_.some(inputs.a, (value, key) => _.isObject(value) && _.isObject(inputs.b[key]))) nested++;
    };
    WRITTEN.forEach(compare);
    check(fc.property(records, compare), 500);
    expect(nested).toBeGreaterThan(40);
  });
}

describe('any merge function', () => {
  const theirMerges = (a, b) => [_.merge({}, a, b), deepmerge(a, b), defu(b, a)];
  const thrice = (value) => [value, value, value];
  testEach(partOf('From any merge function').warnings, {
    'A write reaches each place that holds the object': () => {
      const inputs = [{ dev: shared, prod: shared }, { dev: { port: 2 } }];
      const portsOf = (results) => results.map(({ prod }) => prod.port);
      expect(portsOf(theirMerges(...inputs))).toEqual(thrice(1));
      expect(portsOf([merge(...inputs), merge(...inputs, { references: 'tree' })])).toEqual([2, 1]);
      refuses('CYCLE', () => merge(looped({}), {}, { references: 'tree' }));
    },
    'A key `__proto__` is kept': () => {
      const inputs = [{ a: {} }, JSON.parse('{ "a": { "__proto__": { "admin": true } } }')];
      const keysOf = (results) => results.map(({ a }) => Object.keys(a));
      expect(keysOf(theirMerges(...inputs))).toEqual(thrice([]));
      expect(keysOf([merge(...inputs), merge(...inputs, { ignore: '**.__proto__' })])).toEqual([['__proto__'], []]);
      expect([merge(...inputs).a.admin, Object.assign({}, merge(...inputs).a).admin]).toEqual([undefined, true]);
    },
    'Maps and Sets are merged': () => {
      const inputs = [{ set: new Set([1]) }, { set: new Set([2]) }];
      expect(_.merge({}, ...inputs).set).toEqual(new Set([2]));
      expect([defu(inputs[1], inputs[0]).set, deepmerge(...inputs).set]).toEqual([new Set([2]), {}]);
      expect(merge(...inputs).set).toEqual(new Set([1, 2]));
      expect(merge({ map: { a: 1 } }, { map: new Map([['b', 2]]) })).toEqual({ map: { a: 1, b: 2 } });
    },
    'Instances are cloned, and merged field by field': () => {
      const [a, b] = [{ at: new Point({ m: 1 }) }, { at: new Point({ n: 2 }) }];
      const whole = { instances: 'whole' };
      for (const result of [_.merge({}, a, b), defu(b, a), merge(a, b, whole)]) expect(result.at).toBe(b.at);
      expect(merge(a, b).at).toStrictEqual(new Point({ m: 1, n: 2 }));
      refuses('CONVERT', () => merge(a, { at: { x: 1 } }, whole));
    },
  });
});

describe('lodash', () => {
  testRows('From lodash', ({ a, b }, theirs) => /merge|defaults/.test(theirs) && meet(a, b, listMeetsObject));

  test('isEqual agrees with equal on every kind of value, but where equal is listed as stricter', () => {
    const STRICTER = /Error|\[Number|Stack|Registry|null prototype|Map|Set/;
    let compared = 0;
    check(
      fc.property(related(anything), ([a, b]) => {
        const isListed = STRICTER.test(inspect([a, b], { depth: null }));
        expect(equal(a, b)).toBe(_.isEqual(a, b) && (!isListed || equal(a, b)));
        if (!isListed && _.isObject(a)) compared++;
      }),
      1000,
    );
    expect(compared).toBeGreaterThan(100);
  });

  const byIndex = { strategies: 'sliceindex' };
  class Locked {
    #n;
    constructor(n) {
      this.#n = n;
    }
    get n() {
      return this.#n;
    }
  }
  testEach(partOf('From lodash').warnings, {
    '`undefined` adds no key': () => {
      expect([_.merge({}, { a: undefined }), merge({}, { a: undefined })]).toStrictEqual([{ a: undefined }, {}]);
    },
    'Data of another kind replaces the old value': () => {
      const inputs = () => [
        { list: [1], at: new Date(1), bytes: Uint8Array.of(1, 2) },
        { list: { a: 1 }, at: { a: 1 }, bytes: Uint8Array.of(3) },
      ];
      const { list, at, bytes } = _.merge({}, ...inputs());
      expect([list[0], list.a, at.getTime(), at.a, bytes]).toEqual([1, 1, 1, 1, [3, 2]]);
      expect(merge(...inputs(), byIndex)).toEqual(inputs()[1]);
      expect([_.defaultsDeep({}, { a: {} }, { a: [1] }), merge({ a: [1] }, { a: {} })]).toEqual([
        { a: { 0: 1 } },
        { a: {} },
      ]);
    },
    '`clone` refuses `#private` state': () => {
      refuses('PRIVATE_STATE', () => clone(new Locked(1)));
      expect(() => _.cloneDeep(new Locked(1)).n).toThrow(TypeError);
      expect(cloneDeep(new Locked(1)).n).toBe(1);
      class Renumbered extends Point {
        clone() {
          return new Renumbered(2);
        }
      }
      expect([_.cloneDeep, clone].map((each) => each(new Renumbered(1)).x)).toEqual([1, 2]);
    },
    '`equal` is stricter': () => {
      const pairs = [
        [1, Object(1)],
        [[], new Stack()],
        [Object.setPrototypeOf({ x: 1 }, null), new Point(1)],
        [new Error('a'), new Error('a', { cause: 1 })],
        [new Error('a'), Object.assign(new Error('a'), { status: 1 })],
        [new Locked(1), new Locked(2)],
        [new Set([[1, 2]]), new Set([[2, 1]])],
      ];
      for (const pair of pairs) expect([_.isEqual(...pair), equal(...pair)]).toEqual([true, false]);
    },
    '`equal` compares URLs and Headers by content': () => {
      for (const make of [() => new URL('https://a.test'), () => new Headers({ a: '1' })]) {
        expect([_.isEqual(make(), make()), equal(make(), make())]).toEqual([false, true]);
      }
    },
    'A comparer gets a path': () => {
      const places = [];
      const note = (x, _y, place) => void (x === 1 && places.push(place));
      _.isEqualWith({ a: { b: 1 } }, { a: { b: 2 } }, note);
      equal({ a: { b: 1 } }, { a: { b: 2 } }, { comparers: [{ match: note, equal: () => true }] });
      expect(places).toEqual(['b', ['a', 'b']]);
    },
  });
});

describe('deepmerge', () => {
  testRows('From deepmerge');
  testEach(partOf('From deepmerge').warnings, {
    'Lists are a union by default': () => {
      expect([deepmerge([1], [1, 2]), merge([1], [1, 2])]).toEqual([
        [1, 1, 2],
        [1, 2],
      ]);
    },
    '`undefined` overwrites nothing': () => {
      expect(deepmerge({ a: 1 }, { a: undefined })).toStrictEqual({ a: undefined });
      expect([undefined, null, REMOVE].map((a) => merge({ a: 1 }, { a }))).toStrictEqual([{ a: 1 }, { a: null }, {}]);
    },
    'An instance, a Map or a Set keeps its class': () => {
      const change = { at: new Point(1), map: new Map([[1, 2]]), set: new Set([1]) };
      expect([deepmerge({}, change), merge({}, change)]).toStrictEqual([{ at: { x: 1 }, map: {}, set: {} }, change]);
    },
  });
});

describe('defu', () => {
  testRows('From defu', ({ a, b }) => meet(a, b, listsMeet) || meet(a, b, bringsNull));
  const [[, call]] = partOf('From defu').tables[0];
  const both = (a, defaults) => [defu(a, defaults), runCell(call, { a, defaults })];
  testEach(partOf('From defu').warnings, {
    'The defaults come first': () => {
      expect(both({ a: 1, b: null }, { a: 2, b: 2 })).toEqual([
        { a: 1, b: 2 },
        { a: 1, b: 2 },
      ]);
    },
    'No call joins lists as defu does': () => {
      expect(both({ list: [1] }, { list: [2] })).toEqual([{ list: [1, 2] }, { list: [2, 1] }]);
    },
    '`null` is also left out of an object that has no default': () => {
      expect(both({ a: { b: null } }, {})).toStrictEqual([{ a: { b: null } }, { a: {} }]);
    },
    'A key `constructor` is kept': () => {
      expect(both({ constructor: 1 }, {}).map(Object.keys)).toEqual([[], ['constructor']]);
    },
  });
});
