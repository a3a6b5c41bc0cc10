import { convert, copy, defineFields, equal, field, merge } from 'deepsmith';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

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

test.each([
  ['a class', undefined],
  ['a list of one', [undefined]],
])('a type that is undefined, as %s is in a circular import, is refused', (_, type) => {
  for (const declare of [() => field({ type }), () => defineFields(class {}, { a: { type } })]) {
    expect(refuses('OPTIONS', declare).message).toContain('circular imports');
  }
});

const SOURCE = `
  class Base { @field('base_name') name = ''; @field('base_nick') nick = ''; @field('base_age') set age(age) { this.years = age; } }
  class Middle extends Base { name = 'default'; }
  class Leaf extends Middle { @field('leaf_nick') nick = ''; }
  return { Base, Leaf };`;

describe.each([
  ['experimentalDecorators', ts.transpile(SOURCE, { target: ts.ScriptTarget.ES2022, experimentalDecorators: true })],
  ['standard ones from TypeScript', ts.transpile(SOURCE, { target: ts.ScriptTarget.ES2022 })],
  ['standard ones for an older target', ts.transpile(SOURCE, { target: ts.ScriptTarget.ES2020 })],
  ['standard ones from esbuild', transformSync(SOURCE, { target: 'es2022' }).code],
])('with %s', (_, code) => {
  test.each([true, false])(
    "a base's later rules reach its subclass, but not past that one's own; used before: %s",
    (isUsed) => {
      const { Base, Leaf } = new Function('field', code)(field);
      if (isUsed) expect(convert({ base_name: 'a', leaf_nick: 'b' }, Leaf)).toMatchObject({ name: 'a', nick: 'b' });
      defineFields(Base, { name: 'new_name', nick: 'new_nick', age: 'new_age' });
      const body = {
        base_name: 'x',
        new_name: 'a',
        base_nick: 'x',
        new_nick: 'c',
        leaf_nick: 'b',
        base_age: 0,
        new_age: 3,
      };
      expect([convert(body, Leaf), convert(body, Base)]).toMatchObject([
        { name: 'a', nick: 'b', years: 3 },
        { name: 'a', nick: 'c', years: 3 },
      ]);
    },
  );
});
