import {
  clone,
  defineValue,
  diff,
  equal,
  format,
  invert,
  parseChanges,
  patch,
  redactChanges,
  stringifyChanges,
  toJsonPatch,
} from 'deepsmith';
import fc from 'fast-check';
import Immutable from 'immutable';
import mongoose from 'mongoose';
import { DataTypes, Sequelize } from 'sequelize';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

const MASK = '[redacted]';
const stored = (changes, patterns) => stringifyChanges(redactChanges(changes, patterns));

test('each kind of change is masked and marked, and the others stay as they are', () => {
  const before = { name: 'a', pin: 1, old: { pin: 2, at: new Date(0) }, gone: { pin: 3 } };
  const changes = diff(before, { name: 'b', pin: 4, old: {}, users: [{ pin: 5, name: 'c' }] });
  const original = clone(changes);
  expect(redactChanges(changes, '**.pin')).toStrictEqual([
    { kind: 'modified', path: ['name'], value: 'b', oldValue: 'a' },
    { kind: 'modified', path: ['pin'], value: MASK, oldValue: MASK, $redacted: true },
    { kind: 'removed', path: ['old', 'pin'], oldValue: MASK, $redacted: true },
    { kind: 'removed', path: ['old', 'at'], oldValue: new Date(0) },
    { kind: 'removed', path: ['gone'], oldValue: { pin: MASK }, $redacted: true },
    { kind: 'added', path: ['users'], value: [{ pin: MASK, name: 'c' }], $redacted: true },
  ]);
  expect(changes).toStrictEqual(original);
});

describe('a secret in a path', () => {
  const keyed = { key: 'pin', keyedPaths: true };
  const [first, second] = [{ pin: 'SECRET1' }, { pin: 'SECRET2' }];

  test.each([
    ['a key inside a match', { SECRET: { at: 1 } }, { SECRET: { at: 2 } }, 'a', ['a', MASK, MASK]],
    ['an index, which is none', ['SECRET1'], ['SECRET2'], 'a', ['a', 0]],
    ['a key of a Map', new Map(), new Map([[1234, 'SECRET']]), 'a', ['a', MASK]],
    ['a member of a Set', new Set(), new Set(['SECRET']), 'a.*', ['a', MASK]],
    ['a part of a member', new Set(), new Set([first]), 'a.pin', ['a', { pin: MASK }]],
    ['a part of a key', new Map(), new Map([[first, 1]]), '**.pin', ['a', { pin: MASK }]],
    ['the key of an item', [{ ...first, n: 1 }], [{ ...first, n: 2 }], 'a.pin', ['a', 0, 'n'], keyed],
    ['that of one that moves', [first, second], [second, first], 'a.pin', ['a', expect.any(Number)], keyed],
    [
      'a part of that key',
      [{ pin: { code: 'SECRET' }, n: 1 }],
      [{ pin: { code: 'SECRET' }, n: 2 }],
      '**.code',
      ['a', { index: 0, where: { pin: { code: MASK } } }, 'n'],
      keyed,
    ],
  ])('%s', (_, before, after, pattern, path, options = {}) => {
    const changes = diff({ a: before }, { a: after }, options);
    for (const list of [changes, parseChanges(stringifyChanges(changes))]) {
      expect(redactChanges(list, pattern)).toMatchObject([{ path, $redacted: true }]);
      expect(stored(list, pattern)).not.toMatch(/SECRET|1234/);
    }
  });

  test('the stored links of a cycle', () => {
    const account = (name) => {
      const root = { name, tokens: {} };
      root.tokens.SECRET = { owner: root };
      return root;
    };
    const changes = diff(account('a'), account('b'));
    expect(stringifyChanges(changes)).toContain('SECRET');
    expect(stored(changes, 'tokens')).not.toContain('SECRET');
  });
});

describe('a secret inside a value', () => {
  class Accessor {
    _pin = 'SECRET';
    get pin() {
      return this._pin;
    }
    set pin(pin) {
      this._pin = pin;
    }
  }
  class Private {
    #pin = 'SECRET';
    get pin() {
      return this.#pin;
    }
  }
  class Card {
    secret = 'SECRET';
  }
  defineValue(Card, { encode: ({ secret }) => ({ pin: secret }), decode: () => new Card() });
  const Document = new mongoose.Mongoose().model('Login', new mongoose.Schema({ pin: String }, { _id: false }));
  const Row = new Sequelize({ dialect: 'postgres' }).define('login', { pin: DataTypes.TEXT });
  const masked = { pin: MASK };

  test.each([
    ['a Map', new Map([['pin', 'SECRET']]), new Map([['pin', MASK]])],
    ['a Set', new Set([1, { pin: 'SECRET' }]), new Set([1, masked])],
    ['a sparse array', Object.assign(Array(1e8), { 7: { pin: 'SECRET' } }), expect.objectContaining({ 7: masked })],
    ['an accessor', new Accessor(), { _pin: MASK }],
    ['a private field', new Private(), masked],
    ['a defined value', new Card(), masked],
    ['a document of Mongoose', new Document({ pin: 'SECRET' }), masked],
    ['a model of Sequelize', Row.build({ pin: 'SECRET' }), { id: null, pin: MASK }],
    ['a Map of Immutable.js', Immutable.Map({ pin: 'SECRET' }), new Map([['pin', MASK]])],
    ['Headers', new Headers({ PIN: 'SECRET' }), masked],
    ['an Error', new Error('no', { cause: { pin: 'SECRET' } }), { message: 'no', cause: masked }],
    ['frozen data', Object.freeze({ pin: 'SECRET' }), masked],
    ['__proto__', JSON.parse('{"__proto__":{"pin":"SECRET"}}'), JSON.parse(`{"__proto__":{"pin":"${MASK}"}}`)],
  ])('%s', (_, value, expected) => {
    const [change] = redactChanges([{ kind: 'added', path: ['a'], value }], '**.pin');
    expect(change.value).toEqual(expected);
  });

  test('a change of the key behind an accessor', () => {
    const changes = diff({ user: new Accessor() }, { user: Object.assign(new Accessor(), { pin: 'SECRET2' }) });
    expect(stored(changes, 'user.pin')).not.toContain('SECRET');
  });

  test('a cycle leads to the copy, and what holds no secret is shared', () => {
    const value = { pin: 'SECRET', clean: new Date(0), children: [] };
    value.children.push({ parent: value });
    const [{ value: copy }] = redactChanges([{ kind: 'added', path: [], value }], '**.pin');
    expect([copy.pin, copy.children[0].parent === copy, copy.clean === value.clean]).toEqual([MASK, true, true]);
  });

  test('any depth', () => {
    const chain = (pin) => Array.from({ length: 50_000 }).reduce((next) => ({ next }), { pin });
    const [{ value }] = redactChanges([{ kind: 'added', path: [], value: chain('SECRET') }], '**.pin');
    expect(equal(value, chain(MASK))).toBe(true);
  });
});

test('a masked change is never applied, however it has travelled', () => {
  const [before, after] = [
    { name: 'a', pin: 1 },
    { name: 'b', pin: 2 },
  ];
  const masked = redactChanges(diff(before, after), 'pin');
  const versions = [
    masked,
    invert(masked),
    parseChanges(stringifyChanges(masked)),
    invert(parseChanges(JSON.stringify(masked))),
    redactChanges(masked, 'other'),
  ];
  for (const changes of versions) {
    refuses('PATCH', () => patch(before, changes, { force: true }), ['pin']);
    refuses('PATCH', () => toJsonPatch(changes), ['pin']);
  }
  expect(JSON.parse(stringifyChanges(masked)).version).toBe(2);
  expect(format(masked, { color: false })).toContain(MASK);
  const rest = masked.filter((change) => !change.$redacted);
  expect(patch(before, rest)).toEqual({ name: 'b', pin: 1 });
});

test('a key that is NaN is no mask', () => {
  const changes = diff(new Map(), new Map([[Number.NaN, 1]]));
  expect(redactChanges(changes, '**.pin')).toStrictEqual(changes);
});

test("the caller's own keys stay", () => {
  const changes = [{ kind: 'added', path: ['pin'], value: 1, author: 'ann' }];
  expect(redactChanges(changes, ['pin'])[0].author).toBe('ann');
});

test.each([
  ['no patterns', 'OPTIONS', [], undefined],
  ['options in their place', 'OPTIONS', [], { redact: 'pin' }],
  ['a pattern that could never match', 'OPTIONS', [], 'rows[id=1].pin'],
  ['what is no list of changes', 'PATCH', { pin: 1 }, 'pin'],
])('%s is %s', (_, code, changes, patterns) => {
  refuses(code, () => redactChanges(changes, patterns));
});

test('no secret is stored, and the changes that are not masked are whole', () => {
  const values = (depth, leaf) => {
    if (!depth) return leaf;
    const inner = values(depth - 1, leaf);
    const record = fc.record(
      { a: inner, pin: values(depth - 1, fc.constantFrom('SECRET1', 'SECRET2')) },
      { requiredKeys: [], noNullPrototype: true },
    );
    const list = fc.array(inner, { maxLength: 2 });
    return fc.oneof(
      leaf,
      record,
      record,
      list,
      list.map((items) => new Set(items)),
      record.map((each) => new Map(Object.entries(each))),
    );
  };
  const value = fc.record(
    { a: values(3, fc.nat(1)), pin: fc.constantFrom('SECRET1', 'SECRET2') },
    { noNullPrototype: true },
  );
  const seen = { inside: 0, clean: 0 };
  const property = fc.property(value, value, (before, after) => {
    const changes = diff(before, after);
    expect(stored(changes, '**.pin')).not.toContain('SECRET');
    for (const [index, change] of redactChanges(changes, '**.pin').entries()) {
      const isClean = !stringifyChanges([changes[index]]).includes('"pin"');
      if (isClean) expect(change).toStrictEqual(changes[index]);
      else expect(change.$redacted).toBe(true);
      if (isClean || !change.path.includes('pin')) seen[isClean ? 'clean' : 'inside']++;
    }
  });
  fc.assert(property, { seed: 34, numRuns: 600 });
  for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(100);
});
