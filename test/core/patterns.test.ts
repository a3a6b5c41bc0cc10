import { clone, diff, format } from 'deepsmith';
import { expect, test } from 'vitest';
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
  [['orders', 2, 'total'], 'orders[2].total'],
  [['headers', 'content-type'], 'headers["content-type"]'],
  [['0', Symbol('s'), { id: 1 }], '["0"][Symbol(s)][{ id: 1 }]'],
  [[], '(root)'],
])('a path reads as %#', (path, text) => {
  expect(format([{ kind: 'added', path, value: 1 }], { color: false })).toBe(`added: ${text} = 1`);
});
