import { changeset, defineFields, track } from 'deepsmith';
import { expect, test } from 'vitest';
import { Point } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';
import { looped } from '../support/shapes.ts';

class Account {
  #balance = 1;
  get balance() {
    return this.#balance;
  }
  set balance(balance) {
    this.#balance = balance;
  }
  get doubled() {
    return this.#balance * 2;
  }
}

test('a changeset has each differing field whole, zeroes too, and null for what is gone', () => {
  const before = { n: 1, s: 'x', b: true, gone: 1, unset: 1, json: { a: 1, b: 1 }, at: new Date(1) };
  const after = { n: 0, s: '', b: false, unset: undefined, json: { a: 1, b: 2 }, at: new Date(1), fresh: 1 };
  expect(changeset(before, after)).toStrictEqual({
    n: 0,
    s: '',
    b: false,
    gone: null,
    unset: null,
    json: { a: 1, b: 2 },
    fresh: 1,
  });
  expect(changeset(before, after).json).not.toBe(after.json);
});

test('a changeset takes the options of diff, and any two records', () => {
  expect(
    changeset(
      { at: 1, tags: [1, 2] },
      { at: 2, tags: [2, 1] },
      { ignore: 'at', fields: { tags: { arrays: 'unordered' } } },
    ),
  ).toEqual({});
  expect([changeset({ x: 1 }, new Point(2)), changeset(new Map([['x', 1]]), { x: 1 })]).toEqual([{ x: 2 }, {}]);
  refuses('CONVERT', () => changeset(null, {}));
});

test('track reports, commits and rolls back in place', () => {
  const record = looped({ name: 'Ann', tags: ['a'], kept: {}, gone: 1 });
  const { kept } = record;
  const tracker = track(record);
  expect([tracker.dirty, tracker.changes(), tracker.changeset()]).toEqual([false, [], {}]);
  record.name = 'Bea';
  expect([tracker.dirty, tracker.changes()]).toEqual([
    true,
    [{ kind: 'modified', path: ['name'], value: 'Bea', oldValue: 'Ann' }],
  ]);
  tracker.commit();
  for (let round = 0; round < 2; round++) {
    record.tags.push('b');
    record.extra = 1;
    delete record.gone;
    tracker.rollback();
    expect(record).toEqual(looped({ name: 'Bea', tags: ['a'], kept, gone: 1 }));
  }
  expect([tracker.dirty, record.kept === kept, record.self === record]).toEqual([false, true, true]);
});

test('a list of changes is safe from later edits', () => {
  const record = {};
  const tracker = track(record);
  record.tags = ['a'];
  const changes = tracker.changes();
  record.tags.push('b');
  expect(changes[0].value).toEqual(['a']);
});

test("an entity's clone() and its rule - do not spoil the snapshot", () => {
  class Entity {
    id = 1;
    hash = 'h';
    clone() {
      return Object.assign(new Entity(), { id: undefined });
    }
  }
  defineFields(Entity, { hash: '-' });
  const entity = new Entity();
  const tracker = track(entity);
  expect(tracker.dirty).toBe(false);
  entity.hash = 'other';
  expect(tracker.changeset()).toEqual({ hash: 'other' });
});

test('a record with private state is tracked through its accessors', () => {
  const account = new Account();
  const tracker = track(account, { ignore: 'doubled' });
  account.balance = 0;
  expect(tracker.changeset()).toEqual({ balance: 0 });
  tracker.rollback();
  expect([account.balance, tracker.dirty]).toEqual([1, false]);
});

test('a change that the snapshot cannot hold is refused, never missed', () => {
  const record = { account: new Account() };
  const tracker = track(record);
  expect(tracker.dirty).toBe(false);
  record.account.balance = 5;
  refuses('PRIVATE_STATE', () => tracker.dirty);
});

test('track needs a record, and rollback one that it can write', () => {
  refuses('CONVERT', () => track(5));
  const record = { a: 1 };
  const tracker = track(record);
  Object.freeze(Object.assign(record, { a: 2 }));
  refuses('READONLY', tracker.rollback, ['a']);
});
