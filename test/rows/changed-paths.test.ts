import { ObjectId } from 'bson';
import { changedPaths, clone, register } from 'deepsmith';
import fc from 'fast-check';
import { update } from 'mingo';
import mongoose from 'mongoose';
import { expect, test } from 'vitest';
import { outcome, refuses } from '../support/refuses.ts';

class Point {
  x = 0;
  constructor(public y: number) {}
}

const id = new ObjectId();
const proto = (value) => JSON.parse(`{"keep":1,"__proto__":{"x":${value}}}`);

test.each([
  ['nothing', { a: { b: [1] } }, { a: { b: [1] } }, {}, []],
  ['fields far down', { a: { b: { c: 1, d: 1, e: 1 } } }, { a: { b: { c: 0, d: 1 } } }, { 'a.b.c': 0 }, ['a.b.e']],
  ['null, which is a value', { a: { b: 1 } }, { a: null, c: null }, { a: null, c: null }, []],
  ['undefined, which is none', { a: 1, b: undefined }, { a: undefined, c: undefined }, {}, ['a']],
  ['undefined in a new value', {}, { a: { b: undefined, c: [{ d: undefined }] } }, { a: { c: [{}] } }, []],
  ['an object in place of null', { a: null }, { a: { b: 1 } }, { a: { b: 1 } }, []],
  ['an object that is emptied', { a: { b: 1 } }, { a: {} }, {}, ['a.b']],
  ['a list', { a: [{ b: 1 }, 2] }, { a: [{ b: 2 }, 2] }, { a: [{ b: 2 }, 2] }, []],
  ['an object in place of a list', { a: [1] }, { a: { 0: 2 } }, { a: { 0: 2 } }, []],
  ['an instance', { a: new Point(1) }, { a: new Point(2) }, { a: new Point(2) }, []],
  ['an ObjectId', { a: new ObjectId(), b: id }, { a: id, b: new ObjectId(`${id}`) }, { a: id }, []],
  ['a key with a dot', { a: { b: { c: 1 } } }, { a: { b: { c: 2, 'd.e': 1 } } }, { 'a.b': { c: 2, 'd.e': 1 } }, []],
  ['a key with $ that is gone', { a: { $b: 1, c: 1 } }, { a: { c: 1 } }, { a: { c: 1 } }, []],
  ['a change below an empty key', { a: { '': { b: 1 } } }, { a: { '': { b: 2 } } }, { a: { '': { b: 2 } } }, []],
  ['such keys, untouched', { $a: 1, b: { '': 1, c: 1 } }, { $a: 1, b: { '': 1, c: 2 } }, { 'b.c': 2 }, []],
  ['__proto__', { a: proto(1) }, { a: proto(2) }, { a: proto(2) }, []],
  ['a symbol, which no store keeps', { a: {} }, { a: { [Symbol('b')]: 1 } }, {}, []],
])('%s', (_, before, after, set, unset) => {
  expect(changedPaths(before, after)).toStrictEqual({ set, unset });
});

test.each([[''], ['a.b'], ['$where']])('the key %j at the root is PATCH', (key) => {
  refuses('PATCH', () => changedPaths({}, { [key]: 1 }), [key]);
  refuses('PATCH', () => changedPaths({ [key]: { a: 1 } }, { [key]: { a: 2 } }), [key]);
  refuses('PATCH', () => changedPaths({ [key]: 1 }, {}), [key]);
});

test('__proto__ at the root reaches no prototype', () => {
  const { set } = changedPaths(proto(1), proto(2));
  expect([Object.getPrototypeOf(set), Object.entries(set)]).toEqual([Object.prototype, [['__proto__', { x: 2 }]]]);
});

test('it takes the options of changeset', () => {
  const before = { a: { b: 1, c: 1, at: 1 }, sites: { x: 1 } };
  const body = { a: { b: 2, c: undefined, at: 2 }, sites: { 'y.z': 1 } };
  expect(changedPaths(before, body, { partial: true, ignore: '**.at' })).toEqual({
    set: { 'a.b': 2, sites: { x: 1, 'y.z': 1 } },
    unset: [],
  });
  refuses('OPTIONS', () => changedPaths({}, {}, { ingore: 'a' }));
  refuses('CONVERT', () => changedPaths(null, {}));
});

test('an object that a cloner shares is not changed', ({ onTestFinished }) => {
  onTestFinished(register({ cloners: [{ match: Object.isFrozen, clone: (value) => value }] }));
  const frozen = Object.freeze({ b: undefined, c: 1 });
  expect(changedPaths({}, { a: frozen }).set).toStrictEqual({ a: { c: 1 } });
});

test('the root may be a document', () => {
  const Shop = new mongoose.Mongoose().model('Shop', { name: String, home: { city: String, zip: Number } });
  const before = new Shop({ name: 'a', home: { city: 'Oslo', zip: 1 } });
  const after = clone(before).set({ name: undefined, 'home.zip': 2 });
  expect(changedPaths(before, after)).toEqual({ set: { 'home.zip': 2 }, unset: ['name'] });
});

test("MongoDB's operators turn before into after, whatever the keys are", () => {
  const keys = fc.constantFrom('a', 'a', 'a', 'b', 'b', '0', 'a$', ' ', '', 'a.b', '$set');
  const leaf = fc.constantFrom(0, 1, null, undefined, [], [0], [{ a: 1 }]);
  const documents = (depth) =>
    fc.dictionary(keys, depth ? fc.oneof(leaf, documents(depth - 1), documents(depth - 1)) : leaf, {
      maxKeys: 3,
      noNullPrototype: true,
    });
  const stored = (document) => JSON.parse(JSON.stringify(document));
  const seen = { refused: 0, dotted: 0, unset: 0, wholeParent: 0 };
  const isObject = (value) => value?.constructor === Object;
  const property = fc.property(documents(2), documents(2), fc.boolean(), (first, second, isRoot) => {
    const [before, after] = isRoot ? [first, second] : [{ doc: first }, { doc: second }];
    const { value, code } = outcome(() => changedPaths(before, after));
    if (code) {
      seen.refused++;
      expect([code, isRoot]).toEqual(['PATCH', true]);
      return;
    }
    const paths = [...Object.keys(value.set), ...value.unset];
    for (const path of paths) {
      expect(path.split('.').filter((key) => !key || key.startsWith('$'))).toEqual([]);
      expect(paths.filter((other) => `${other}.`.startsWith(`${path}.`))).toEqual([path]);
      if (path.includes('.')) seen.dotted++;
      const old = path.split('.').reduce((part, key) => part?.[key], before);
      if (isObject(old) && isObject(value.set[path])) seen.wholeParent++;
    }
    seen.unset += value.unset.length;
    const document = stored(before);
    update(document, { $set: value.set, $unset: Object.fromEntries(value.unset.map((path) => [path, ''])) });
    expect(document).toStrictEqual(stored(after));
  });
  fc.assert(property, { seed: 34, numRuns: 1500 });
  for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(100);
});
