import { inspect } from 'node:util';
import vm from 'node:vm';
import { effect, reactive } from '@vue/reactivity';
import { clone, copy, diff, equal, invert, merge, patch, report } from 'deepsmith';
import { cloneDeep, isEqual } from 'deepsmith/compat';
import { current, isDraft } from 'immer';
import { toJS } from 'mobx';
import { describe, expect, test } from 'vitest';
import { KINDS } from '../support/kinds.ts';

const { walked, values, shared, opaque } = KINDS;

describe.each(Object.entries({ ...walked, ...values, ...shared }))('%s', (name, make) => {
  test('is compared by content, alone and as a member of a Set', () => {
    for (const wrap of [(value) => value, (value) => new Set([value, {}, []])]) {
      for (const same of [equal, isEqual]) {
        expect([same(wrap(make(1)), wrap(make(1))), same(wrap(make(1)), wrap(make(2)))]).toEqual([true, false]);
      }
    }
  });

  test('is diffed, patched and reported', () => {
    const [before, after] = [{ v: make(1) }, { v: make(2) }];
    const changes = diff(before, after);
    expect(diff(before, { v: make(1) })).toEqual([]);
    expect(changes[0].path).toHaveLength(name in walked ? 2 : 1);
    expect(equal(patch(before, changes), after)).toBe(true);
    expect(equal(patch(after, invert(changes)), before)).toBe(true);
    expect(report(before, after, { color: false })).toMatch(/^- (.*)\n\+ (?!\1$)/m);
  });

  test.each([
    ['clone', clone],
    ['cloneDeep', cloneDeep],
    ['a merge that takes it', (value) => merge({}, value)],
    ['a merge that keeps it', (value) => merge(value, {})],
  ])('survives %s', (_, duplicate) => {
    const v = make(1);
    const twin = duplicate({ v }).v;
    expect(twin === v).toBe(name in shared);
    // A draft belongs to its recipe, and an observable has a name and observers of its own.
    const model = isDraft(v) ? current(v) : v;
    expect(Object.getPrototypeOf(twin)).toBe(Object.getPrototypeOf(model));
    expect(inspect(toJS(twin), { depth: 9 })).toBe(inspect(toJS(model), { depth: 9 }));
    expect(equal(twin, v)).toBe(true);
  });

  test('is merged into, or replaced whole', () => {
    const target = { v: make(1) };
    const { v } = target;
    copy({ v: make(2) }, target);
    expect(target.v === v).toBe(name in walked);
    if (name in walked && /Array|Set/.test(name)) expect([...v]).toEqual([1, 2]);
    else expect(equal(target.v, make(2))).toBe(true);
  });
});

describe.each(Object.entries(opaque))('%s', (_, make) => {
  test('is shared, and compared by identity', () => {
    const v = make();
    for (const result of [clone({ v }), merge({ v: make() }, { v }), cloneDeep({ v }), patch({}, diff({}, { v }))]) {
      expect(result.v === v).toBe(true);
    }
    expect([equal({ v }, { v }), equal({ v }, { v: make() })]).toEqual([true, false]);
    expect(diff({ v }, { v: make() }).map(({ kind, path }) => [kind, path])).toEqual([['modified', ['v']]]);
    expect(report({ v }, { v: make() })).toContain('looks the same, but is another one');
  });
});

test('built-ins of another realm equal ours, and all plain objects are one class', () => {
  const code = '({ a: [new Date(5), /x/g, new Map([[1, new Set([2])]]), Uint8Array.of(1), new RangeError("x")] })';
  expect(equal(vm.runInNewContext(code), vm.runInThisContext(code))).toBe(true);
  expect(equal(Object.assign(Object.create(Object.create(null)), { a: 1 }), { a: 1 })).toBe(true);
  expect(equal(merge(process.env, { ADDED: 1 }), { ...process.env, ADDED: 1 })).toBe(true);
});

test('a class is not mistaken for the built-in that it is named after', () => {
  const Lookalike = {
    Map: class {
      size = 1;
    },
  }.Map;
  expect(clone(new Lookalike())).toStrictEqual(new Lookalike());
  expect(clone(Object.assign(Object.create(Array.prototype), { a: 1 })).a).toBe(1);
});

test('a copy into reactive state triggers its effects', () => {
  const state = reactive({ list: [1], map: new Map(), nested: {} });
  let seen = [];
  effect(() => {
    seen = [state.list.length, state.map.size, Object.keys(state.nested).length];
  });
  copy({ list: [2], map: { a: 1 }, nested: { b: 1 } }, state);
  expect(seen).toEqual([2, 1, 1]);
});

test.each(['__proto__', 'constructor', 'valueOf', 'toString', 'hasOwnProperty'])('the key %s is data', (key) => {
  const make = (n) => JSON.parse(`{"${key}":{"polluted":${n}}}`);
  const tree = { references: 'tree', strategies: 'slicecopy' };
  const results = [
    clone(make(2)),
    cloneDeep(make(2)),
    merge({}, make(2)),
    merge(make(1), make(2)),
    merge({}, make(2), tree),
    merge(make(1), make(2), tree),
    copy(make(2), {}, { names: 'loose' }),
    patch({}, diff({}, make(2))),
    patch(make(1), diff(make(1), make(2))),
  ];
  for (const result of results) {
    expect(Object.entries(result)).toEqual([[key, { polluted: 2 }]]);
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
  }
  expect([equal(make(1), make(1)), equal(make(1), make(2)), equal(make(1), {})]).toEqual([true, false, false]);
  expect([{}.polluted, {}[key].polluted]).toEqual([undefined, undefined]);
});

test('a polluted Object.prototype does not leak into results', () => {
  Object.prototype.leak = 1;
  try {
    const results = [Object.keys(clone({ a: {} }).a), equal({}, { leak: 1 }), diff({ a: 1 }, { a: 1 }).length];
    delete Object.prototype.leak;
    expect(results).toEqual([[], false, 0]);
  } finally {
    delete Object.prototype.leak;
  }
});

test('an element whose marker comes last is shared, whatever stands before that', () => {
  const $$typeof = Symbol.for('react.element');
  const props = {};
  props.self = { props, type: 'b', $$typeof };
  const twin = clone({ element: props.self, props });
  expect([twin.element === props.self, twin.props.self === props.self, twin.props === props]).toEqual([
    true,
    true,
    false,
  ]);

  const _owner = () => ({
    get fiber() {
      throw new Error('not to be read');
    },
  });
  const [a, b] = [1, 2].map(() => ({ element: { _owner: _owner(), type: 'b', props: {}, $$typeof } }));
  expect([equal(a, b), isEqual(a, b), diff(a, b), merge(a, b).element === b.element]).toEqual([true, true, [], true]);
});
