import Decimal from 'decimal.js';
import { convert, copy, defineFields, defineValue, diff, mapOf, merge, toPlain } from 'deepsmith';
import fc from 'fast-check';
import * as Immutable from 'immutable';
import { describe, expect, onTestFinished, test } from 'vitest';
import { check } from '../support/arbitraries.ts';
import { refuses } from '../support/refuses.ts';
import { chain, doubling, looped } from '../support/shapes.ts';

class Cat {
  kind = 'cat';
  lives = 9;
}
class Dog {
  kind = 'dog';
  tricks = ['sit'];
}
const petType = (pet) => ({ cat: Cat, dog: Dog })[pet.kind];

describe('a type that a function chooses', () => {
  test('serves a union, and replaces a value of the other class', () => {
    expect(convert([{ kind: 'cat', lives: '3' }, { kind: 'dog' }, null], [petType])).toStrictEqual([
      Object.assign(new Cat(), { lives: 3 }),
      new Dog(),
      null,
    ]);
    expect(
      merge({ pet: new Cat() }, { pet: { kind: 'dog' } }, { fields: { pet: { type: petType } } }).pet,
    ).toStrictEqual(new Dog());
  });

  test('serves a forward reference, also in a cycle and under flatten', () => {
    class Owner {
      home = null;
    }
    defineFields(Owner, { home: { type: () => Home } });
    class Home {
      city = '';
      owner = null;
    }
    defineFields(Home, { owner: { type: () => Owner } });
    const row = { home: {} };
    row.home.owner = row;
    const owner = convert(row, Owner);
    expect([owner.home.owner === owner, convert({ city: 'Oslo' }, Owner, { flatten: true }).home.city]).toEqual([
      true,
      'Oslo',
    ]);
  });

  test.each([
    ['no type', 'CONVERT', petType],
    ['what is no type', 'OPTIONS', () => 5],
    ['an error', 'CALLBACK', () => JSON.parse('')],
  ])('that gives %s is %s', (_, code, type) => {
    refuses(code, () => convert([{ kind: 'fish' }], [type]), [0]);
  });
});

describe('a path in from', () => {
  class Row {
    city = 'none';
    first = 0;
  }
  defineFields(Row, { city: { from: 'address.city' }, first: { from: 'lines[0].n' } });
  const body = { address: { city: 'Oslo' }, lines: [{ n: '1' }] };

  test.each([
    ['is followed', body, { unknown: 'error' }, { city: 'Oslo', first: 1 }],
    ['is followed under flatten', body, { flatten: true }, { city: 'Oslo', first: 1 }],
    ['gives way to a literal key', { ...body, 'address.city': 'Bergen' }, {}, { city: 'Bergen', first: 1 }],
    ['may lead nowhere', { address: null, lines: [] }, {}, { city: 'none', first: 0 }],
    ['minds ignore on its way', body, { ignore: ['address', 'lines.*.n'] }, { city: 'none', first: 0 }],
  ])('%s', (_, source, options, expected) => {
    expect({ ...convert(source, Row, options) }).toEqual(expected);
  });

  test("works in a call's rule, and reads no field that - hides", () => {
    class Vault {
      pin = 1;
    }
    defineFields(Vault, { pin: '-' });
    const fields = {
      city: { from: 'address.city' },
      pin: { from: 'vault.pin' },
      name: { from: 'address.constructor.name' },
    };
    expect(copy({ ...body, vault: new Vault() }, { city: '', pin: 0, name: '' }, { fields, unknown: 'skip' })).toEqual({
      city: 'Oslo',
      pin: 0,
      name: '',
    });
  });
});

test('a path in key pairs items in merge and diff, unless they have that literal key', () => {
  const rows = [
    { meta: { id: 1 }, n: 1 },
    { meta: { id: 2 }, n: 2 },
  ];
  expect(merge(rows, [{ meta: { id: '2' }, n: 3 }], { fields: { '': { key: 'meta.id' } } })).toEqual([
    rows[0],
    { meta: { id: 2 }, n: 3 },
  ]);
  for (const list of [rows, [{ 'meta.id': 1 }, { 'meta.id': 2 }]]) {
    expect(diff(list, list.toReversed(), { key: 'meta.id' }).map(({ kind }) => kind)).toEqual(['moved']);
  }
});

describe('toPlain', () => {
  class Line {
    price = 5;
    note = '';
    cost = new Decimal(0);
  }
  defineFields(Line, {
    price: { from: 'cents', to: 'cents', convert: (cents) => cents / 4, encode: (price) => price * 4 },
    note: 'remark,omitempty',
  });
  class Order {
    orderId = 1;
    secret = 's';
    placed = new Date(0);
    lines = [new Line()];
    pets = new Map();
    tags = new Set(['new']);
    get total() {
      return this.lines.length;
    }
  }
  defineFields(Order, { secret: '-', lines: { type: [Line] }, pets: { type: mapOf(petType) } });
  defineFields(Order, { secret: 'hash', placed: '-', lines: '-', pets: '-', tags: '-' }, { tag: 'db' });

  test('follows the rules at every depth, and keeps built-ins', () => {
    const order = Object.assign(new Order(), { pets: new Map([['a', new Cat()]]) });
    const plain = toPlain(order);
    expect(plain).toStrictEqual({
      orderId: 1,
      placed: new Date(0),
      lines: [{ cents: 20, cost: '0' }],
      pets: new Map([['a', { kind: 'cat', lives: 9 }]]),
      tags: new Set(['new']),
    });
    expect([plain.placed === order.placed, plain.tags === order.tags]).toEqual([false, false]);
  });

  test.each([
    ['tag', { tag: 'db' }, { orderId: 1, hash: 's' }],
    ['only, by either name', { only: ['orderId', '**.price', '**.none'] }, { orderId: 1, lines: [{ cents: 20 }] }],
    ['ignore, by either name', { only: 'lines', ignore: 'lines.*.cents' }, { lines: [{ cost: '0' }] }],
    ['names', { only: 'orderId', names: (name) => name.toUpperCase() }, { ORDERID: 1 }],
  ])('takes %s', (_, options, expected) => {
    expect(toPlain(new Order(), options)).toStrictEqual(expected);
  });

  test('writes values, private state and immutable collections by what they show', () => {
    const hiding = (member) => new Function(`return new (class Vault { #n = 1; ${member} })()`)();
    const defined = hiding('read() { return this.#n; }');
    onTestFinished(defineValue(defined.constructor, { encode: (vault) => ({ n: vault.read() }) }));
    const values = [defined, hiding('get n() { return this.#n; }'), hiding('toJSON() { return { n: this.#n }; }')];
    expect(toPlain([...values, Immutable.List([new Decimal(1)])])).toStrictEqual([{ n: 1 }, { n: 1 }, { n: 1 }, ['1']]);
    refuses('PRIVATE_STATE', () => toPlain({ a: hiding('') }), ['a']);
  });

  test('refuses a cycle, a clash of names, too much depth and an unknown option', () => {
    refuses('CYCLE', () => toPlain({ a: looped(new Cat()) }), ['a', 'self']);
    refuses('AMBIGUOUS', () => toPlain({ a: 1, b: 2 }, { names: () => 'c' }), ['b']);
    refuses('DEPTH', () => toPlain(chain(1001)));
    refuses('OPTIONS', () => toPlain({}, { coerce: true }));
    expect([toPlain(chain(1000)).next, toPlain(doubling(40))].map(Boolean)).toEqual([true, true]);
  });

  test('is undone by convert', () => {
    const made = (Class, fields) => fc.record(fields).map((values) => Object.assign(new Class(), values));
    const pets = fc.oneof(made(Cat, { lives: fc.nat(9) }), made(Dog, { tricks: fc.array(fc.string()) }));
    const line = made(Line, {
      price: fc.integer(),
      note: fc.string(),
      cost: fc.integer().map((n) => new Decimal(n).div(100)),
    });
    const order = made(Order, {
      orderId: fc.nat(),
      placed: fc.date({ noInvalidDate: true }),
      lines: fc.array(line),
      pets: fc.array(fc.tuple(fc.string(), pets)).map((entries) => new Map(entries)),
      tags: fc.array(fc.string()).map((tags) => new Set(tags)),
    });
    check(fc.property(order, (each) => void expect(convert(toPlain(each), Order)).toStrictEqual(each)));
  });
});
