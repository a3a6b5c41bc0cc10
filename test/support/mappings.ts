// Targets of the kinds that users map into, and bodies that are made from those targets' own fields.
import { defineFields, REMOVE, setOf } from 'deepsmith';
import { z } from 'zod';
import { element } from './kinds.ts';

/** Counts the constructors that have run, so that a second run of one shows in a result. */
export const counter = { made: 0 };

class Address {
  city = '';
  zip = 0;
  lines = [];
}
class Tag {
  id = 0;
  text = '';
}
class Line {
  serial = ++counter.made;
  qty = 1;
  note = null;
  parent = null;
}
export class User {
  serial = ++counter.made;
  name = '';
  bio = 'none';
  role = 'member';
  age = 3;
  score = 1;
  active = false;
  born = new Date(0);
  nick = null;
  tags = [];
  scopes = ['read'];
  sizes = [1];
  ids = [];
  home = new Address();
  work = null;
  lines = [];
  labels = [];
  extra = null;
  entries = [{ qty: 2, note: '' }];
  prefs = { theme: 'dark', size: 1, deep: { on: true } };
  get label() {
    return this.name;
  }
}
/** As TypeScript compiles a class whose fields have no initial values. */
class Dto {
  kind = 'dto';
}
class Demanding extends Address {}
class Serialised {
  city = '';
  zip = 0;
  toJSON() {
    return this.zip === 99 ? this.city : { ...this };
  }
}
/** Each of these fields needs the general engine, but only when a body names it. */
class Awkward extends Address {
  lower = '';
  checked = 0;
  seen = new Set();
  rows = [];
  onSave = Math.max;
  set via(value) {
    this.city = `${typeof value}`;
  }
}
class Varying {
  city = '';
  constructor() {
    this[counter.made++ % 2 ? 'zip' : 'Zip'] = 0;
  }
}

defineFields(User, {
  name: 'user_name',
  bio: 'omitempty',
  role: '-',
  score: 'omitzero',
  nick: { type: String, nullable: true },
  sizes: 'slicecopy',
  ids: { type: [Number] },
  work: { type: Address },
  lines: { type: [Line] },
  labels: { type: [Tag], key: 'id' },
  extra: { type: 'any' },
});
defineFields(Line, { parent: { type: () => User } });
defineFields(Dto, { at: { type: Date }, home: { type: () => Address }, city: '', zip: { type: 'uint8' } });
defineFields(Demanding, { city: 'must' });
defineFields(Awkward, {
  lower: { convert: (text) => `${text}`.toLowerCase() },
  checked: { type: z.number() },
  seen: { type: setOf(Number) },
  rows: { key: 'id' },
});

const address = () => ({ city: 'Oslo', zip: '150', lines: ['a'] });

/** What a body has for the fields whose present value does not tell. */
const DECLARED = new Map([
  [
    User,
    () => ({
      nick: 'an',
      ids: ['1', 2],
      work: address(),
      lines: [{ qty: '2', note: 'n' }, { qty: 3 }],
      labels: [{ id: 3, text: 'a' }, { id: 7 }],
      extra: 'anything',
    }),
  ],
  [Dto, () => ({ at: '2024-03-05', home: address(), city: 'Oslo', zip: '7' })],
]);

export const CLASSES = { User, Address, Dto, Demanding, Serialised, Awkward, Varying };

export const TARGETS = {
  ...Object.fromEntries(Object.entries(CLASSES).map(([name, Class]) => [name, () => new Class()])),
  'a loaded User': () => Object.assign(new User(), { tags: ['a', 'x'], work: new Address(), lines: [new Line()] }),
  'a plain row': () => ({ name: 'Ann', role: 'member', age: 3, nick: null, tags: ['a'], born: new Date(0) }),
  'nested plain data': () => ({
    bio: 'b',
    prefs: { size: 1, deep: { role: 'x' } },
    entries: [{ qty: 1 }, { qty: 2, note: 'n' }],
    work: null,
  }),
};

function valueLike(present) {
  if (present instanceof Date) return '2024-03-05T10:00:00.000Z';
  if (present?.[0]?.qty) return [{ qty: 5 }, { qty: 2, note: 'new' }];
  if (Array.isArray(present)) return typeof present[0] === 'number' ? [1, 2] : ['a', 'b'];
  if (present === null) return 'given';
  if (typeof present === 'object') return bodyFor(present);
  return { string: 'new', number: 24, boolean: !present }[typeof present];
}

/** A body that changes every ordinary field of a target. */
export function bodyFor(target) {
  const declared = DECLARED.get(target.constructor)?.() ?? {};
  const keys = Object.keys(target instanceof Awkward ? new Address() : target).filter((key) => key !== 'serial');
  const body = { ...Object.fromEntries(keys.map((key) => [key, valueLike(target[key])])), ...declared };
  const spelt = (key) => (key === 'name' && target instanceof User ? 'user_name' : key);
  return Object.fromEntries(Object.entries(body).map(([key, value]) => [spelt(key), value]));
}

const SYMBOL = Symbol('key');
const deepest = (depth) => (depth ? { deep: deepest(depth - 1) } : {});

// biome-ignore format: a table
const ODD_VALUES = [
  () => 0, () => -0, () => 3, () => Number.NaN, () => '', () => ' ', () => '7', () => 'x', () => true, () => false,
  () => null, () => null, () => undefined, () => 1n, () => REMOVE, () => Math.min, () => new Date(0), () => new Date(5),
  () => '1970-01-01', () => '2024-02-30', () => [], () => ['a', 'a'], () => [2, '3'], () => [null], () => [undefined],
  () => [REMOVE, 1], () => [[1]], () => [{ qty: 1 }], () => [{ id: 1, qty: 0 }, { id: 1, role: 'r' }], () => new Array(2),
  () => ({}), () => ({ city: '', role: 'r', zip: undefined }), () => deepest(4), () => new Map([['zip', 1]]),
  () => new Address(), () => new Serialised(), () => ({ ...element(1), _owner: null }), () => new (class extends Array {})('a'),
  () => Object.assign(Object.create(null), { city: 'c' }),
];
// biome-ignore format: a table
const ODD_KEYS = [
  'unknown', 'name', 'CITY', 'Age', 'label', 'via', 'lower', 'checked', 'seen', 'rows', 'onSave', 'parent', 'note',
  '__proto__', 'toString', '$$typeof', '"];throw 1;//', SYMBOL,
];

/** Every container in a value, itself first. */
function containersIn(root) {
  const found = new Set([root]);
  for (const container of found) {
    for (const { value } of Object.values(Object.getOwnPropertyDescriptors(container))) {
      if (typeof value === 'object' && value && !(value instanceof Date) && !value.$$typeof) found.add(value);
    }
  }
  return [...found].filter(Object.isExtensible);
}

const define = (object, key, member) =>
  Reflect.defineProperty(object, key, { enumerable: true, configurable: true, ...member });
const put = (object, key, value) => define(object, key, { value, writable: true });

/** Each edit gets a container, one of its keys, and a way to pick from a list. */
const EDITS = {
  'another value': (object, key, pick) => put(object, key, pick(ODD_VALUES)()),
  'a key less': (object, key) => delete object[key],
  'a key more': (object, _, pick) => Array.isArray(object) || put(object, pick(ODD_KEYS), pick(ODD_VALUES)()),
  'an alias or a cycle': (object, key, pick, root) => put(object, key, pick(containersIn(root)) ?? null),
};
const TARGET_EDITS = {
  ...EDITS,
  'another value': (object, key, pick) => {
    const value = pick(ODD_VALUES)();
    // REMOVE is for a source.
    put(object, key, value === REMOVE ? null : value);
  },
  frozen: (object) => Object.freeze(object),
  'a read-only field': (object, key) => define(object, key, { value: object[key], writable: false }),
  'a setter that is handed copies': (object, key) => {
    let held = object[key];
    const copied = (value) =>
      value?.constructor === Object || Array.isArray(value)
        ? Object.defineProperties(Array.isArray(value) ? [] : {}, Object.getOwnPropertyDescriptors(value))
        : value;
    const set = (value) => {
      held = value;
    };
    define(object, key, { get: () => copied(held), set });
  },
};

function edit(root, edits, numbers) {
  let next = 0;
  const pick = (list) => list[numbers[next++] % list.length];
  const object = pick([root, root, ...containersIn(root)]);
  pick(edits)(object, pick(Object.keys(object)) ?? '0', pick, root);
}

/** Makes one edit of a body, as some numbers say. */
export const editBody = (body, numbers) => edit(body, [EDITS['another value'], ...Object.values(EDITS)], numbers);

/** Makes one edit of a target, as some numbers say. */
export const editTarget = (target, numbers) => edit(target, Object.values(TARGET_EDITS), numbers);
