import { changeset, defineFields, track } from 'deepsmith';
import moment from 'moment';
import { expect, test } from 'vitest';
import { KINDS, Point } from '../support/kinds.ts';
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

test.each(Object.entries(Object.assign({}, ...Object.values(KINDS))))('track is clean with a %s', (_, make) => {
  expect(track({ v: make(1) }).dirty).toBe(false);
});

test.each([
  ['a clone() that drops the id', 'id = 1; clone() { return Object.assign(new A(), { id: 0 }); }'],
  ['private state that nothing reveals', '#n = 1; clone() { return new A(); }'],
  ['hidden properties alone', "constructor() { Object.defineProperty(this, 'n', { value: 1 }); }"],
])('track is clean with an instance that has %s', (_, members) => {
  expect(track({ v: new Function(`return new (class A { ${members} })()`)() }).dirty).toBe(false);
});

test('a rollback restores the order of keys, aliases, and what a comparison passes over', () => {
  class Row {
    seen = 1;
  }
  defineFields(Row, { seen: '-' }, { tag: 'diff' });
  const list = [1];
  const record = { first: 1, list, alias: list, row: new Row(), at: moment(0).utcOffset(60) };
  const tracker = track(record);
  delete record.first;
  record.alias = [2];
  record.row.seen = 2;
  record.at.utcOffset(120);
  tracker.rollback();
  expect([Object.keys(record)[0], record.alias === list, record.row.seen, record.at.utcOffset()]).toEqual([
    'first',
    true,
    1,
    60,
  ]);
});

test('a back reference is no change, also among the members of a Set', () => {
  const user = { name: 'a', posts: new Set() };
  for (const id of [1, 2]) user.posts.add({ id, user });
  const tracker = track(user);
  user.name = 'b';
  expect(tracker.changeset()).toEqual({ name: 'b' });
  [...user.posts][0].id = 3;
  expect(Object.keys(tracker.changeset())).toEqual(['name', 'posts']);
  tracker.rollback();
  expect([...user.posts].map((post) => [post.id, post.user === user])).toEqual([
    [1, true],
    [2, true],
  ]);
});
