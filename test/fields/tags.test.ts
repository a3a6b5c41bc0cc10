import { convert, copy, defineFields, equal, merge } from 'deepsmith';
import { describe, expect, test } from 'vitest';

describe('a tag', () => {
  class User {
    name = 'a';
    pin = 1;
    hash = 'h';
    clone() {
      return Object.assign(new User(), this);
    }
  }
  defineFields(User, { pin: '-' }, { tag: 'out' });
  class Session {
    token = 't';
  }
  defineFields(Session, { token: '-' });

  test.each([
    ['an object', (user) => ({ user })],
    ['a list in a Map', (user) => ({ teams: new Map([['a', [user]]]) })],
    ['another instance', (user) => ({ session: Object.assign(new Session(), { user }) })],
  ])('holds for an instance inside %s', (_, wrap) => {
    const expected = wrap(new User());
    const options = { tag: 'out' };
    for (const result of [convert(wrap(new User()), Object, options), merge({}, wrap(new User()), options)]) {
      const text = convert(result, String);
      expect([text.includes('pin'), text.includes('name'), convert(expected, String).includes('pin')]).toEqual([
        false,
        true,
        true,
      ]);
    }
  });

  test('that a class does not declare leaves its default set in force', () => {
    expect([
      convert(new Session(), Object, { tag: 'ouy' }),
      copy({ token: 'x' }, new Session(), { tag: 'out' }).token,
    ]).toEqual([{}, 't']);
  });
});

test('ignore is - after a comma, and alone under the tag diff, and else a name', () => {
  class Row {
    a = 0;
    b = 0;
    seen = Math.random();
  }
  defineFields(Row, { a: ',ignore', b: 'ignore' });
  defineFields(Row, { seen: 'ignore' }, { tag: 'diff' });
  expect([convert({ a: 1, ignore: 2 }, Row), equal(new Row(), new Row())]).toMatchObject([{ a: 0, b: 2 }, true]);
});
