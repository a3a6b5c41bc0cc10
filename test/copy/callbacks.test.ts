import Decimal from 'decimal.js';
import { convert, copy, defineFields, FALLBACK, merge } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { Point } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';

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

describe('extensions that call back', () => {
  test('reach the other converters, and themselves for a part of the value', () => {
    const words = { match: ({ type }) => type === Number, convert: (value) => value.length };
    const trees = {
      match: ({ type }) => type === Point,
      convert: (value, context) =>
        new Point(value.next ? context.convert(value.next, Point) : context.convert(value.word, Number)),
    };
    expect(convert({ next: { word: 'abc' } }, Point, { converters: [trees, words] })).toStrictEqual(
      new Point(new Point(3)),
    );
  });

  test('get back what cannot be filled in place', () => {
    const copiers = [
      {
        match: ({ target }) => target instanceof Point,
        copy: (source, target, context) => Object.assign(target, { x: context.copy(source, target.x) }),
      },
    ];
    expect(copy({ p: 5 }, { p: new Point(new Date(0)) }, { copiers }).p.x).toEqual(new Date(5));
  });
});

test('an error in stringify or toJSON is a CALLBACK', () => {
  const toJSON = () => JSON.parse('');
  refuses('CALLBACK', () => convert({ toJSON }, String));
  refuses('CALLBACK', () => convert({}, String, { stringify: toJSON }));
});
