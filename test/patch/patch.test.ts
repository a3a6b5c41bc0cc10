import {
  applyJsonPatch,
  applyMergePatch,
  clone,
  diff,
  equal,
  invert,
  patch,
  toJsonPatch,
  toMergePatch,
} from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { Point } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';
import { chain, looped, shuffled, sparse, times } from '../support/shapes.ts';

class Hidden {
  #n = 1;
  get n() {
    return this.#n;
  }
}

describe('patch', () => {
  test('shares untouched branches, keeps classes, and takes nothing by reference from the changes', () => {
    const before = Object.freeze({ kept: {}, point: Object.freeze(new Point(1)) });
    const after = { kept: {}, point: new Point({ a: 1 }) };
    const result = patch(before, diff(before, after));
    expect(result).toStrictEqual(after);
    expect([result.kept === before.kept, result.point.x === after.point.x, patch(before, []) === before]).toEqual([
      true,
      false,
      true,
    ]);
  });

  test('copies each container once', () => {
    let listings = 0;
    const counted = new Proxy({}, { ownKeys: (target) => ++listings && Reflect.ownKeys(target) });
    const add = (count) =>
      patch(
        { counted },
        times(count, (n) => ({ kind: 'added', path: ['counted', `k${n}`], value: n })),
      );
    add(1);
    const once = listings;
    add(50);
    expect(listings).toBe(2 * once);
  });

  test.each([
    [
      { kind: 'modified', path: ['a'], value: 3, oldValue: 2 },
      { a: 3, l: [] },
    ],
    [
      { kind: 'modified', path: ['b'], value: 3, oldValue: undefined },
      { a: 1, b: 3, l: [] },
    ],
    [{ kind: 'removed', path: ['a'], oldValue: 2 }, { l: [] }],
    [
      { kind: 'removed', path: ['x', 'y'], oldValue: 2 },
      { a: 1, l: [] },
    ],
    [
      { kind: 'added', path: ['a'], value: 3 },
      { a: 3, l: [] },
    ],
  ])('a stale change is a conflict, unless forced: %j', (change, forced) => {
    const value = { a: 1, l: [] };
    refuses('CONFLICT', () => patch(value, [{ kind: 'added', path: ['l', 0], value: 1 }, change]), change.path);
    expect(patch(value, [change], { force: true })).toEqual(forced);
    expect(value).toEqual({ a: 1, l: [] });
  });

  test.each([
    [['__proto__', 'x']],
    [['constructor', 'prototype', 'x']],
    [['point', 'constructor', 'x']],
    [['list', 'length']],
    [['list', 'push']],
    [['list', 2]],
    [['list', -1]],
    [['hidden', 'n']],
    [['date', 'x']],
    [['sparse', 0]],
    [[{}]],
  ])('there is no place at %j', (path) => {
    const value = { point: new Point(1), list: [0], hidden: new Hidden(), date: new Date(), sparse: sparse(1) };
    refuses('PATCH', () => patch(value, [{ kind: 'added', path, value: 1 }], { force: true }), path);
    expect([{}.x, Point.x]).toEqual([undefined, undefined]);
  });

  test.each([
    [null],
    [[null]],
    [[{ kind: 'add', path: [] }]],
    [[{ kind: 'added', path: 'a' }]],
    [[{ kind: 'moved', path: [] }]],
  ])('%j is no list of changes', (changes) => {
    for (const use of [(list) => patch({}, list), invert, toJsonPatch]) refuses('PATCH', () => use(changes));
  });

  test('a move needs something to move, and a forced change a parent', () => {
    refuses('PATCH', () => patch([], [{ kind: 'moved', from: [0], path: [0] }]));
    refuses('PATCH', () => patch({}, [{ kind: 'modified', path: ['a', 'b'], value: 1, oldValue: 1 }], { force: true }));
  });

  test('a change sees what the earlier ones did', () => {
    const changes = [
      { kind: 'added', path: ['a', 'l', 0], value: 0 },
      { kind: 'modified', path: ['a'], value: new Set([1]), oldValue: { l: [0, 1] } },
      { kind: 'modified', path: ['a', 1], value: 2, oldValue: 1 },
    ];
    expect(patch({ a: { l: [1] } }, changes)).toEqual({ a: new Set([2]) });
  });

  test('equal keys of a Map, and members with their own equals, are told apart', () => {
    const [first, second] = [{}, {}];
    const [before, after] = [
      new Map([
        [first, 1],
        [second, 2],
      ]),
      new Map([
        [first, 2],
        [second, 3],
      ]),
    ];
    expect(equal(patch(before, diff(before, after)), after)).toBe(true);
    class Name {
      #text;
      constructor(text) {
        this.#text = text;
      }
      get text() {
        return this.#text;
      }
      equals(other) {
        return this.text.toLowerCase() === other.text.toLowerCase();
      }
    }
    expect(patch(new Set([new Name('A')]), diff(new Set([new Name('a')]), new Set())).size).toBe(0);
  });

  test('a long keyed shuffle applies to a clone, and undoes', () => {
    const before = times(5000, (id) => ({ id }));
    const after = shuffled(before)
      .concat(times(3000, (id) => ({ id: -id - 1 })))
      .reverse();
    const changes = diff(before, after, { key: 'id' });
    expect([equal(patch(clone(before), changes), after), equal(patch(after, invert(changes)), before)]).toEqual([
      true,
      true,
    ]);
  });

  test('the stored form of the first format applies', () => {
    const stored = `[{"kind":"removed","path":["rows",2],"oldValue":{"id":3}},{"kind":"moved","path":["rows",0],"from":["rows",1]},
      {"kind":"added","path":["rows",2],"value":{"id":4}},{"kind":"modified","path":["rows",0,"n"],"value":null,"oldValue":1}]`;
    const before = { rows: [{ id: 1 }, { id: 2, n: 1 }, { id: 3 }] };
    const after = { rows: [{ id: 2, n: null }, { id: 1 }, { id: 4 }] };
    expect([patch(before, JSON.parse(stored)), patch(after, invert(JSON.parse(stored)))]).toEqual([after, before]);
    expect(JSON.parse(JSON.stringify(diff(before, after, { key: 'id' })))).toEqual(JSON.parse(stored));
  });
});

describe('RFC 6902', () => {
  test('all six operations', () => {
    const operations = [
      { op: 'add', path: '/list/-', value: { n: 1 } },
      { op: 'add', path: '/list/0', value: null },
      { op: 'copy', from: '/list', path: '/a~1b~01' },
      { op: 'replace', path: '/list/2/n', value: 2 },
      { op: 'move', from: '/list/1', path: '/' },
      { op: 'remove', path: '/gone' },
      { op: 'test', path: '/list', value: [null, { n: 2 }] },
    ];
    expect(applyJsonPatch({ list: ['x'], gone: 1 }, operations)).toEqual({
      list: [null, { n: 2 }],
      'a/b~1': [null, 'x', { n: 1 }],
      '': 'x',
    });
  });

  test.each([
    { op: 'add', path: '/list/01', value: 1 },
    { op: 'add', path: '/list/3', value: 1 },
    { op: 'add', path: '/a' },
    { op: 'add', path: 'a', value: 1 },
    { op: 'add', path: '/a~2', value: 1 },
    { op: 'add', path: '/__proto__/x', value: 1 },
    { op: 'copy', from: '/constructor', path: '/a' },
    { op: 'remove', path: '/list/-' },
    { op: 'replace', path: '/toString', value: 1 },
    { op: 'move', from: '/list', path: '/list/0' },
    { op: 'test', path: '/list/0', value: '1' },
    { op: 'merge', path: '' },
    null,
  ])('%j is refused, and nothing is applied', (operation) => {
    const document = { list: [1] };
    refuses('PATCH', () => applyJsonPatch(document, [{ op: 'add', path: '/list/-', value: 2 }, operation]));
    expect(document).toEqual({ list: [1] });
  });

  test('refuses what is no patch, a key that no pointer holds, and copies that double without end', () => {
    refuses('PATCH', () => applyJsonPatch({}, {}));
    refuses('PATCH', () => toJsonPatch(diff({}, { [Symbol('s')]: 1 })));
    refuses('PATCH', () =>
      applyJsonPatch(
        { a: times(1000, Number) },
        times(40, (n) => ({ op: 'copy', from: '', path: `/${n}` })),
      ),
    );
  });
});

describe('RFC 7386', () => {
  test.each([
    [
      { a: 1, b: { c: 1, d: 1 }, same: [1], nil: null },
      { b: { c: 2, d: 1 }, same: [1], nil: null },
      { a: null, b: { c: 2 } },
    ],
    [{ a: [1, 2] }, { a: [null] }, { a: [null] }],
    [{ a: 1 }, { a: {} }, { a: {} }],
    [[1], { a: 1 }, { a: 1 }],
    [{ a: 1 }, null, null],
    [new Point(1), new Point(2), { x: 2 }],
  ])('%j to %j', (before, after, mergePatch) => {
    expect([toMergePatch(before, after), applyMergePatch(before, mergePatch)]).toStrictEqual([mergePatch, after]);
  });

  test('drops a null inside a new object, and keeps __proto__ as data', () => {
    expect(applyMergePatch({}, { a: { b: null } })).toEqual({ a: {} });
    expect([Object.keys(applyMergePatch({}, JSON.parse('{"__proto__":{"x":1}}'))), {}.x]).toEqual([
      ['__proto__'],
      undefined,
    ]);
  });

  test('refuses what it cannot say or copy', () => {
    refuses('PATCH', () => toMergePatch({ a: { b: 1 } }, { a: { b: null } }), ['a', 'b']);
    refuses('CYCLE', () => toMergePatch(looped({ n: 1 }), looped({ n: 2 })), ['self']);
    expect(toMergePatch(looped({}), looped({}))).toEqual({});
    refuses('DEPTH', () => applyMergePatch({}, chain(1001)));
    refuses('PRIVATE_STATE', () => applyMergePatch({ a: new Hidden() }, { a: { n: 2 } }), ['a']);
  });
});

test('a stale change to a Map with object keys is a conflict, and a forced one overwrites', () => {
  const key = { k: 1 };
  const map = new Map([[key, { n: 1 }]]);
  const stale = (path) => [{ kind: 'modified', path, value: 3, oldValue: { n: 2 } }];
  expect(refuses('CONFLICT', () => patch(map, stale([{ k: 1 }]))).message).toContain('another');
  expect(refuses('CONFLICT', () => patch(map, stale([{ k: 2 }]))).message).toContain('found nothing');
  expect([...patch(map, [{ kind: 'added', path: [key], value: 3 }], { force: true })]).toEqual([[key, 3]]);
});

test('nothing can be taken from below a missing parent', () => {
  refuses('PATCH', () => patch({}, [{ kind: 'moved', from: ['a', 0], path: ['b'] }]));
  refuses('PATCH', () => applyJsonPatch({}, [{ op: 'remove', path: '/a/0' }]));
});

test('changes made for a cycle leave a value without one as it is', () => {
  expect(patch({ n: 1, self: {} }, diff(looped({ n: 1 }), looped({ n: 2 })))).toEqual({ n: 2, self: {} });
});

test('undefined in a merge patch is not given', () => {
  expect(applyMergePatch({ a: 1 }, { a: undefined })).toEqual({ a: 1 });
});

test('holes stay holes when the items around them shift', () => {
  const holed = (entries) => Object.assign([], entries);
  const changes = [
    { kind: 'added', path: [0], value: 'first' },
    { kind: 'modified', path: [2], value: 'filled', oldValue: undefined },
    { kind: 'removed', path: [1], oldValue: 'a' },
  ];
  expect(patch(holed({ 0: 'a', 3: undefined, 4: 'b' }), changes)).toStrictEqual(
    holed({ 0: 'first', 1: 'filled', 3: undefined, 4: 'b' }),
  );
});

test("items shift by their indexes, whatever order a subclass's iterator has", () => {
  class NewestFirst extends Array {
    *[Symbol.iterator]() {
      for (let index = this.length; index--; ) yield this[index];
    }
  }
  const patched = patch(NewestFirst.of('a', 'b'), [{ kind: 'added', path: [0], value: 'first' }]);
  expect(Object.values(patched)).toEqual(['first', 'a', 'b']);
});
