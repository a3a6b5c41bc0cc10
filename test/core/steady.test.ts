import { changeset, clone, equal, track } from 'deepsmith';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../support/arbitraries.ts';

/** Members that show something of an instance with the state `#n`. */
const TELLING = {
  'a getter': 'get n() { return this.#n; }',
  'an iterator': '*[Symbol.iterator]() { yield this.#n; }',
  'an iterator of new pairs with a handle': '*[Symbol.iterator]() { yield [this.#n, new Handle()]; }',
  'JSON with a serial number': 'toJSON() { return { value: this.#n, serial: next() }; }',
  'a getter of new records': 'get record() { return { n: this.#n, at: new Date(next()) }; }',
};
/** Members that show nothing. */
const IDLE = {
  'a getter that throws': "get broken() { throw new Error('not ready'); }",
  'a getter that counts': 'get serial() { return next(); }',
  'a getter of new functions': 'get call() { return () => this; }',
  'a getter of new handles': 'get handles() { return [new Handle()]; }',
  'a getter of more of its kind': 'get twins() { return [this.clone()]; }',
  'a valueOf that throws': "valueOf() { throw new TypeError('compare it otherwise'); }",
  'text that counts': 'toString() { return String(this.#n) + next(); }',
  'a private method': '#check() {}',
};

class Handle {
  #state;
  close() {
    return this.#state;
  }
}

test('an untouched value equals its clone, is not dirty and has an empty change set', () => {
  const counts = {};
  const shapes = fc.record({
    telling: fc.noBias(fc.constantFrom(...Object.keys(TELLING))),
    idle: fc.subarray(Object.keys(IDLE)),
    base: fc.constantFrom('', 'key = 1;'),
  });
  check(
    fc.property(shapes, ({ telling, idle, base }) => {
      let serial = 0;
      const members = [TELLING[telling], ...idle.map((name) => IDLE[name])].join('\n');
      const code = `return class Box { ${base} #n; constructor(n) { this.#n = n; } clone() { return new Box(this.#n); } ${members} }`;
      const Box = new Function('Handle', 'next', code)(Handle, () => ++serial);
      const record = { box: new Box(1), set: new Set([new Box(2), new Box(3)]) };
      expect([equal(clone(record), record), track(record).dirty, changeset(record, clone(record))]).toEqual([
        true,
        false,
        {},
      ]);
      expect(changeset(record.box, clone(record.box))).toEqual({});
      expect(equal(new Box(1), new Box(2))).toBe(false);
      for (const label of [telling, ...idle]) counts[label] = (counts[label] ?? 0) + 1;
    }),
    300,
  );
  expect(Object.keys({ ...TELLING, ...IDLE }).filter((label) => !(counts[label] >= 30))).toEqual([]);
});

test('an instance without keys whose iterator makes new handles is clean', () => {
  class Nothing {
    *[Symbol.iterator]() {
      yield new Handle();
    }
  }
  expect(track({ maybe: new Nothing() }).dirty).toBe(false);
});

test('the items of an Array subclass count as shown', () => {
  class Page extends Array {
    #cursor;
    more() {
      return this.#cursor;
    }
  }
  expect([1, 2].map((item) => equal(Page.of(1), Page.of(item)))).toEqual([true, false]);
});
