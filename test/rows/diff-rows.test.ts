import { ObjectId } from 'bson';
import { changeset, diffRows } from 'deepsmith';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

const byId = { key: 'id' };

test('the rows themselves come back, in the order of their lists', () => {
  const before = [5, 4, 3, 2, 1].map((id) => ({ id, qty: 1 }));
  const after = [{ id: 9 }, { id: 2, qty: 0 }, { id: null }, { id: 3, qty: 1 }, {}, { id: 4 }];
  const { added, removed, changed } = diffRows(before, after, byId);
  expect(added.map((row) => after.indexOf(row))).toEqual([0, 2, 4]);
  expect(removed.map((row) => before.indexOf(row))).toEqual([0, 4]);
  expect(changed.map((pair) => [before.indexOf(pair.before), after.indexOf(pair.after), pair.fields])).toEqual([
    [3, 1, { qty: 0 }],
    [1, 5, { qty: null }],
  ]);
});

describe('keys', () => {
  const hex = (id) => `${id}`.padStart(24, '0');

  test.each([
    ['0 and empty text', 'id', (id) => ({ id: [0, '', false][id] })],
    ['a path', 'item.sku', (id) => ({ item: { sku: id } })],
    ['a function', (row) => row.code, (id) => ({ code: id })],
    ['several columns', (row) => [row.order, row.line], (id) => ({ order: 1, line: id })],
    ['a column that is null in one of them', (row) => [row.id, row.size], (id) => ({ id, size: null })],
    ['an ObjectId', '_id', (id) => ({ _id: new ObjectId(hex(id)) })],
    ['a Date', 'day', (id) => ({ day: new Date(id) })],
    ['a bigint', 'id', (id) => ({ id: BigInt(id) })],
    ['bytes', 'id', (id) => ({ id: Buffer.from([id]) })],
  ])('%s', (_, key, row) => {
    const [before, after] = [
      [row(0), { ...row(1), qty: 1 }],
      [{ ...row(1), qty: 2 }, row(2)],
    ];
    expect(diffRows(before, after, { key })).toEqual({
      added: [after[1]],
      removed: [before[0]],
      changed: [{ before: before[1], after: after[0], fields: { qty: 2 } }],
    });
    refuses('AMBIGUOUS', () => diffRows([row(0), row(1), row(1)], [], { key }), [2]);
    refuses('AMBIGUOUS', () => diffRows(before, [row(1), row(1)], { key }), [1]);
  });

  test('a number is not its text', () => {
    expect(diffRows([{ id: 1 }], [{ id: '1' }], byId)).toMatchObject({ added: [{ id: '1' }], removed: [{ id: 1 }] });
  });

  test('new rows may lack the same part of a key', () => {
    const after = [{ order: 1 }, { order: 1 }];
    expect(diffRows([], after, { key: (row) => [row.order, row.line] }).added).toEqual(after);
  });

  test('the key is not that of the lists inside a row', () => {
    const row = (...ids) => ({ id: 1, parts: ids.map((id) => ({ id })) });
    const key = ({ id, parts }) => id + parts.length;
    expect(diffRows([row(1, 2)], [row(2, 1)], { key }).changed[0].fields).toEqual({ parts: row(2, 1).parts });
  });
});

test.each([
  ['ignore', { ignore: ['meta.seen', 'meta.by'] }, { name: null }],
  ['only', { only: 'meta' }, { meta: { seen: 2 } }],
  ['partial', { partial: true }, { meta: { seen: 2, by: 'a' } }],
  ['nested', { nested: true }, { name: null, meta: { seen: 2, by: null } }],
])('the option %s starts at a row', (_, options, fields) => {
  const before = { id: 1, name: 'a', meta: { seen: 1, by: 'a' } };
  const after = { id: 1, name: undefined, meta: { seen: 2 } };
  expect(diffRows([before], [after], { ...byId, ...options }).changed).toEqual([{ before, after, fields }]);
});

describe('bad input', () => {
  const failing = {
    id: 1,
    get qty() {
      throw new Error('no');
    },
  };

  test.each([
    ['a stored row without a key', 'REQUIRED', [1], () => diffRows([{ id: 1 }, { id: null }], [], byId)],
    ['a new key, twice', 'AMBIGUOUS', [2], () => diffRows([], [{ id: 1 }, {}, { id: 1 }], byId)],
    ['a row that is null', 'CONVERT', [1], () => diffRows([], [{}, null], byId)],
    ['a row that is text', 'CONVERT', [0], () => diffRows(['a'], [], byId)],
    ['a list that was not loaded', 'CONVERT', [], () => diffRows(undefined, [], byId)],
    ['a key function that throws', 'CALLBACK', [0], () => diffRows([], [{}], { key: (row) => row.item.id })],
    ['a getter that throws', 'CALLBACK', [1, 'qty'], () => diffRows([{ id: 1, qty: 1 }], [{}, failing], byId)],
    ['no options', 'OPTIONS', [], () => diffRows([], [])],
    ['no key', 'OPTIONS', [], () => diffRows([], [], {})],
    ['a list of names as the key', 'OPTIONS', [], () => diffRows([], [], { key: ['order', 'line'] })],
    ['a misspelt option', 'OPTIONS', [], () => diffRows([], [], { key: 'id', ingore: 'at' })],
  ])('%s is %s', (_, code, path, call) => {
    refuses(code, call, path);
  });
});

test('writing what it says turns one table into the other', () => {
  const row = fc.record({ id: fc.nat(6), qty: fc.nat(1), tags: fc.array(fc.nat(1), { maxLength: 1 }) });
  const table = fc.uniqueArray(row, { selector: ({ id }) => id, maxLength: 6 });
  const seen = { added: 0, removed: 0, changed: 0, untouched: 0 };
  const property = fc.property(table, table, (before, after) => {
    const { added, removed, changed } = diffRows(before, after, byId);
    const stored = new Map(before.map((each) => [each.id, { ...each }]));
    for (const { id } of removed) stored.delete(id);
    for (const pair of changed) {
      expect(pair.fields).toEqual(changeset(pair.before, pair.after));
      expect(pair.fields).not.toEqual({});
      Object.assign(stored.get(pair.before.id), pair.fields);
    }
    for (const each of added) stored.set(each.id, each);
    expect(stored).toEqual(new Map(after.map((each) => [each.id, each])));
    for (const [name, rows] of Object.entries({ added, removed, changed })) seen[name] += rows.length;
    seen.untouched += after.length - added.length - changed.length;
  });
  fc.assert(property, { seed: 34, numRuns: 400 });
  for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(40);
});
