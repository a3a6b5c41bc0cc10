import { clone, convert, copy, diff, equal, merge, merge3, patch, report } from 'deepsmith';
import { isEqual } from 'deepsmith/compat';
import { enableMapSet, produce } from 'immer';
import * as Immutable from 'immutable';
import { autorun, configure, makeAutoObservable, observable } from 'mobx';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

enableMapSet();
configure({ enforceActions: 'never' });

describe('MobX', () => {
  const users = (name, age = 1) => observable.map({ ann: { profile: { name, age } } });

  test('a copy goes through the methods of the same collections, and observers see it', () => {
    class Store {
      users = new Map([['ann', { age: 1 }]]);
      tags = new Set(['a']);
      prefs = { theme: 'dark' };
      constructor() {
        makeAutoObservable(this);
      }
    }
    const store = new Store();
    const { users, tags, prefs } = store;
    let seen = [];
    autorun(() => {
      seen = [users.get('ann').age, users.size, tags.size, prefs.theme];
    });
    copy({ users: { ann: { age: 2 }, bea: { age: 3 } }, tags: ['b'], prefs: { theme: 'light' } }, store);
    expect(seen).toEqual([2, 2, 2, 'light']);
    expect([store.users === users, store.tags === tags, store.prefs === prefs]).toEqual([true, true, true]);
  });

  test.each([
    ['clone', () => clone(users('b'), { ignore: '**.none' })],
    ['merge', (before) => merge(before, { ann: { profile: { name: 'b' } } })],
    ['patch', (before) => patch(before, diff(before, users('b')))],
    ['merge3', (before) => merge3(before, users('a'), users('b')).value],
  ])('%s gives an observable Map with whole entries, and leaves its input alone', (_, edit) => {
    const before = users('a');
    const after = edit(before);
    expect([after.constructor, after.get('ann').profile, equal(before, users('a'))]).toEqual([
      before.constructor,
      { name: 'b', age: 1 },
      true,
    ]);
  });

  test('a Map equals a built-in one of the same content', () => {
    expect([equal(observable.map({ a: 1 }), new Map([['a', 1]])), diff(new Set([1]), observable.set([1]))]).toEqual([
      true,
      [],
    ]);
  });
});

test('a copy into a draft of Immer changes the next state alone', () => {
  const state = { stock: new Map([['pen', { count: 1 }]]), tags: new Set(['a']) };
  const next = produce(state, (draft) => void copy({ stock: { pen: { count: 2 } }, tags: new Set(['b']) }, draft));
  expect([next.stock.get('pen'), [...next.tags], state.stock.get('pen')]).toEqual([
    { count: 2 },
    ['a', 'b'],
    { count: 1 },
  ]);
});

test('isEqual does not throw on a draft that has outlived its recipe', () => {
  const drafts = [];
  produce({}, (draft) => void drafts.push(draft));
  expect(isEqual({ a: drafts[0] }, { a: {} })).toBe(false);
});

describe('Immutable.js', () => {
  const row = (id, pin) => Immutable.fromJS({ id, pin });

  test('patterns name its content', () => {
    const verdicts = [{ ignore: 'a.pin' }, { only: 'a.id' }, { only: 'a.pin' }].map((options) =>
      equal({ a: row(1, 2) }, { a: row(1, 3) }, options),
    );
    expect(verdicts).toEqual([true, true, false]);
    expect(report({}, { a: row(1, 2) }, { redact: '**.pin', color: false })).toContain(
      'Map { "id" => 1, "pin" => [redacted] }',
    );
  });

  test('an endless sequence equals only itself', () => {
    const range = Immutable.Range(0, Infinity);
    expect([equal([range], [range]), equal([range], [Immutable.Range(1, Infinity)])]).toEqual([true, false]);
  });
});

describe('any other iterable', () => {
  class Queue {
    items = [];
    limit = 1;
    *[Symbol.iterator]() {
      yield* this.items;
    }
  }

  test.each([
    ['a list into a queue', new Queue(), [1]],
    ['a Map into a queue', new Queue(), new Map([['limit', 2]])],
    ['a list into an Immutable List', Immutable.List(), [1]],
    ['an object into an Immutable Map', Immutable.Map(), { size: 5 }],
  ])('refuses %s', (_, present, source) => {
    const target = { v: present };
    const { message } = refuses('CONVERT', () => copy({ v: source }, target), ['v']);
    expect([message.includes(present.constructor.name), message.includes('copiers'), target.v === present]).toEqual([
      true,
      true,
      true,
    ]);
  });

  test('is filled by a copier, and is no type for a list without one', () => {
    const copiers = [
      { match: ({ target }) => target instanceof Queue, copy: (items, queue) => queue.items.push(...items) },
    ];
    expect([...copy([1], new Queue(), { copiers })]).toEqual([1]);
    expect(refuses('CONVERT', () => convert([1], Queue)).message).toContain('copiers');
  });

  test('keeps its keys in a comparison, even with the methods and the tag of a Map', () => {
    class Cache extends Queue {
      [Symbol.toStringTag] = 'Map';
      has() {}
      delete() {}
      entries() {
        return [];
      }
    }
    expect(equal(new Cache(), Object.assign(new Cache(), { limit: 2 }))).toBe(false);
  });
});
