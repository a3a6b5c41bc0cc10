import { clone, diff, equal, format, merge, merge3, report, toPlain } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

const make = (n) => ({
  id: n,
  tmpA: n,
  abc: n,
  'a.b': n,
  '*': n,
  'x[0]': n,
  address: { id: n, city: n },
  orders: [{ id: n, at: { updatedAt: n } }],
  updatedAt: n,
  map: new Map([['content-type', n]]),
});
const matched = (only) => diff(make(1), make(2), { only }).map(({ path }) => path.join('/'));

test.each([
  ['id', ['id']],
  ['address.city', ['address/city']],
  ['address', ['address/id', 'address/city']],
  ['orders.*.id', ['orders/0/id']],
  ['orders[*].id', ['orders/0/id']],
  ['orders[0].id', ['orders/0/id']],
  ['orders[1].id', []],
  ['tmp*', ['tmpA']],
  ['a?c', ['abc']],
  ['*d*s.c*y', ['address/city']],
  ['**.updatedAt', ['orders/0/at/updatedAt', 'updatedAt']],
  ['orders.**.updatedAt', ['orders/0/at/updatedAt']],
  ['a\\.b', ['a.b']],
  ['\\*', ['*']],
  ['x\\[0]', ['x[0]']],
  ['["a.b"]', ['a.b']],
  ['map["content-type"]', ['map/content-type']],
  ['city', []],
])('%s matches %j', (pattern, paths) => {
  expect(matched(pattern)).toEqual(paths);
  expect(diff(make(1), make(2), { ignore: [pattern] })).toHaveLength(matched('**').length - paths.length);
});

test.each(['a..b', 'a[', 'a.', 'a["b]', 'a\\'])('%s is malformed', (ignore) => {
  expect(refuses('OPTIONS', () => clone({}, { ignore })).message).toContain('malformed');
});

test('only * matches a symbol', () => {
  const key = Symbol('s');
  expect([clone({ [key]: 1 }, { ignore: 'S*' }), clone({ [key]: 1 }, { ignore: '*' })]).toEqual([{ [key]: 1 }, {}]);
});

test.each([
  ['names and an index', ['orders', 2, 'total'], 'orders[2].total'],
  ['a name that needs quotes', ['headers', 'content-type'], 'headers["content-type"]'],
  ['digits as text, a symbol and an object', ['0', Symbol('s'), { id: 1 }], '["0"][Symbol(s)][{ id: 1 }]'],
  ['no step', [], '(root)'],
])('a path reads well with %s', (_, path, text) => {
  expect(format([{ kind: 'added', path, value: 1 }], { color: false })).toBe(`added: ${text} = 1`);
});

describe('a name that follows a name', () => {
  const order = (cost, wrap = (items) => items) => ({ lines: wrap([{ id: 1, cost }]) });
  const calls = {
    clone: (pattern, wrap) => clone(order(5, wrap), { ignore: pattern }),
    merge: (pattern, wrap) =>
      merge(order(5, wrap), order(0, wrap), { ignore: pattern, fields: { lines: { key: 'id' } } }),
    'merge, for a new list': (pattern, wrap) => merge({}, order(0, wrap), { only: pattern }),
    'a rule': (pattern, wrap) => merge({}, order(0, wrap), { fields: { [pattern]: { type: String } } }),
    toPlain: (pattern, wrap) => toPlain(order(5, wrap), { ignore: pattern }),
    equal: (pattern, wrap) => equal(order(5, wrap), order(0, wrap), { ignore: pattern }),
    'unordered equal': (pattern, wrap) =>
      equal(order(5, wrap), order(0, wrap), { ignore: pattern, arrays: 'unordered' }),
    diff: (pattern, wrap) => diff(order(5, wrap), order(0, wrap), { ignore: pattern, key: 'id' }),
    merge3: (pattern) => merge3(order(1), order(2), order(3), { ignore: pattern, key: 'id' }),
    report: (pattern, wrap) => report(order(5, wrap), order(0, wrap), { redact: pattern, color: false }),
  };

  test.each(Object.entries(calls))('reaches through an array and a Set in %s', (_, call) => {
    for (const wrap of [undefined, (items) => new Set(items)]) {
      expect(call('lines.cost', wrap)).toEqual(call('lines.*.cost', wrap));
      expect(call('lines.cost', wrap)).not.toEqual(call('lines.other', wrap));
    }
  });

  test.each([
    ['an object', 'lines.cost', order(5, (items) => ({ ...items }))],
    ['a Map', 'lines.cost', order(5, (items) => new Map(items.entries()))],
    ['a list in a list', 'lines.cost', order(5, (items) => [items])],
    ['a list after a wildcard', '*.cost', order(5)],
    ['a list at the root', 'cost', order(5).lines],
  ])('does not reach through %s', (_, ignore, value) => {
    expect([clone(value, { ignore }), merge(null, value, { ignore })]).toEqual([value, value]);
  });
});

test('a pattern cannot choose items by a value, and the root has no type', () => {
  refuses('OPTIONS', () => clone({}, { ignore: 'rows[id=1].cost' }));
  refuses('OPTIONS', () => diff({}, {}, { fields: { 'rows[n>1]': { key: 'id' } } }));
  refuses('OPTIONS', () => merge([], ['1'], { fields: { '': { type: [Number] } } }));
  expect(clone({ 'id=1': 1, 'a=b': 1 }, { ignore: ['["id=1"]', 'a=b'] })).toEqual({});
});
