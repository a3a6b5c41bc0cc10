import { Point } from '../support/kinds.ts';

export class Money {
  #cents;
  constructor(cents) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
}
export const MONEY = { name: 'Money', encode: (money) => money.cents, decode: (cents) => new Money(cents) };

const withLoop = (name) => {
  const owner = { name };
  owner.pet = { owner };
  return owner;
};

/** The two versions whose changes the fixture of format 2 holds. */
export const before = {
  rows: [{ id: 1 }, { id: 2, n: 1 }, { id: 3 }],
  stock: new Map([['ink', 1]]),
  home: new Point(1),
  owner: withLoop('Ann'),
};
export const after = {
  rows: [{ id: 2, n: 2 }, { id: 1 }, { id: 4 }],
  stock: new Map([['ink', 2]]),
  owner: withLoop('Bea'),
  numbers: [undefined, Number.NaN, -0, Infinity, -Infinity, 2n ** 64n, 1e21],
  dates: [new Date(0), new Date(Number.NaN)],
  collections: [new Map([[{ a: 1 }, new Set([1])]]), Object.assign([], { 2: 'c' })],
  texts: [/a\/b/giu, new URL('https://example.com/a?b'), 'a\0b', '\ud800'],
  bytes: [Uint8Array.of(1, 255), Buffer.from('hi'), new ArrayBuffer(1), new DataView(new ArrayBuffer(2))],
  typed: [Float32Array.of(0.1, Number.NaN), BigInt64Array.of(-1n)],
  lookalikes: [{ $type: 'Date', value: 'data' }, { 'a\0': 1 }, JSON.parse('{"__proto__":1}')],
  price: new Money(250n),
};
