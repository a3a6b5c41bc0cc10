import { clone, copy, defineFields, equal, field, toPlain } from 'deepsmith';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { afterEach, describe, expect, test } from 'vitest';

const SOURCE = `
  class User {
    @field('-') @field('secret') hash = 'x';
    @field('user_name') name = '';
    @field('-', { tag: 'diff' }) seen = 0;
  }
  class Guest extends User {}
  class Admin extends User { @field('-') token = 't'; }
  const wrap = (Class) => Object.assign(function (...all) { return new Class(...all); }, { prototype: Class.prototype });
  @wrap class Wrapped { @field('-') hash = 'x'; }
  return { User, Guest, Admin, Wrapped };`;
const byTypeScript = ts.transpile(SOURCE, { target: ts.ScriptTarget.ES2022 });
const load = (code) => new Function('field', code)(field);
const revived = ({ prototype }, fields = {}) =>
  Object.setPrototypeOf({ hash: 'SECRET', name: 'Ann', token: 't', ...fields }, prototype);

// Where the runtime has the symbol, it can be neither replaced nor removed.
const isNative = 'metadata' in Symbol;
afterEach(() => isNative || delete Symbol.metadata);

describe.each([
  ['esbuild', transformSync(SOURCE, { target: 'es2022' }).code, undefined],
  ['esbuild, minified', transformSync(SOURCE, { target: 'es2022', minify: true }).code, undefined],
  ["TypeScript, with the manual's symbol", byTypeScript, Symbol.for('Symbol.metadata')],
  ['TypeScript, with another polyfill', byTypeScript, Symbol('Symbol.metadata')],
])('built by %s', (_, code, metadata) => {
  function classes() {
    if (metadata && !isNative) Object.assign(Symbol, { metadata });
    return load(code);
  }

  test.each(['before', 'after'])('the rules hold %s the first new', (when) => {
    const { User, Guest, Admin } = classes();
    if (when === 'after') for (const Class of [Admin, Guest, User]) new Class();
    expect([User, Guest, Admin].map((Class) => toPlain(revived(Class)))).toEqual([
      { user_name: 'Ann', token: 't' },
      { user_name: 'Ann', token: 't' },
      { user_name: 'Ann' },
    ]);
    expect(Object.keys(clone([revived(Guest)])[0])).toEqual(['name', 'token']);
    expect(copy({ hash: 'mine', secret: 'mine' }, revived(User)).hash).toBe('SECRET');
    expect(equal(revived(User, { seen: 1 }), revived(User, { seen: 2 }))).toBe(true);
  });

  test('defineFields wins over a decorator', () => {
    const { User } = classes();
    defineFields(User, { name: 'login' });
    expect([revived(User), new User()].map((user) => 'login' in toPlain(user))).toEqual([true, true]);
  });

  test('a class that a decorator has wrapped keeps its rules', () => {
    expect(toPlain(new (classes().Wrapped)())).toEqual({});
  });
});

test.skipIf(isNative)('without metadata, the rules hold from the first new', () => {
  const { User } = load(byTypeScript);
  expect(toPlain(revived(User)).hash).toBe('SECRET');
  new User();
  expect(toPlain(revived(User))).toEqual({ user_name: 'Ann', token: 't' });
});
