import { times } from './shapes.ts';

class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

const order = (changes) => ({
  id: 1042,
  placed: new Date('2024-03-05T14:30:00Z'),
  channel: 'web',
  currency: 'EUR',
  customer: { name: 'Ann', city: 'Oslo', password: changes ? 'hunter3' : 'hunter2' },
  lines: times(40, (n) => ({ sku: `A-${n}`, quantity: changes && n === 20 ? 2 : 1 })).toSpliced(
    24,
    0,
    ...(changes ? [{ sku: 'B-7', quantity: 1 }] : []),
  ),
  total: changes ? { cents: 4100 } : new Money(4100),
  note: `Leave at the door.\nRing twice.${changes ? ' ' : ''}\nThank you.`,
});

const letter = (word) => times(30, (n) => (n === 14 ? `Line ${n} is ${word}.` : `Line ${n}.`)).join('\n');
const token = (middle) => `${'eyJhbGciOiJIUzI1NiJ9'.repeat(10)}${middle}${'c2lnbmF0dXJl'.repeat(10)}`;

function family(age) {
  const parent = { name: 'Ann', children: [] };
  parent.children.push({ age, parent });
  return parent;
}

/** Failures to show: what was expected, what came, and the options. */
export const FAILURES = {
  order: [order(false), order(true), { redact: '**.password' }],
  list: [times(500, (id) => ({ id })), [{ id: 'new' }, ...times(500, (id) => ({ id }))]],
  text: [{ body: letter('old') }, { body: letter('new') }],
  'long-line': [{ token: token('A') }, { token: token('B') }],
  lookalikes: [
    { n: 1, s: 'a', e: 'é', space: 'a b', zero: 0, f: () => 1, price: new Money(1), id: Symbol('id'), none: undefined },
    {
      n: '1',
      s: 'a ',
      e: 'e\u0301',
      space: 'a\u00a0b',
      zero: 0n,
      f: () => 1,
      price: new (class Money {
        cents = 1;
      })(),
      id: Symbol('id'),
    },
  ],
  bytes: [
    { short: Buffer.from('ab'), long: Buffer.alloc(200) },
    { short: Buffer.from('ac'), long: Buffer.alloc(200).fill(255, 100, 101) },
  ],
  cycle: [family(3), family(4)],
  moves: [
    times(8, (id) => ({ id, n: 0 })),
    [7, 0, 1, 2, 3, 4, 6].map((id) => ({ id, n: id === 7 ? 1 : 0 })),
    { key: 'id' },
  ],
  collections: [
    {
      map: new Map([
        ['a', 1],
        [{ k: 1 }, 2],
      ]),
      set: new Set([1, 2]),
      floats: new Float64Array(50),
      error: new Error('failed', { cause: { status: 404, url: 'https://example.com/a/long/path' } }),
    },
    {
      map: new Map([
        ['a', 1],
        [{ k: 1 }, 3],
      ]),
      set: new Set([2, 3]),
      floats: new Float64Array(50).fill(1.5, 30, 31),
      error: new Error('failed', { cause: { status: 500, url: 'https://example.com/a/long/path' } }),
    },
  ],
};
