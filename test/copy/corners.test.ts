import { convert, copy, defineFields, merge } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { Point } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';

class Box {
  a = 0;
  b = 0;
}

test.each([
  [
    'a Date is replaced, and undefined adds no key',
    { at: new Date(1) },
    { at: new Date(2), none: undefined },
    {},
    { at: new Date(2) },
  ],
  [
    'sliceindex leaves out the ignored positions',
    [1, 2],
    [3, 4, 5, 6],
    { strategies: 'sliceindex', ignore: ['0', '3'] },
    [1, 4, 5],
  ],
  [
    'must after ** requires nothing of an empty source',
    {},
    {},
    { fields: { '**.id': 'must', 'a.*.id': 'omitnil' } },
    {},
  ],
  [
    'must after ** goes with a rule for all fields',
    { id: 1 },
    { id: 2 },
    { fields: { '**.id': 'must', '**': 'omitnil' } },
    { id: 2 },
  ],
  ['convert may return its input', { a: 1 }, { a: 2 }, { fields: { a: { convert: (value) => value } } }, { a: 2 }],
  ['must below * requires nothing of an empty object', { a: {} }, {}, { fields: { 'a.*.id': 'must' } }, { a: {} }],
  ['convert may return null', {}, { a: 1 }, { fields: { a: { convert: () => null } } }, { a: null }],
  ['a function for names that returns undefined keeps the name', {}, { a: 1 }, { names: () => undefined }, { a: 1 }],
  ['loose names do not pair two names without letters', { _: 0 }, { '-': 1 }, { names: 'loose' }, { _: 0, '-': 1 }],
  ['a name for a key that only the source has renames it', {}, { a: 1 }, { fields: { a: 'b' } }, { b: 1 }],
  ["unknown: 'skip' holds for a renamed key", {}, { a: 1 }, { fields: { a: 'b' }, unknown: 'skip' }, {}],
  ['source->target renames the key that it stands under', {}, { k: 1 }, { fields: { k: 'in->out' } }, { out: 1 }],
  [
    "flatten prefers the field with the source's own path",
    { x: { id: 0 }, y: { id: 0 } },
    { y: { id: 1 } },
    { flatten: true },
    { x: { id: 0 }, y: { id: 1 } },
  ],
  [
    'byordinal takes an object whole into a nil field',
    { a: null },
    { a: { x: 1 } },
    { strategies: 'byordinal' },
    { a: { x: 1 } },
  ],
  [
    'cleareq says nothing of a new object, whose types still apply',
    {},
    { a: { x: 1 } },
    { strategies: 'cleareq', fields: { 'a.x': { type: String } } },
    { a: { x: '1' } },
  ],
  [
    'clearinvalid gives a missing field the zero of its type',
    {},
    { a: Uint8Array.of(255) },
    { strategies: 'clearinvalid', fields: { a: { type: String } } },
    { a: '' },
  ],
  [
    'coerce takes an Error of another class as it is',
    { a: new Error('x') },
    { a: new TypeError('y') },
    { coerce: true },
    { a: new TypeError('y') },
  ],
  [
    'a converter that matches nothing changes nothing in an object with an unusual prototype',
    { a: Object.create(Object.assign(Object.create(null), { n: 1 })) },
    { a: { b: 1 } },
    { converters: [{ match: () => false, convert() {} }] },
    { a: { b: 1 } },
  ],
])('%s', (_, base, update, options, expected) => {
  expect(merge(base, update, options)).toEqual(expected);
});

test('an instance of a declared class is merged into the present one', () => {
  const target = { box: Object.assign(new Box(), { a: 1 }) };
  const { box } = target;
  copy({ box: Object.assign(new Box(), { b: 2 }) }, target, { strategies: 'omitzero', fields: { box: { type: Box } } });
  expect([target.box === box, { ...box }]).toEqual([true, { a: 1, b: 2 }]);
});

test('an instance behind a getter that hands out copies is set again', () => {
  class Owner {
    #box = new Box();
    get box() {
      return Object.assign(new Box(), this.#box);
    }
    set box(box) {
      this.#box = box;
    }
  }
  expect(copy({ box: { a: '1' } }, new Owner()).box.a).toBe(1);
});

test("a class's rename holds under byordinal, in a set of its own, and by its loose spelling", () => {
  class Renamed extends Box {}
  defineFields(Renamed, { b: 'B' }, { tag: 'row' });
  expect({ ...convert({ B: 1, z: 2 }, Renamed, { tag: 'row', strategies: 'byordinal' }) }).toEqual({ a: 2, b: 1 });
  expect(convert({ b_: 3 }, Renamed, { tag: 'row' }).b).toBe(3);
});

test('under call, a field wins over a method that would supply it, and a method over a field that would receive it', () => {
  class Source extends Point {
    getX() {
      return 'method';
    }
  }
  const target = { setX: (value) => Object.assign(target, { got: value }), x: 0 };
  expect(copy(new Source('field'), target, { call: true })).toMatchObject({ x: 0, got: 'field' });
});

test('a new instance that takes no keys refuses one', () => {
  class Sealed {
    constructor() {
      Object.seal(this);
    }
  }
  refuses('READONLY', () => convert({ a: 1 }, Sealed), ['a']);
});

describe('extensions that call back', () => {
  test('reach the other converters, and themselves for a part of the value', () => {
    const words = { match: ({ type }) => type === Number, convert: (value) => value.length };
    const trees = {
      match: ({ type }) => type === Point,
      convert: (value, context) =>
        new Point(value.next ? context.convert(value.next, Point) : context.convert(value.word, Number)),
    };
    expect(convert({ next: { word: 'abc' } }, Point, { converters: [trees, words] })).toStrictEqual(
      new Point(new Point(3)),
    );
  });

  test('get back what cannot be filled in place', () => {
    const copiers = [
      {
        match: ({ target }) => target instanceof Point,
        copy: (source, target, context) => Object.assign(target, { x: context.copy(source, target.x) }),
      },
    ];
    expect(copy({ p: 5 }, { p: new Point(new Date(0)) }, { copiers }).p.x).toEqual(new Date(5));
  });
});

test('an error in stringify or toJSON is a CALLBACK', () => {
  const toJSON = () => JSON.parse('');
  refuses('CALLBACK', () => convert({ toJSON }, String));
  refuses('CALLBACK', () => convert({}, String, { stringify: toJSON }));
});
