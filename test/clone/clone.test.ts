import { clone, createClone, defineFields } from 'deepsmith';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import cloneDeepWith from 'lodash.clonedeepwith';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { check, json } from '../support/arbitraries.ts';
import { Point, Stack } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';
import { looped } from '../support/shapes.ts';

const evaluate = (source) => new Function(`${source}; return new A();`)();

test('agrees with lodash.clonedeepwith on JSON-like values', () => {
  check(fc.property(json, (value) => void expect(clone(value)).toStrictEqual(cloneDeepWith(value))));
});

test('keeps cycles and aliases through every kind of container', () => {
  const shared = [1.5, 2];
  const at = new Date(0);
  const root = { shared, at, point: new Point(shared), set: new Set([shared, at]) };
  root.map = new Map([[root, shared]]);
  root.error = new Error('x', { cause: root });
  const twin = clone(root);
  expect(twin.shared).not.toBe(shared);
  expect([twin.point.x, twin.map.get(twin), ...twin.set].map((each) => each === twin.shared)).toEqual([
    true,
    true,
    true,
    false,
  ]);
  expect(twin.set.has(twin.at) && twin.error.cause === twin).toBe(true);
});

test('keeps holes, symbol keys, a stack and a lastIndex', () => {
  const key = Symbol('s');
  const error = new Error('x');
  const holey = Object.assign(new Array(4), { 1: undefined, 2: 1 });
  const twin = clone({
    [key]: { a: 1 },
    holey,
    stack: Object.assign(new Stack(3), { 1: 1 }),
    error,
    re: Object.assign(/a/g, { lastIndex: 1 }),
  });
  expect([twin[key], Object.keys(twin.holey), Object.keys(twin.stack), twin.stack.length]).toEqual([
    { a: 1 },
    ['1', '2'],
    ['1'],
    3,
  ]);
  expect([twin.error.stack, Object.keys(twin.error), twin.re.lastIndex]).toEqual([error.stack, [], 1]);
  expect(Reflect.ownKeys(clone({ [key]: 1, a: 1 }, { symbols: false }))).toEqual(['a']);
  expect(key in clone(Object.assign(error, { [key]: 1 }), { symbols: false })).toBe(false);
});

test('views on one buffer share its clone, and a Buffer leaves its pool behind', () => {
  const buffer = new ArrayBuffer(8);
  const twin = clone({
    view: new Uint16Array(buffer, 2, 2),
    data: new DataView(buffer, 2),
    buffer,
    bytes: Buffer.from('ab'),
  });
  expect([twin.view.buffer === twin.buffer, twin.data.buffer === twin.buffer, twin.buffer === buffer]).toEqual([
    true,
    true,
    false,
  ]);
  expect([twin.view.byteOffset, twin.view.length, twin.bytes.buffer.byteLength]).toEqual([2, 2, 2]);
  expect(clone(new Uint8Array(new SharedArrayBuffer(2))).buffer).toBeInstanceOf(ArrayBuffer);
  expect(clone(new Uint8Array())).toHaveLength(0);
});

test('calls no constructor or setter, and turns a getter into data', () => {
  let calls = 0;
  class Counted extends Map {
    constructor() {
      super();
      Object.defineProperty(this, 'x', { get: () => ({ n: 1 }), enumerable: true });
      calls++;
    }
    set x(_) {
      calls++;
    }
  }
  const twin = clone(new Counted());
  expect([calls, Object.getOwnPropertyDescriptor(twin, 'x').value]).toEqual([1, { n: 1 }]);
});

test("references: 'tree' clones a shared object twice and refuses a cycle at its first turn", () => {
  const shared = new Point({});
  const [first, second] = createClone({ references: 'tree' })([shared, shared]);
  expect([first === second, first.x === second.x]).toEqual([false, false]);
  refuses('CYCLE', () => clone({ a: [looped({})] }, { references: 'tree' }), ['a', 0, 'self']);
});

test('descriptors keeps accessors, hidden properties and frozen or sealed state', () => {
  const source = {
    get one() {
      return 1;
    },
    frozen: Object.freeze([{ a: 1 }]),
    sealed: Object.seal({ b: 1 }),
    text: Object('ab'),
  };
  Object.defineProperty(source, 'hidden', { value: { c: 1 } });
  const twin = clone(source, { descriptors: true });
  expect(Object.getOwnPropertyDescriptors(twin)).toEqual(Object.getOwnPropertyDescriptors(source));
  expect([twin.hidden === source.hidden, twin.frozen[0] === source.frozen[0]]).toEqual([false, false]);
  expect([Object.isFrozen(twin.frozen), Object.isSealed(twin.sealed), Object.isFrozen(twin.sealed)]).toEqual([
    true,
    true,
    false,
  ]);
  expect([Object.isFrozen(clone(source).frozen), 'hidden' in clone(source)]).toEqual([false, false]);
});

test('ignore goes by path, and a cycle does not bring the key back', () => {
  const shared = { secret: 1, open: 2 };
  expect(clone({ a: shared, b: shared, map: new Map([['k', 1]]) }, { ignore: ['a.secret', 'map.k'] })).toEqual({
    a: { open: 2 },
    b: shared,
    map: new Map(),
  });
  const twin = clone(looped({ secret: 1 }), { ignore: 'secret' });
  expect([twin.self === twin, 'secret' in twin]).toEqual([true, false]);
});

test('a cloner gets the path, and a clone that keeps aliases and skips the cloner itself', () => {
  const paths = [];
  const shared = {};
  const cloners = [
    {
      match: (value) => value instanceof Point,
      clone(value, context) {
        paths.push(context.path);
        return Object.assign(context.clone(value), { again: context.clone(value.x) });
      },
    },
  ];
  const twin = clone({ list: [new Point(shared)], shared, n: 1 }, { cloners });
  expect(paths).toEqual([['list', 0]]);
  expect([twin.list[0].x === twin.shared, twin.list[0].again === twin.shared, twin.n]).toEqual([true, true, 1]);
});

test('the rules - and shallow apply', () => {
  class Session {
    token = 'x';
    connection = {};
  }
  defineFields(Session, { token: '-', connection: 'shallow' });
  const session = new Session();
  expect(Object.keys(clone(session))).toEqual(['connection']);
  expect(clone(session).connection).toBe(session.connection);
});

describe("a class's own method", () => {
  test.each(['clone', 'deepCopy'])('%s() clones it', (name) => {
    const original = evaluate(
      `class A { #n = 1; ${name}() { const a = new A(); a.#n = 2; return a; } get n() { return this.#n; } }`,
    );
    const [first, second] = clone([original, original]);
    expect([first.n, first === second]).toEqual([2, true]);
  });

  test('may call clone(this), also in a cycle', () => {
    class Node {
      clone() {
        return clone(this);
      }
    }
    const parent = new Node();
    parent.child = Object.assign(new Node(), { parent });
    for (const twin of [clone(parent), parent.clone()])
      expect([twin === parent, twin.child.parent === twin]).toEqual([false, true]);
  });

  test('is not a function in the data', () => {
    const method = () => ({ wrong: true });
    expect(clone({ clone: method })).toEqual({ clone: method });
  });
});

describe('private state', () => {
  const field = 'class A { #n = 1; read() { return this.#n; } }';
  test.each([
    ['a private field', field],
    ['a private method', 'class A { #helper() {} }'],
    ['a field of its base class', 'class B { #n } class A extends B {}'],
    ['a field in a subclass of Map', 'class A extends Map { #n }'],
    ['a private getter in a subclass of Error', 'class A extends Error { get #n() {} }'],
    ['a minified field, after text that has braces', 'class A{m(){return/"/.test(`$' + '{`}`}`)}#n="}"}'],
    [
      'state in a WeakMap',
      'const state = new WeakMap(); class A { constructor() { state.set(this, 1); } read() { return state.get(this); } }',
    ],
    ['a field that TypeScript has lowered', ts.transpile(field, { target: ts.ScriptTarget.ES2020 })],
    ['a field that esbuild has lowered', transformSync(field, { target: 'es2020' }).code],
  ])('is refused or shared: %s', (_, source) => {
    const instance = evaluate(source);
    refuses('PRIVATE_STATE', () => clone({ list: [instance] }), ['list', 0]);
    expect(clone(instance, { privateState: 'share' })).toBe(instance);
  });

  test.each([
    ['a string', 'class A { colour = \'#fff\'; id = "#main"; }'],
    ['a comment', 'class A { /* #n */ m() {} // #n\n }'],
    ['a regular expression or a template', 'class A { a = /#n/; b = `#$' + '{1 ? ` #fff` : {}} #x`; }'],
    ['static members', 'class A { static #count = 0; static #next() {} id = A.#count++; }'],
    ['a nested class', 'class A { make() { return class { #n }; } }'],
  ])('is not seen in %s', (_, source) => {
    const instance = evaluate(source);
    expect(clone(instance)).toStrictEqual(instance);
  });
});

test("a class's clone() may clone its parts with calls of their own", () => {
  class Wrapper extends Point {
    clone() {
      return new Wrapper(clone(this.x));
    }
  }
  const original = new Wrapper({ n: 1 });
  expect([clone(original), clone(original).x === original.x]).toStrictEqual([original, false]);
});

test("an own key is kept beside a setter of the class, and a prototype's enumerable methods are not copied", () => {
  class Guarded {
    set x(_) {
      throw new Error('not to be called');
    }
  }
  const guarded = Object.defineProperty(new Guarded(), 'x', { value: 1, enumerable: true });
  const inheriting = Object.assign(Object.create({ method() {} }), { x: 1 });
  expect([guarded, inheriting].map((value) => Object.entries(clone(value)))).toEqual([[['x', 1]], [['x', 1]]]);
});
