import * as deepsmith from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { DEFAULT_SCOPE } from '../../src/compare/scope.ts';
import { EqualityTable } from '../../src/compare/table.ts';
import { Point } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';
import { chain, doubling, shuffled, sparse, times } from '../support/shapes.ts';

// Nothing here is timed: a naive walk of these shapes would never end, or would overflow the stack.

const { assertEqual, clone, convert, copy, defineFields, diff, equal, format, merge, merge3, patch, report } =
  deepsmith;

const WRAPPERS = {
  objects: (next) => ({ next }),
  arrays: (next) => [next],
  instances: (next) => new Point(next),
  Maps: (next) => new Map([['next', next]]),
  'Map keys': (next) => new Map([[next, 1]]),
  Sets: (next) => new Set([next, {}]),
  causes: (next) => Object.create(Error.prototype, { cause: { value: next } }),
};

test.each(Object.entries(WRAPPERS))('clone and equal take a long chain of %s', (_, wrap) => {
  const long = chain(30_000, wrap, [1]);
  expect([equal(clone(long), long), equal(clone(long, { references: 'tree' }), chain(30_000, wrap, [2]))]).toEqual([
    true,
    false,
  ]);
});

describe.each(['objects', 'arrays', 'instances', 'Maps'])('nested %s', (name) => {
  class Link {
    next = null;
  }
  defineFields(Link, { next: { type: Link } });
  const deep = (depth, end) => chain(depth, WRAPPERS[name], end);
  const engines = {
    diff: (a, b, options) => patch(a, diff(a, b, options)),
    'aligning diff': (a, b, options) => patch(a, diff(a, b, { ...options, arrays: 'align' })),
    copy: (a, b, options) => copy(b, a, { ...options, strategies: 'sliceindex' }),
    merge: (a, b, options) => merge(a, b, { ...options, strategies: 'slicecopy', references: 'tree' }),
    'ruled merge': (_, b, options) => merge(undefined, b, { ...options, ignore: '**.none' }),
  };

  test.each(Object.entries(engines))('%s works up to maxDepth, and refuses past it', (_, run) => {
    expect(equal(run(deep(1000, 1), deep(1000, 2)), deep(1000, 2))).toBe(true);
    refuses('DEPTH', () => run(deep(1002, 1), deep(1002, 2)));
    refuses('DEPTH', () => run(deep(20_000, 1), deep(20_000, 2), { maxDepth: 1e9 }));
  });

  if (name !== 'objects') return;
  test('as do the others', () => {
    const others = [
      (depth) => convert(chain(depth), Link),
      (depth) => merge3(deep(depth, 1), deep(depth, 2), deep(depth, 3)),
      (depth) => report(deep(depth, 1), deep(depth, 2)),
      (depth) => deepsmith.toMergePatch(deep(depth, 1), deep(depth, 2)),
      (depth) => copy(deep(depth, 1), { other: 0 }, { flatten: true }),
    ];
    for (const run of others) {
      expect(run(1000)).toBeTruthy();
      refuses('DEPTH', () => run(1001));
    }
    refuses('DEPTH', () => merge3(deep(9000, 1), deep(9000, 2), deep(9000, 3), { maxDepth: Infinity }));
    expect(() => assertEqual(deep(5000, 1), deep(5000, 2))).toThrow('nested too deeply');
  });
});

describe('40 levels that each point twice at the next', () => {
  const [one, two] = [() => doubling(40), () => doubling(40, { leaf: 2 })];

  test('are walked once', () => {
    expect([equal(clone(one()), one()), equal(one(), two()), diff(one(), one())]).toEqual([true, false, []]);
    for (const options of [{ ignore: '**.none' }, { tolerance: 0.5 }, { arrays: 'unordered' }]) {
      expect([equal([one(), two()], [one(), two()], options), diff(one(), one(), options)]).toEqual([true, []]);
    }
    const merged = [
      merge(one(), two()),
      merge({}, two(), { ignore: '**.none' }),
      copy(two(), one()),
      merge3(one(), one(), two()).value,
    ];
    for (const result of [...merged, deepsmith.applyMergePatch(one(), deepsmith.toMergePatch(one(), two()))])
      expect(equal(result, two())).toBe(true);
    expect(merge([one()], [one(), two()])).toHaveLength(2);
    expect(report({}, { added: one() }).length + format(diff({}, { added: one() })).length).toBeLessThan(5000);
    const sets = (end) => chain(40, (next) => new Set([{ next }, { next }]), end);
    expect([equal(sets(1), sets(1)), equal(sets(1), sets(2))]).toEqual([true, false]);
  });

  test('are refused where the answer would be enormous', () => {
    const instances = chain(40, (next) => new Point([next, next]));
    for (const value of [one(), instances]) refuses('DEPTH', () => clone(value, { references: 'tree' }));
    refuses('DEPTH', () => diff(one(), two()));
    refuses('DEPTH', () => merge(one(), two(), { references: 'tree', strategies: 'slicecopy' }));
    refuses('DEPTH', () => merge({}, two(), { references: 'tree', ignore: '**.none' }));
    refuses('CONVERT', () => convert(one(), String));
  });
});

test('a sparse array costs what its items cost', () => {
  const last = 3_000_000_000;
  expect(Object.keys(clone(sparse({})))).toEqual([`${last}`]);
  for (const arrays of ['index', 'align', 'unordered']) {
    expect([
      equal(sparse(1), sparse(1), { arrays }),
      equal(sparse(1), sparse(2), { arrays }),
      equal(sparse(1), [1], { arrays }),
    ]).toEqual([true, false, false]);
    expect(diff(sparse(1), sparse(2), { arrays })).toEqual([{ kind: 'modified', path: [last], value: 2, oldValue: 1 }]);
  }
  expect([patch(sparse(1), diff(sparse(1), sparse(2)))[last], patch([], diff([], sparse(2)))[last]]).toEqual([2, 2]);
  const lengths = ['slicemerge', 'slicecopy', 'sliceindex'].map(
    (strategies) => copy(sparse(2), sparse(1), { strategies }).length - last,
  );
  expect([...lengths, merge([1], sparse(2)).length, convert(sparse('1'), [Number])[last]]).toEqual([2, 1, 1, 2, 1]);
  expect(equal(new Set([sparse(1), []]), new Set([[], sparse(1)]))).toBe(true);
  for (const other of [sparse(2), []]) expect(report(sparse(1), other).length).toBeLessThan(2000);
  refuses('CONVERT', () => convert(sparse(1), String));
  refuses('CONVERT', () => convert(sparse(1), Uint8Array));
});

test('a pattern of many * against a long key', () => {
  const value = { ['a'.repeat(100_000)]: chain(50) };
  expect(equal(clone(value, { ignore: [`${'*a'.repeat(50)}*b`, `${'**.'.repeat(50)}b`] }), value)).toBe(true);
});

test('50,000 objects that differ only in a nested field', () => {
  const objects = () => times(50_000, (n) => ({ a: { b: { c: { d: { n } } } } }));
  const [a, b] = [objects(), shuffled(objects())];
  expect([
    equal(new Set(a), new Set(b)),
    merge(a, b).length,
    equal(a, b, { arrays: 'unordered', tolerance: 0.1 }),
  ]).toEqual([true, 50_000, true]);
  expect(patch(new Set(b), diff(new Set(a), new Set())).size).toBe(0);
});

test.each([
  ['a union', (n) => [n], {}],
  ['a union of objects', (n) => [{ n }], {}],
  ['a concatenation', (n) => [n], { 'rows.*.list': 'slicecopyappend' }],
  ['a keyed list', (n) => [{ n }], { 'rows.*.list': { key: 'n' } }],
])('30,000 items with one key, each of which adds to %s', (_, list, fields) => {
  const update = { rows: times(30_000, (n) => ({ id: 1, list: list(n) })) };
  const options = { fields: { rows: { key: 'id' }, ...fields } };
  const results = [merge({ rows: [] }, update, options), copy(update, { rows: [{ id: 1, list: [] }] }, options)];
  expect(results.map(({ rows }) => [rows.length, rows[0].list.length])).toEqual(times(2, () => [1, 30_000]));
});

describe('the limits on what a body can cost', () => {
  class Note {
    id = 0;
    text = '';
    replies = [];
  }
  defineFields(Note, { replies: { type: [Note] } });
  const thread = (levels, last) => chain(levels, (inner) => ({ id: 1, replies: [inner] }), last);

  test('an error lists 1,000 issues, and the call stops there', () => {
    let asked = 0;
    const fields = { '**.replies.*': { convert: (item) => ++asked && item } };
    const body = thread(100, { replies: times(5000, () => 0) });
    const { issues, message } = refuses('CONVERT', () => convert(body, Note, { fields }));
    expect([issues.length, issues[999].path.at(-1), asked]).toEqual([1000, 999, 1100]);
    expect(message).toMatch(/^At least 1000 problems/);
    expect(refuses('CONVERT', () => convert(times(5000, Number), z.array(z.string()))).issues).toHaveLength(1000);
  });

  test('clearinvalid clears 100,000 values', () => {
    const clearing = (count) =>
      convert(
        times(count, () => 'x'),
        [Number],
        { strategies: 'clearinvalid' },
      );
    refuses('CONVERT', () => clearing(100_001), [100_000]);
  });

  test('text is made of 64 levels', () => {
    const text = (levels) => convert({ text: chain(levels, WRAPPERS.arrays, 0) }, Note).text;
    expect(text(64).split('\n')).toHaveLength(129);
    refuses('CONVERT', () => text(65), ['text']);
  });

  test('a patch finds the items of a list by four keys', () => {
    const edit = (name, index) => ({
      kind: 'modified',
      path: [{ index: 0, where: { [name]: 1 } }, 'n'],
      oldValue: index,
      value: index + 1,
    });
    const rows = [{}, { a: 1, b: 1, c: 1, d: 1, e: 1, n: 0 }];
    const insert = { kind: 'added', path: [0], value: {} };
    const edits = [...'abcdab'].map(edit);
    expect(patch(rows, edits.toSpliced(4, 0, insert))[2].n).toBe(6);
    refuses('PATCH', () => patch(rows, [...'abcde'].map(edit)));
  });

  test('items that first differ 270 levels down, or only in their brackets, are told apart by their hashes', () => {
    let reads = 0;
    const counted = (n) => Object.defineProperty({}, 'n', { enumerable: true, get: () => ++reads && n });
    const deep = times(200, (n) => chain(270, WRAPPERS.arrays, counted(n)));
    const bracketed = times(200, (n) => [counted(0), ...times(8, (bit) => ((n >> bit) & 1 ? [] : {}))]);
    const table = new EqualityTable(DEFAULT_SCOPE);
    expect([...deep, ...bracketed].map((item) => table.number(item))).toEqual(times(400, Number));
    expect(reads).toBeLessThan(2000);
  });

  test.each([
    ['a getter', 'id', { label: { get: () => '' } }, 1],
    ['a setter', 'id', { slug: { set() {} } }, 2],
    ['a function for a key', ({ id }) => id, {}, 2],
  ])('a keyed tree with %s makes each item once, or once more to read its key', (_, key, members, each) => {
    let made = 0;
    class Topic {
      id = made++ && 0;
      replies = [];
    }
    Object.defineProperties(Topic.prototype, members);
    defineFields(Topic, { replies: { type: [Topic], key } });
    convert(thread(200, { id: 1 }), Topic, { ignore: '**.none', fields: { '**.id': 'omitnil' } });
    expect(made).toBe(1 + 200 * each);
  });
});
