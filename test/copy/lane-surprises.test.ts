// What the lane must hand over, though it has just served data that looks much the same.
import { convert, copy, createConvert, defineFields, defineValue, merge, REMOVE, register } from 'deepsmith';
import { afterEach, expect, test } from 'vitest';
import { z } from 'zod';
import { effectOf, inEngine } from '../support/effects.ts';
import { element } from '../support/kinds.ts';
import { counter } from '../support/mappings.ts';
import { refuses } from '../support/refuses.ts';
import { times } from '../support/shapes.ts';

const KEY = Symbol('key');
const undone = [];
afterEach(() => {
  for (const undo of undone.splice(0)) undo();
});

/** A class whose constructor gives it the fields that `defaults` makes. */
function classOf(defaults, rules = {}, members = {}) {
  class Made {
    constructor() {
      Object.defineProperties(this, Object.getOwnPropertyDescriptors(defaults(counter.made++)));
    }
  }
  Object.defineProperties(Made.prototype, members);
  defineFields(Made, rules);
  return Made;
}

const Point = classOf(() => ({ x: 0 }));
const Keyed = classOf(() => ({ id: 5, x: 0 }));
const Whole = classOf(() => ({ x: 0 }), {}, { clone: { value: () => new Whole() } });
const Wrapper = classOf(
  () => ({ x: 0 }),
  {},
  {
    toJSON: {
      value() {
        return this.x ? `${this.x}` : {};
      },
    },
  },
);
const Hidden = classOf(() => ({ x: 7 }), { x: '-' });
const Listing = classOf(() => ({ x: [] }));
const Renamed = classOf(() => ({ id: 0 }), { id: 'k' });
const Doubled = classOf(() => ({ a: 0, b: 0 }), { a: { from: 'x' }, b: { from: 'x' } });
class Stored {
  data = { role: 'member' };
  get role() {
    return this.data.role;
  }
  method() {}
}
const Secretive = class {
  #x = 1;
  x = this.#x;
};
const point = (x) => Object.assign(new Point(), { x });
const twice = (value, make) => make(value);
const backed = () => ({
  _role: 'member',
  get role() {
    return this._role;
  },
});
const served = (target) => new Proxy(target, { get: (self, key) => (key === 'role' ? self.data.role : self[key]) });
const handingCopies = (key, held) =>
  Object.defineProperty({}, key, {
    enumerable: true,
    get: () => ({ ...held }),
    set: (value) => Object.assign(held, value),
  });
const settingBoth = {
  enumerable: true,
  get: () => 0,
  set(value) {
    this.b = value;
  },
};
const Coupled = classOf(() => Object.assign(Object.defineProperty({}, 'a', settingBoth), { b: 0 }));
const renamed = (id) => Object.assign(new Renamed(), { id });
const refusing = (target) =>
  new Proxy(target, { set: (self, key, value) => key !== 'last' && Reflect.set(self, key, value) });

const cyclic = (body, key) => Object.assign(body, { [key]: body });
const Linked = classOf(() => ({ x: 0, next: null, map: null }), { next: { type: () => Linked } });
const Holding = classOf(() => ({ a: null }), { a: { type: Point } });
const From = classOf(() => ({ id: 0 }), { id: { from: 'k' } });
const FromList = classOf(() => ({ a: [] }), { a: { key: 'id', type: [From] } });
const Setting = classOf(
  () => ({ sets: 0 }),
  {},
  {
    x: {
      get: () => 1,
      set() {
        this.sets++;
      },
    },
  },
);
const bare = (object) => Object.defineProperties(Object.create(null), Object.getOwnPropertyDescriptors(object));

/** A Proxy that lists the keys which are written to it under `written`. */
function listingWrites(target) {
  const written = [];
  const set = (self, key, value) => written.push(key) && Reflect.set(self, key, value);
  return new Proxy(Object.assign(target, { written }), { set });
}

/** An element whose marker comes after a key that cannot be cloned. */
const lateMarked = () => ({ held: new Secretive(), ...element(1), _owner: null });

// biome-ignore format: a table
const COPIES = {
  'a React element as the target': [() => [{ a: { key: 'k' } }, { a: { ...element(1), _owner: null } }]],
  'a schema as the target': [() => [{ a: { b: 1 } }, { a: { '~standard': { validate: Math.abs } } }]],
  'an array without its class': [() => [{ a: { b: 1 } }, { a: Object.setPrototypeOf([], Object.prototype) }]],
  'a backing key in the target': [() => [{ _role: 'admin' }, backed()], { ignore: 'role' }],
  'a backing key in the source': [() => [backed(), {}], { ignore: 'role' }],
  'a backing key in the source, for an instance': [() => [backed(), Object.assign(new Point(), { _role: '' })], { ignore: 'role' },
    () => [{ _role: 'a', role: 'b' }, Object.assign(new Point(), { _role: '' })]],
  'a Proxy that serves a guarded field': [
    () => [{ data: { role: 'admin' } }, served(Object.assign(new Point(), { data: { role: 'member' } }))], { ignore: 'role' },
    () => [{ data: { role: 'admin' } }, Object.assign(new Point(), { data: { role: 'member' } })]],
  'null for a store with a guarded field': [() => [{ data: null }, new Stored()], { ignore: 'role' }],
  'a symbol that both sides have': [() => [{ x: 1, [KEY]: 1 }, Object.assign(new Point(), { [KEY]: 0 })], {}, () => [{ x: 1 }, new Point()]],
  'an instance that turns out to be a value': [() => [{ a: { x: 2 } }, { a: Object.assign(new Wrapper(), { x: 1 }) }], {}, () => [{ a: { x: 0 } }, { a: new Wrapper() }]],
  'a source of another class with the same keys': [() => [new Hidden(), new Point()], {}, () => [point(1), new Point()]],
  'a target of another class with the same keys': [() => [{ a: { x: 1 } }, { a: new Hidden() }], {}, () => [{ a: { x: 1 } }, { a: new Point() }]],
  'a source that replaces its target': [() => [{ a: Object.assign(new Whole(), { x: 2 }) }, { a: point(1) }], { coerce: true }],
  'a source with private state': [() => [{ a: new Secretive() }, { a: point(2) }], { coerce: true }],
  'another implementation in plain data': [() => [{ a: new Stored() }, { a: {} }]],
  'a list that two fields hold': [() => [{ a: [1], b: [2] }, twice([], (list) => ({ a: list, b: list }))]],
  'a full list that two fields hold': [() => [{ a: [1], b: [2] }, twice([0], (list) => ({ a: list, b: list }))], { strategies: 'slicecopy' }],
  'a record that two fields hold': [() => [{ a: { x: 1 }, b: { x: 0 } }, twice({ x: 0 }, (one) => ({ a: one, b: one }))]],
  'a list that is given twice': [() => [twice([1], (list) => ({ a: list, b: list })), {}], { ignore: '**.x' }],
  'a record that is given twice': [() => [twice({ y: 1 }, (one) => ({ a: one, b: one })), {}], { ignore: '**.x' }],
  'a record that is taken twice, around a surprise': [() => [twice({ y: 1 }, (one) => ({ a: one, m: new Map([[1, one]]), b: one })), {}]],
  'a Proxy that refuses the last write': [() => [{ added: 1, a: 1, list: [2], last: 1 }, refusing({ a: 0, list: [1], last: 0 })]],
  'a record behind a setter': [() => [{ a: { x: 1 } }, handingCopies('a', { x: 0 })]],
  'an inherited name': [() => [{ toString: 'text', hasOwnProperty: { a: 1 } }, {}]],
  'a hole in the target': [() => [{ a: [2] }, { a: Object.assign(new Array(2), { 1: 1 }) }]],
  'a subclass of Array': [() => [{ a: (class extends Array {}).of(1), b: [1] }, { b: (class extends Array {}).of(2) }], { ignore: '**.x' }],
  'a list as the root': [() => [['2'], [1]]],
  'a Date as the root': [() => [new Date(0), new Date(0)]],
  'a shorter list': [() => [{ a: [1] }, { a: [1, 2] }], { strategies: 'slicecopy' }],
  'a union of instances': [() => [{ a: [{ x: [1] }] }, { a: [Object.assign(new Listing(), { x: [1] })] }], { fields: { a: { type: [Listing] } } }],
  'a list of the same type of items, and then of another': [() => [{ a: ['2'] }, { a: [true] }], { coerce: true }, () => [{ a: ['2'] }, { a: [1] }]],
  'an object for an untyped list': [() => [{ a: [{}] }, { a: [] }], { strict: true }],
  'an object in a list for a nil field': [() => [{ a: [{}] }, { a: null }], { strict: true }],
  'a list that only leaves empty': [() => [{ a: [] }, {}], { only: 'a.*.x', fields: { a: { type: [Point] } } }],
  'a record that only leaves empty': [() => [{ a: { y: 1 } }, {}], { only: 'a.x' }],
  'an ignored item': [() => [{ a: [1] }, { a: [] }], { ignore: 'a.*' }],
  'any below a pattern': [() => [{ a: { b: null } }, { a: null }], { strict: true, ignore: '**.x', fields: { a: { type: 'any' } } }],
  'any into a record': [() => [{ a: { b: '2' } }, { a: { b: 1 } }], { coerce: true, fields: { a: { type: 'any' } } }],
  'any into a number': [() => [{ a: '2' }, { a: 1 }], { coerce: true, fields: { a: { type: 'any' } } }],
  'a rename in a new record': [() => [{ a: { x: 1 } }, {}], { fields: { 'a.y': 'x' } }],
  'a record without a prototype below a pattern': [() => [{ a: Object.assign(Object.create(null), { y: 1 }) }, {}], { ignore: '**.x' }],
  'an instance of the declared class below a pattern': [() => [{ a: point(1) }, {}], { ignore: '**.x', fields: { a: { type: Point } } }],
  'a plain record where a class is declared': [() => [{ a: { x: 1 } }, { a: { x: 0 } }], { fields: { a: { type: Point } } }],
  'a path that a rule names': [() => [{ a: { b: 1 } }, new Point()], { fields: { x: { from: 'a.b' } } }],
  'one source for two fields': [() => [{ x: 1 }, new Keyed()], { fields: { id: { from: 'x' } } }],
  'a required field that is undefined': [() => [{ x: undefined }, new Point()], { fields: { x: 'must' } }],
  'a required field below null': [() => [{ a: null }, Object.assign(new Point(), { a: null })], { fields: { 'a.b': 'must' } }],
  'a word that judges the target': [() => [{ a: 1 }, { a: 0 }], { strategies: 'omitzerotarget' }],
  'a type that looks at its value': [() => [{ a: { x: 1 } }, {}], { fields: { a: { type: (value) => (value ? Keyed : Point) } } }],
  'keys that two items share': [() => [{ a: [{ id: 1, x: 1 }, { id: 1, y: 1 }] }, { a: [{ id: 2 }] }], { fields: { a: { key: 'id' } } }],
  'keys that two new items share': [() => [{ a: [{ id: 1, x: 1 }, { id: 1, y: 1 }] }, {}], { fields: { a: { key: 'id' } } }],
  'a key of another type': [() => [{ a: [{ id: '2', x: 1 }] }, { a: [{ id: 2 }] }], { fields: { a: { key: 'id' } } }],
  'keys of two types': [() => [{ a: [{ id: 3 }, { id: '2', x: 1 }] }, { a: [{ id: 2 }] }], { fields: { a: { key: 'id' } } }],
  'a key that is a path': [() => [{ a: [{ k: { id: 1 }, x: 1 }] }, { a: [{ k: { id: 1 } }] }], { fields: { a: { key: 'k.id' } } }],
  'a key that is a function': [() => [{ a: [{ id: 1, x: 1 }] }, { a: [{ id: 1 }] }], { fields: { a: { key: ({ id }) => id } } }],
  'a key that a rule renames': [() => [{ a: [{ id: 1, k: 2 }] }, { a: [{ id: 1, x: 1 }, { id: 2 }] }], { fields: { a: { key: 'id', type: [Renamed] } } }],
  'a key that is a default': [() => [{ a: [{ x: 1 }, { id: 1 }] }, { a: [] }], { fields: { a: { key: 'id', type: [Keyed] } } }],
  'a convert rule': [() => [{ a: 'A' }, { a: '' }], { fields: { a: { convert: (text) => text.toLowerCase() } } }],
  'a schema for null': [() => [{ a: null }, { a: 1 }], { fields: { a: { type: z.number() } } }],
  'a word for objects': [() => [{ a: { x: 1 } }, { a: { x: 0, y: 0 } }], { fields: { a: 'shallow' } }],
  'a word for lists': [() => [{ a: [1] }, { a: [2] }], { strategies: 'slicesync' }],
  'a whole number that is declared': [() => [{ a: 1.5 }, { a: 1 }], { fields: { a: { type: 'int' } } }],
  'two spellings of a field': [() => [{ X: 1, 'x ': 2 }, new Point()]],
  'a getter of the source': [() => [new Stored(), Object.assign(new Point(), { role: '' })]],
  'a source that two rules ask for': [() => [{ x: 1 }, new Doubled()]],
  'a source that turns out to be a value': [() => [Object.assign(new Wrapper(), { x: 1 }), new Point()], {}, () => [new Wrapper(), new Point()]],
  'a function on either side': [() => [{ x: Math.abs, f: 1, g: {} }, Object.assign(new Point(), { f: Math.abs, g: Math.abs })]],
  'a primitive for a function': [() => [{ f: 1 }, Object.assign(new Point(), { f: Math.abs })], { coerce: false }],
  'a key named __proto__': [() => [JSON.parse('{ "__proto__": { "x": 1 } }'), {}]],
  'a Date that is none': [() => [{ a: Object.create(Date.prototype) }, { a: '' }], { coerce: true }],
  'a schema as the source': [() => [{ a: { '~standard': { validate: Math.abs } } }, { a: {} }]],
  'an instance with rules, for a literal': [() => [new Hidden(), {}]],
  'an instance of the declared class, for another': [() => [{ a: point(1) }, { a: point(2) }], { fields: { a: { type: Point } } }],
  'a long list of holes': [() => [{ a: Object.assign(new Array(5000), { 1: 1 }) }, { a: [] }]],
  'undefined at the end of a list': [() => [{ a: [] }, { a: [undefined] }], { strategies: 'slicecopy' }],
  'a field that is there with undefined, and a refusal': [() => [{ a: 1, last: 1 }, refusing({ a: undefined, last: 0 })]],
  'a value that a Proxy holds already': [() => [{ a: 1, last: null }, refusing({ a: 0, last: null })]],
  'a typed key of another type': [() => [{ a: [{ id: '1', k: 1 }] }, { a: [{ id: '1' }] }], { fields: { a: { key: 'id', type: [Keyed] } } }],
  'a key beside sliceappend': [() => [{ a: [{ id: 1, x: 1 }] }, { a: [{ id: 1 }] }], { fields: { a: { key: 'id', strategies: 'sliceappend' } } }],
  'a renamed key that makes an item known': [() => [{ a: [{ id: 3, k: 2 }] }, { a: [{ id: 2 }] }], { fields: { a: { key: 'id', type: [Renamed] } } }],
  'a key that the present items rename': [() => [{ a: [{ id: 3, k: 2 }] }, { a: [renamed(2)] }], { coerce: false, fields: { a: { key: 'id' } } }],
  'a key that the given items rename': [() => [{ a: [renamed(2)] }, { a: [{ id: 2, k: 1 }] }], { coerce: true, fields: { a: { key: 'id' } } }],
  'a path that a rule names, for a nil field': [() => [{ a: { b: 1 } }, point(null)], { fields: { x: { from: 'a.b' } } }],
  'an instance of the declared class, for one with more keys': [() => [{ a: point(1) }, { a: Object.assign(point(2), { y: 1 }) }], { fields: { a: { type: Point } } }],
  'an own setter that writes a later field': [() => [{ a: 1, b: 2 }, Object.assign(new Coupled(), { b: 2 })]],
  'undefined for a position': [() => [{ a: [undefined, 3] }, { a: [1, 2] }], { strategies: 'sliceindex' }],
  'a target without a prototype': [() => [{ a: 1 }, bare({ a: 0 })]],
  'a target with a key named constructor': [() => [{ a: 1 }, { a: 0, constructor: Math.abs }]],
  'a convert rule for an object': [() => [{ a: { x: 1 } }, { a: null }], { fields: { a: { convert: ({ x }) => x } } }],
  "a class's setter, for the value that its getter shows": [() => [{ x: 1 }, new Setting()]],
  'an instance of the class that a rule of the holder declares': [() => [{ a: point(1) }, Object.assign(new Holding(), { a: point(2) })]],
  'a key that comes from another name': [() => [{ a: [{ id: 3, k: 2 }] }, Object.assign(new FromList(), { a: [{ id: 2 }] })]],
  'a way back to the source that a pattern cuts': [() => [cyclic({ x: 1 }, 'next'), new Linked()], { ignore: 'next.next' }],
  'a backing key in a source without a prototype': [() => [bare(backed()), Object.assign(new Point(), { _role: '' })], { ignore: 'role' },
    () => [bare({ _role: 'a', role: 'b' }), Object.assign(new Point(), { _role: '' })]],
  'an ordinary key after a backing key of its name': [() => [{ _role: 'a', role: 'b' }, Object.assign(new Keyed(), { _role: '' })], { ignore: 'role' },
    () => [backed(), Object.assign(new Keyed(), { _role: '' })]],
  'values that a Proxy of a literal holds already': [() => [{ a: 0, b: 1 }, listingWrites({ a: 0, b: 1 })]],
  'values that a Proxy of an instance holds already': [() => [{ x: 1 }, listingWrites(point(1))]],
  'a new container where an option rules the lane out': [() => [{ a: { x: 1 } }, {}], { nonEnumerable: true }],
  'REMOVE in a list of the base': [() => [{ a: [2] }, { a: [REMOVE, 1] }]],
  'undefined and REMOVE for keys that the base lacks': [() => [{ a: undefined, b: REMOVE }, {}]],
  'a Date for what cannot be cloned': [() => [{ a: new Date(0) }, { a: new Secretive() }]],
  'a late marker in the base': [() => [{ a: { b: 1 } }, { a: lateMarked() }]],
  'a late marker in the update': [() => [{ a: lateMarked() }, { a: { b: 1 } }]],
  'a number for a record': [() => [5, { a: 1 }]],
  'a list that two fields hold, and one replaces': [() => [{ a: [2] }, twice([1], (list) => ({ a: list, b: list }))], { strategies: 'slicecopy' }],
};

test.each(Object.entries(COPIES))('%s', (_, [inputs, options = {}, usual = () => [{}, {}]]) => {
  for (const call of [copy, (body, base, given) => merge(base, body, given)]) {
    effectOf((body, target) => call(body, target, options), usual());
    const [quick, general] = [options, inEngine(options)].map((given) =>
      effectOf((body, target) => call(body, target, given), inputs()),
    );
    expect(quick).toBe(general);
  }
});

const Pair = classOf(() => ({ a: null, map: null, b: null }), { a: { type: Point }, b: { type: Point } });
const typed = (metadata) => {
  const Class = classOf(() => ({ a: null }));
  Reflect.getMetadata = (_, target) => (target instanceof Class ? metadata : undefined);
  undone.push(() => delete Reflect.getMetadata);
  return Class;
};

// Each has a type, a usual body, and one that departs from it.
// biome-ignore format: a table
const CONVERSIONS = {
  'a symbol under strict': () => [Point, () => ({ x: 1 }), () => ({ x: 1, [KEY]: 1 }), { strict: true }],
  'a symbol for an open class': () => [classOf(() => ({})), () => ({ x: 1 }), () => ({ x: 1, [KEY]: 1 })],
  'a symbol for a field': () => [classOf(() => ({ x: 0, [KEY]: 0 })), () => ({ x: 1 }), () => ({ x: 1, [KEY]: 1 })],
  'a source of a class': () => [Point, () => ({ x: 1 }), () => new Hidden()],
  'a backing key in the source': () => [classOf(() => ({ _role: '' })), () => ({ _role: 'a', role: 'b' }), backed, { ignore: 'role' }],
  'a constructor that adds a key': () => [[classOf((made) => ({ x: 0, ...(made > 1 && { y: 0 }) }))], () => [{ x: 1, y: 1 }], () => times(3, () => ({ x: 1, y: 1 }))],
  'a constructor that gives another class': () => [[function Odd() { return counter.made++ > 1 ? new Hidden() : new Point(); }], () => [{ x: 1 }], () => times(3, () => ({ x: 1 }))],
  'a constructor that gives a value': () => [[classOf((made) => ({ x: made > 1 ? 1 : 0 }), {}, Object.getOwnPropertyDescriptors(Wrapper.prototype))], () => [{ x: 1 }], () => times(3, () => ({ x: 1 }))],
  'a constructor that gives another type': () => [[classOf((made) => ({ x: made > 1 ? 0 : '', list: made > 1 ? ['c'] : [] }))], () => [{ x: '1', list: ['a'] }], () => times(3, () => ({ x: '1', list: ['a'] }))],
  'a surprise after a field that makes a value': () => [[Wrapper], () => [{ x: 1 }], () => [{ x: 1 }, new Map()]],
  'a surprise after a key that was added': () => [[classOf(() => ({}))], () => [{ a: 1 }], () => [{ a: 1, b: new Map() }]],
  'a default behind a setter': () => [classOf(() => Object.assign(handingCopies('a', { x: 0 }), { map: null })), () => ({ a: { x: 1 } }), () => ({ a: { x: 1 }, map: new Map() })],
  'a default list that only leaves empty': () => [classOf(() => ({ a: [1] })), () => ({}), () => ({ a: [] }), { only: 'a.*.x' }],
  'a default list with a key': () => [classOf(() => ({ a: [{ id: 1 }] }), { a: { key: 'id' } }), () => ({ a: [{ id: 2 }] }), () => ({ a: [{ id: 1, x: 1 }] })],
  'a record that is given twice': () => [Pair, () => ({ a: { x: 1 }, b: { x: 1 } }), () => twice({ x: 1 }, (one) => ({ a: one, b: one }))],
  'the same around a surprise': () => [Pair, () => ({}), () => twice({ x: 1 }, (one) => ({ a: one, map: new Map(), b: one }))],
  'a cycle that a pattern cuts': () => [Linked, () => ({}), () => cyclic({ x: 1 }, 'next'), { ignore: 'next.next' }],
  'a forward reference that changes': () => [[classOf(() => ({ a: null }), { a: { type: () => (counter.made > 2 ? [Keyed] : [Point]) } })], () => [{ a: [{}] }], () => times(3, () => ({ a: [{}] }))],
  'a typed list of text': () => [classOf(() => ({ a: [] }), { a: { type: [Number] } }), () => ({ a: ['1'] }), () => ({ a: ['2'] })],
  'a list as deep as is allowed': () => [classOf(() => ({ a: [] })), () => ({ a: 'x' }), () => ({ a: ['x'] }), { maxDepth: 1 }],
  'a primitive above the matches of only': () => [classOf(() => ({ a: '', b: '' })), () => ({ a: 'x', b: 'y' }), () => ({ a: 'x', b: 'y' }), { only: ['a.x', 'b'] }],
  'a source that replaces its target': () => [Point, () => ({ x: 1 }), () => Object.assign(new Whole(), { x: 2 })],
  'a clone on either side of a surprise': () => [classOf(() => ({ a: null, map: null, b: null })), () => ({}), () => twice({ x: 1 }, (one) => ({ map: new Map([[1, one]]), a: one }))],
  'any below a pattern, with null in it': () => [classOf(() => ({ a: null }), { a: { type: 'any' } }), () => ({}), () => ({ a: { b: ' ' } }), { blank: 'skip', coerce: true, fields: { 'a.b': { type: Number } } }],
  'a type from metadata, where a rule says any': () => [typed(Number), () => ({ a: '1' }), () => ({ a: '2' }), { fields: { a: { type: 'any' } } }],
  'a type from metadata': () => [typed(Number), () => ({ a: '1' }), () => ({ a: '2' })],
  'a type from metadata, for a list': () => [typed(String), () => ({ a: 1 }), () => ({ a: [2] })],
  'a type from metadata, without coerce': () => [typed(Number), () => ({ a: '1' }), () => ({ a: '2' }), { coerce: false }],
  'instances of two classes in another order, before a surprise': () => [classOf(() => ({ a: null, b: null, map: null }), { a: { type: Point }, b: { type: Keyed } }), () => ({}), () => ({ b: { x: 1 }, a: { x: 2 }, map: new Map() })],
  'a literal after sources of a class': () => [Point, () => new Hidden(), () => ({ x: 1 })],
  'an own setter that writes a later field': () => [Coupled, () => ({ a: 0, b: 0 }), () => ({ a: 1, b: 0 })],
  'a keyed list of text': () => [classOf(() => ({ a: [] }), { a: { key: 'id' } }), () => ({ a: [] }), () => ({ a: ['x', 'x'] })],
  'a record that the engine clones too': () => [classOf(() => ({ x: 0, a: null, b: null }), { x: { convert: Number } }), () => ({}), () => twice({ x: 1 }, (one) => ({ x: '1', a: one, b: { one, map: new Map() } }))],
  'a type that has no lane': () => ['any', () => ({}), () => ({ x: 1 })],
  'keys that two items share, for a nil field': () => [classOf(() => ({ a: null }), { a: { key: 'id' } }), () => ({}), () => ({ a: [{ id: 1, x: 1 }, { id: 1, y: 1 }] })],
  'a symbol for a default record with a rename': () => [classOf(() => ({ a: { y: 0 } })), () => ({ a: { x: 1 } }), () => ({ a: { x: 1, [KEY]: 1 } }), { fields: { 'a.y': 'x' } }],
  'a class that is defined as a value': () => [valueClass(), () => ({ x: 1 }), () => ({ x: 2 })],
  'a registered converter': () => [Point, () => ({ x: 1 }), registering({ converters: [{ match: ({ value }) => value === 1, convert: () => 2 }] }, { x: 1 })],
  'a registered copier': () => [Listing, () => ({ x: [1] }), registering({ copiers: [{ match: ({ target }) => Array.isArray(target), copy() {} }] }, { x: [1] })],
  'a registered cloner': () => [Point, () => ({ x: 1 }), registering({ cloners: [{ match: (value) => value === 1, clone: () => 2 }] }, { x: 1 })],
  'a registered comparer of keys': () => [classOf(() => ({ a: [] }), { a: { key: 'id' } }), () => ({}), registering({ comparers: [{ match: (a) => typeof a === 'number', equal: () => true }] }, { a: [{ id: 1 }, { id: 2 }] })],
};

function valueClass() {
  const Class = classOf(() => ({ x: 0 }));
  undone.push(defineValue(Class, { encode: ({ x }) => ({ x }), decode: (data) => Object.assign(new Class(), data) }));
  return Class;
}

/** Makes a body, once some extensions are registered. */
function registering(extensions, body) {
  return () => {
    undone.push(register(extensions));
    return structuredClone(body);
  };
}

test.each(Object.entries(CONVERSIONS))('in a conversion, %s', (_, make) => {
  const [type, usual, departing, options = {}] = make();
  const calls = [(body) => convert(body, type, options), createConvert(type, options)];
  for (const call of calls) times(20, () => effectOf(call, [usual()]));
  const general = effectOf((body) => convert(body, type, inEngine(options)), [departing()]);
  expect(calls.map((call) => effectOf(call, [departing()]))).toEqual([general, general]);
});

test('a table serves only the class that it was made for', () => {
  const into = (Class) => copy({ a: { x: 1 } }, { a: new Class() }).a.x;
  expect([Point, Hidden, Point, Hidden].map(into)).toEqual([1, 7, 1, 7]);
});

test('an instance that was made before a surprise serves no other class', () => {
  const classes = [Keyed, Point];
  const Holder = classOf(() => ({ a: null, map: null }), { a: { type: () => classes.pop() ?? Keyed } });
  expect(convert({ a: { x: 1 }, map: new Map() }, Holder).a).toBeInstanceOf(Keyed);
});

test('a surprise leaves the containers of a caller alone until the end', () => {
  const target = Object.assign(new Point(), { list: [], map: new Map() });
  refuses('CONVERT', () => copy({ map: new Map(), list: [1], x: 'bad' }, target), ['x']);
  expect(target.list).toEqual([]);
});

test('what pollutes Object.prototype is not copied', () => {
  undone.push(() => delete Object.prototype.polluted);
  Object.prototype.polluted = 1;
  const copied = copy({ a: 1 }, { polluted: 0 });
  delete Object.prototype.polluted;
  expect(copied).toEqual({ polluted: 0, a: 1 });
});

test('a getter that throws only once still fails the call', () => {
  let reads = 0;
  const source = {
    get a() {
      if (!reads++) throw new Error('flaky');
      return 1;
    },
  };
  copy({}, {});
  const target = {};
  expect([refuses('CALLBACK', () => copy(source, target)).cause.message, target]).toEqual(['flaky', {}]);
});

test.each([
  ['converter', { converters: [{ match: ({ value }) => value === 1, convert: () => 2 }] }, { a: 2, list: [3] }],
  ['copier', { copiers: [{ match: ({ target }) => Array.isArray(target), copy() {} }] }, { a: 1, list: [] }],
])('a merge of plain data asks a registered %s', (_, extensions, expected) => {
  undone.push(register(extensions));
  expect(merge({ a: 0, list: [] }, { a: 1, list: [3] })).toEqual(expected);
});

test('a merge of two trees that repeat a branch without end is refused', () => {
  const doubled = () => times(40, () => 0).reduce((branch) => ({ left: branch, right: branch }), {});
  refuses('DEPTH', () => merge(doubled(), doubled(), { references: 'tree' }));
});

test('generated code keeps a default Date that has the given time', () => {
  const epoch = new Date(0);
  const toDated = createConvert(classOf(() => ({ at: epoch })));
  expect(times(20, () => toDated({ at: '1970-01-01T00:00:00Z' }).at).at(-1)).toBe(epoch);
});
