// Sources whose fields are not found by their names alone.

import { convert, copy, defineFields, merge } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { Point } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';
import { looped } from '../support/shapes.ts';

describe('byordinal', () => {
  const strategies = 'byordinal';
  test('syncAdvance makes an ignored source field use up its target', () => {
    const run = (syncAdvance) =>
      copy({ a: 1, b: 2, c: 3 }, { x: 0, y: 0, z: 0 }, { strategies, ignore: 'b', syncAdvance });
    expect([run(false), run(true)]).toEqual([
      { x: 1, y: 3, z: 0 },
      { x: 1, y: 0, z: 3 },
    ]);
  });

  test('renames hold, an ignored target is passed over, and undefined keeps its place', () => {
    expect(copy({ a: 1, b: 2, c: 3 }, { x: 0, y: 0, z: 0 }, { strategies, fields: { a: '->z' } })).toEqual({
      x: 2,
      y: 3,
      z: 1,
    });
    expect(copy({ a: undefined, b: 2 }, { x: 0, y: 0, z: 0 }, { strategies, ignore: 'x' })).toEqual({
      x: 0,
      y: 0,
      z: 2,
    });
  });

  test('a surplus source field is unknown', () => {
    expect(copy({ a: 1, b: 2 }, { x: 0 }, { strategies, unknown: 'add' })).toEqual({ x: 1, b: 2 });
    refuses('UNKNOWN_FIELD', () => copy({ a: 1, b: 2 }, { x: 0 }, { strategies, unknown: 'error' }), ['b']);
  });
});

describe('flatten', () => {
  const flatten = true;
  test('pairs leaves in both directions, by name or ordinal', () => {
    expect(copy(looped({ base: { name: 'a', at: new Date(1) }, n: 1 }), { name: '' }, { flatten })).toEqual({
      name: 'a',
      at: new Date(1),
      n: 1,
    });
    expect(copy({ name: 'a' }, { base: { name: '' } }, { flatten })).toEqual({ base: { name: 'a' } });
    expect(
      copy({ a: { b: 1, c: 2 }, d: 3 }, { x: 0, y: { z: 0, w: 0 } }, { flatten, strategies: 'byordinal' }),
    ).toEqual({ x: 1, y: { z: 2, w: 3 } });
  });

  test('two leaves for one name are ambiguous, until one is ignored', () => {
    const source = { a: { name: 1 }, b: { name: 2 } };
    expect(refuses('AMBIGUOUS', () => copy(source, { name: 0 }, { flatten })).message).toContain('a.name and b.name');
    expect(copy(source, { name: 0 }, { flatten, ignore: 'a.name' })).toEqual({ name: 2 });
    refuses('AMBIGUOUS', () => copy({ name: 3 }, source, { flatten }));
    expect(copy({ id: 3 }, { id: 0, a: { id: 0 } }, { flatten })).toEqual({ id: 3, a: { id: 0 } });
  });

  test('makes the instance for a nil field of a class type, once it has something to put there', () => {
    class Place {
      city = '';
      within = null;
    }
    class User {
      name = '';
      home = null;
    }
    defineFields(Place, { within: { type: Place } });
    defineFields(User, { home: { type: Place } });
    const homes = [{ name: 'a' }, { city: 'Oslo' }, { home: { city: 'Oslo' } }].map(
      (row) => copy(row, new User(), { flatten }).home,
    );
    expect(homes).toStrictEqual([null, ...new Array(2).fill(Object.assign(new Place(), { city: 'Oslo' }))]);
  });

  test('minds the patterns of either side, and fills a nil leaf whole', () => {
    for (const only of ['base.a', 'a'])
      expect(copy({ base: { a: 1, b: 1 } }, { a: 0, b: 0 }, { flatten, only })).toEqual({ a: 1, b: 0 });
    expect(copy({ a: 1, secret: { b: 1 } }, { x: { a: 0 } }, { flatten, ignore: ['x.a', 'secret'] })).toEqual({
      x: { a: 0 },
    });
    expect(copy({ base: { a: 1 } }, { base: null }, { flatten })).toEqual({ base: { a: 1 } });
  });
});

test('call lets functions and methods supply and receive fields, and is off by default', () => {
  class Source {
    own = () => 1;
    name() {
      return 'Ann';
    }
    getAge() {
      return 24;
    }
  }
  const got = [];
  class Target {
    own = 0;
    name(value) {
      got.push(value);
    }
    setAge(value) {
      got.push(value);
    }
  }
  copy({ name: 'x', age: 1 }, new Target());
  expect(got).toEqual([]);
  expect(copy(new Source(), new Target(), { call: true }).own).toBe(1);
  copy({ receive: 5 }, { receive: (value) => got.push(value) }, { call: true });
  copy({ getSize: () => 6 }, { setSize: (value) => got.push(value) }, { call: true });
  expect(got).toEqual(['Ann', 24, 5, 6]);
});

describe('flatten, with nil fields and Maps', () => {
  class Meta {
    tags = ['default'];
    n = 0;
  }
  class Post {
    meta = null;
    title = 'a';
  }
  defineFields(Post, { meta: { type: Meta } });

  test('makes the instance of a nil field for a list', () => {
    expect(copy({ tags: ['a'] }, new Post(), { flatten: true }).meta.tags).toEqual(['a']);
  });

  test('still puts the leaves of a record into a Map', () => {
    expect(copy({ a: { b: 1 } }, new Map(), { flatten: true })).toEqual(new Map([['b', 1]]));
  });

  test('keeps the places of a nil source under byordinal', () => {
    expect(copy(new Post(), { x: 0, y: 0, z: '' }, { flatten: true, strategies: 'byordinal' })).toEqual({
      x: 0,
      y: 0,
      z: 'a',
    });
  });
});

test.each([
  [
    'Maps pair by key under byordinal',
    { m: new Map([['a', 1]]) },
    { m: new Map([['b', 2]]) },
    { strategies: 'byordinal' },
    {
      m: new Map([
        ['a', 1],
        ['b', 2],
      ]),
    },
  ],
  [
    'Maps pair by key under flatten',
    { m: new Map([['a', { n: 1 }]]) },
    { m: new Map([['b', { n: 2 }]]) },
    { flatten: true },
    {
      m: new Map([
        ['a', { n: 1 }],
        ['b', { n: 2 }],
      ]),
    },
  ],
])('%s', (_, base, update, options, expected) => {
  expect(merge(base, update, options)).toStrictEqual(expected);
});

test.each([
  [
    "flatten prefers the field with the source's own path",
    { x: { id: 0 }, y: { id: 0 } },
    { y: { id: 1 } },
    { flatten: true },
    { x: { id: 0 }, y: { id: 1 } },
  ],
  [
    'byordinal takes an object whole into a nil field',
    { a: null },
    { a: { x: 1 } },
    { strategies: 'byordinal' },
    { a: { x: 1 } },
  ],
])('%s', (_, base, update, options, expected) => {
  expect(merge(base, update, options)).toEqual(expected);
});

class Box {
  a = 0;
  b = 0;
}

test("a class's rename holds under byordinal, in a set of its own, and by its loose spelling", () => {
  class Renamed extends Box {}
  defineFields(Renamed, { b: 'B' }, { tag: 'row' });
  expect({ ...convert({ B: 1, z: 2 }, Renamed, { tag: 'row', strategies: 'byordinal' }) }).toEqual({ a: 2, b: 1 });
  expect(convert({ b_: 3 }, Renamed, { tag: 'row' }).b).toBe(3);
});

test('under call, a field wins over a method that would supply it, and a method over a field that would receive it', () => {
  class Source extends Point {
    getX() {
      return 'method';
    }
  }
  const target = { setX: (value) => Object.assign(target, { got: value }), x: 0 };
  expect(copy(new Source('field'), target, { call: true })).toMatchObject({ x: 0, got: 'field' });
});
