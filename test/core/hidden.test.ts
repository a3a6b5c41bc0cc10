import { clone, diff, equal, patch, report } from 'deepsmith';
import { transformSync } from 'esbuild';
import { Window } from 'happy-dom';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { element } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';

const evaluate = (source) => new Function(`${source}; return A;`)();
const hiding = (member) => evaluate(`class A { #n; constructor(n) { this.#n = n; } ${member} }`);
const plain = (before, after) => report(before, after, { color: false });

describe('private state', () => {
  test.each([
    ['an iterator', 'get size() { return 1; } *[Symbol.iterator]() { yield this.#n; }'],
    ['toString', 'toString() { return "n is " + this.#n; }'],
  ])('is revealed by %s', (_, member) => {
    const Hidden = hiding(member);
    expect([equal(new Hidden(1), new Hidden(1)), equal(new Hidden(1), new Hidden(2))]).toEqual([true, false]);
    expect(plain(new Hidden(17), new Hidden(42))).toMatch(/17.*42/s);
  });

  test.each([
    ['a constant text', 'toString() { return "[object A]"; }'],
    ['an endless iterator', 'get size() { return 1; } *[Symbol.iterator]() { for (;;) yield 1; }'],
    ['being an iterator', 'next() { throw new Error("used up"); } [Symbol.iterator]() { return this; }'],
  ])('is not revealed by %s', (_, member) => {
    const Hidden = hiding(member);
    expect(equal(new Hidden(1), new Hidden(2))).toBe(false);
  });

  test('leaves the public keys to be shown', () => {
    const Hidden = hiding('label = "front door";');
    expect(plain({}, { lock: new Hidden(1) })).toContain('A #private { label: "front door" }');
  });

  const source = 'class A { constructor(n) { this.n = this.#twice(n); } #twice(n) { return 2 * n; } }';
  test.each([
    ['as written', source],
    ['from TypeScript', ts.transpile(source, { target: ts.ScriptTarget.ES2020 })],
    ['from esbuild', transformSync(source, { target: 'es2020' }).code],
  ])('does not include a private method, %s', (_, code) => {
    const Helped = evaluate(code);
    expect([equal(new Helped(1), new Helped(1)), equal(new Helped(1), new Helped(2))]).toEqual([true, false]);
    const before = [new Helped(1)];
    expect(patch(before, diff(before, [new Helped(2)]))[0].n).toBe(4);
    refuses('PRIVATE_STATE', () => clone(new Helped(1)));
  });
});

test.each(['hasRef', 'unpipe', 'uncork', 'pipe', 'cloneNode', 'privateGet', '_privateMethod', 'getPrivateField'])(
  'a method named %s leaves a class ordinary',
  (name) => {
    const Named = evaluate(`class A { list = []; ${name}() {} use() { this.${name}(this, 1); } }`);
    const original = new Named();
    expect([clone(original).list === original.list, equal(original, new Named())]).toEqual([false, true]);
  },
);

test.each([
  ['its base class', 'class B { x = 1; clone() { return new B(); } } class A extends B { label = "a"; }'],
  ['a plain object', 'class A { x = 1; deepCopy() { return { ...this }; } }'],
  ['a rejected Promise', 'class A { x = 1; clone() { return Promise.reject(new Error("no url")); } }'],
  ['later', 'class A { x = 1; async clone() { this.x++; } }'],
])('a clone method that returns %s is not used', (_, source) => {
  const Class = evaluate(source);
  expect(clone(new Class())).toStrictEqual(new Class());
});

test('a cloned schema still validates, and data with its key is data', () => {
  expect(clone({ port: z.number() }).port.parse(80)).toBe(80);
  const data = { '~standard': { validate: 'yes' } };
  expect([clone(data) === data, equal(clone(data), data)]).toEqual([false, true]);
});

test('an element is shared, whatever stands before its marker', () => {
  const late = { props: { vault: new (hiding(''))(1) }, $$typeof: element(1).$$typeof };
  expect(clone([late])[0]).toBe(late);
});

test("a report shows a File's name and size, and a node's tag", () => {
  const { document } = new Window();
  expect(plain([new File(['a'], 'a.txt')], [new File(['bb'], 'b.txt')])).toMatch(
    /name: "a.txt", size: 1.*name: "b.txt", size: 2/s,
  );
  expect(plain([document.createElement('b')], [document.createElement('i')])).toMatch(/"B".*"I"/s);
});

test.each(['preserve', 'tree'])('a resizable buffer stays so under %s', (references) => {
  const buffer = new ArrayBuffer(2, { maxByteLength: 8 });
  const twin = clone(
    { buffer, all: new Uint8Array(buffer).fill(7), first: new Uint8Array(buffer, 0, 1) },
    { references },
  );
  for (const each of [twin.buffer, twin.all.buffer, twin.first.buffer]) each.resize(3);
  expect([twin.buffer.maxByteLength, [...twin.all], [...twin.first], buffer.byteLength]).toEqual([
    8,
    [7, 7, 0],
    [7],
    2,
  ]);
});
