import Decimal from 'decimal.js';
import { convert, copy, defineFields, merge } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

class Address {
  city = '';
  zip = 0;
}
class User {
  firstName = '';
  age = 0;
  isAdmin = false;
  born = new Date(0);
  scores = [1];
  tags = new Set();
  address = new Address();
  settings = {};
  note = null;
  onSave = () => 'saved';
  greet() {
    return 'hi';
  }
}
const filled = (source, options) => copy(source, new User(), options);

describe('coerce', () => {
  test('converts to the type of the present value', () => {
    const source = {
      firstName: 7,
      age: ' 24',
      isAdmin: 'on',
      born: '2000-1-2',
      scores: '1, 2',
      tags: 'a,b',
      address: '{"zip":"5"}',
      settings: '{a: 1}',
      note: '5',
    };
    expect(filled(source)).toMatchObject({
      firstName: '7',
      age: 24,
      isAdmin: true,
      born: new Date('2000-01-02'),
      scores: [1, 2],
      tags: new Set('ab'),
      address: { zip: 5 },
      settings: { a: '1' },
      note: '5',
    });
    expect(filled({ age: new Decimal('2.5'), firstName: new Decimal('2.5'), born: null })).toMatchObject({
      age: 2.5,
      firstName: '2.5',
      born: null,
    });
  });

  test('can be turned off and on', () => {
    expect(filled({ age: '24', address: { zip: 'x' } }, { coerce: false })).toMatchObject({
      age: '24',
      address: { zip: 'x' },
    });
    expect(
      merge({ a: { n: 1, bytes: Buffer.alloc(0) } }, { a: { n: '2', bytes: 'hi' } }, { coerce: true }),
    ).toStrictEqual({ a: { n: 2, bytes: Buffer.from('hi') } });
  });

  test('refuses what fits nothing', () => {
    const error = refuses('CONVERT', () =>
      copy(
        { a: 'x', b: 1, c: 'x', d: 'one' },
        { a: new Address(), b: {}, c: new Error(), d: new Decimal(0) },
        { coerce: true },
      ),
    );
    expect(error.issues.map(({ path }) => path[0])).toEqual(['a', 'b', 'c', 'd']);
  });

  test('turns a one-item array into an object, and back', () => {
    expect(filled({ address: [{ city: 'Oslo' }], tags: { a: 1 } })).toMatchObject({
      address: { city: 'Oslo' },
      tags: new Set([{ a: 1 }]),
    });
  });
});

describe('unknown', () => {
  test('an instance skips, a plain object adds, and the option overrides both at every level', () => {
    expect('role' in filled({ role: 1 })).toBe(false);
    expect(filled({ settings: { a: 1 } }).settings).toEqual({ a: 1 });
    expect(filled({ address: { role: 1 } }, { unknown: 'add' }).address.role).toBe(1);
    expect(merge({ a: {} }, { a: { b: 1 }, c: 1 }, { unknown: 'skip' })).toEqual({ a: {} });
  });

  test("'error' names each key and the nearest field, but not what is ignored or not given", () => {
    const error = refuses('UNKNOWN_FIELD', () =>
      filled({ aeg: 1, address: { x: 1 }, csrf: 1, none: undefined }, { unknown: 'error', ignore: 'csrf' }),
    );
    expect(error.issues.map(({ path }) => path)).toEqual([['address', 'x'], ['aeg']]);
    expect(error.message).toContain('did you mean "age"');
    refuses('UNKNOWN_FIELD', () => copy({ a: 1 }, {}, { unknown: 'error' }), ['a']);
  });

  test('an instance without fields is open', () => {
    expect({ ...copy({ a: '1', toString: 1 }, new (class {})()) }).toEqual({ a: '1' });
  });
});

describe('names', () => {
  test.each(['first_name', 'FIRST-NAME', 'First Name', 'first\u00a0name'])('loose finds %s', (name) => {
    expect([filled({ [name]: 'Ann' }).firstName, filled({ [name]: 'Ann' }, { names: 'exact' }).firstName]).toEqual([
      'Ann',
      '',
    ]);
    expect(merge({ firstName: '' }, { [name]: 'Ann' }, { names: 'loose' })).toEqual({ firstName: 'Ann' });
  });

  test('the exact name wins, and two loose ones are ambiguous', () => {
    expect(filled({ first_name: 'a', firstName: 'b', FirstName: 'c' }).firstName).toBe('b');
    expect(filled({ first_name: 'a', FirstName: undefined }).firstName).toBe('a');
    refuses('AMBIGUOUS', () => filled({ first_name: 'a', FirstName: 'c' }), ['firstName']);
    refuses('AMBIGUOUS', () => copy({ AB: 1 }, { a_b: 0, aB: 0 }, { names: 'loose' }), ['AB']);
  });

  test('a function maps them at every level', () => {
    expect(merge({ A: {} }, { a: { b: [{ c: 1 }] } }, { names: (name) => name.toUpperCase() })).toEqual({
      A: { B: [{ C: 1 }] },
    });
  });
});

test('objects, instances and Maps copy into one another', () => {
  const makers = [
    (city) => ({ city }),
    (city) => new Map([['city', city]]),
    (city) => Object.assign(new Address(), { city }),
  ];
  for (const source of makers) {
    for (const target of makers) {
      const result = copy({ a: source('Oslo') }, { a: target('') }).a;
      expect([result.constructor, result.city ?? result.get('city')]).toEqual([target('').constructor, 'Oslo']);
    }
  }
  expect(copy(new Map([[1, 'a']]), {})).toEqual({ 1: 'a' });
  refuses('CONVERT', () => copy(new Map([[{}, 1]]), {}));
  const form = new FormData();
  form.set('age', '4');
  expect(filled(form).age).toBe(4);
  expect(filled(new URLSearchParams('age=3&tags=a&tags=b'))).toMatchObject({ age: 3, tags: new Set('ab') });
});

describe('accessors', () => {
  class Account {
    _id = 1;
    #roles = ['user'];
    get id() {
      return this._id;
    }
    get roles() {
      return [...this.#roles];
    }
    set roles(roles) {
      this.#roles = roles;
    }
    set password(text) {
      this.hash = text.length;
    }
  }

  test('a setter is a field, also behind a getter that hands out copies', () => {
    const account = copy({ Roles: ['admin'], password: 'abc' }, new Account());
    expect([account.roles, account.hash]).toEqual([['user', 'admin'], 3]);
  });

  test('a getter supplies a field that asks for it', () => {
    expect([copy(new Account(), { id: 0 }), copy(new Account(), {})]).toEqual([
      { id: 1, _id: 1, roles: ['user'] },
      { _id: 1, roles: ['user'] },
    ]);
  });

  test("a getter without a setter is not written, nor is its storage by the getter's name", () => {
    expect(copy({ id: 9, ID: 9 }, new Account()).id).toBe(1);
    refuses('READONLY', () => copy({ id: 9 }, new Account(), { unknown: 'add' }), ['id']);
    refuses(
      'READONLY',
      () =>
        copy(
          { a: 9 },
          {
            get a() {
              return 1;
            },
          },
        ),
      ['a'],
    );
  });
});

describe('source data', () => {
  const hostile = JSON.parse(
    '{"greet":1,"GREET":1,"onSave":null,"constructor":{"prototype":{"x":1}},"toString":1,"__proto__":{"x":1}}',
  );

  test.each([
    {},
    { unknown: 'add' },
    { strategies: 'clearmissed' },
    { names: (name) => name.toLowerCase() },
    { call: true },
    { flatten: true },
  ])('never replaces a method or reaches a prototype: %j', (options) => {
    const user = filled(hostile, options);
    expect([user.greet(), user.onSave(), `${user}`, user.constructor, Object.getPrototypeOf(user)]).toEqual([
      'hi',
      'saved',
      '[object Object]',
      User,
      User.prototype,
    ]);
    expect([new User().x, {}.x]).toEqual([undefined, undefined]);
  });

  class Member {
    isAdmin = false;
    profile = new Address();
  }
  defineFields(Member, { isAdmin: 'admin_flag' });
  const guards = [
    { ignore: 'isAdmin' },
    { ignore: 'is_admin' },
    { ignore: 'is_*' },
    { ignore: 'admin_flag' },
    { fields: { isAdmin: '-' } },
    { fields: { is_admin: '-' } },
    { only: 'profile' },
  ];

  test.each(guards)('cannot get past %j by another spelling', (guard) => {
    for (const name of ['isAdmin', 'is_admin', 'IS-ADMIN', '_isAdmin', 'admin_flag', 'AdminFlag']) {
      expect(copy({ [name]: true }, new Member()).isAdmin).toBe(true);
      for (const source of [{ [name]: true }, new Map([[name, true]]), [{ [name]: true }], `{"${name}":true}`]) {
        expect(copy(source, new Member(), { ...guard, unknown: 'add' })).toStrictEqual(new Member());
      }
    }
  });

  test('cannot get past a nested ignore, whatever the target holds', () => {
    const guard = { ignore: ['profile.zip'] };
    expect(copy({ PROFILE: [{ Zip: 1 }] }, new Member(), guard)).toStrictEqual(new Member());
    expect(merge({}, { profile: { zip: 1, city: 'a' } }, guard)).toEqual({ profile: { city: 'a' } });
    for (const options of [guard, { fields: { 'profile.zip': '-' } }])
      expect({ ...merge({}, new Member(), options).profile }).toEqual({ city: '' });
  });

  test('ignoring _id leaves id alone', () => {
    class Row {
      id = 0;
    }
    expect(convert({ _id: 'x', id: 5 }, Row, { ignore: '_id' }).id).toBe(5);
  });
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
])('%s', (_, base, update, options, expected) => {
  expect(merge(base, update, options)).toStrictEqual(expected);
});

test("a Map's key that cannot be coerced is refused", () => {
  refuses('CONVERT', () => merge(new Map([[1, 'a']]), { x: 'b' }, { coerce: true }), ['x']);
});

test.each([
  ['a Date', new Date(5)],
  ['text', '1970-01-01T00:00:00.005Z'],
])('the same time, given as %s, is no write', (_, at) => {
  const present = new Date(5);
  expect(copy({ at }, Object.freeze({ at: present }), { coerce: true }).at).toBe(present);
});

test.each([
  ['a function for names that returns undefined keeps the name', {}, { a: 1 }, { names: () => undefined }, { a: 1 }],
  ['loose names do not pair two names without letters', { _: 0 }, { '-': 1 }, { names: 'loose' }, { _: 0, '-': 1 }],
])('%s', (_, base, update, options, expected) => {
  expect(merge(base, update, options)).toEqual(expected);
});
