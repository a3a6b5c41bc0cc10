import Decimal from 'decimal.js';
import { byMethod, createDiff, createEqual, defineFields, diff, equal } from 'deepsmith';
import fc from 'fast-check';
import fastDeepEqual from 'fast-deep-equal';
import { describe, expect, test, vi } from 'vitest';
import { check, json, related } from '../support/arbitraries.ts';
import { element, Point, Registry, Stack } from '../support/kinds.ts';
import { chain, looped, shuffled, times } from '../support/shapes.ts';

/** The verdict of `equal`, once it is known to be the same both ways round, inside a Set, and for `diff`. */
function verdict(a, b, options = {}) {
  const result = equal(a, b, options);
  expect([createEqual(options)(b, a), createDiff(options)(a, b).length === 0]).toEqual([result, result]);
  if (!options.ignore && !options.only && !options.fields)
    expect(equal(new Set([[a], 7, {}]), new Set([{}, [b], 7]), options)).toBe(result);
  return result;
}

const key = Symbol('key');
const set = (...ns) => new Set(ns.map((n) => ({ n })));
const map = (...pairs) => new Map(pairs.map(([k, v]) => [{ k }, v]));

test('agrees with fast-deep-equal on JSON-like values', () => {
  check(fc.property(related(json), ([a, b]) => void expect(equal(a, b)).toBe(fastDeepEqual(a, b))));
});

test.each([
  ['NaN', [Number.NaN], [Number.NaN], true],
  ['zeroes', [0], [-0], true],
  ['invalid Dates', new Date(Number.NaN), new Date('x'), true],
  ['a hole', new Array(1), [undefined], true],
  ['an undefined key', { a: undefined }, {}, false],
  ['other undefined keys', { a: undefined }, { b: undefined }, false],
  ['key order', { a: 1, b: 2 }, { b: 2, a: 1 }, true],
  ['a hidden key', { a: 1 }, Object.defineProperty({ b: 1 }, 'a', { value: 1 }), false],
  ['symbol keys', { [key]: 1 }, { [key]: 2 }, false],
  ['a box and its primitive', Object(1), 1, false],
  ['classes', new Point(1), { x: 1 }, false],
  ['an Array subclass', Stack.of(1), [1], false],
  ['a key of a subclass', Object.assign(new Registry(), { a: 1 }), new Registry(), false],
  ['Buffer and Uint8Array', Buffer.from([1]), Uint8Array.of(1), false],
  ['typed arrays', Int8Array.of(1), Uint8Array.of(1), false],
  ['typed lengths', Int8Array.of(1), Int8Array.of(1, 0), false],
  ['Error classes', new Error('x'), new TypeError('x'), false],
  ['Error stacks', Object.assign(new Error('x'), { stack: 'a' }), new Error('x'), true],
  ['Set order', set(1, 2), set(2, 1), true],
  ['Set counts', set(1, 1, 2), set(1, 2, 2), false],
  ['Map keys', map([1, 'a'], [1, 'b']), map([1, 'b'], [1, 'a']), true],
  ['Map values', map([1, 'a'], [2, 'b']), map([1, 'b'], [2, 'a']), false],
  ['an undefined entry', new Map([[1, undefined]]), new Map([[2, undefined]]), false],
  ['aliasing', times(2, () => ({})), new Array(2).fill({}), true],
  ['cycles of other lengths', looped({ n: 1 }), { n: 1, self: looped({ n: 1 }) }, true],
  ['cycles that differ', looped({ n: 1 }), { n: 1, self: looped({ n: 2 }) }, false],
])('%s', (_, a, b, expected) => {
  expect(verdict(a, b)).toBe(expected);
});

test.each([
  ['symbols: false skips symbol keys', { [key]: 1 }, { [key]: 2 }, { symbols: false }, true],
  [
    'a tolerance reaches items and typed arrays',
    [1, Float64Array.of(1)],
    [1.5, Float64Array.of(0.5)],
    { tolerance: 0.5 },
    true,
  ],
  ['numbers beyond an absolute tolerance differ', 1, 1.6, { tolerance: { absolute: 0.5 } }, false],
  ['a relative tolerance grows with the numbers', 1000, 1010, { tolerance: { relative: 0.01 } }, true],
  ['a relative tolerance of 1 takes any size', 1, 1e9, { tolerance: { relative: 1 } }, true],
  ['no tolerance reaches Infinity', Infinity, 1, { tolerance: { relative: 1 } }, false],
  ['a tolerance is not for Dates', new Date(0), new Date(5), { tolerance: 9 }, false],
  ['timeTolerance is for Dates', new Date(0), new Date(5), { timeTolerance: 5 }, true],
  [
    'undefinedAsMissing holds in objects and Maps',
    { a: undefined, m: new Map([[1, undefined]]) },
    { m: new Map() },
    { undefinedAsMissing: true },
    true,
  ],
  ['undefinedAsMissing leaves null a value', { a: null }, {}, { undefinedAsMissing: true }, false],
  ['undefinedAsMissing does not shorten an array', [undefined], [], { undefinedAsMissing: true }, false],
  [
    'prototypes: false passes over classes',
    [new Point(1), Buffer.from([1])],
    [{ x: 1 }, Uint8Array.of(1)],
    { prototypes: false },
    true,
  ],
  ['prototypes: false still tells an array from an object', [], {}, { prototypes: false }, false],
  ['unordered holds at every depth', [1, [2, 3]], [[3, 2], 1], { arrays: 'unordered' }, true],
  ['unordered counts duplicates', [1, 1, 2], [1, 2, 2], { arrays: 'unordered' }, false],
  ['under a key, order still counts', [{ id: 1 }, { id: 2 }], [{ id: 2 }, { id: 1 }], { key: 'id' }, false],
  ['an ignored key is no difference', [{ id: 1 }], [{ id: 2 }], { key: 'id', ignore: '*.id' }, true],
  [
    'fields gives one path its own options',
    { a: [1, 2], b: [1, 2] },
    { a: [2, 1], b: [1, 2] },
    { fields: { a: { arrays: 'unordered' } } },
    true,
  ],
  [
    'fields leaves other paths as they are',
    { a: [1, 2], b: [1, 2] },
    { a: [1, 2], b: [2, 1] },
    { fields: { a: { arrays: 'unordered' } } },
    false,
  ],
  [
    'the more specific pattern in fields wins',
    { a: { b: 1 } },
    { a: { b: 2 } },
    { fields: { 'a.b': { tolerance: 0 }, a: { tolerance: 1 } } },
    false,
  ],
  [
    'only in fields starts at that field',
    { a: { b: 1, c: 1 }, d: 1 },
    { a: { b: 1, c: 2 }, d: 1 },
    { fields: { a: { only: 'b' } } },
    true,
  ],
  [
    'only in fields leaves other fields compared',
    { a: { b: 1 }, d: 1 },
    { a: { b: 1 }, d: 2 },
    { fields: { a: { only: 'b' } } },
    false,
  ],
  ['only passes over values that hold no match', { a: { c: 1 } }, { a: 5 }, { only: 'a.b' }, true],
  ['only sees a match that one side lacks', { a: { b: 1 } }, {}, { only: 'a.b' }, false],
  ['an ignored index may be missing', [1], [1, 2], { ignore: '1' }, true],
  ['a pattern can name a member of a Set', new Set(['x', 'y']), new Set(['y']), { ignore: 'x' }, true],
  ['a pattern reaches into the members of a Set', set(1, 2), set(3, 4), { ignore: '*.n' }, true],
])('%s', (_, a, b, options, expected) => {
  expect(verdict(a, b, options)).toBe(expected);
});

test("the rule - under the tag 'diff' ignores a field, and the default set does not", () => {
  class Row {
    constructor(updatedAt, secret = 0) {
      Object.assign(this, { updatedAt, secret });
    }
  }
  defineFields(Row, { updatedAt: '-' }, { tag: 'diff' });
  defineFields(Row, { secret: '-' });
  expect([verdict(new Row(1), new Row(2)), verdict(new Row(1, 1), new Row(1, 2))]).toEqual([true, false]);
  expect(verdict(new Row(1), { updatedAt: 2, secret: 0 }, { prototypes: false })).toBe(true);
});

test('a Date made under fake timers equals a real one', () => {
  const real = new Date(5);
  vi.useFakeTimers();
  const result = equal(real, new Date(5));
  vi.useRealTimers();
  expect(result).toBe(true);
});

describe('hidden state', () => {
  const classWith = (member) => new Function(`return class A { #n; constructor(n) { this.#n = n; } ${member} }`)();
  test.each([
    'equals(other) { return this.#n === other.#n; }',
    'toJSON() { return { n: this.#n }; }',
    'valueOf() { return this.#n; }',
    'get n() { return [this.#n]; }',
    'toJSON() { return "***"; } get n() { return this.#n; }',
    'get n() { return this.#n; } get next() { return new A(this.#n + 1); }',
  ])('is compared through %s', (member) => {
    const Hidden = classWith(member);
    expect([verdict(new Hidden(1), new Hidden(1)), verdict(new Hidden(1), new Hidden(2))]).toEqual([true, false]);
  });

  test('that nothing reveals is compared by identity', () => {
    const Hidden = classWith('shown = 1;');
    const one = new Hidden(1);
    expect([verdict(one, one), verdict(one, new Hidden(1))]).toEqual([true, false]);
  });

  test('includes non-enumerable properties of an instance without keys', () => {
    class Quiet {}
    const quiet = (value) => Object.defineProperty(new Quiet(), 'n', { value });
    expect([verdict(new Quiet(), new Quiet()), verdict(quiet(1), quiet(1)), verdict(quiet(1), quiet(2))]).toEqual([
      true,
      true,
      false,
    ]);
  });
});

describe('comparers', () => {
  test('byMethod asks the method, and leaves other values alone', () => {
    const options = { comparers: [byMethod('equals')] };
    class Entity extends Point {
      equals() {
        return true;
      }
    }
    expect([verdict(new Entity(1), new Entity(2)), verdict(new Entity(1), new Entity(2), options)]).toEqual([
      false,
      true,
    ]);
    const Other = Decimal.clone();
    expect([verdict(new Decimal(1), new Other(1)), verdict(new Decimal(1), new Other(1), options)]).toEqual([
      true,
      true,
    ]);
    expect([verdict(new Decimal(1), 1, options), verdict({ equals: 1 }, { equals: 1 }, options)]).toEqual([
      false,
      true,
    ]);
  });

  test('false with nothing reported is one change, and a report makes its own', () => {
    const match = (_a, _b, path) => path.join() === 'p';
    const [before, after] = [{ p: { x: 1, y: 1 } }, { p: { x: 2, y: 2 } }];
    expect(diff(before, after, { comparers: [{ match, equal: () => false }] })).toEqual([
      { kind: 'modified', path: ['p'], value: after.p, oldValue: before.p },
    ]);
    const reporting = (a, b, { path, report }) => {
      report({ kind: 'modified', path: [...path, 'x'], value: b.x, oldValue: a.x });
      return true;
    };
    const options = { comparers: [{ match, equal: reporting }] };
    expect(diff(before, after, options)).toEqual([{ kind: 'modified', path: ['p', 'x'], value: 2, oldValue: 1 }]);
    expect(equal(before, after, options)).toBe(false);
  });

  test('may ask about their own pair, also in a cycle', () => {
    const comparers = [{ match: () => true, equal: (a, b, context) => context.equal(a, b) }];
    expect([
      verdict(looped({ n: 1 }), looped({ n: 1 }), { comparers }),
      verdict(looped({ n: 1 }), looped({ n: 2 }), { comparers }),
    ]).toEqual([true, false]);
  });

  test('get a whole path at any depth', () => {
    let seen = [];
    const match = (a, _, path) => {
      if (a === 'end') seen = path;
      return false;
    };
    equal(chain(50_000, undefined, 'end'), chain(50_000, undefined, 'end'), {
      comparers: [{ match, equal: () => true }],
    });
    expect([seen.length, seen[0], Array.isArray(seen)]).toEqual([50_000, 'next', true]);
  });
});

describe('unordered matching', () => {
  const pairingExists = (left, right, near) =>
    !left.length ||
    right.some((item, index) => near(left[0], item) && pairingExists(left.slice(1), right.toSpliced(index, 1), near));

  test('finds a one-to-one pairing whenever there is one', () => {
    const points = fc.array(fc.tuple(fc.nat(3), fc.nat(3)), { minLength: 5, maxLength: 5 });
    const near = (a, b) => a.every((n, axis) => Math.abs(n - b[axis]) <= 1);
    const comparers = [{ match: (a) => 'x' in a, equal: (a, b) => near([a.x, a.y], [b.x, b.y]) }];
    check(
      fc.property(points, points, (left, right) => {
        const [a, b] = [left, right].map((list) => list.map(([x, y]) => ({ x, y })));
        for (const options of [{ tolerance: 1 }, { comparers }]) {
          expect(equal(a, b, { arrays: 'unordered', ...options })).toBe(pairingExists(left, right, near));
        }
      }),
    );
  });

  test('tells apart members that differ only far down, or that point back at their Set', () => {
    const members = () => times(3000, (n) => chain(20, undefined, n));
    expect(equal(new Set(members()), new Set(shuffled(members())))).toBe(true);
    const family = (order) => {
      const children = new Set();
      for (const n of order(times(3000, Number))) children.add({ n, children });
      return children;
    };
    expect(equal(family(Array.from), family(shuffled))).toBe(true);
  });
});

test('a comparer is not asked above the matches of only, and its report may leave the path out', () => {
  const equalNot = (a, b, { report }) => report({ kind: 'modified', value: b, oldValue: a });
  const options = { only: 'a.b', comparers: [{ match: () => true, equal: equalNot }] };
  expect(diff({ a: { b: 1 } }, { a: { b: 1 } }, options).map(({ path }) => path)).toEqual([['a', 'b']]);
});

test('a comparer can compare other values than its own', () => {
  const comparers = [{ match: (a) => a instanceof Point, equal: (a, b, context) => context.equal(a.x, b) }];
  expect([equal(new Point(new Point([1])), [1], { comparers }), equal(new Point([1]), [2], { comparers })]).toEqual([
    true,
    false,
  ]);
});

test('a shared pair is judged under the options of each of its paths', () => {
  const [a, b, other] = [{ n: 1 }, { n: 2 }, { n: 1 }];
  const fields = { x: { tolerance: 1 }, y: { tolerance: 2 } };
  const sides = [
    { loop: looped({}), w: a, x: a, y: a, z: a },
    { loop: looped({}), w: other, x: b, y: b, z: b },
  ];
  expect(diff(...sides, { fields }).map(({ path }) => path)).toEqual([['z', 'n']]);
  expect(equal(...sides, { fields })).toBe(false);
});

test('a symbol key that is not enumerable does not count', () => {
  expect(verdict(Object.defineProperty({}, key, { value: 1 }), {})).toBe(true);
});

describe('an element whose marker is its last key', () => {
  const late = (props) => {
    const { $$typeof, ...rest } = element(1);
    return { ...rest, props, $$typeof };
  };

  test('is compared by type, key and props alone', () => {
    expect(verdict(late({ n: 1 }), late({ n: 1 }))).toBe(true);
    expect(verdict({ _store: {}, ...late({ n: 1 }) }, element(1))).toBe(true);
    expect(verdict(late({ n: 1 }), late({ n: 2 }))).toBe(false);
  });

  test.each([1, 2])('does not double the work at each level of nesting: %i', (end) => {
    const nested = (n) => chain(45, (children) => late({ children }), n);
    expect(verdict(nested(1), nested(end))).toBe(end === 1);
  });
});
