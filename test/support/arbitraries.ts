import fc from 'fast-check';
import { TestRunner } from 'vitest';
import { Point, Registry, Stack } from './kinds.ts';

/** Runs a property with a fixed seed. `RUNS` and `SEED` in the environment make a longer or another search. */
export function check(property, numRuns = 300) {
  // With no runs, a test would fail its count of the cases that reach each branch.
  if (process.env.RUNS === '0') TestRunner.getCurrentTest().context.skip();
  fc.assert(property, { seed: Number(process.env.SEED ?? 20), numRuns: numRuns * Number(process.env.RUNS ?? 1) });
}

// Few distinct leaves and keys, so that two generated values have much in common.
const small = fc.integer({ min: 0, max: 3 });
const jsonLeaf = fc.oneof(small, fc.constantFrom('', 'a', 'b\nc', true, false, null, 1.5));
const key = fc.constantFrom('a', 'b', 'c', 'id', 'a/b~', '0', '');
const oddKey = fc.oneof(key, fc.constantFrom('__proto__', 'constructor', 'valueOf', 'toString', Symbol.for('s')));
const record = (keys, values) => fc.array(fc.tuple(keys, values), { maxLength: 4 }).map(Object.fromEntries);
const rows = (values) =>
  fc.array(fc.record({ id: fc.integer({ min: 0, max: 7 }), a: values }, { noNullPrototype: true }), { maxLength: 6 });

export const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    jsonLeaf,
    fc.array(tie('json'), { maxLength: 6 }),
    record(key, tie('json')),
    rows(tie('json')),
  ),
}));

const leaf = fc.oneof(
  jsonLeaf,
  fc.constantFrom(undefined, Number.NaN, -0, 1n, Math.max, Symbol.for('x')),
  small.chain((n) =>
    fc
      .constantFrom(
        () => new Date(n),
        () => new RegExp(`${n}`),
        () => Uint8Array.of(n),
        () => Float32Array.of(n),
        () => new URL(`https://a.test/${n}`),
        () => Object(n),
      )
      .map((make) => make()),
  ),
);

export const { anything } = fc.letrec((tie) => {
  const inner = tie('anything');
  const list = fc.array(inner, { maxLength: 5 });
  const pairs = fc.array(fc.tuple(fc.oneof(key, small, record(key, small)), inner), { maxLength: 4 });
  return {
    anything: fc.oneof(
      { maxDepth: 3 },
      leaf,
      list,
      rows(inner),
      record(oddKey, inner),
      record(key, inner).map((fields) => Object.setPrototypeOf(fields, null)),
      fc.sparseArray(inner, { maxLength: 4 }),
      list.map((items) => new Set(items)),
      pairs.map((entries) => new Map(entries)),
      fc.oneof(
        inner.map((x) => new Point(x)),
        inner.map((cause) => new Error('x', { cause })),
        fc.tuple(list, small).map(([items, label]) => Object.assign(Stack.from(items), { label })),
        fc.tuple(pairs, small).map(([entries, label]) => Object.assign(new Registry(entries), { label })),
      ),
    ),
  };
});

function edit(value, spare, next) {
  const roll = next() % 12;
  if (roll === 0) return spare();
  const again = (part) => edit(part, spare, next);
  const editList = (items) => {
    const edited = items.map(again);
    if (roll < 4) edited.splice(next() % (edited.length + 1), 1);
    if (roll > 2 && roll < 6) edited.reverse();
    return edited;
  };
  if (Array.isArray(value)) {
    const edited = editList(value);
    if (roll > 8) edited.splice(next() % (edited.length + 1), 0, spare());
    return Object.assign(edited, value.label === undefined ? {} : { label: value.label });
  }
  if (value instanceof Set) return new Set(editList([...value]));
  if (value instanceof Map) {
    const entries = [...value].map(([name, part]) => [name, again(part)]).slice(roll < 3 ? 1 : 0);
    return Object.assign(new value.constructor(entries), value);
  }
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  const entries = Reflect.ownKeys(value).map((name) => [name, again(value[name])]);
  return Object.setPrototypeOf(Object.fromEntries(entries.slice(roll === 1 ? 1 : 0)), Object.getPrototypeOf(value));
}

/** A value, and another that is mostly the same. */
export function related(values) {
  const dice = fc.array(fc.nat(1000), { minLength: 17, maxLength: 17 });
  return fc.tuple(values, fc.array(values, { minLength: 2, maxLength: 2 }), dice).map(([value, spares, rolls]) => {
    let turn = 0;
    const next = () => rolls[turn++ % rolls.length];
    return [value, edit(value, () => spares[next() % 2], next)];
  });
}

/** The description of a small graph: for each node its kind, a number, and the nodes that it points at. */
export const graph = fc.array(fc.tuple(fc.nat(3), fc.nat(1), fc.array(fc.nat(5), { maxLength: 3 })), {
  minLength: 1,
  maxLength: 6,
});

/** The first node of a described graph, cycles and shared references included. */
export function buildGraph(description) {
  const nodes = description.map(([kind, n]) => [{ n }, [n], new Map([['n', n]]), new Set([n])][kind]);
  description.forEach(([kind, , edges], index) => {
    edges.forEach((edge, nth) => {
      const target = nodes[edge % nodes.length];
      if (kind === 2) nodes[index].set(nth, target);
      else if (kind === 3) nodes[index].add(target);
      else nodes[index][nth + 1] = target;
    });
  });
  return nodes[0];
}
