import { inspect } from 'node:util';
import { Long, ObjectId } from 'bson';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import { clone, copy, createMerge, defineFields, diff, equal, merge, mergeAll } from 'deepsmith';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { describe, expect, test } from 'vitest';
import { anything, buildGraph, check, graph, json, related } from '../support/arbitraries.ts';
import { element } from '../support/kinds.ts';
import { outcome, refuses } from '../support/refuses.ts';
import { looped } from '../support/shapes.ts';

class Counter {
  #count = 0;
  get count() {
    return this.#count;
  }
  set count(count) {
    this.#count = count;
  }
}

test.each(['slicemerge', 'slicecopy', 'slicecopyappend', 'sliceindex,mapcopy'])(
  'under %s, merge is copy into a clone, and changes no input',
  (strategies) => {
    check(
      fc.property(
        fc.oneof(related(anything), related(json)),
        fc.boolean(),
        fc.constantFrom('tree', 'preserve'),
        ([a, b], symbols, references) => {
          const [base, update] = [{ a }, { a: b }];
          const options = { strategies, references, symbols };
          const pristine = clone([base, update]);
          const expected = outcome(() => copy(update, clone(base, { references, symbols }), options));
          expect(
            diff(
              outcome(() => createMerge(options)(base, update)),
              expected,
            ),
          ).toEqual([]);
          expect(equal([base, update], pristine)).toBe(true);
        },
      ),
    );
  },
);

test('merge is copy into a clone also where references are shared or cyclic', () => {
  check(
    fc.property(graph, graph, (first, second) => {
      const [base, update] = [{ a: buildGraph(first) }, { a: buildGraph(second) }];
      expect(inspect(merge(base, update), { depth: 6 })).toBe(inspect(copy(update, clone(base)), { depth: 6 }));
    }),
  );
});

test('the fast lane refuses what the general code refuses, and leaves React elements whole', () => {
  const quick = createMerge({ references: 'tree', strategies: 'slicecopyappend' });
  expect(refuses('PRIVATE_STATE', () => quick({}, { a: new Counter(), b: [new Counter()] })).issues).toHaveLength(2);
  refuses('PRIVATE_STATE', () => quick({ a: new Counter() }, { a: 1 }), ['a']);
  refuses('CYCLE', () => quick({}, { a: looped({}) }), ['a', 'self']);
  const taken = element(2);
  expect([quick({ e: element(1) }, { e: taken }).e === taken, quick({ e: {} }, { e: taken }).e === taken]).toEqual([
    true,
    true,
  ]);
});

test('roots', () => {
  expect([
    merge({ a: 1 }, undefined),
    merge({ a: 1 }, null),
    merge(undefined, { a: 1 }),
    merge(1, 'a'),
    mergeAll([]),
  ]).toEqual([{ a: 1 }, { a: 1 }, { a: 1 }, 'a', {}]);
  expect([copy([{ a: 1 }], {}), copy({ a: 1 }, []), copy('{"a":1}', {}), copy(new Set([1]), [2])]).toEqual([
    { a: 1 },
    [{ a: 1 }],
    { a: 1 },
    [2, 1],
  ]);
  for (const action of [
    () => copy(5, {}),
    () => copy([1, 2], {}),
    () => copy({}, null),
    () => copy(new Date(), new Date()),
    () => mergeAll({}),
  ])
    refuses('CONVERT', action, []);
  refuses('CONVERT', () => copy([1, 2], {}, { strategies: 'clearinvalid' }));
});

test('a plain target takes a value of another type as it is', () => {
  expect(merge({ a: [1], b: {}, c: 1, d: [1], e: () => 1 }, { a: {}, b: [1], c: '2', d: new Set(), e: null })).toEqual({
    a: {},
    b: [1],
    c: '2',
    d: new Set(),
    e: null,
  });
});

test("values taken are cloned, and keep the source's aliases and cycles", () => {
  const shared = { n: 1 };
  const source = looped({ a: shared, b: [shared], map: new Map([[shared, 1]]) });
  for (const options of [{}, { ignore: '**.none' }]) {
    const target = copy(source, { map: new Map() }, options);
    expect([target.a === shared, target.a === target.b[0], target.self === target, target.map.has(shared)]).toEqual([
      false,
      true,
      true,
      false,
    ]);
  }
  const result = merge(looped({ l: [1] }), looped({ l: [2] }), { strategies: 'slicecopyappend' });
  expect([result.l, result.self === result]).toEqual([[1, 2], true]);
  refuses('CYCLE', () => copy(source, {}, { references: 'tree', ignore: '**.none' }), ['self']);
});

test('two paths to one target list both add to it', () => {
  const list = [1];
  copy({ a: [2], b: [3] }, { a: list, b: list });
  expect(list).toEqual([1, 2, 3]);
});

test('symbols, cloners and privateState govern the values taken', () => {
  const key = Symbol('key');
  const counter = new Counter();
  expect([merge({}, { [key]: 1 }), merge({}, { [key]: 1, a: { [key]: 1 } }, { symbols: false })]).toEqual([
    { [key]: 1 },
    { a: {} },
  ]);
  refuses('PRIVATE_STATE', () => merge({}, { counter }), ['counter']);
  expect(merge({}, { counter }, { privateState: 'share' }).counter).toBe(counter);
  expect(merge({}, { counter }, { cloners: [{ match: (value) => value === counter, clone: () => 'cloned' }] })).toEqual(
    { counter: 'cloned' },
  );
});

test('a merge never writes into an instance that it shares with its base', () => {
  const base = { counter: new Counter() };
  refuses('PRIVATE_STATE', () => merge(base, { counter: { count: 5 } }, { privateState: 'share' }), ['counter']);
  expect(base.counter.count).toBe(0);
});

test('a merge keeps the fields of its base that updates may not touch', () => {
  class User {
    hash = 'kept';
    id = 1;
  }
  defineFields(User, { hash: '-' });
  expect(merge(new User(), { hash: 'x', id: 2 }, { ignore: 'id' })).toStrictEqual(new User());
});

describe.each([
  ['decimal.js', (n) => new Decimal(n === 1 ? '12345678901234.5' : 2)],
  ['luxon', (n) => DateTime.fromISO(`2024-01-0${n}T00:00:00Z`, { zone: n === 1 ? 'utc' : 'Europe/Oslo' })],
  ['dayjs', (n) => dayjs(`2024-01-0${n}`)],
  ['bson ObjectId', (n) => new ObjectId(`${n}`.repeat(24))],
  ['bson Long', (n) => Long.fromNumber(n)],
])('a %s value', (_, make) => {
  test('is replaced by a working clone, never blended', () => {
    const Row = class {
      value = make(1);
    };
    const source = { value: make(2) };
    for (const { value } of [copy(source, new Row()), merge({ value: make(1) }, source), clone(source)]) {
      expect([value === source.value, `${value}`]).toEqual([false, `${make(2)}`]);
      expect([equal(value, make(1)), equal(clone(value), value)]).toEqual([false, true]);
    }
  });
});

test('a converter may pass on an instance that cannot be cloned', () => {
  const counter = new Counter();
  expect(merge({}, { counter }, { fields: { counter: { convert: (value) => value } } }).counter).toBe(counter);
});

test('mergeAll never writes into what it took by reference', () => {
  class Layer {
    pool = { size: 1 };
  }
  defineFields(Layer, { pool: 'shallow' });
  const layer = new Layer();
  refuses('PRIVATE_STATE', () => mergeAll([{}, layer, { pool: { size: 2 } }]), ['pool']);
  expect(layer.pool.size).toBe(1);
});

test('mergeAll never writes into a list item that it took by reference', () => {
  const earlier = { items: [{ id: 1, size: 1 }] };
  const layers = [{ items: [{ id: 0 }] }, earlier, { items: [{ id: 1, size: 2 }] }];
  const fields = { items: { key: 'id' }, 'items.0': 'shallow' };
  refuses('PRIVATE_STATE', () => mergeAll(layers, { fields }), ['items', 1]);
  expect(earlier.items).toEqual([{ id: 1, size: 1 }]);
});

test('a Date is replaced, and undefined adds no key', () => {
  expect(merge({ at: new Date(1) }, { at: new Date(2), none: undefined }, {})).toEqual({ at: new Date(2) });
});

test('merge refuses a fourth argument', () => {
  expect(refuses('OPTIONS', () => merge({}, { a: 1 }, { b: 1 }, { c: 1 })).message).toContain('mergeAll');
});
