import { equal } from 'deepsmith';
import { expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';
import { chain, doubling, looped, times } from '../support/shapes.ts';

const never = { match: () => false, equal: () => false };

test.each([0, 1, 2, 3, 4, 5, 6, 130, 300])('each pair down to depth %i gets a path of its own, to keep', (depth) => {
  const paths = [];
  const value = () => chain(depth, (next) => ({ next }), 1);
  equal(value(), value(), { comparers: [{ ...never, match: (_a, _b, path) => void paths.push(path) }] });
  expect(paths.map((path) => [...path])).toEqual(times(depth + 1, (length) => times(length, () => 'next')));
});

test('a comparer is asked once about each pair, parents first, and match and equal get one path', () => {
  const [asked, same] = [[], []];
  const value = { a: [1, null, { b: 'x' }], c: Math.max };
  const comparer = {
    match: (a, _b, path) => asked.push(path) && a === 'x',
    equal: (_a, _b, { path }) => same.push(path === asked.at(-1)) > 0,
  };
  expect(equal(value, { ...value, a: [1, null, { b: 'y' }] }, { comparers: [comparer] })).toBe(true);
  expect([asked, same]).toEqual([[[], ['a'], ['a', 0], ['a', 1], ['a', 2], ['a', 2, 'b'], ['c']], [true]]);
});

test.each([
  ['match', 'a leaf', 2, ['a', 1, 'b']],
  ['equal', 'a leaf', 2, ['a', 1, 'b']],
  ['match', 'an object', { b: 2 }, ['a', 1]],
  ['equal', 'an object', { b: 2 }, ['a', 1]],
])('an error of %s at %s has its path', (method, _, target, path) => {
  const comparer = { match: (a) => equal(a, target), equal: () => true };
  const failing = {
    ...comparer,
    [method](a) {
      if (comparer.match(a)) throw new Error('mine');
    },
  };
  const value = () => ({ a: [{ b: 1 }, { b: 2 }] });
  refuses('CALLBACK', () => equal(value(), value(), { comparers: [failing] }), path);
});

test('a report makes a leaf unequal, whatever the comparer returns', () => {
  const reporting = { match: (a) => a === 1, equal: (_a, _b, { report }) => !report({ kind: 'added', value: 1 }) };
  expect(equal([1], [1], { comparers: [reporting] })).toBe(false);
});

test('cycles and shared objects end under a comparer too', () => {
  for (const make of [() => looped({ n: 1 }), () => doubling(60)])
    expect(equal(make(), make(), { comparers: [never] })).toBe(true);
});

test('options that change between two calls are read again', () => {
  const options = { comparers: [never] };
  const before = equal([1], [2], options);
  options.comparers[0] = { match: (a) => a === 1, equal: () => true };
  expect([before, equal([1], [2], options)]).toEqual([false, true]);
});
