import { inspect } from 'node:util';
import { clone, createClone, createEqual, equal } from 'deepsmith';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { anything, buildGraph, check, graph, json, related } from '../support/arbitraries.ts';
import { element, Point, Stack } from '../support/kinds.ts';
import { outcome } from '../support/refuses.ts';
import { doubling, looped, sparse } from '../support/shapes.ts';

const OPTIONS = [{}, { symbols: false }, { references: 'tree' }, { references: 'tree', symbols: false }];

/** Text that shows key order, classes, holes and cycles. */
const show = (value) => inspect(value, { depth: 12 });

function expectSameResults(sample, values) {
  for (const options of OPTIONS) {
    const cloneLike = createClone({ ...options, sample });
    const equalLike = createEqual({ symbols: options.symbols, sample });
    for (const value of values) {
      expect(show(outcome(() => cloneLike(value)))).toBe(show(outcome(() => clone(value, options))));
      for (const other of values) {
        expect(outcome(() => equalLike(value, other))).toEqual(
          outcome(() => equal(value, other, { symbols: options.symbols })),
        );
      }
    }
  }
}

function forbidCodeGeneration() {
  const refusing = vi.fn(function forbidden() {
    throw new EvalError('code generation is forbidden');
  });
  vi.stubGlobal('Function', Object.assign(refusing, { prototype: Function.prototype }));
  return refusing;
}

afterEach(() => vi.unstubAllGlobals());

describe.each([false, true])('with code generation forbidden: %s', (forbidden) => {
  test('a sample never changes a result', () => {
    const refusing = forbidden && forbidCodeGeneration();
    check(
      fc.property(fc.oneof(related(json), related(anything)), graph, ([sample, departed], loop) => {
        expectSameResults([sample], [[sample], [clone(sample)], [departed], [buildGraph(loop)], departed]);
      }),
      80,
    );
    if (forbidden) expect(refusing).toHaveBeenCalled();
  });

  test('nor do departures of every sort', () => {
    if (forbidden) forbidCodeGeneration();
    const row = (more) => ({ x: 1, list: [{ x: 2 }], ...more });
    const cyclic = row();
    cyclic.list.push(cyclic);
    const throwing = Object.defineProperty(row(), 'x', { get: () => JSON.parse('') });
    expectSameResults(row(), [
      ...[
        row(),
        row({ extra: 1 }),
        { x: 1 },
        { list: [{ x: 2 }], x: 1 },
        row({ [Symbol.for('s')]: 1 }),
        cyclic,
        throwing,
        null,
        5,
      ],
      ...[
        [new Point(2)],
        Stack.of({ x: 2 }),
        new Array(1),
        [1, 2],
        sparse({ x: 2 }),
        { 0: { x: 2 }, length: 1 },
        [element(1)],
      ].map((list) => row({ list })),
      ...[Object.setPrototypeOf(row(), null), Object.create(row()), row({ x: { deep: [1] } }), row({ x: Number.NaN })],
    ]);
  });
});

test('a key is never code', () => {
  const keys = [
    '"];globalThis.escaped=1;["',
    "'",
    '\\',
    '`$' + '{1}`',
    '\n\u2028',
    '*/',
    '\ud800',
    '',
    '0',
    'constructor',
    '__proto__',
    '$$typeof',
  ];
  for (const key of keys)
    expectSameResults({ a: { [key]: [] } }, [{ a: { [key]: [1] } }, { a: { [key]: [2] } }, { a: {} }]);
  expect(globalThis.escaped).toBeUndefined();
});

test('aliases stay, and other options still hold', () => {
  const shared = { x: 1 };
  const [first, second] = createClone({ sample: [shared] })([shared, shared]);
  expect([first === second, first === shared]).toEqual([true, false]);
  expect([
    createClone({ sample: shared, ignore: 'x' })(shared),
    createEqual({ sample: shared, tolerance: 1 })(shared, { x: 2 }),
  ]).toEqual([{}, true]);
});

test('any sample will do', () => {
  for (const sample of [5, new Date(), looped({}), doubling(40)]) expectSameResults(sample, [doubling(3), looped({})]);
});

test('without a sample no code is generated', () => {
  const refusing = forbidCodeGeneration();
  expect([createClone()({ a: 1 }), createEqual()({}, {})]).toEqual([{ a: 1 }, true]);
  expect(refusing).not.toHaveBeenCalled();
});

test('a sample whose getter throws is a CALLBACK', () => {
  const sample = Object.defineProperty({}, 'a', { enumerable: true, get: () => JSON.parse('') });
  expect(outcome(() => createClone({ sample })).code).toBe('CALLBACK');
});
