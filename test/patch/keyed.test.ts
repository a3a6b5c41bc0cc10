import { ObjectId } from 'bson';
import {
  diff,
  equal,
  format,
  invert,
  merge3,
  parseChanges,
  patch,
  report,
  stringifyChanges,
  toJsonPatch,
} from 'deepsmith';
import fc from 'fast-check';
import fastJsonPatch from 'fast-json-patch';
import { expect, test } from 'vitest';
import { anything, check, related } from '../support/arbitraries.ts';
import { outcome, refuses } from '../support/refuses.ts';

const KEYED = { key: 'id', keyedPaths: true };
const rows = (...ids) => ids.map((id) => ({ id, done: false }));
const finish = (list, id) => list.map((row) => (row.id === id ? { ...row, done: true } : row));
const edit = diff({ rows: rows(1, 2) }, { rows: finish(rows(1, 2), 2) }, KEYED);

test('a keyed step names the item, in every form of a change', () => {
  expect(edit[0].path).toEqual(['rows', { index: 1, where: { id: 2 } }, 'done']);
  expect(format(edit, { color: false })).toBe('modified: rows[id=2].done = true (was false)');
  expect(toJsonPatch(edit)).toEqual([
    { op: 'test', path: '/rows/1/id', value: 2 },
    { op: 'replace', path: '/rows/1/done', value: true },
  ]);
  for (const list of [invert(invert(edit)), parseChanges(JSON.stringify(edit)), parseChanges(stringifyChanges(edit))]) {
    expect(list).toEqual(edit);
  }
});

test('a redacted key is not printed, and a report is as without the option', () => {
  expect(format(edit, { color: false, redact: '**.id' })).toBe('modified: rows[1].done = true (was false)');
  expect(format(edit, { color: false, redact: 'rows.1.done' })).not.toContain('true');
  expect(report(rows(1, 2), rows(2, 3), KEYED)).toBe(report(rows(1, 2), rows(2, 3), { key: 'id' }));
});

test.each([
  ['an edit', finish(rows(1, 2), 2), rows(0, 2, 1), finish(rows(0, 2, 1), 2)],
  ['a removal', rows(1), rows(2, 0, 1), rows(0, 1)],
  ['an addition to a list that has shrunk', rows(1, 2, 3), [], rows(3)],
  ['a move', rows(2, 1), rows(1, 2, 0), rows(2, 1, 0)],
])('%s applies to a list that has changed', (_, after, target, expected) => {
  expect(patch(target, diff(rows(1, 2), after, KEYED))).toEqual(expected);
});

test.each([
  ['the item is gone', finish(rows(1, 2), 2), rows(1, 3)],
  ['two items have the key', finish(rows(1, 2), 2), rows(2, 2)],
  ['the item to remove was edited', rows(1), finish(rows(1, 2), 2)],
  ['the added item is there', rows(1, 2, 3), rows(3, 1, 2)],
  ['the item to move is gone', rows(2, 1), rows(7, 8)],
  ['the item to add a field to is gone', [...rows(1), { id: 2, done: false, n: 1 }], rows(1, 3)],
])('it is a conflict when %s', (_, after, target) => {
  expect(refuses('CONFLICT', () => patch(target, diff(rows(1, 2), after, KEYED))).message).toMatch(/^\[id=\d\]/);
});

test('force never lands on another item', () => {
  refuses('CONFLICT', () => patch({ rows: rows(1, 3) }, edit, { force: true }));
  expect(patch(rows(1, 3), diff(rows(1, 2), rows(1), KEYED), { force: true })).toEqual(rows(1, 3));
  expect(patch(finish(rows(2, 1), 2), diff(rows(1), rows(1, 2), KEYED), { force: true })).toEqual(rows(1, 2));
});

test('a key may be a path, a name with a dot, or a value', () => {
  const id = new ObjectId();
  for (const [key, item, pointer] of [
    ['meta.id', { meta: { id: 1 } }, '/0/meta/id'],
    ['@odata.id', { '@odata.id': 1 }, '/0/@odata.id'],
    ['_id', { _id: id }, '/0/_id'],
  ]) {
    const changes = diff([item], [{ ...item, n: 1 }], { key, keyedPaths: true });
    expect(patch([{}, { ...item }], changes)).toEqual([{}, { ...item, n: 1 }]);
    expect(toJsonPatch(changes)[0].path).toBe(pointer);
  }
});

test('joined lists find an item whose key an earlier one has changed', () => {
  const versions = [rows(1, 2), finish(rows(1, 2), 2), finish(rows(5, 2), 2), finish(finish(rows(5, 2), 2), 5)];
  const changes = [KEYED, {}, KEYED].flatMap((options, step) => diff(versions[step], versions[step + 1], options));
  expect(patch(versions[0], changes)).toEqual(versions[3]);
});

test("a comparer's changes get keyed steps too", () => {
  const comparers = [{ match: (a) => typeof a === 'boolean', equal: (a, b) => a === b }];
  expect(diff({ rows: rows(1, 2) }, { rows: finish(rows(1, 2), 2) }, { ...KEYED, comparers })).toEqual(edit);
});

test('many moves in a long list find their items', () => {
  const before = rows(...Array.from({ length: 3000 }, (_, id) => id));
  const after = before.map((_, index) => before[(index * 7) % 3000]);
  expect(patch(before, diff(before, after, KEYED))).toEqual(after);
});

test('of several keys, each array takes the first that all its items have', () => {
  const before = { users: [{ id: 1, name: 'a' }], tags: [{ name: 'x', id: 1 }, { name: 'y' }], other: [{ n: 1 }] };
  const after = { users: [{ id: 1, name: 'b' }], tags: [{ name: 'x', id: 2 }, { name: 'y' }], other: [{ n: 2 }] };
  const key = ['id', 'name'];
  expect(format(diff(before, after, { key, keyedPaths: true }), { color: false }).match(/\S+(?= =)/g)).toEqual([
    'users[id=1].name',
    'tags[name="x"].id',
    'other[0].n',
  ]);
  const theirs = { ...before, tags: [{ name: 'z' }, ...before.tags] };
  expect(merge3(before, after, theirs, { key })).toEqual({
    value: { ...after, tags: [{ name: 'z' }, ...after.tags] },
    conflicts: [],
  });
  refuses('OPTIONS', () => diff([], [], { key: ['id', 1] }));
});

test.each([{}, { arrays: 'unordered' }])('keyed changes to any value apply and invert: %j', (more) => {
  check(
    fc.property(related(anything), ([a, b]) => {
      const changes = diff(a, b, { ...KEYED, ...more });
      const patched = patch(a, changes);
      expect([equal(patched, b, more), equal(patch(patched, invert(changes)), a)]).toEqual([true, true]);
    }),
  );
});

test('after a shuffle and insertions, keyed changes do what they say or conflict', () => {
  const list = (max) =>
    fc.uniqueArray(fc.record({ id: fc.nat(max), n: fc.nat(2) }, { noNullPrototype: true }), {
      selector: ({ id }) => id,
    });
  const lists = fc.tuple(list(8), list(8), list(30)).chain(([before, after, extra]) => {
    const others = extra.filter(({ id }) => !before.some((row) => row.id === id));
    const all = [...before, ...others];
    return fc.tuple(fc.constant([before, after, others]), fc.shuffledSubarray(all, { minLength: all.length }));
  });
  check(
    fc.property(lists, ([[before, after, others], target]) => {
      const changes = diff(before, after, KEYED);
      const { value, code } = outcome(() => patch(target, changes));
      const addsTwin = others.some(({ id }) => after.some((row) => row.id === id));
      expect(addsTwin ? code : equal(value, [...after, ...others], { arrays: 'unordered' })).toBe(
        addsTwin ? 'CONFLICT' : true,
      );
      expect(fastJsonPatch.applyPatch(structuredClone(before), toJsonPatch(changes), true).newDocument).toEqual(after);
    }),
  );
});
