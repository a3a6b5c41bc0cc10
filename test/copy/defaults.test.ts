import { convert, copy, createConvert, defineFields, merge, mergeAll } from 'deepsmith';
import { isObservable, observable } from 'mobx';
import { describe, expect, test } from 'vitest';
import { inEngine } from '../support/effects.ts';
import { times } from '../support/shapes.ts';

const constants = () => ({
  prefs: { theme: 'light', deep: { on: true } },
  none: Object.freeze([]),
  rows: [{ id: 1, qty: 1 }],
  map: new Map([['a', { n: 1 }]]),
  set: new Set(),
});

/** A class whose instances all share the same defaults. */
function sharing() {
  const shared = constants();
  class User {
    id = 0;
    prefs = shared.prefs;
    tags = shared.none;
    scopes = shared.none;
    rows = shared.rows;
    map = shared.map;
    set = shared.set;
    #kept = shared.prefs;
    get kept() {
      return this.#kept;
    }
    set kept(value) {
      this.#kept = value;
    }
  }
  defineFields(User, { rows: { key: 'id' } });
  return { shared, User };
}

// biome-ignore format: a table
const CASES = [
  ['a record', { prefs: { theme: 'dark' } }, { prefs: { theme: 'dark', deep: { on: true } } }],
  ['a record in a record', { prefs: { deep: { on: false } } }, { prefs: { theme: 'light', deep: { on: false } } }],
  ['one frozen list in two fields', { tags: ['a'], scopes: ['b'] }, { tags: ['a'], scopes: ['b'] }],
  ['an item with a key', { rows: [{ id: 1, qty: 2 }, { id: 2 }] }, { rows: [{ id: 1, qty: 2 }, { id: 2 }] }],
  ['a Map', { map: { a: { n: 2 } } }, { map: new Map([['a', { n: 2 }]]) }],
  ['a Set', { set: ['a'] }, { set: new Set(['a']) }],
  ['a record behind a setter', { kept: { theme: 'dark' } }, { kept: { theme: 'dark', deep: { on: true } } }],
];

describe.each(CASES)('%s', (_, body, expected) => {
  const inList = (User, more) => ({ fields: { users: { type: [User], key: 'id' } }, ...more });
  const [first, second] = [{ id: 1 }, { id: 1, ...body }];
  test.each(
    Object.entries({
      convert: (User) => convert(body, User),
      'the general engine': (User) => convert(body, User, inEngine({})),
      'generated code': (User) => times(40, createConvert(User).bind(null, body)).at(-1),
      'a second item with the key': (User) => copy({ users: [first, second] }, { users: [] }, inList(User)).users[0],
      'a later layer': (User) => mergeAll([{}, { users: [first] }, { users: [second] }], inList(User)).users[0],
    }),
  )('is copied first by %s', (_, call) => {
    const { shared, User } = sharing();
    const user = call(User);
    expect(Object.fromEntries(Object.keys(expected).map((key) => [key, user[key]]))).toEqual(expected);
    expect(shared).toEqual(constants());
  });
});

test('two instances do not share the copy of a default', () => {
  const { User } = sharing();
  const [a, b] = convert([{ kept: { a: 1 } }, { kept: { b: 1 } }], [User]);
  expect([a.kept.b, b.kept.a]).toEqual([undefined, undefined]);
});

test('an instance that flatten makes keeps its defaults too', () => {
  const shared = constants();
  class User {
    prefs = shared.prefs;
  }
  const { user } = copy({ on: false }, { user: null }, { flatten: true, fields: { user: { type: User } } });
  expect([user.prefs.deep.on, shared]).toEqual([false, constants()]);
});

test('a default that cannot be set, or that is observed, is filled in place', () => {
  class Cart {
    seen = observable([]);
    constructor() {
      Object.defineProperty(this, 'lines', { value: [], enumerable: true });
    }
  }
  const cart = convert({ seen: ['a'], lines: ['b'] }, Cart);
  expect(times(40, createConvert(Cart).bind(null, { seen: ['a'] })).every(({ seen }) => isObservable(seen))).toBe(true);
  expect([[...cart.seen], isObservable(cart.seen), cart.lines]).toEqual([['a'], true, ['b']]);
});

test('the copy of a default keeps its accessors, and a cycle in it ends', () => {
  const size = {
    width: 1,
    get double() {
      return this.width * 2;
    },
  };
  size.self = size;
  class Box {
    size = size;
  }
  const given = { width: 4 };
  given.self = given;
  const box = convert({ size: given }, Box);
  expect([box.size.double, box.size.self === box.size, size.width]).toEqual([8, true, 1]);
});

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
