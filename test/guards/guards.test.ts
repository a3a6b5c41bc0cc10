import { convert, copy, defineFields, merge, REMOVE, report, toPlain } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { HIDEOUTS } from '../support/hideouts.ts';
import { refuses } from '../support/refuses.ts';

const account = (hideout) => Object.assign(new (HIDEOUTS[hideout]())(), { name: 'Ann', role: 'SECRET' });

describe('where an instance keeps a field', () => {
  test.each([
    ['null', null],
    ['REMOVE', REMOVE],
    ['a number', 5],
  ])('cannot be wiped by %s', (_, props) => {
    refuses('CONVERT', () => copy({ props }, account('a wide store'), { ignore: 'role' }), ['props']);
  });

  test.each([
    ['a deeper path', { ignore: 'prefs.token' }],
    ['another spelling', { ignore: 'PREFS.token' }],
    ['flatten', { ignore: 'prefs.token', flatten: true }],
  ])('is covered under %s', (_, options) => {
    class User {
      _prefs = { token: 'a', size: 1 };
      get prefs() {
        return this._prefs;
      }
    }
    expect(copy({ _prefs: { token: 'b', size: 2 } }, new User(), options).prefs).toEqual({ token: 'a', size: 2 });
  });

  test('is covered in an instance that is taken whole, and from a path', () => {
    const user = account('backing keys');
    expect(Object.keys(merge({}, { user }, { ignore: 'user.role' }).user)).toEqual(['_name']);
    defineFields(user.constructor, { role: '-' });
    expect(Object.keys(merge({}, { user }).user)).toEqual(['_name']);
    expect(copy({ user }, { leak: '' }, { unknown: 'skip', fields: { leak: { from: 'user._role' } } })).toEqual({
      leak: '',
    });
  });

  test.each([
    [
      'an accessor of a literal',
      '_role',
      'admin',
      () => ({
        _role: 'SECRET',
        get role() {
          return this._role;
        },
      }),
    ],
    [
      'a Proxy that its class knows nothing of',
      'data',
      { role: 'admin' },
      () => {
        class Row {
          data = { n: 1, role: 'SECRET' };
        }
        copy({ data: {} }, new Row(), { ignore: 'role' });
        return new Proxy(new Row(), { get: (row, key) => row[key] ?? row.data[key] });
      },
    ],
  ])('is covered behind %s', (_, key, value, make) => {
    const user = make();
    expect(copy({ [key]: value }, user, { ignore: 'role' }).role).toBe('SECRET');
    const shown = [
      copy(user, {}, { ignore: 'role' }),
      toPlain(user, { ignore: 'role' }),
      report([], [user], { redact: '*.role' }),
    ];
    expect(JSON.stringify(shown)).not.toContain('SECRET');
  });

  test('is covered behind get(name), at any depth', () => {
    class Bag {
      values = { role: 'SECRET' };
      history = [{ role: 'SECRET' }];
      get(name) {
        return this.values[name];
      }
    }
    expect(copy({ values: { role: 'admin' } }, new Bag(), { ignore: 'role' }).get('role')).toBe('SECRET');
    expect(toPlain(new Bag(), { ignore: 'role' })).toEqual({ values: {}, history: [{}] });
    expect(report([], [new Bag()], { redact: '*.role' })).not.toContain('SECRET');
  });

  test('is not what a getter merely computes from, and a getter that loads is not run', () => {
    let loads = 0;
    const load = (id) => id && loads++;
    class User {
      id = 1;
      role = 'admin';
      first = 'a';
      last = 'b';
      boss = { full: 'c' };
      get isAdmin() {
        return this.role === 'admin';
      }
      get posts() {
        return load(this.id);
      }
      get full() {
        return `${this.first} ${this.last}`;
      }
      set full(text) {
        [this.first, this.last] = text.split(' ');
      }
    }
    expect([toPlain(new User(), { ignore: ['isAdmin', 'posts', 'full'] }), loads]).toEqual([{ ...new User() }, 0]);
  });
});

describe('a back reference keeps the guards of its first place', () => {
  class Post {
    data = {};
    get user() {
      return this.data.user;
    }
    set user(user) {
      this.data.user = user;
    }
  }
  test.each([
    ['under only', { only: ['name', 'post'] }, () => ({})],
    ['below the root', { ignore: 'profile.role' }, () => ({})],
    ['behind a setter', { ignore: 'profile.role' }, () => new Post()],
  ])('%s', (_, options, makePost) => {
    const user = { name: 'Ann', profile: { role: 'member' }, post: makePost() };
    user.post.user = user;
    copy({ post: { user: { name: 'Bea', profile: { role: 'admin' } } } }, user, options);
    expect([user.name, user.profile.role, user.post.user === user]).toEqual(['Bea', 'member', true]);
  });
});

test('the patterns of toPlain reach the keys of an Error', () => {
  const error = Object.assign(new Error('failed', { cause: { token: 'a' } }), {
    code: 1,
    request: { token: 'b', url: 'u' },
  });
  const kept = toPlain({ error }, { ignore: '**.token' }).error;
  expect([kept.message, kept.cause, { ...kept }]).toEqual(['failed', {}, { code: 1, request: { url: 'u' } }]);
  expect({ ...toPlain({ error }, { only: '**.code' }).error }).toEqual({ code: 1, request: {} });
});

describe('a guarded key still finds its item', () => {
  class Line {
    lineId = 0;
    count = 0;
    price = 0;
  }
  const order = () => ({ lines: [Object.assign(new Line(), { lineId: 1, count: 1, price: 5 })] });
  test.each([
    ['by its name', 'lineId', { lineId: '1' }],
    ['by another spelling', 'lineId', { line_id: '1' }],
    ['by a function', (line) => line.lineId, { line_id: '1' }],
  ])('%s', (_, key, id) => {
    const fields = { lines: { type: [Line], key, strategies: 'slicesync' } };
    const { lines } = copy(
      {
        lines: [
          { ...id, count: 3 },
          { lineId: 7, count: 2 },
        ],
      },
      order(),
      { fields, ignore: '**.lineId' },
    );
    expect(lines).toEqual([
      { lineId: 1, count: 3, price: 5 },
      { lineId: 0, count: 2, price: 0 },
    ]);
  });
});

describe('an ignore through a wildcard', () => {
  const ignore = '*.password';
  test.each([
    ['an object for a list', { a: [1] }, { a: { n: 1, password: 'x' } }, { a: { n: 1 } }],
    ['a list for an object', { a: { n: 1 } }, { a: [1, 2] }, { a: [1, 2] }],
    [
      'a list for an object with an ignored part',
      { a: { password: 'p' } },
      { a: [{ n: 1, password: 'x' }] },
      { a: { n: 1, password: 'p' } },
    ],
  ])('takes %s', (_, base, update, expected) => {
    expect(merge(base, update, { ignore })).toEqual(expected);
  });

  test.each([
    ['false', false, 'rows.*.id'],
    ['a number', 5, '*.*.id'],
  ])('refuses %s for a list of records with an ignored part', (_, rows, pattern) => {
    refuses('CONVERT', () => merge({ rows: [{ id: 1 }] }, { rows }, { ignore: pattern }), ['rows']);
  });
});

test("merge keeps what a call's rule - guards in its base, beside a shallow rule", () => {
  expect(merge({ a: 1, list: [{}] }, { a: 2 }, { fields: { a: '-', list: 'shallow' } })).toEqual({ a: 1, list: [{}] });
});

test('only leaves nothing else in an instance that is taken whole', () => {
  const user = Object.assign(account('own keys'), { id: 1 });
  expect({ ...convert({ user }, Object, { only: '**.id' }).user }).toEqual({ id: 1 });
});

test('toPlain takes strategies and fields', () => {
  class Row {
    a = null;
    b = null;
    c = 1;
  }
  defineFields(Row, { b: 'noomit' });
  const fields = { 'rows.*.c': { to: 'count', encode: String }, raw: 'noomit', gone: '-' };
  const response = { none: null, gone: 1, rows: [new Row(), null], raw: { inner: { a: null } } };
  expect(toPlain(response, { strategies: 'omitnil', fields })).toStrictEqual({
    rows: [{ b: null, count: '1' }, null],
    raw: response.raw,
  });
});

describe('under flatten, a back reference keeps the guards of its first place', () => {
  const makeUser = () => {
    const user = { name: 'Ann', role: 'member', team: { plan: 'free', posts: [], byId: new Map() } };
    user.team.posts.push({ id: 1, title: '', owner: user });
    user.team.byId.set('a', user.team);
    return user;
  };
  const options = { flatten: true, ignore: ['role', 'team.plan'], strategies: 'sliceindex' };
  test.each([
    ['to the root', { posts: [{ title: 'new', role: 'admin' }] }],
    ['to a nested object', { posts: [{ title: 'new', plan: 'paid' }] }],
    ['through a Map', { posts: [{ title: 'new' }], byId: new Map([['a', { plan: 'paid' }]]) }],
  ])('%s', (_, body) => {
    const user = copy(body, makeUser(), options);
    expect([user.role, user.team.plan, user.team.posts[0].title]).toEqual(['member', 'free', 'new']);
  });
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
