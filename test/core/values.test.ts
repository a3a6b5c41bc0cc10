import { Decimal128, ObjectId } from 'bson';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import {
  applyJsonPatch,
  applyMergePatch,
  changeset,
  clone,
  convert,
  copy,
  defineValue,
  diff,
  equal,
  format,
  merge,
  patch,
  report,
  track,
} from 'deepsmith';
import { DateTime } from 'luxon';
import moment from 'moment';
import { describe, expect, onTestFinished, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

const priced = (text) => ({ price: new Decimal(text) });

/** A new class each time, of which no instance has been met. */
const amountClass = () =>
  class Amount {
    constructor(text) {
      this.cents = Math.round(Number(text) * 100);
    }
    toJSON() {
      return String(this.cents / 100);
    }
  };

describe('a value', () => {
  test('is one change, printed by its text, also as the root', () => {
    expect(format(diff(priced(1.5), priced(25)), { color: false })).toBe(
      'modified: price = Decimal("25") (was Decimal("1.5"))',
    );
    expect(report(new Decimal(1), new Decimal(2), { color: false })).toBe('- Decimal("1")\n+ Decimal("2")');
  });

  test.each([
    ['ignore', { ignore: ['**.e', '**.d'] }],
    ['a tolerance', { tolerance: 1e9 }],
  ])('is not entered by %s', (_, options) => {
    expect(equal(priced(1.5), priced(1500), options)).toBe(false);
  });

  test('is not entered by a clone, a merge or a patch from outside', () => {
    expect(`${clone(priced(1.5), { ignore: '**.d' }).price}`).toBe('1.5');
    const target = priced(1.5);
    for (const options of [{ coerce: true }, { fields: { price: { type: Decimal } } }]) {
      const { message } = refuses('CONVERT', () => copy({ price: { e: 3 } }, target, options), ['price']);
      expect(message).toMatch(/Decimal.*defineValue/);
    }
    expect(copy({ e: 3 }, target, { flatten: true, unknown: 'skip' })).toEqual(priced(1.5));
    refuses('PATCH', () => applyJsonPatch(target, [{ op: 'replace', path: '/price/e', value: 3 }]));
    for (const apply of [merge, applyMergePatch])
      expect(apply(target, { price: { e: 3 } })).toStrictEqual({ price: { e: 3 } });
    expect(target).toEqual(priced(1.5));
  });

  test('still takes a stored change to one of its keys', () => {
    const stored = [{ kind: 'modified', path: ['price', 'd', 0], value: 2, oldValue: 1 }];
    expect(`${patch(priced(1.5), stored).price}`).toBe('2.5');
  });

  test.each([
    ['luxon with a warm cache', DateTime.utc(2024), Object.assign(DateTime.utc(2024), { weekData: {} }), true],
    ['moments that were parsed differently', moment('2024-01-01T00:00Z'), moment(Date.UTC(2024, 0)), true],
    ['invalid moments', moment.invalid(), moment.invalid(), true],
    [
      'luxon in two zones of one offset',
      ...['Europe/Oslo', 'Europe/Rome'].map((zone) => DateTime.fromMillis(0, { zone })),
      false,
    ],
    ['dates a millisecond apart', dayjs(1), dayjs(2), false],
  ])('%s', (_, a, b, expected) => {
    expect([equal(a, b), !diff(a, b).length, equal(new Set([a, {}]), new Set([{}, b]))]).toEqual([
      expected,
      expected,
      expected,
    ]);
  });

  test('whose text hides a difference is compared by its keys', () => {
    class Masked {
      constructor(secret) {
        this.secret = secret;
      }
      toJSON() {
        return '***';
      }
    }
    expect([equal([new Masked(1)], [new Masked(1)]), equal([new Masked(1)], [new Masked(2)])]).toEqual([true, false]);
  });
});

describe('text or a number becomes a value', () => {
  test.each([
    ['trailing zeroes', ' 2.50 ', Decimal, '2.5'],
    ['an exponent', '15e-1', Decimal, '1.5'],
    ['a number', 0.1, Decimal, '0.1'],
    ['more digits than a float has', '0.12345678901234567891', Decimal, '0.12345678901234567891'],
    ['a decimal of another library', Decimal128.fromString('2.5'), Decimal, '2.5'],
    ['hex in capitals', 'AB'.repeat(12), ObjectId, 'ab'.repeat(12)],
    ['a class that was never met', '2.50', amountClass(), '2.5'],
  ])('with %s', (_, source, Class, text) => {
    const value = convert(source, Class);
    expect([value instanceof Class, value.toJSON()]).toEqual([true, text]);
    expect(merge({ value }, { value: source }, { coerce: true }).value.toJSON()).toBe(text);
  });

  test.each([
    ['the constructor rounds', '2.505', amountClass()],
    ['the constructor throws', 'abc', Decimal],
    ['the constructor takes something else', '2024-01-01T00:00:00.000Z', dayjs().constructor],
    ['the source is a boolean', true, Decimal],
    ['the source is an object', { cents: 5 }, amountClass()],
  ])('unless %s', (_, source, Class) => {
    expect(refuses('CONVERT', () => convert([source], [Class]), [0]).message).toContain('defineValue');
  });
});

test('an entity that serialises as its id has its fields as the root', () => {
  class Ref {
    id = 1;
    name = 'a';
    toJSON() {
      return this.id;
    }
  }
  const edited = merge(new Ref(), { name: 'b' });
  expect([changeset(new Ref(), edited), copy(edited, {}), diff(new Ref(), edited)[0].path]).toEqual([
    { name: 'b' },
    { id: 1, name: 'b' },
    ['name'],
  ]);
  expect([equal(new Ref(), edited), equal(new Ref(), edited, { ignore: 'name' }), track(edited).dirty]).toEqual([
    false,
    true,
    false,
  ]);
});

test('a toJSON that calls the library, or throws, leaves its class a record', () => {
  class Dto {
    n = 1;
    toJSON() {
      return convert(this, Object);
    }
  }
  class Sealed {
    n = 1;
    toJSON() {
      throw new Error('not for the wire');
    }
  }
  for (const Class of [Dto, Sealed]) expect(copy({ a: { n: 2 } }, { a: new Class() }).a.n).toBe(2);
});

describe('defineValue', () => {
  class Money {
    #parts;
    constructor(...parts) {
      this.#parts = parts;
    }
    parts() {
      return this.#parts;
    }
  }
  const asText = { encode: (money) => money.parts().join(' '), decode: (text) => new Money(...text.split(' ')) };
  const define = (definition) => onTestFinished(defineValue(Money, definition));
  const [five, six] = [5, 6].map((amount) => () => ({ price: new Money(`${amount}`, 'EUR') }));

  test('serves every engine', () => {
    define({ ...asText, name: 'Cash' });
    const made = [
      clone(six()),
      merge(five(), { price: '6 EUR' }, { coerce: true }),
      patch(five(), diff(five(), six())),
      { price: convert('6 EUR', Money) },
    ];
    expect(made.map(({ price }) => price.parts())).toEqual(new Array(4).fill(['6', 'EUR']));
    expect([equal(five(), five()), equal(five(), six()), track(five()).dirty]).toEqual([true, false, false]);
    expect(format(diff(five(), six()), { color: false })).toBe('modified: price = Cash("6 EUR") (was Cash("5 EUR"))');
    expect(convert(five().price, String)).toBe('5 EUR');
  });

  test('may encode as a structure, which a clone does not share', () => {
    define({
      encode: (money) => ({ parts: money.parts() }),
      decode: ({ parts }) => Object.assign(new Money(), { parts: () => parts }),
    });
    const { price } = five();
    expect(clone(price).parts()).not.toBe(price.parts());
    expect(equal(new Set([five(), six()]), new Set([six(), five()]))).toBe(true);
    expect(report({}, five(), { redact: '**.parts', color: false })).toContain('Money { parts: [redacted] }');
  });

  test('without decode, shares the instances and makes none', () => {
    define({ encode: asText.encode });
    const { price } = five();
    expect(clone(price)).toBe(price);
    refuses('CONVERT', () => convert('5 EUR', Money));
  });

  test('holds for the exact class, after extensions, until it is taken back', () => {
    const undo = defineValue(Money, asText);
    refuses('PRIVATE_STATE', () => clone(new (class extends Money {})()));
    expect(clone(five(), { cloners: [{ match: (value) => value instanceof Money, clone: () => 0 }] })).toEqual({
      price: 0,
    });
    expect(equal(five(), five())).toBe(true);
    undo();
    expect(equal(five(), five())).toBe(false);
  });

  test.each([
    ['no class', {}, asText],
    ['a class of plain data', Date, asText],
    ['no encode', Money, {}],
    ['an unknown option', Money, { ...asText, decoder: 1 }],
  ])('refuses %s', (_, Class, definition) => {
    refuses('OPTIONS', () => defineValue(Class, definition));
  });
});
