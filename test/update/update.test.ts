import vm from 'node:vm';
import { configureStore, createSelector, createSlice } from '@reduxjs/toolkit';
import { clone, diff, equal, REMOVE, update } from 'deepsmith';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createStore } from 'zustand/vanilla';
import { check } from '../support/arbitraries.ts';
import { element, Point, Registry } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';
import { chain, doubling, looped } from '../support/shapes.ts';

const map = (entries) => new Map(Object.entries(entries));
const key = Symbol('key');

test.each([
  ['an object goes into an object', { a: { b: 1, c: 1 } }, { a: { c: 2, d: 3 } }, { a: { b: 1, c: 2, d: 3 } }],
  ['a Map goes into a Map', map({ a: { b: 1 }, c: 1 }), map({ a: { d: 2 }, c: REMOVE }), map({ a: { b: 1, d: 2 } })],
  ['an array replaces', { a: [1, 2] }, { a: [3] }, { a: [3] }],
  [
    'an object replaces a built-in',
    { a: [1], b: map({ c: 1 }) },
    { a: { c: 2 }, b: { c: 2 } },
    { a: { c: 2 }, b: { c: 2 } },
  ],
  ['an instance replaces', { a: { b: 1 } }, { a: new Point(1) }, { a: new Point(1) }],
  [
    'undefined is not given, and null overwrites',
    { a: 1, b: 1 },
    { a: undefined, b: null, c: undefined },
    { a: 1, b: null },
  ],
  ['REMOVE deletes', { a: 1, b: undefined }, { a: REMOVE, b: REMOVE, c: REMOVE }, {}],
  ['REMOVE is not taken with a new branch', {}, { a: { b: { c: REMOVE, d: 1 } } }, { a: { b: { d: 1 } } }],
  ['a symbol key counts', { [key]: 1, a: 1 }, { [key]: 2 }, { [key]: 2, a: 1 }],
  ['an object of another realm is plain', { a: 1 }, vm.runInNewContext('({ b: 1 })'), { a: 1, b: 1 }],
])('%s', (_, value, change, expected) => {
  expect(update(value, change)).toStrictEqual(expected);
});

test('what replaces is taken by reference, a React element too', () => {
  const change = { list: [{}], fresh: { a: {} }, node: element(2), cyclic: looped({}) };
  const result = update({ list: [], node: element(1) }, change);
  expect(Object.keys(change).filter((name) => result[name] !== change[name])).toEqual([]);
});

test.each([
  ['the same values', { n: Number.NaN, ui: { tab: 1 } }],
  ['an array of the same items', { tags: ['a'] }],
  ['a Date of the same time', { at: new Date(5) }],
  ['the removal of an absent key', { ui: { none: REMOVE } }],
  ['null', null],
  ['false', false],
])('%s is no change', (_, change) => {
  const state = { n: Number.NaN, ui: { tab: 1 }, tags: ['a'], at: new Date(5) };
  expect(update(state, change)).toBe(state);
});

test('changes apply in order, and to one path of an object that stands at two', () => {
  const db = { host: 'local' };
  const config = update({ dev: db, prod: db }, { prod: { host: 'a' } }, { prod: { host: 'b' } });
  expect([config.prod, config.dev === db, db]).toEqual([{ host: 'b' }, true, { host: 'local' }]);
});

test('a copy keeps its prototype, and no key reaches one', () => {
  const hostile = JSON.parse('{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}');
  for (const value of [{}, Object.create(null), hostile]) {
    const result = update(value, hostile, JSON.parse('{"__proto__":{"more":1}}'));
    expect([Object.getPrototypeOf(result), Object.keys(result), result.polluted]).toEqual([
      Object.getPrototypeOf(value),
      ['__proto__', 'constructor'],
      undefined,
    ]);
  }
  expect([{}.polluted, update(new Registry(), map({ a: 1 })).constructor]).toEqual([undefined, Registry]);
});

test('an object over an instance is refused', () => {
  expect(refuses('CONVERT', () => update({ a: new Point(1) }, { a: { x: 2 } }), ['a']).message).toMatch(/Point.*copy/);
});

test('shared references are walked once, and depth has a limit', () => {
  expect(equal(update(doubling(40), doubling(40, { leaf: 2 })), doubling(40, { leaf: 2 }))).toBe(true);
  expect(equal(update(chain(1000, undefined, 1), chain(1000, undefined, 2)), chain(1000, undefined, 2))).toBe(true);
  refuses('DEPTH', () => update(looped({}), looped({})));
});

test('it reads nothing that the change does not name', () => {
  const untouchable = new Proxy({}, { get: () => expect.unreachable(), ownKeys: () => expect.unreachable() });
  expect(update({ rows: untouchable, n: 1 }, { n: 2 }).rows === untouchable).toBe(true);
});

test('it changes no input, and only the named paths', () => {
  const tree = (...leaves) =>
    fc.letrec((tie) => ({
      object: fc.dictionary(
        fc.constantFrom('a', 'b', 'c'),
        fc.oneof({ maxDepth: 3 }, fc.constantFrom(...leaves), fc.array(fc.nat(1)), tie('object')),
        { noNullPrototype: true },
      ),
    })).object;
  const isBranch = (part) => part?.constructor === Object;
  function expectUpdated(old, change, result) {
    for (const name of 'abc') {
      const [before, given, after] = [isBranch(old) ? old[name] : undefined, change[name], result[name]];
      if (given === undefined) expect(after).toBe(before);
      else if (given === REMOVE) expect(name in result).toBe(false);
      else if (isBranch(given)) expectUpdated(before, given, after);
      else expect(after).toEqual(given);
    }
  }
  check(
    fc.property(tree(0, 1, null), tree(0, 1, null, undefined, REMOVE), (value, change) => {
      const pristine = clone([value, change]);
      const result = update(value, change);
      expect([value, change]).toStrictEqual(pristine);
      expectUpdated(value, change, result);
      expect(result === value).toBe(diff(value, result).length === 0);
    }),
  );
});

describe('an unrelated update runs no selector again', () => {
  const initial = () => ({ rows: [{ done: true }, { done: false }], ui: { tab: 1, open: true } });
  const doneRows = () => createSelector([(state) => state.rows], (rows) => rows.filter((row) => row.done));

  test('in a Zustand store', () => {
    const store = createStore(initial);
    const select = doneRows();
    const seen = [select(store.getState())];
    store.subscribe((state) => seen.push(select(state)));
    for (const tab of [2, 2]) store.setState((state) => update(state, { ui: { tab } }), true);
    expect([store.getState().ui, seen.length, select.recomputations()]).toEqual([{ tab: 2, open: true }, 2, 1]);
  });

  test('in a Redux Toolkit reducer', () => {
    const reducers = { changed: (state, { payload }) => update(state, payload) };
    const { reducer, actions } = createSlice({ name: 'app', initialState: initial(), reducers });
    const store = configureStore({ reducer });
    const select = doneRows();
    const states = [undefined, { ui: { tab: 2 } }, { ui: { tab: 2 } }].map((change) => {
      store.dispatch(actions.changed(change));
      select(store.getState());
      return store.getState();
    });
    expect([states[1].ui, states[2] === states[1], select.recomputations()]).toEqual([{ tab: 2, open: true }, true, 1]);
  });
});
