import { convert, copy, merge } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

class Box {
  a = 0;
  b = 0;
}

describe('an instance in plain data', () => {
  class Memory {
    items = {};
    read() {}
  }
  class Bounded extends Memory {
    limit = 1;
  }
  class Remote {
    url = 'u';
    read() {}
  }
  class Settings {
    url = 'u';
  }

  test.each([
    ['with methods replaces an unrelated one', new Memory(), new Remote(), {}, Remote],
    ['with methods replaces an empty object', {}, new Remote(), {}, Remote],
    ['with methods replaces an object that has other keys', { a: 1 }, new Remote(), {}, Remote],
    ['blends with an object that has a key of its own', { a: 1, url: '' }, new Remote(), {}, Object],
    ['blends with a related one', new Bounded(), new Memory(), {}, Bounded],
    ['without methods blends', {}, new Settings(), {}, Object],
    ['blends under coerce', new Memory(), new Remote(), { coerce: true }, Memory],
  ])('%s', (_, present, source, options, Class) => {
    expect(merge({ store: present }, { store: source }, options).store.constructor).toBe(Class);
    expect(merge(new Map([['store', present]]), { store: source }, options).get('store').constructor).toBe(Class);
  });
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

test('a new instance that takes no keys refuses one', () => {
  class Sealed {
    constructor() {
      Object.seal(this);
    }
  }
  refuses('READONLY', () => convert({ a: 1 }, Sealed), ['a']);
});

test.each([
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
