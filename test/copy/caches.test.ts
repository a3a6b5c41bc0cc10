import { convert, copy, createCopy, createMerge, defineFields, merge, register } from 'deepsmith';
import { expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';
import { times } from '../support/shapes.ts';

test.each([
  ['an option', { ignore: 'a' }, (options) => Object.assign(options, { ignore: 'b' })],
  ['an item of a list', { ignore: ['a'] }, (options) => options.ignore.splice(0, 1, 'b')],
  ['a rule', { fields: { a: { strategies: '-' } } }, ({ fields }) => Object.assign(fields, { a: '', b: '-' })],
])('a change to %s between two calls takes effect', (_, options, change) => {
  const run = () => merge({ a: 0, b: 0 }, { a: 1, b: 1 }, options);
  expect([run(), run()]).toEqual(new Array(2).fill({ a: 0, b: 1 }));
  change(options);
  expect(run()).toEqual({ a: 1, b: 0 });
});

test('calls that say the same still use their own callbacks, and have them checked', () => {
  const converting = (made) =>
    merge({}, { a: 0 }, { converters: [{ match: ({ path }) => path.length > 0, convert: () => made }] });
  const ruled = (made) => merge({}, { a: 0 }, { fields: { a: { convert: () => made } } });
  expect([converting(1), converting(2), ruled(1), ruled(2)]).toEqual([{ a: 1 }, { a: 2 }, { a: 1 }, { a: 2 }]);
  refuses('OPTIONS', () => merge({}, { a: 0 }, { converters: [{}] }));
});

test('a function for names is asked again in each call', () => {
  let name = 'a';
  const options = { names: () => name };
  expect(merge({}, { x: 1 }, options)).toEqual({ a: 1 });
  name = 'b';
  expect(merge({}, { x: 1 }, options)).toEqual({ b: 1 });
});

test('a later rule or registration reaches plans that were made before it', () => {
  class Inner {
    n = 0;
  }
  class Outer {
    inner = new Inner();
  }
  const overlay = createMerge({ unknown: 'error' });
  const run = () => overlay(new Outer(), { inner: { n: 1 } }).inner.n;
  expect(run()).toBe(1);
  const unregister = register({ converters: [{ match: ({ value }) => value === 1, convert: () => 2 }] });
  expect(run()).toBe(2);
  unregister();
  defineFields(Inner, { n: '-' });
  expect(run()).toBe(0);
});

test('a plan serves only the shapes that it was made for', () => {
  const key = Symbol('key');
  class Row {
    a = 0;
  }
  const rows = [
    copy({ a: 1, b: 1 }, new Row()),
    copy({ a: 1, b: 1 }, Object.assign(new Row(), { b: 0 })),
    copy({ b: 1, A: 2 }, new Row()),
  ];
  expect(rows.map((row) => ({ ...row }))).toEqual([{ a: 1 }, { a: 1, b: 1 }, { a: 2 }]);
  expect(copy({ a: 1, [key]: 1 }, new Row(), { unknown: 'add' })[key]).toBe(1);
});

test('results stay right once more shapes and options have passed than the caches hold', () => {
  class Row {
    a = 0;
  }
  const results = times(500, (n) => convert({ a: n, [`k${n}`]: 0 }, Row, { ignore: `k${n % 100}` }).a);
  expect(results).toEqual(times(500, Number));
});

test("no array or object of the caller's is kept", () => {
  const options = () => ({ fields: { list: { type: [Number] } }, converters: [] });
  const [first, held] = [options(), options()];
  const overlay = createMerge(held);
  merge({}, { list: ['1'] }, first);
  for (const { fields, converters } of [first, held]) {
    fields.list.type[0] = String;
    converters.push({ match: () => true, convert: () => 'changed' });
  }
  expect([merge({}, { list: ['1'] }, options()), overlay({}, { list: ['1'] })]).toEqual([{ list: [1] }, { list: [1] }]);
});

test.each([
  [
    'createCopy',
    (options) =>
      (
        (apply) => (source) =>
          apply(source, {})
      )(createCopy(options)),
  ],
  [
    'createMerge',
    (options) =>
      (
        (apply) => (source) =>
          apply({}, source)
      )(createMerge(options)),
  ],
])('%s asks a function for names again in each call', (_, create) => {
  let name = 'a';
  const apply = create({ names: () => name });
  expect(apply({ x: 1 })).toEqual({ a: 1 });
  name = 'b';
  expect(apply({ x: 1 })).toEqual({ b: 1 });
});
