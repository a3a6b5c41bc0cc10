import {
  changeset,
  clone,
  copy,
  defineFields,
  defineModel,
  defineValue,
  diff,
  equal,
  merge,
  report,
  stringifyChanges,
  toJsonPatch,
  toPlain,
  track,
} from 'deepsmith';
import { cloneDeep } from 'deepsmith/compat';
import { Headers } from 'node-fetch';
import { describe, expect, onTestFinished, test } from 'vitest';
import { outcome, refuses } from '../support/refuses.ts';

const READ = { keys: (bag) => Object.keys(bag.all()), get: (bag, key) => bag.all()[key] };
const WRITE = { ...READ, set: (bag, key, value) => Object.assign(bag.all(), { [key]: value }) };

const outside = new WeakMap();
const byId = [];

/** Classes whose `all()` gives fields that a copy of their keys would lack or share. */
const HIDING = {
  'a private field': class {
    #values;
    constructor(values) {
      this.#values = values;
    }
    all() {
      return this.#values;
    }
  },
  'a WeakMap': class {
    id = 1;
    constructor(values) {
      outside.set(this, values);
    }
    all() {
      return outside.get(this) ?? {};
    }
  },
  'a closure': class {
    constructor(values) {
      this.all = () => values;
    }
  },
  'a table by id': class {
    constructor(values) {
      this.slot = byId.push(values) - 1;
    }
    all() {
      return byId[this.slot];
    }
  },
};

describe.each(Object.entries(HIDING))('a model that keeps its fields in %s', (_, Bag) => {
  test('is compared, written and tracked, but not cloned by its keys', () => {
    onTestFinished(defineModel(Bag, WRITE));
    const bag = new Bag({ n: 'a' });
    const [tracker, outer] = [track(bag), track({ bag })];
    refuses('PRIVATE_STATE', () => merge(bag, { n: 'b' }));
    expect([cloneDeep(bag) === bag, outer.dirty, changeset(new Bag({ n: 'a' }), copy({ n: 'b' }, bag))]).toEqual([
      true,
      false,
      { n: 'b' },
    ]);
    refuses('PRIVATE_STATE', () => outer.dirty);
    tracker.rollback();
    expect(bag.all()).toEqual({ n: 'a' });
  });

  test('is cloned deeply by a shallow clone, cycles included', () => {
    onTestFinished(defineModel(Bag, { ...WRITE, clone: (bag) => new Bag({ ...bag.all() }) }));
    const bag = new Bag({ list: [1] });
    bag.all().self = bag;
    const twin = clone(bag);
    expect([twin.all().list === bag.all().list, twin.all().self === twin, equal(twin, bag)]).toEqual([
      false,
      true,
      true,
    ]);
  });
});

describe('defineModel', () => {
  class Row {
    data = { n: 1 };
    get n() {
      return this.data.n;
    }
    set n(n) {
      this.data.n = n;
    }
    all() {
      return { other: this.data.n };
    }
  }

  test('wins over recognition until it is taken back, and without set is read-only', () => {
    const undo = defineModel(Row, READ);
    expect(toPlain(new Row())).toEqual({ other: 1 });
    expect(toJsonPatch(diff({}, { row: new Row() }))[0].value).toStrictEqual({ other: 1 });
    refuses('READONLY', () => copy({ other: 2 }, new Row()), ['other']);
    undo();
    expect(toPlain(new Row())).toEqual({ n: 1 });
  });

  test('has a failed copy undone through set', () => {
    const Bag = HIDING['a private field'];
    onTestFinished(
      defineModel(Bag, {
        ...READ,
        set: (bag, key, value) => (value === 9 ? JSON.parse('') : WRITE.set(bag, key, value)),
      }),
    );
    const bag = new Bag({ a: 1, b: 1 });
    refuses('CALLBACK', () => copy({ a: 2, b: 9 }, bag), ['b']);
    expect(bag.all()).toEqual({ a: 1, b: 1 });
  });

  test.each([
    ['Object', () => defineModel(Object, READ)],
    ['Object under only', () => defineFields(Object, { a: '' }, { only: true })],
    ['no class', () => defineModel({}, READ)],
    ['no get', () => defineModel(Row, { keys: READ.keys })],
    ['an unknown option', () => defineModel(Row, { ...READ, sett: WRITE.set })],
  ])('refuses %s', (_, define) => {
    refuses('OPTIONS', define);
  });
});

describe('without a declaration', () => {
  const evaluate = (members) => new Function('table', `return class { id = 1; ${members} }`)(new WeakMap());
  const pair = (store) => `get n() { return ${store}.n; } set n(n) { ${store}.n = n; }`;
  const methods = (store) => `get(key) { return ${store}[key]; } set(key, value) { ${store}[key] = value; }`;
  const tabled = 'constructor() { table.set(this, {}); }';
  test.each([
    ['accessors over a WeakMap', `${tabled} ${pair('table.get(this)')}`],
    [
      'accessors over an unlisted key',
      "constructor() { Object.defineProperty(this, '_n', { writable: true }); } get n() { return this._n; } set n(n) { this._n = n; }",
    ],
    ['get over a key', `values = {}; ${methods('this.values')}`],
    [
      'get over an unlisted key',
      `constructor() { Object.defineProperty(this, 'values', { value: {} }); } ${methods('this.values')}`,
    ],
    ['get over a WeakMap', `${tabled} ${methods('table.get(this)')}`],
    ['get over a private field', `#values = {}; ${methods('this.#values')}`],
    [
      'get and toJSON over a private field',
      `#values = {}; ${methods('this.#values')} toJSON() { return this.#values; }`,
    ],
  ])('a class with %s loses no write and hides no difference', (_, members) => {
    const Class = evaluate(members);
    const write = (model, n) => (model.set ? model.set('n', n) : Reflect.set(model, 'n', n));
    const [a, b] = [new Class(), new Class()];
    write(a, 1);
    write(b, 2);
    expect(equal(a, b)).toBe(false);
    const isSeen = () => {
      const tracker = track(a);
      write(a, 3);
      return tracker.dirty;
    };
    expect([true, 'PRIVATE_STATE']).toContain(outcomeOf(isSeen));
    expect(outcomeOf(() => copy({ n: 4 }, a).n)).toBe(a.set ? 'CONVERT' : 4);
  });

  test('a Proxy that only reads is not written', () => {
    const Class = evaluate(
      'data = { n: 1 }; constructor() { return new Proxy(this, { get: (own, key) => own[key] ?? own.data[key] }); }',
    );
    const model = new Class();
    expect(refuses('CONVERT', () => copy({ n: 2 }, model), ['n']).message).toContain('defineModel');
    expect(model.n).toBe(1);
  });

  test("a client's get is never called", () => {
    const Client = evaluate(
      "headers = { accept: 'a' }; get(url) { throw new Error(url); } toJSON() { return this.headers; }",
    );
    expect(merge(new Client(), { headers: { accept: 'b' }, other: 1 }).headers).toEqual({ accept: 'b' });
  });
});

function outcomeOf(action) {
  const { value, code } = outcome(action);
  return code ?? value;
}

test('a subclass of a built-in that cannot be read is compared by its iterator', () => {
  const headers = (token) => new Headers({ accept: 'a', token });
  expect([equal(headers('1'), headers('1')), equal(headers('1'), headers('2'))]).toEqual([true, false]);
  expect(equal(new Set([headers('1'), {}]), new Set([{}, headers('1')]))).toBe(true);
  expect(report(headers('SECRET1'), headers('SECRET2'), { redact: 'token' })).not.toContain('SECRET');
});

test.each([
  ['Map', (map) => map.set('a', 1)],
  ['Set', (set) => set.add(1)],
])('an edit to a %s with private state is refused by track', (name, edit) => {
  const items = new Function(`return new (class extends ${name} { #limit = 1; })()`)();
  const tracker = track({ items });
  expect(tracker.dirty).toBe(false);
  edit(items);
  refuses('PRIVATE_STATE', () => tracker.dirty);
});

test('a value is not stored under a name that a minifier made', () => {
  class t {}
  const definition = { encode: () => 1, decode: () => new t() };
  const store = () => stringifyChanges(diff({}, { value: new t() }));
  onTestFinished(defineValue(t, definition));
  expect(refuses('PATCH', store, ['value']).message).toContain('name');
  onTestFinished(defineValue(t, { ...definition, name: 't' }));
  expect(store()).toContain('"name":"t"');
});

test('a first instance that shows only its own keys settles nothing', () => {
  const rows = [{}, { n: 1 }];
  class Row {
    constructor(id) {
      this.id = id;
    }
    get(name) {
      return rows[this.id - 1][name];
    }
    set(name, value) {
      rows[this.id - 1][name] = value;
    }
    toJSON() {
      return { id: this.id, ...rows[this.id - 1] };
    }
  }
  expect(toPlain([new Row(1), new Row(2)])).toEqual([{ id: 1 }, { id: 2, n: 1 }]);
});
