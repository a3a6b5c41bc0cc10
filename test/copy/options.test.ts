import { copy, merge } from 'deepsmith';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';

test('ignore spares a key from removal and clearing, and leaves list items out', () => {
  for (const strategies of ['mapcopy', 'clearmissed'])
    expect(merge({ id: 1 }, {}, { strategies, ignore: 'id' })).toEqual({ id: 1 });
  expect(merge({ l: [] }, { l: [1, { id: 1, n: 2 }] }, { ignore: ['l.0', 'l.*.id'] })).toEqual({ l: [{ n: 2 }] });
});

test('only lets nothing else through, not even a parent that would wipe the match', () => {
  const only = ['a.b', '**.keep'];
  expect(merge({ a: { b: 1, c: 1 } }, { a: { b: 2, c: 2 }, d: { e: 1 }, f: [{ keep: 1, g: 1 }, 2] }, { only })).toEqual(
    { a: { b: 2, c: 1 }, f: [{ keep: 1 }] },
  );
  for (const a of [null, 5]) expect(merge({ a: { b: 1 } }, { a }, { only })).toEqual({ a: { b: 1 } });
});

test('nonEnumerable copies hidden own properties', () => {
  const source = Object.defineProperty({}, 'a', { value: 1 });
  expect([
    copy(source, {}),
    copy({ source }, {}, { nonEnumerable: true }),
    copy(source, {}, { nonEnumerable: true, symbols: false }),
  ]).toEqual([{}, { source: { a: 1 } }, { a: 1 }]);
});

test('stringify, epoch and dateOrder reach the fields', () => {
  class Post {
    meta = '';
    at = new Date(0);
    on = new Date(0);
  }
  expect({
    ...copy({ meta: { tags: ['a'] }, at: 5, on: '03/04/2024' }, new Post(), {
      stringify,
      epoch: 's',
      dateOrder: 'mdy',
    }),
  }).toEqual({
    meta: 'tags:\n  - a\n',
    at: new Date(5000),
    on: new Date('2024-03-04'),
  });
});
