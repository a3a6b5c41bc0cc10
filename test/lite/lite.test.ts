import { runInNewContext } from 'node:vm';
import * as main from 'deepsmith';
import * as lite from 'deepsmith/lite';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { refuses } from '../support/refuses.ts';

const { clone, diff, equal } = lite;
const bare = (fields) => Object.assign(Object.create(null), fields);

function nest(levels, wrap, innermost: unknown = 1) {
  let value = innermost;
  for (let level = 0; level < levels; level++) value = wrap(value);
  return value;
}

afterEach(() => vi.useRealTimers());

test('it exports its own functions, and some things of the main entry', () => {
  expect(Object.keys(lite).sort()).toEqual([
    'DeepError',
    'REMOVE',
    'clone',
    'diff',
    'equal',
    'invert',
    'patch',
    'replace',
    'share',
    'update',
  ]);
  expect([lite.DeepError, lite.REMOVE, lite.update]).toEqual([main.DeepError, main.REMOVE, main.update]);
});

describe.each([
  ['NaN', () => ({ n: Number.NaN, list: [Number.NaN, 0] }), { n: Number.NaN, list: [0, Number.NaN] }],
  ['an invalid Date', () => new Date(Number.NaN), new Date(0)],
  ['a Date', () => new Date(1), new Date(2)],
  ['a RegExp', () => /a/g, /a/i],
  ['a URL', () => new URL('https://a.test/?q=1'), new URL('https://a.test/?q=2')],
  ['an object without a prototype', () => bare({ a: bare({ n: 1 }) }), bare({ a: bare({ n: 2 }) })],
  ['a __proto__ key', () => JSON.parse('{"__proto__":{"n":1}}'), JSON.parse('{"__proto__":{"n":2}}')],
  ['a key named valueOf', () => ({ valueOf: { n: 1 }, toString: 1 }), { valueOf: { n: 2 }, toString: 1 }],
  ['a key named constructor', () => ({ constructor: { name: 'Date' } }), { constructor: { name: 'Map' } }],
  ['a key named hasOwnProperty', () => ({ hasOwnProperty: 1 }), { hasOwnProperty: 2 }],
  ['a key that holds undefined', () => ({ a: undefined }), { b: undefined }],
  ['an inherited name', () => ({ toString: Object.prototype.toString }), { other: 1 }],
  ['one key more', () => ({ a: 1 }), { a: 1, b: undefined }],
  ['a Set of records', () => new Set([{ n: 1 }, { n: 1 }, { n: 2 }]), new Set([{ n: 1 }, { n: 2 }, { n: 2 }])],
  ['a Set with one member more', () => new Set([1]), new Set([1, 2])],
  ['a Map with records as keys', () => new Map([[{ n: 1 }, [1]]]), new Map([[{ n: 1 }, [2]]])],
  ['a Map that holds undefined', () => new Map([['a', undefined]]), new Map([['b', undefined]])],
  ['a typed array', () => Float64Array.of(Number.NaN, 1), Float64Array.of(Number.NaN, 2)],
  ['a typed array beside one of another width', () => Uint8Array.of(1), Uint16Array.of(1)],
  ['a Buffer', () => Buffer.from('hi'), Buffer.from('ho')],
  ['a pair', () => [[1, 2]], [[1, 3]]],
  ['a pair beside a triple', () => [[1, 2]], [[1, 2, 3]]],
  ['an array beside an object', () => [], {}],
  ['an object beside a Date', () => ({}), new Date(0)],
])('%s', (_, make, other) => {
  test('is cloned whole', () => {
    const value = make();
    const twin = clone(value);
    expect(twin).not.toBe(value);
    expect(Object.getPrototypeOf(twin)).toBe(Object.getPrototypeOf(value));
    expect(main.equal(twin, make())).toBe(true);
  });

  test('equals its like, and nothing else', () => {
    expect([equal(make(), make()), equal(make(), other), equal(other, make())]).toEqual([true, false, false]);
  });

  test('has changes that patch applies', () => {
    expect(diff(make(), make())).toEqual([]);
    expect(main.equal(main.patch(make(), diff(make(), other)), other)).toBe(true);
  });
});

test('the order of keys and members does not matter', () => {
  const one = { a: 1, b: new Set([{ n: 1 }, { n: 2 }, 3]) };
  const other = { b: new Set([3, { n: 2 }, { n: 1 }]), a: 1 };
  expect([equal(one, other), diff(one, other)]).toEqual([true, []]);
});

test('a clone shares no memory with a Buffer, nor a key or member with a collection', () => {
  const record = { n: 1 };
  const value = { bytes: Buffer.from('hi'), set: new Set([record]), map: new Map([[record, record]]) };
  const twin = clone(value);
  twin.bytes[0] = 0;
  expect(value.bytes.toString()).toBe('hi');
  expect([...twin.set, ...twin.map.keys(), ...twin.map.values()]).not.toContain(record);
});

test('a clone keeps holes, and the place of a RegExp', () => {
  const twin = clone([Object.assign(new Array(3), { 1: undefined }), Object.assign(/a/g, { lastIndex: 2 })]);
  expect([Object.keys(twin[0]), twin[0].length, twin[1].lastIndex]).toEqual([['1'], 3, 2]);
});

test('a polluted Object.prototype adds no field', () => {
  Object.assign(Object.prototype, { polluted: 1 });
  try {
    expect([Object.keys(clone({})), equal({}, {}), diff({}, {})]).toEqual([[], true, []]);
  } finally {
    delete Object.prototype.polluted;
  }
});

test('values of another realm are what they are here', () => {
  const source = (n) =>
    `({ list: [[${n}]], at: new Date(0), tags: new Set([/a/]), map: new Map([[1, Int8Array.of(1)]]) })`;
  const foreign = runInNewContext(source(1));
  const local = { list: [[1]], at: new Date(0), tags: new Set([/a/]), map: new Map([[1, Int8Array.of(1)]]) };
  const twin = clone(foreign);
  expect([equal(foreign, local), equal(local, twin), twin.list[0] === foreign.list[0]]).toEqual([true, true, false]);
  expect(diff(local, runInNewContext(source(2))).map(({ path }) => path)).toEqual([['list', 0, 0]]);
});

test('a Date is a Date under fake timers', () => {
  const real = new Date(1);
  vi.useFakeTimers();
  const twins = clone([real, new Date(1)]);
  expect([equal(twins[0], twins[1]), equal(real, new Date(2)), +twins[1]]).toEqual([true, false, 1]);
});

test('functions and schemas are shared, and equal only themselves', () => {
  const schema = () => ({ '~standard': { version: 1, validate: Math.abs } });
  const value = { run() {}, schema: schema() };
  expect([clone(value).run === value.run, clone(value).schema === value.schema]).toEqual([true, true]);
  expect([equal(schema(), schema()), equal({ run() {} }, { run() {} })]).toEqual([false, false]);
});

test('a marker that JSON can hold marks nothing', () => {
  const value = { $$typeof: 'element', '~standard': 1, list: [] };
  expect(clone(value).list).not.toBe(value.list);
  expect(diff(value, { ...value, list: [1] })).toEqual([{ kind: 'added', path: ['list', 0], value: 1 }]);
});

class Point {
  x = 1;
}

describe.each([
  ['an instance', () => new Point()],
  ['an instance that calls itself a Map', () => Object.assign(new Point(), { [Symbol.toStringTag]: 'Map' })],
  ['an Error', () => new Error('x')],
  ['a boxed number', () => Object(1)],
  ['an ArrayBuffer', () => new ArrayBuffer(1)],
  ['a DataView', () => new DataView(new ArrayBuffer(1))],
  ['a File', () => new File(['a'], 'a.txt')],
  ['a subclass of Array', () => new (class Stack extends Array {})()],
  ['a subclass of Map', () => new (class Registry extends Map {})()],
  ['a Zod schema', () => z.string()],
])('%s', (_, make) => {
  test('equals only itself', () => {
    const [one, other] = [make(), make()];
    expect([equal([one], [one]), equal([one], [other])]).toEqual([true, false]);
    expect(diff([one], [other]).map(({ kind, path }) => [kind, path])).toEqual([['modified', [0]]]);
  });

  test('is not cloned', () => {
    const { message } = refuses('CONVERT', () => clone({ a: [{}], b: [1, { c: make() }] }), ['b', 1, 'c']);
    expect(message).toBe(
      'b[1].c: found an object that is not plain data; import from "deepsmith" instead of "deepsmith/lite"',
    );
  });
});

test('definitions do not apply', () => {
  const undefine = main.defineValue(Point, { encode: ({ x }) => x, decode: () => new Point() });
  expect([main.equal(new Point(), new Point()), equal(new Point(), new Point())]).toEqual([true, false]);
  undefine();
});

test('a message holds no text of a key that could drive a terminal', () => {
  const key = '\u001b[2J\n';
  expect(refuses('CONVERT', () => clone({ å: { [key]: new Point() } }), ['å', key]).message).toMatch(/^å\[…\]: found/);
  expect(refuses('CONVERT', () => clone(new Point()), []).message).toMatch(/^\(root\): found/);
});

describe.each([
  ['objects', (inner) => ({ inner }), (outer) => Object.assign(outer, { inner: outer })],
  ['arrays', (inner) => [inner], (outer) => outer.fill(outer)],
  ['Sets', (inner) => new Set([inner]), (outer) => outer.clear() ?? outer.add(outer)],
  ['Maps', (inner) => new Map([['inner', inner]]), (outer) => outer.set('inner', outer)],
])('nested %s', (_, wrap, tie) => {
  const calls = (make) => [() => clone(make()), () => equal(make(), make()), () => diff(make(), make())];

  test('go 1,000 levels deep', () => {
    expect(equal(clone(nest(1000, wrap)), nest(1000, wrap))).toBe(true);
    expect(diff(nest(1000, wrap), nest(1000, wrap, 2))).toHaveLength(1);
  });

  test('are DEPTH at 1,001 levels, and in a cycle', () => {
    for (const call of [...calls(() => nest(1001, wrap)), ...calls(() => tie(wrap(1)))]) {
      const { message, path } = refuses('DEPTH', call);
      expect(message).toMatch(/^.{1,140}…: found a cycle, or over 1000 levels; import from "deepsmith"/);
      expect(path).toHaveLength(1000);
    }
  });
});

test('Sets of 10,000 primitives are each walked once', () => {
  const members = Array.from({ length: 10_000 }, (_, index) => (index % 2 ? index : `${index}`));
  const [one, reversed, other] = [members, members.toReversed(), members.with(-1, -1)].map((list) => new Set(list));
  // A search starts a new walk for each member.
  const walks = vi.spyOn(Set.prototype, Symbol.iterator);
  const results = [equal(one, reversed), equal(one, other), walks.mock.calls.length];
  walks.mockRestore();
  expect(results).toEqual([true, false, 0]);
});
