import { readFileSync } from 'node:fs';
import { PGlite } from '@electric-sql/pglite';
import Decimal from 'decimal.js';
import { defineValue, diff, equal, invert, parseChanges, patch, stringifyChanges } from 'deepsmith';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { anything, check, related } from '../support/arbitraries.ts';
import { Point, Stack } from '../support/kinds.ts';
import { outcome, refuses } from '../support/refuses.ts';
import { after, before, MONEY, Money } from './versions.ts';

afterAll(defineValue(Money, MONEY));

const fixture = (format) => readFileSync(`test/fixtures/stored/format-${format}.txt`, 'utf8').trimEnd();
const stored = (changes) => parseChanges(stringifyChanges(changes));
const adding = (value) => `{"version":2,"changes":[{"kind":"added","path":["a"],"value":${value}}]}`;
const changes = () => diff(before, after, { fields: { rows: { key: 'id' } }, keyedPaths: true });

test('format 1 applies, and nothing in it is a mark', () => {
  const rows = [{ id: 1 }, { id: 2, n: 1 }, { id: 3 }];
  expect(patch({ rows, gone: 1 }, parseChanges(fixture(1)))).toEqual({
    rows: [{ id: 2, n: null }, { id: 1 }, { id: 4, $type: 'undefined' }],
    gone: undefined,
  });
});

test('format 2 is written as pinned, applies and inverts', () => {
  expect(stringifyChanges(changes())).toBe(fixture(2));
  const patched = patch(before, parseChanges(fixture(2)));
  expect(diff(patched, after)).toEqual([]);
  expect([
    Object.is(patched.numbers[2], -0),
    0 in patched.collections[1],
    patched.owner.pet.owner === patched.owner,
  ]).toEqual([true, false, true]);
  expect(diff(patch(after, invert(parseChanges(fixture(2)))), { ...before, home: { x: 1 } })).toEqual([]);
});

test('PostgreSQL stores it as jsonb, queries it and gives it back', async () => {
  const db = new PGlite();
  const query = `select log::text as text, jsonb_path_query_first(log, '$.changes[*] ? (@.path[0] == "price").value.name') as name
    from (select $1::text::jsonb as log) logs`;
  const [{ text, name }] = (await db.query(query, [fixture(2)])).rows;
  await db.close();
  expect([name, diff(patch(before, parseChanges(text)), after)]).toEqual(['Money', []]);
});

test('a parsed record stands for its instance, but a live plain object does not', () => {
  const value = { a: [new Point(1)], set: new Set([new Point(2)]) };
  expect(patch(value, stored(diff(value, { set: new Set() })))).toEqual({ set: new Set() });
  refuses('CONFLICT', () => patch({ a: [new Point(5)] }, stored(diff({ a: value.a }, {}))));
  refuses('CONFLICT', () => patch(value, diff({ a: [{ x: 1 }] }, {})));
});

test("a caller's own keys on a change are kept", () => {
  const list = [{ kind: 'added', path: [], value: 1, at: new Date(0) }];
  expect(stored(list)).toEqual(list);
});

class Hidden {
  #n = 1;
  get n() {
    return this.#n;
  }
}

test.each([
  ['a decimal', new Decimal(1), /defineValue/],
  ['private state', new Hidden(), /defineValue/],
  ['a subclass of Array', new Stack(), /defineValue/],
  ['an Error', new Error('x'), /defineValue/],
  ['a function', Math.max, /ignore/],
  ['a symbol', Symbol('s'), /ignore/],
])('%s is refused with its path', (_, value, advice) => {
  expect(refuses('PATCH', () => stringifyChanges(diff({}, { a: [value] })), ['a', 0]).message).toMatch(advice);
});

test('symbol keys, cycles, depth, repetition and a name that two classes have are refused', () => {
  const write = (value) => () => stringifyChanges(diff({}, { value }));
  const chain = (length, wrap) => Array.from({ length }).reduce(wrap, 0);
  refuses('PATCH', write({ [Symbol('s')]: 1 }));
  refuses('CYCLE', write(after.owner), ['value', 'pet', 'owner']);
  refuses('DEPTH', write(chain(1001, (inner) => [inner])));
  refuses('DEPTH', write(chain(40, (inner) => [inner, inner])));
  const deepest = chain(1000, (inner) => [inner]);
  expect(equal(parseChanges(write(deepest)())[0].value, deepest)).toBe(true);
  const undo = defineValue(class Other {}, MONEY);
  refuses('PATCH', write(new Money(1)));
  undo();
});

const VALUE = ['changes', 0, 'value'];

test.each([
  ['a newer version', '{"version":3,"changes":[]}', 'PATCH', ['version']],
  ['no version', '{"changes":[]}', 'PATCH', []],
  ['text that is cut short', '{"version":2,"changes":[', 'PATCH', []],
  ['no text', undefined, 'PATCH', []],
  ['no change', '[{"kind":"added","path":[]},null]', 'PATCH', [1]],
  ['a change without its value', '{"version":2,"changes":[{"kind":"added","path":[]}]}', 'PATCH', ['changes', 0]],
  ['an inherited name as a type', adding('{"$type":"constructor","value":1}'), 'PATCH', VALUE],
  ['a global as a type', adding('{"$type":"Function","value":"1"}'), 'PATCH', VALUE],
  ['a class that is not defined', adding('{"$type":"value","name":"Date","value":1}'), 'PATCH', VALUE],
  ['a day that does not exist', adding('{"$type":"Date","value":"2024-02-30T00:00:00.000Z"}'), 'PATCH', VALUE],
  ['a number that does not fit', adding('{"$type":"Int8Array","value":[300]}'), 'PATCH', VALUE],
  ['a key that a mark does not have', adding('{"$type":"undefined","value":1}'), 'PATCH', VALUE],
  [
    'a Set of four billion holes',
    adding('{"$type":"Set","value":{"$type":"sparse","length":4e9,"value":[]}}'),
    'PATCH',
    VALUE,
  ],
  ['a deep value', adding('['.repeat(2000) + ']'.repeat(2000)), 'DEPTH', undefined],
  ['deep text', '['.repeat(1e6), 'DEPTH', []],
])('parseChanges refuses %s', (_, text, code, path) => {
  refuses(code, () => parseChanges(text), path);
});

test('no text reaches a prototype', () => {
  for (const value of ['{"__proto__":{"polluted":{}}}', '{"$type":"object","value":[["__proto__",{"polluted":1}]]}']) {
    const { a } = patch({}, parseChanges(adding(value)));
    expect([Object.keys(a), a.polluted, {}.polluted]).toEqual([['__proto__'], undefined, undefined]);
  }
});

test('damaged text gives changes or a refusal', () => {
  const text = fixture(2);
  const tokens = text.match(/"(?:\\.|[^"])*"|[\w.+-]+|./gs);
  const damage = fc.array(fc.tuple(fc.nat(tokens.length - 1), fc.constantFrom('', 'null', '[]', '{}', ...tokens)), {
    maxLength: 2,
  });
  check(
    fc.property(damage, (edits) => {
      const { value, code } = outcome(() =>
        parseChanges(Object.assign([...tokens], Object.fromEntries(edits)).join('')),
      );
      expect([undefined, 'PATCH']).toContain(code);
      if (value) expect([undefined, 'PATCH', 'CONFLICT']).toContain(outcome(() => patch(before, value)).code);
    }),
    3000,
  );
});

test.each([{}, { key: 'id', keyedPaths: true }])('stored changes apply and invert, or were refused: %j', (options) => {
  let applied = 0;
  check(
    fc.property(related(anything), ([a, b]) => {
      const { value: text, code } = outcome(() => stringifyChanges(diff(a, b, options)));
      if (code) return void expect(code).toBe('PATCH');
      const list = parseChanges(text);
      expect(equal(patch(a, list), b, { prototypes: false })).toBe(true);
      expect(equal(patch(b, invert(list)), a, { prototypes: false })).toBe(true);
      applied += Math.sign(list.length);
    }),
    1000,
  );
  expect(applied).toBeGreaterThan(100);
});
