import * as main from 'deepsmith';
import { clone, diff, invert, patch } from 'deepsmith/lite';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createStore } from 'zustand/vanilla';
import { outcome, refuses } from '../support/refuses.ts';

test('the result shares what is untouched, and no input changes', () => {
  const before = Object.freeze({ kept: {}, rows: Object.freeze([{ id: 1 }, Object.freeze({ id: 2 })]) });
  const value = Object.freeze({ n: 1 });
  const after = patch(before, [
    { kind: 'added', path: ['rows', 1, 'extra'], value },
    { kind: 'modified', path: ['rows', 1, 'extra', 'n'], value: 2, oldValue: 1 },
    { kind: 'moved', path: ['rows', 0], from: ['rows', 1] },
  ]);
  expect(after).toEqual({ kept: {}, rows: [{ id: 2, extra: { n: 2 } }, { id: 1 }] });
  expect([after.kept === before.kept, after.rows[1] === before.rows[0]]).toEqual([true, true]);
  expect(patch(before, [])).toBe(before);
});

test('what the lite diff takes whole is put back whole', () => {
  class Money {}
  const version = (n) => ({ price: new Money(), at: new Date(n), tags: new Set([n]), by: new Map([[n, n]]) });
  const [before, after] = [version(1), version(2)];
  const undone = patch(after, invert(diff(before, after)));
  for (const key of Object.keys(before)) expect(undone[key]).toBe(before[key]);
});

describe('any other change names the main entry', () => {
  class User {
    constructor(public name: string) {}
  }
  const ring = (name) => {
    const node = { name };
    return Object.assign(node, { self: node });
  };

  test.each([
    ['a keyed step', (n) => [{ id: 1, n }], { key: 'id', keyedPaths: true }],
    ['an entry of a Map', (n) => ({ map: new Map([['a', n]]) })],
    ['a member of a Set', (n) => new Set([n])],
    ['a cycle', ring],
  ])('%s', (_, make, options = {}) => {
    const changes = main.diff(make(1), make(2), options);
    for (const call of [() => patch(make(1), changes), () => invert(changes)])
      expect(refuses('PATCH', call).message).toContain('import from "deepsmith"');
  });

  test.each([
    ['an instance', new User('a'), 'name'],
    ['a Map', new Map([['name', 'a']]), 'name'],
    ['a subclass of Array', class extends Array {}.of('a'), 0],
  ])('a path into %s', (_, part, key) => {
    const changes = [{ kind: 'modified', path: ['part', key], value: 'b', oldValue: 'a' }];
    expect(refuses('PATCH', () => patch({ part }, changes), ['part', key]).message).toContain(
      'import from "deepsmith"',
    );
  });
});

test.each([
  ['no list', {}],
  ['null', [null]],
  ['a hole', Array(1)],
  ['an unknown kind', [{ kind: 'edited', path: [] }]],
  ['a path as text', [{ kind: 'added', path: 'a' }]],
  ['a move from nowhere', [{ kind: 'moved', path: [0] }]],
  ['a step that only turns into __proto__', [{ kind: 'added', path: [['__proto__'], 'a'], value: 1 }]],
])('%s is PATCH', (_, changes) => {
  refuses('PATCH', () => patch({}, changes));
  refuses('PATCH', () => invert(changes));
});

test('a masked change stays marked, and is refused', () => {
  const masked = main.redactChanges(diff({}, { pin: 1 }), 'pin');
  expect(invert(masked)).toEqual(main.invert(masked));
  refuses('PATCH', () => patch({}, masked), ['pin']);
});

describe('beside the main entry', () => {
  const names = fc.constantFrom('a', 'a', 'b', '__proto__', 'constructor', 'prototype', 'length', '0');
  const values = (depth) => {
    const leaf = fc.constantFrom(0, 1, null, undefined);
    if (!depth) return leaf;
    const object = fc.array(fc.tuple(names, values(depth - 1)), { maxLength: 3 }).map(Object.fromEntries);
    return fc.oneof(leaf, object, object, fc.array(values(depth - 1), { maxLength: 3 }));
  };
  const result = (call) => {
    const { value, code, path } = outcome(call);
    return code ? { code, path } : { value };
  };
  const expectSame = (a, b) => expect(main.diff(a, b)).toEqual([]);

  test('the changes of either diff apply and invert', () => {
    const rows = fc.uniqueArray(fc.record({ id: fc.nat(4), a: values(1) }, { noNullPrototype: true }), {
      selector: ({ id }) => id,
    });
    const documents = fc.tuple(values(3), rows);
    const kinds = { added: 0, removed: 0, modified: 0, moved: 0 };
    const property = fc.property(documents, documents, (before, after) => {
      for (const changes of [diff(before, after), main.diff(before, after, { key: 'id' })]) {
        expectSame(patch(before, changes), after);
        expectSame(invert(changes), main.invert(changes));
        expectSame(patch(after, invert(changes)), before);
        for (const { kind } of changes) kinds[kind]++;
      }
    });
    fc.assert(property, { seed: 35, numRuns: 400 });
    for (const [kind, count] of Object.entries(kinds)) expect(count, kind).toBeGreaterThan(50);
  });

  test('any changes give the same result or code, and reach no prototype', () => {
    const path = fc.array(fc.oneof(names, fc.integer({ min: -1, max: 2 })), { maxLength: 3 });
    const kind = fc.constantFrom('added', 'added', 'removed', 'modified', 'moved');
    const change = fc.record({ kind, path, from: path, value: values(1), oldValue: values(0) });
    const prototypes = () => [Object, Array, Function].map(({ prototype }) => Reflect.ownKeys(prototype));
    const untouched = prototypes();
    const seen = { applied: 0, CONFLICT: 0, PATCH: 0, protoKey: 0 };
    const property = fc.property(values(2), fc.array(change, { minLength: 1, maxLength: 2 }), (value, changes) => {
      const original = clone([value, changes]);
      const ours = result(() => patch(value, changes));
      expectSame(
        ours,
        result(() => main.patch(value, changes)),
      );
      expectSame([value, changes], original);
      seen[ours.code ?? 'applied']++;
      if (!ours.code && changes.some((each) => each.path.includes('__proto__'))) seen.protoKey++;
    });
    fc.assert(property, { seed: 35, numRuns: 8000 });
    expect(prototypes()).toEqual(untouched);
    for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(15);
  });

  test.each([[['__proto__', 'admin']], [['constructor', 'prototype', 'admin']], [['list', '__proto__', 'admin']]])(
    'the path %j leads nowhere',
    (path) => {
      refuses('PATCH', () => patch({ list: [] }, [{ kind: 'added', path, value: true }]), path);
      refuses('PATCH', () => patch({ list: [] }, [{ kind: 'moved', path: ['stolen'], from: path.slice(0, -1) }]));
    },
  );
});

test('undo and redo in a Zustand store', () => {
  const first = { title: 'a', shapes: [{ id: 1, at: new Date(0) }] };
  const store = createStore((set) => ({
    drawing: first,
    done: [],
    undone: [],
    edit: (next) => set(({ drawing, done }) => ({ drawing: next, done: [...done, diff(drawing, next)], undone: [] })),
    step: (from, to) =>
      set((state) => {
        const changes = invert(state[from].at(-1));
        return {
          drawing: patch(state.drawing, changes),
          [from]: state[from].slice(0, -1),
          [to]: [...state[to], changes],
        };
      }),
  }));
  const { edit, step } = store.getState();
  const second = { ...first, shapes: [...first.shapes, { id: 2, at: new Date(1) }] };
  const third = { ...second, title: 'b' };
  edit(second);
  edit(third);
  const shown = [];
  store.subscribe(({ drawing }) => shown.push(drawing));
  for (const _ of [1, 2]) step('done', 'undone');
  for (const _ of [1, 2]) step('undone', 'done');
  expect(shown).toEqual([second, first, second, third]);
  expect(shown.map(({ shapes }) => shapes[0] === first.shapes[0])).toEqual([true, true, true, true]);
  expect(shown[0].shapes).toBe(second.shapes);
});
