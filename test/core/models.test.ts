import { changeset, clone, convert, copy, defineFields, diff, equal, merge, report, track } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

const evaluate = (source) => new Function(source)();

/** Classes with the field `role` behind accessors, and the plain key `note`. */
const STORES = [
  ['a plain key', 'data = {}; get role() { return this.data.role; } set role(v) { this.data.role = v; }'],
  ['a Map', "data = new Map(); get role() { return this.data.get('role'); } set role(v) { this.data.set('role', v); }"],
  ['a symbol', '[KEY] = {}; get role() { return this[KEY].role; } set role(v) { this[KEY].role = v; }'],
  [
    'methods, with bookkeeping',
    `_data = {}; _dirty = false; touched = new Set();
     read(k) { return this._data[k]; } write(k, v) { this._data[k] = v; this._dirty = true; this.touched.add(k); }
     get role() { return this.read('role'); } set role(v) { this.write('role', v); }`,
  ],
  [
    'a hidden key',
    `constructor() { Object.defineProperty(this, 'data', { value: {} }); }
     get role() { return this.data.role; } set role(v) { this.data.role = v; }`,
  ],
];

describe.each(STORES)('a store under %s', (_, members) => {
  const Model = evaluate(`const KEY = Symbol(); return class Model { note = 'a'; ${members} }`);
  const model = (role) => Object.assign(new Model(), { role });

  test('takes no data but through a setter, even while it is empty', () => {
    const body = { data: { role: 'admin' }, _data: { role: 'admin' }, _dirty: true, note: 'b' };
    const result = copy(body, new Model(), { ignore: 'role', unknown: 'skip' });
    expect([result.role, result.note, !!result._dirty]).toEqual([undefined, 'b', false]);
  });

  test('has its fields and its plain keys compared, copied and printed, and nothing else', () => {
    const edited = merge(model('a'), { role: 'b', note: 'c' });
    expect([changeset(model('a'), edited), convert(edited, Object)]).toEqual(
      new Array(2).fill({ note: 'c', role: 'b' }),
    );
    expect(report([], [edited], { color: false, redact: '*.role' })).toContain('Model { note: "c", role: [redacted] }');
  });

  test('is tracked and rolled back', () => {
    const record = new Model();
    const tracker = track(record);
    record.role = 'b';
    expect(tracker.changeset()).toEqual({ role: 'b' });
    tracker.rollback();
    expect([record.role, tracker.dirty]).toEqual([undefined, false]);
  });
});

test('a hand-written class loses no key, private by convention or not', () => {
  class Widget {
    _options = { size: 1, colour: 'red' };
    _items = [];
    _age = 1;
    errors = [];
    get size() {
      return this._options.size;
    }
    set size(size) {
      this._options.size = size;
    }
    get age() {
      return this._age;
    }
    set age(age) {
      this._age = age;
    }
  }
  const edited = Object.assign(new Widget(), {
    _options: { size: 2, colour: 'blue' },
    _items: [1],
    age: 2,
    errors: [1],
  });
  expect(changeset(new Widget(), edited)).toEqual({ size: 2, colour: 'blue', _items: [1], age: 2, errors: [1] });
  expect(copy(edited, new Widget())).toStrictEqual(edited);
});

test('a shortcut into a nested object does not make that a store', () => {
  class Person {
    address = { city: '', zip: '' };
    get city() {
      return this.address.city;
    }
    set city(city) {
      this.address.city = city;
    }
  }
  expect(copy({ address: { zip: '1' } }, new Person()).address.zip).toBe('1');
});

test('nothing behind a setter is edited in place, at any depth', () => {
  class Settings {
    mail = { news: true };
  }
  class Row {
    data = { prefs: { settings: new Settings() } };
    get prefs() {
      return this.data.prefs;
    }
    set prefs(prefs) {
      this.data.prefs = prefs;
    }
  }
  const row = new Row();
  const old = row.prefs;
  copy({ prefs: { settings: { mail: { news: false } } } }, row);
  expect([old.settings.mail.news, row.prefs.settings.mail.news, row.prefs.settings.constructor]).toEqual([
    true,
    false,
    Settings,
  ]);
});

test.each([
  ['secret', {}],
  ['-secret', {}],
  ['-$secret', {}],
  ['_SECRET', { _secret: 1 }],
  ['$Secret', { $secret: 1 }],
])('the loose name %s reaches a private field only with its prefix', (name, expected) => {
  class Account {
    _secret = 0;
    $secret = 0;
  }
  expect({ ...copy({ [name]: 1 }, new Account()) }).toEqual({ _secret: 0, $secret: 0, ...expected });
});

describe('the option only of defineFields', () => {
  class Entity {
    id = 1;
    name = 'a';
    cache = { hits: 0 };
  }
  defineFields(Entity, { id: '', name: '' }, { only: true });
  const used = (name) => Object.assign(new Entity(), { name, cache: { hits: 9 } });

  test('holds in every engine but clone', () => {
    expect([equal(new Entity(), used('a')), diff([new Entity()], [used('b')]).length]).toEqual([true, 1]);
    expect([changeset(new Entity(), used('b')), convert(used('b'), Object)]).toEqual([
      { name: 'b' },
      { id: 1, name: 'b' },
    ]);
    expect(copy({ cache: { hits: 1 }, other: 1 }, new Entity(), { unknown: 'add' })).toStrictEqual(new Entity());
    expect([report([], [used('a')]).includes('cache'), clone(used('a')).cache]).toEqual([false, { hits: 9 }]);
  });

  test('leaves other keys alone in a rollback', () => {
    const entity = new Entity();
    const tracker = track(entity);
    Object.assign(entity, used('b'));
    tracker.rollback();
    expect(entity).toStrictEqual(used('a'));
  });

  test('is inherited, with the fields that a subclass declares', () => {
    class Child extends Entity {
      age = 1;
    }
    defineFields(Child, { age: '' });
    expect(convert(new Child(), Object)).toEqual({ id: 1, name: 'a', age: 1 });
  });

  test('takes effect after a first use, and takes no tag', () => {
    class Late {
      n = Math.random();
    }
    expect(equal(new Late(), new Late())).toBe(false);
    defineFields(Late, {}, { only: true });
    expect(equal(new Late(), new Late())).toBe(true);
    refuses('OPTIONS', () => defineFields(Late, {}, { only: true, tag: 'db' }));
  });
});
