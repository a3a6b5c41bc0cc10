import { convert, copy, defineFields, get, mapOf, recordOf, setOf } from 'deepsmith';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { Stack } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';
import { looped } from '../support/shapes.ts';

class Item {
  id = 0n;
  next = null;
}
defineFields(Item, { next: { type: Item } });
const item = (id) => Object.assign(new Item(), { id });

test.each([
  ['a list of flags in brackets', '[on, OFF,  true]', [Boolean], [true, false, true]],
  ['a list with spaces, a gap and a last comma', 'a, b ,,c,', [String], ['a', 'b', '', 'c']],
  [
    'each kind of quotes in a list',
    `"a, b", 'c''d', O'Brien, “e,f”, "g\\"\\n", "''"`,
    [String],
    ['a, b', "c'd", "O'Brien", 'e,f', 'g"\n', "''"],
  ],
  ['an array of PostgreSQL', '{1,NULL,"3"}', [Number], [1, null, 3]],
  ['items as they are spelt', '[1.0, "null"]', [String], ['1.0', 'null']],
  ['nested lists', '[[1, 2], [3]]', [[Number]], [[1, 2], [3]]],
  ['nested lists without outer brackets', '[1, 2], [x]', [[String]], [['1', '2'], ['x']]],
  ['JSON items of any type', '[1, "a"]', ['any'], [1, 'a']],
  ['blank text as an empty list', ' ', [Number], []],
  ['a single value as one item', 5, [String], ['5']],
  ['a Set as a list, with its null', new Set(['1', null]), [Number], [1, null]],
  ['a typed array as a list', Int8Array.of(1), [Number], [1]],
  ['text as a Set', '1,1,2', setOf(Number), new Set([1, 2])],
  ['a record in braces, with a quoted key', '{a: 1, "b:c": 2}', recordOf(Number), { a: 1, 'b:c': 2 }],
  [
    'pairs with = as a Map',
    'a=1,b=2',
    mapOf(Number),
    new Map([
      ['a', 1],
      ['b', 2],
    ]),
  ],
  ['a list inside a record', '{a: [1, 2]}', recordOf([Number]), { a: [1, 2] }],
  ['a Map as a record', new Map([['a', '1']]), recordOf(Number), { a: 1 }],
  [
    'an instance as a Map',
    item(1n),
    mapOf(String),
    new Map([
      ['id', '1'],
      ['next', null],
    ]),
  ],
  [
    'JSON as a class, with all digits of a large integer',
    '{"ID": 12345678901234567891}',
    Item,
    item(12345678901234567891n),
  ],
  ['a list of one item as a class', [{ id: 1 }], Item, item(1n)],
  ['a Map as a class', new Map([['id', 1]]), Item, item(1n)],
  ['JSON as a list of a class', '[{"id": 1}]', [Item], [item(1n)]],
  ['text as Array', 'a,b', Array, ['a', 'b']],
  ['a list as a subclass of Array', [1], Stack, Stack.of(1)],
  ['an object as Map', { a: 1 }, Map, new Map([['a', 1]])],
  ['an instance as Object', item(1n), Object, { id: 1n, next: null }],
  ['a typed array as its own class', Float32Array.of(1), Float32Array, Float32Array.of(1)],
])('reads %s', (_, value, type, expected) => {
  expect(convert(value, type)).toStrictEqual(expected);
});

test.each([
  ['an unclosed bracket', '[1, 2', [Number]],
  ['a bracket that was never opened', '1]', [Number]],
  ['an unclosed quote', '"a', [String]],
  ['a list for a record', 'a, b', recordOf(String)],
  ['an unclosed quote in a key', '{"a: 1}', recordOf(String)],
  ['a number for a record', 5, recordOf(Number)],
  ['text that is not JSON for a class', '{id: 1}', Item],
  ['two items for a class', [{}, {}], Item],
  ['text for an Error', 'x', Error],
])('refuses %s', (_, value, type) => {
  refuses('CONVERT', () => convert(value, type), []);
});

test('every bad item is reported with its path', () => {
  const error = refuses('CONVERT', () => convert([{ id: 'x' }, { next: { id: 1.5 } }], [Item]));
  expect(error.issues.map(({ path }) => path)).toEqual([
    [0, 'id'],
    [1, 'next', 'id'],
  ]);
});

test("an instance is cloned, a cycle stays one, and 'any' is left alone", () => {
  const original = item(1n);
  expect([
    convert(original, Item) === original,
    convert(original, Item),
    convert(original, 'any') === original,
  ]).toEqual([false, original, true]);
  const row = { id: 1 };
  row.next = row;
  const [first, second] = convert([row, row], [Item]);
  expect([first.next === first, first === second]).toEqual([true, true]);
});

test('a Standard Schema gives what it validates to, and each complaint its path', () => {
  const schema = z.object({ port: z.coerce.number(), hosts: z.array(z.string()).default([]) });
  expect(convert({ port: '80' }, schema)).toEqual({ port: 80, hosts: [] });
  const error = refuses('CONVERT', () =>
    copy({ db: { port: 'x', hosts: [1] } }, {}, { fields: { db: { type: schema } } }),
  );
  expect(error.issues.map(({ path }) => path)).toEqual([
    ['db', 'port'],
    ['db', 'hosts', 0],
  ]);
  expect(
    refuses('CONVERT', () =>
      convert(
        'a',
        z.string().refine(async () => true),
      ),
    ).message,
  ).toContain('asynchronously');
  const failing = (issues) => ({ '~standard': { validate: () => ({ issues }) } });
  refuses('CONVERT', () => convert(1, failing([{ message: 'no', path: [{ key: 'a' }] }])), ['a']);
  refuses('CONVERT', () => convert(1, failing([])), []);
});

test('get reads data along a path, and converts it', () => {
  const config = looped({
    server: { port: '8080', none: null, hosts: ['a'] },
    map: new Map([
      ['1', 'text'],
      [2, 'number'],
    ]),
    'a.b': new URL('https://a.test'),
  });
  expect([
    get(config, 'self.server.port', Number),
    get(config, ['server', 'hosts', 0]),
    get(config, 'server.hosts[0]'),
    get(config, '["a.b"].host'),
  ]).toEqual([8080, 'a', 'a', 'a.test']);
  expect([
    get(config, 'map.1'),
    get(config, 'map[2]'),
    get(config, 'server.none', Number),
    get(config, '') === config,
  ]).toEqual(['text', 'number', null, true]);
  for (const path of ['a.b.c', 'server.port.length', '__proto__', 'constructor', 'server.hosts.push'])
    expect(get(config, path, Number)).toBeUndefined();
  refuses('CONVERT', () => get(config, 'server.hosts', [Number]), ['server', 'hosts', 0]);
  refuses('OPTIONS', () => get(config, 5));
  expect(get({ on: '03/04/2024' }, 'on', Date, { dateOrder: 'dmy' })).toEqual(new Date('2024-04-03'));
});
