import Decimal from 'decimal.js';
import { convert, copy, defineFields, FALLBACK, merge } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { refuses } from '../support/refuses.ts';
import { looped } from '../support/shapes.ts';

test('ignore spares a key from removal and clearing, and leaves list items out', () => {
  for (const strategies of ['mapcopy', 'clearmissed'])
    expect(merge({ id: 1 }, {}, { strategies, ignore: 'id' })).toEqual({ id: 1 });
  expect(merge({ l: [] }, { l: [1, { id: 1, n: 2 }] }, { ignore: ['l.0', 'l.*.id'] })).toEqual({ l: [{ n: 2 }] });
});

test('only lets nothing else through, not even a parent that would wipe the match', () => {
  const only = ['a.b', '**.keep'];
  expect(merge({ a: { b: 1, c: 1 } }, { a: { b: 2, c: 2 }, d: { e: 1 }, f: [{ keep: 1, g: 1 }, 2] }, { only })).toEqual(
    { a: { b: 2, c: 1 }, f: [{ keep: 1 }] },
  );
  for (const a of [null, 5]) expect(merge({ a: { b: 1 } }, { a }, { only })).toEqual({ a: { b: 1 } });
});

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

test('nonEnumerable copies hidden own properties', () => {
  const source = Object.defineProperty({}, 'a', { value: 1 });
  expect([
    copy(source, {}),
    copy({ source }, {}, { nonEnumerable: true }),
    copy(source, {}, { nonEnumerable: true, symbols: false }),
  ]).toEqual([{}, { source: { a: 1 } }, { a: 1 }]);
});

test('extract supplies each field, and set takes over each write', () => {
  class Config {
    port = 0;
    db = { host: '', user: 'root' };
    hosts = new Set(['a']);
    key = '';
  }
  const environment = { port: '80', 'db.host': 'h', hosts: 'b', key: 'k' };
  const writes = [];
  const config = copy(undefined, new Config(), {
    extract: (name, path) => name === path.at(-1) && environment[path.join('.')],
    set: (value, path) => (writes.push([path.join('.'), value]) < 4 ? FALLBACK : undefined),
  });
  expect(writes).toEqual([
    ['port', 80],
    ['db.host', 'h'],
    ['hosts', new Set('ab')],
    ['key', 'k'],
  ]);
  expect({ ...config }).toEqual({ port: 80, db: { host: 'h', user: 'root' }, hosts: new Set('ab'), key: '' });
  expect(merge({ a: 1 }, { a: 2, b: { c: 1 } }, { set: (_, path) => path[0] === 'b' && FALLBACK })).toEqual({
    a: 1,
    b: { c: 1 },
  });
});

describe('converters and copiers', () => {
  const decimals = {
    match: ({ type }) => type === Decimal,
    convert: (value, context) => new Decimal(context.convert(value, String)),
  };

  test('a converter is told the declared or the present type', () => {
    const fields = { b: { type: [Decimal] } };
    expect(merge({ a: new Decimal(0) }, { a: 1.5, b: '2,3' }, { converters: [decimals], fields })).toEqual({
      a: new Decimal(1.5),
      b: [new Decimal(2), new Decimal(3)],
    });
    expect(convert('4', Decimal, { converters: [decimals] })).toEqual(new Decimal(4));
  });

  test("a converter's own convert reports whole paths, and does not come back to it", () => {
    const converters = [
      { match: ({ path }) => path.length === 1, convert: (value, context) => context.convert(value, [Number]) },
    ];
    expect(merge({}, { a: ['1'] }, { converters })).toEqual({ a: [1] });
    refuses('CONVERT', () => merge({}, { a: ['1', 'x'] }, { converters }), ['a', 1]);
  });

  test('what a converter hands back untouched is still cloned', () => {
    const source = { a: {} };
    expect(merge({}, source, { converters: [{ match: () => true, convert: (value) => value }] }).a).not.toBe(source.a);
  });

  test('a copier fills what is there, and comes first unless convertersFirst', () => {
    const extensions = {
      copiers: [
        {
          match: ({ path }) => path[0] === 'a',
          copy: (source, target, context) => Object.assign(context.copy(source, target), { by: context.path }),
        },
      ],
      converters: [{ match: ({ path }) => path.join() === 'a', convert: (value, context) => context.stringify(value) }],
    };
    expect(copy({ a: { n: 1 } }, { a: { m: 1 } }, extensions)).toEqual({ a: { m: 1, n: 1, by: ['a'] } });
    expect(copy({ a: { n: 1 } }, { a: {} }, { ...extensions, convertersFirst: true })).toEqual({ a: '{\n  "n": 1\n}' });
  });
});

test('stringify, epoch and dateOrder reach the fields', () => {
  class Post {
    meta = '';
    at = new Date(0);
    on = new Date(0);
  }
  expect({
    ...copy({ meta: { tags: ['a'] }, at: 5, on: '03/04/2024' }, new Post(), {
      stringify,
      epoch: 's',
      dateOrder: 'mdy',
    }),
  }).toEqual({
    meta: 'tags:\n  - a\n',
    at: new Date(5000),
    on: new Date('2024-03-04'),
  });
});

test('trace tells why each field was written or skipped', () => {
  class User {
    name = '';
    age = 1;
    hash = '';
    city = '';
  }
  defineFields(User, { hash: '-', age: 'omitzero' });
  const events = [];
  copy({ name: 'Ann', age: 0, hash: 'x', role: 'admin' }, new User(), {
    trace: ({ path, action, reason }) => events.push(`${path} ${action}: ${reason}`),
  });
  expect(events).toEqual([
    ' merge: both sides are containers',
    'name write: the source gives it',
    'age skip: omitzero',
    'hash skip: ignored by a pattern or the rule -',
    'city skip: the source does not give it',
    'role skip: unknown: the target has no such field',
  ]);
});
