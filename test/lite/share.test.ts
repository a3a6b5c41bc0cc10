// @vitest-environment happy-dom
import { runInNewContext } from 'node:vm';
import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import * as main from 'deepsmith';
import { clone, equal, share } from 'deepsmith/lite';
import fc from 'fast-check';
import { act, createElement, memo } from 'react';
import { createRoot } from 'react-dom/client';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

const row = (id, more = {}) => ({ id, at: new Date(id), ...more });

test('both entries export one function', () => {
  expect(main.share).toBe(share);
});

test.each([
  ['NaN', () => [Number.NaN]],
  ['built-ins', () => ({ at: new Date(0), tags: new Set([{ a: 1 }]), bytes: new Uint8Array(1) })],
  ['an object without a prototype', () => Object.assign(Object.create(null), { a: [] })],
  ['objects of another realm', () => runInNewContext('({ a: [{}] })')],
  ['__proto__', () => JSON.parse('{"__proto__":{"a":1}}')],
  ['rows with one key', () => [row(1, { n: 1 }), row(1, { n: 2 })]],
  ['rows whose keys are objects or missing', () => [{ id: new Date(0) }, { id: null }, {}, null]],
  ['React elements', () => createElement('b', { style: {} })],
])('%s: an equal value is the previous one, also beside a change', (_, make) => {
  const previous = { part: make(), n: 1 };
  for (const options of [undefined, { key: 'id' }]) {
    expect(share(previous, { n: 1, part: make() }, options)).toBe(previous);
    expect(share(previous, { part: make(), n: 2 }, options).part).toBe(previous.part);
  }
});

test.each([
  ['there is no previous value', undefined, { a: 1 }],
  ['a key is gone', { a: 1, b: undefined }, { a: 1 }],
  ['a key is another', { a: undefined }, { b: undefined }],
  ['a key is only inherited', {}, { constructor: Object }],
  ['a list is shorter', [1, undefined], [1]],
  ['a list stands for an object', { 0: 1 }, [1]],
  ['they are instances', new (class Money {})(), new (class Money {})()],
])('the next value stays itself when %s', (_, previous, next) => {
  expect(share(previous, next)).toBe(next);
});

test('a copy keeps what the next value has', () => {
  const mark = Symbol('mark');
  const make = (n) => Object.assign(Object.create(null), JSON.parse(`{"n":${n},"__proto__":{}}`), { [mark]: n });
  const [previous, next] = [make(1), make(2)].map(Object.freeze);
  const shared = share(previous, next);
  expect([Object.getPrototypeOf(shared), Reflect.ownKeys(shared), shared[mark]]).toEqual([
    null,
    Reflect.ownKeys(next),
    2,
  ]);
  expect(Object.values(shared)[1]).toBe(Object.values(previous)[1]);
});

test('with a key, items are found wherever they are, in lists at any depth', () => {
  const previous = [row(1), row(2, { parts: [row(1), row(2)] })];
  const next = [row(2, { parts: [row(2)] }), row(3), row(1)];
  const shared = share(previous, next, { key: 'id' });
  expect(shared).toEqual(next);
  expect([shared[0].parts[0] === previous[1].parts[1], shared[1] === next[1], shared[2] === previous[0]]).toEqual([
    true,
    true,
    true,
  ]);
});

test('bad input', () => {
  for (const options of ['id', { key: (item) => item.id }, { keys: 'id' }])
    refuses('OPTIONS', () => share([], [], options));
  const [a, b] = [{ list: [] }, { list: [] }];
  for (const each of [a, b]) each.list.push(each);
  expect(refuses('DEPTH', () => share(a, b)).path.slice(0, 2)).toEqual(['list', 0]);
});

test('the result equals next, shares each equal part, and changes no input', () => {
  const values = (depth) => {
    const leaf = fc.oneof(
      fc.nat(1),
      fc.nat(1).map((time) => new Date(time)),
    );
    if (!depth) return leaf;
    const item = fc.record({ id: fc.nat(2), a: values(depth - 1) }, { noNullPrototype: true });
    const list = fc.uniqueArray(item, { selector: ({ id }) => id, maxLength: 3 });
    return fc.oneof(leaf, list, list, fc.record({ a: values(depth - 1), list }, { noNullPrototype: true }));
  };
  const seen = { shared: 0, moved: 0, renewed: 0 };
  const check = (old, given, shared, key) => {
    if (typeof given !== 'object' || typeof old !== 'object') return;
    seen[equal(old, given) ? 'shared' : 'renewed']++;
    if (equal(old, given)) return expect(shared).toBe(old);
    if (old.constructor !== given.constructor) return;
    for (const [name, part] of Object.entries(given)) {
      const counterpart = key && Array.isArray(old) ? old.find(({ id }) => id === part.id) : old[name];
      if (counterpart && counterpart !== old[name]) seen.moved++;
      check(counterpart, part, shared[name], key);
    }
  };
  const property = fc.property(values(2), values(2), fc.constantFrom('id', undefined), (previous, next, key) => {
    const originals = clone([previous, next]);
    const shared = share(previous, next, { key });
    expect([shared, previous, next]).toStrictEqual([originals[1], ...originals]);
    check(previous, next, shared, key);
  });
  fc.assert(property, { seed: 35, numRuns: 1500 });
  for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(50);
});

describe('as structuralSharing in TanStack Query', () => {
  globalThis.IS_REACT_ACT_ENVIRONMENT = true;

  /** The ids of the rows that React renders for a second response. */
  async function renderedAgain(structuralSharing, first, second) {
    const client = new QueryClient();
    let [response, rendered] = [first, []];
    const query = { queryKey: ['rows'], queryFn: async () => response, structuralSharing, staleTime: Infinity };
    const Row = memo(({ row }) => {
      rendered.push(row.id);
      return createElement('li', null, row.id);
    });
    const List = () => useQuery(query).data.map((row) => createElement(Row, { key: row.id, row }));
    await client.prefetchQuery(query);
    const page = document.createElement('ul');
    const root = createRoot(page);
    await act(async () => root.render(createElement(QueryClientProvider, { client }, createElement(List))));
    [response, rendered] = [second, []];
    await act(async () => {
      await client.refetchQueries();
      // The library tells its observers in a timer.
      await new Promise((done) => setTimeout(done));
    });
    expect(page.textContent).toBe(second.map(({ id }) => id).join(''));
    await act(async () => root.unmount());
    client.clear();
    return rendered;
  }

  const byId = (previous, next) => share(previous, next, { key: 'id' });

  test.each([
    ['an equal response', share, [row(1), row(2), row(3)], []],
    ['an edited row', share, [row(1), row(2, { done: true }), row(3)], [2]],
    ['an inserted row, with a key', byId, [row(0), row(1), row(2), row(3)], [0]],
    ["the library's own sharing, which stops at a Date", true, [row(1), row(2), row(3)], [1, 2, 3]],
  ])('%s', async (_, sharing, response, ids) => {
    expect(await renderedAgain(sharing, [row(1), row(2), row(3)], response)).toEqual(ids);
  });
});
