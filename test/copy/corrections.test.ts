import 'reflect-metadata';
import { ObjectId } from 'bson';
import { convert, copy, defineFields, FALLBACK, merge } from 'deepsmith';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

describe('a default list', () => {
  const DEFAULT_ROLES = ['read', 'write'];
  class Account {
    id = 0;
    roles = DEFAULT_ROLES;
    ports = new Set([80]);
    settings = { tags: ['a'] };
  }

  test.each([
    ['an array', { roles: ['read'] }, { roles: ['read'] }],
    ['an empty array', { roles: [] }, { roles: [] }],
    ['a Set, from text', { ports: '443' }, { ports: new Set([443]) }],
    ['a nested array', { settings: { tags: ['b'] } }, { settings: { tags: ['b'] } }],
  ])('of a new instance gives way to %s', (_, body, expected) => {
    const fields = { account: { type: Account } };
    for (const account of [convert(body, Account), merge({}, { account: body }, { fields }).account]) {
      expect({ ...account }).toEqual({ ...new Account(), ...expected });
    }
    expect(DEFAULT_ROLES).toEqual(['read', 'write']);
  });

  test("is joined under a strategy, and in the caller's own instance", () => {
    const body = { settings: { tags: ['b'] } };
    const accounts = [convert(body, Account, { strategies: 'slicemerge' }), copy(body, new Account())];
    expect(accounts.map(({ settings }) => settings.tags)).toEqual(new Array(2).fill(['a', 'b']));
  });

  test('gives way once, and not again to a second item with the same key', () => {
    const rows = ['x', 'y'].map((role) => ({ id: 1, roles: [role] }));
    expect(convert(rows, [Account], { fields: { '': { key: 'id' } } })[0].roles).toEqual(['x', 'y']);
  });
});

describe("a rule's convert", () => {
  class Item {
    price = 0;
  }
  class Sale extends Item {}
  defineFields(Item, { price: { from: 'cents', convert: (cents) => cents / 100 } });

  test.each([
    ['into its own class', (item) => copy(item, new Item())],
    ['into a subclass', (item) => copy(item, new Sale())],
    ['outward', (item) => convert(item, Object)],
    ['under flatten', (item) => copy({ item }, { price: 0 }, { flatten: true })],
  ])('does not run again %s', (_, pass) => {
    expect(pass(convert({ cents: 500 }, Item)).price).toBe(5);
  });
});

describe('an instance in plain data', () => {
  class Memory {
    items = {};
    read() {}
  }
  class Bounded extends Memory {
    limit = 1;
  }
  class Remote {
    url = 'u';
    read() {}
  }
  class Settings {
    url = 'u';
  }

  test.each([
    ['with methods replaces an unrelated one', new Memory(), new Remote(), {}, Remote],
    ['with methods replaces an empty object', {}, new Remote(), {}, Remote],
    ['with methods replaces an object that has other keys', { a: 1 }, new Remote(), {}, Remote],
    ['blends with an object that has a key of its own', { a: 1, url: '' }, new Remote(), {}, Object],
    ['blends with a related one', new Bounded(), new Memory(), {}, Bounded],
    ['without methods blends', {}, new Settings(), {}, Object],
    ['blends under coerce', new Memory(), new Remote(), { coerce: true }, Memory],
  ])('%s', (_, present, source, options, Class) => {
    expect(merge({ store: present }, { store: source }, options).store.constructor).toBe(Class);
    expect(merge(new Map([['store', present]]), { store: source }, options).get('store').constructor).toBe(Class);
  });
});

test.each([true, false])(
  'design:type declares a field and types it, with useDefineForClassFields: %s',
  (useDefineForClassFields) => {
    const source = `const column = () => {};
    class Row { @column firstName: string; @column age: number; @column born: Date; @column extra: object; @column save() {} }
    return Row;`;
    const settings = { target: ts.ScriptTarget.ES2022, experimentalDecorators: true, emitDecoratorMetadata: true };
    const Row = new Function(ts.transpile(source, { ...settings, useDefineForClassFields }))();
    const row = convert({ first_name: 7, age: '24', born: '2000-01-02', extra: '1', save: 1, other: 1 }, Row);
    expect({ ...row }).toEqual({ firstName: '7', age: 24, born: new Date('2000-01-02'), extra: '1' });
  },
);

test('merge does not clone a shallow field of its base', () => {
  const base = { pool: { size: 1 }, list: [{}], other: {} };
  const result = merge(base, {}, { fields: { pool: 'shallow', 'list.*': 'shallow' } });
  expect([result.pool === base.pool, result.list[0] === base.list[0], result.other === base.other]).toEqual([
    true,
    true,
    false,
  ]);
});

test.each([
  [
    "'any' stops coerce and unknown below it",
    { a: { b: { n: 1 } } },
    { a: { b: { n: 'x', c: 1 } } },
    { coerce: true, unknown: 'error', fields: { a: { type: 'any' } } },
    { a: { b: { n: 'x', c: 1 } } },
  ],
  ['coerce reaches the items of a root list', [1], ['2'], { coerce: true }, [1, 2]],
  ['but only when it is given', [1], ['2'], {}, [1, '2']],
  [
    'coerce reaches the keys of a Map',
    { m: new Map([[1, 'a']]) },
    { m: { 1: 'b' } },
    { coerce: true },
    { m: new Map([[1, 'b']]) },
  ],
  [
    'a key as text finds a number',
    [{ id: 1, n: 0 }],
    [{ id: '1', n: 1 }],
    { fields: { '': { key: 'id' } } },
    [{ id: 1, n: 1 }],
  ],
  [
    'a key as text finds an ObjectId',
    [{ id: new ObjectId('a'.repeat(24)), n: 0 }],
    [{ id: 'a'.repeat(24), n: 1 }],
    { fields: { '': { key: 'id' } } },
    [{ id: new ObjectId('a'.repeat(24)), n: 1 }],
  ],
  [
    'a key that is no number finds nothing',
    [{ id: 1 }],
    [{ id: 'x' }],
    { fields: { '': { key: 'id' } } },
    [{ id: 1 }, { id: 'x' }],
  ],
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

test("a Map's key that cannot be coerced is refused", () => {
  refuses('CONVERT', () => merge(new Map([[1, 'a']]), { x: 'b' }, { coerce: true }), ['x']);
});

test.each([1, 20])(
  'a union of %i takes a plain item and an instance with its fields for one, but not two classes',
  (length) => {
    const [Cat, Dog] = [class {}, class {}];
    const list = (Class) => Array.from({ length }, (_, id) => Object.assign(new Class(), { id }));
    const lengths = [
      [Object, Cat],
      [Cat, Object],
      [Cat, Dog],
    ].map(([old, added]) => merge(list(old), list(added)).length);
    expect(lengths).toEqual([length, length, 2 * length]);
  },
);

describe('flatten', () => {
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

test('set is offered the keys that an instance lacks, and FALLBACK leaves them to unknown', () => {
  class User {
    name = '';
  }
  const offered = [];
  const set = (value, [key]) => (key === 'password' ? offered.push(value) : FALLBACK);
  const body = { name: 'Ann', password: 'p', role: 'admin', other: 1 };
  expect({ ...copy(body, new User(), { set, ignore: 'role' }) }).toEqual({ name: 'Ann' });
  expect(offered).toEqual(['p']);
  const user = new User();
  refuses('UNKNOWN_FIELD', () => copy(body, user, { set, ignore: 'role', unknown: 'error' }), ['other']);
  expect(user.name).toBe('');
});

test.each([
  ['a Date', new Date(5)],
  ['text', '1970-01-01T00:00:00.005Z'],
])('the same time, given as %s, is no write', (_, at) => {
  const present = new Date(5);
  expect(copy({ at }, Object.freeze({ at: present }), { coerce: true }).at).toBe(present);
});

describe('a form', () => {
  class Post {
    views = 1;
    tags = [];
  }
  const form = (entries) => entries.reduce((data, entry) => data.append(...entry) ?? data, new FormData());

  test('minds clearinvalid', () => {
    for (const body of [form([['views', 'x']]), new URLSearchParams('views=x'), '{"views":"x"}']) {
      expect(copy(body, new Post(), { strategies: 'clearinvalid' }).views).toBe(0);
    }
  });

  test('has no value of a FormData split into a list', () => {
    const tagsOf = (body, options?) => convert(body, Post, options).tags;
    const typed = { fields: { tags: { type: [String] } } };
    expect([
      tagsOf(form([['tags', 'a, b']])),
      tagsOf(form([['tags', '[a']]), typed),
      tagsOf(new URLSearchParams('tags=a,b')),
    ]).toEqual([['a, b'], ['[a'], ['a', 'b']]);
  });
});

test('merge refuses a fourth argument', () => {
  expect(refuses('OPTIONS', () => merge({}, { a: 1 }, { b: 1 }, { c: 1 })).message).toContain('mergeAll');
});

describe('an ignore holds when the source sends', () => {
  test.each([
    [
      'an object for a list',
      { rows: [{ id: 1 }] },
      { rows: { id: 9, n: 1 } },
      'rows.*.id',
      { rows: [{ id: 1 }, { n: 1 }] },
    ],
    ['an object for a list, by its own path', { rows: [] }, { rows: { id: 9, n: 1 } }, 'rows.id', { rows: [{ n: 1 }] }],
    [
      'a list for an object',
      { user: { role: 'member' } },
      { user: [{ role: 'admin', n: 1 }] },
      'user.role',
      { user: { role: 'member', n: 1 } },
    ],
    [
      'JSON text for an object',
      { user: { role: 'member' } },
      { user: '{"role":"admin"}' },
      'user.role',
      { user: { role: 'member' } },
    ],
  ])('%s', (_, base, update, pattern, expected) => {
    for (const options of [{ ignore: pattern }, { fields: { [pattern]: '-' } }])
      expect(merge(base, update, options)).toEqual(expected);
  });

  test('what fits nothing, by refusing it', () => {
    for (const user of [5, [{ role: 'admin' }, {}]])
      refuses('CONVERT', () => merge({ user: { role: 'member' } }, { user }, { ignore: 'user.role' }), ['user']);
    expect(merge({ user: { name: 'a' } }, { user: 5 }, { ignore: ['user.role', '**.id'] })).toEqual({ user: 5 });
  });
});
