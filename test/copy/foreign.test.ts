// Objects of other libraries, where no option says what they are.
import {
  changeset,
  convert,
  copy,
  defineValue,
  diff,
  merge,
  parseChanges,
  patch,
  stringifyChanges,
  update,
} from 'deepsmith';
import { Temporal } from 'temporal-polyfill';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { inEngine } from '../support/effects.ts';
import { refuses } from '../support/refuses.ts';

afterEach(() => vi.unstubAllGlobals());

test.each(['equals', 'isEqual', 'eq', 'isSame'])('an instance with %s replaces another', (name) => {
  class Path {
    constructor(...parts) {
      this.parts = parts;
    }
    [name]() {}
  }
  expect(merge({ to: new Path('u', 'ann') }, { to: new Path('u', 'bob') }).to.parts).toEqual(['u', 'bob']);
});

test('an instance with methods replaces a plain object with which it has no key in common', () => {
  class Fragment {
    chunks = ['now()'];
    getSQL() {}
  }
  class Row {
    json = { a: 1 };
  }
  for (const options of [{}, inEngine({})])
    for (const target of [new Row(), { ...new Row() }])
      expect(copy({ json: new Fragment() }, target, options).json).toStrictEqual(new Fragment());
});

describe('data on a prototype', () => {
  const defaults = () => ({
    age: 0,
    tags: Object.freeze([]),
    size: new Size(),
    options: { deep: { on: false }, n: 1 },
  });
  class Size {
    width = 0;
  }
  class Message {
    name = 'a';
  }
  Object.assign(Message.prototype, defaults(), { $type: 'Message' });

  test('is a field with a default, which is never written', () => {
    const body = { age: '3', tags: ['x'], size: { width: '2' }, options: { deep: { on: true } }, $type: 'x', other: 1 };
    const expected = { name: 'a', age: 3, tags: ['x'], size: { width: 2 }, options: { deep: { on: true }, n: 1 } };
    for (const result of [copy(body, new Message()), convert(body, Message), merge(new Message(), body)])
      expect({ ...result }).toEqual(expected);
    expect({ ...Message.prototype }).toEqual({ ...defaults(), $type: 'Message' });
    expect(Object.keys(copy({ age: 0 }, new Message(), { strict: true }))).toEqual(['name', 'age']);
  });

  test('is what a change set gives for a key that is gone', () => {
    const before = Object.assign(new Message(), { age: 3, nick: 'n' });
    expect(changeset(before, new Message())).toEqual({ age: 0, nick: null });
  });
});

describe('Temporal', () => {
  const date = (text) => Temporal.PlainDate.from(text);

  test('is converted from text', () => {
    const values = [
      convert(' 2024-03-05 ', Temporal.PlainDate),
      merge({ on: date('2020-01-01') }, { on: '2024-03-05' }, { coerce: true }).on,
    ];
    expect(values.map((value) => value.equals('2024-03-05'))).toEqual([true, true]);
    for (const text of ['2024-02-30', 'soon', 5]) refuses('CONVERT', () => convert(text, Temporal.PlainDate));
  });

  test('is converted by its definition, if it has one', () => {
    const remove = defineValue(Temporal.PlainDate, {
      name: 'Day',
      encode: String,
      decode: (year) => date(`${year}-01-01`),
    });
    const converted = `${convert(2024, Temporal.PlainDate)}`;
    remove();
    expect(converted).toBe('2024-01-01');
  });

  test('is stored, and read where it is a global', () => {
    const before = { on: date('2024-03-05') };
    const text = stringifyChanges(diff(before, { on: Temporal.Duration.from('PT90M') }));
    expect(text).toContain('{"$type":"value","name":"Temporal.Duration","value":"PT90M"}');
    vi.stubGlobal('Temporal', undefined);
    expect(refuses('PATCH', () => parseChanges(text)).message).toContain('make Temporal a global');
    vi.stubGlobal('Temporal', Temporal);
    expect(patch(before, parseChanges(text)).on.minutes).toBe(90);
  });
});

test('update takes a Date subclass for unchanged only if it is the same object', () => {
  class Zoned extends Date {}
  const isKept = (at, given) => update({ at }, { at: given }).at === at;
  const zoned = new Zoned(0);
  const pairs = [
    [new Date(0), new Date(0)],
    [zoned, zoned],
    [zoned, new Zoned(0)],
    [zoned, new Date(0)],
    [new Date(0), zoned],
  ];
  expect(pairs.map((pair) => isKept(...pair))).toEqual([true, true, false, false, false]);
});
