import { inspect } from 'node:util';
import {
  changeset,
  convert,
  copy,
  defineFields,
  diff,
  equal,
  get,
  merge,
  merge3,
  REMOVE,
  report,
  toPlain,
} from 'deepsmith';
import fc from 'fast-check';
import * as valibot from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { check } from '../support/arbitraries.ts';
import { outcome, refuses } from '../support/refuses.ts';

const user = () => ({ name: 'a', profile: { bio: 'old', verified: false } });
const ignore = 'profile.verified';

// biome-ignore format: a table
const STRATEGIES = [
  'std', 'shallow', 'mapcopy', 'slicecopy', 'slicecopyappend', 'sliceindex', 'slicesync', 'omitnil', 'omitempty',
  'omitemptytarget', 'clearmissed', 'clearinvalid', 'cleareq', 'keepneq', 'must', 'byordinal', 'shallow,mapcopy',
];
const RULES = {
  none: {},
  'the type any': { type: 'any' },
  'the type Object': { type: Object },
  'a class': { type: class Profile {} },
  'a rule that passes its value on': { convert: (value) => value },
  'a rule that parses text': { convert: (value) => (typeof value === 'string' ? JSON.parse(value) : value) },
  'a rule that adds the field': { convert: (value) => ({ ...value, flags: { verified: 'HACKED' } }) },
  'a schema': { type: z.any() },
  'a schema with a default': {
    type: z.object({ flags: z.object({ verified: z.any().default('HACKED') }).prefault({}) }),
  },
  'a schema that parses text': { type: valibot.pipe(valibot.string(), valibot.parseJson()) },
};
const GUARDS = {
  ignore: { ignore: 'profile.flags.verified' },
  'the rule -': { fields: { 'profile.flags.verified': '-' } },
  only: { only: ['name', 'profile.bio', 'profile.flags.seen'] },
  'a wildcard': { ignore: '**.verified' },
};
const hostile = () => ({ bio: 'new', flags: { verified: 'HACKED', seen: true } });
const PROFILES = {
  hostile,
  'as text': () => JSON.stringify(hostile()),
  'as a Map': () => new Map(Object.entries(hostile())),
  'in a list': () => [hostile()],
  'without the flags': () => ({ bio: 'new' }),
  'with other flags': () => ({ flags: { seen: true } }),
  'with a number for the flags': () => ({ flags: 5 }),
  'a number': () => 5,
  missing: () => undefined,
};

test('a guard holds under every strategy and kind of rule', () => {
  const oneOf = (names) => fc.noBias(fc.constantFrom(...names));
  const counts = {};
  const cases = fc.record({
    strategies: oneOf(STRATEGIES),
    isInRule: fc.boolean(),
    rule: oneOf(Object.keys(RULES)),
    guard: oneOf(Object.keys(GUARDS)),
    profile: oneOf(Object.keys(PROFILES)),
    isCopy: fc.boolean(),
  });
  check(
    fc.property(cases, ({ strategies, isInRule, rule, guard, profile, isCopy }) => {
      const stored = () => ({ name: 'a', profile: { bio: 'old', flags: { verified: 'kept', seen: false } } });
      const [target, body] = [stored(), { name: 'b', profile: PROFILES[profile]() }];
      if (profile === 'missing') delete body.profile;
      const fields = { ...GUARDS[guard].fields, profile: { ...RULES[rule], ...(isInRule && { strategies }) } };
      const options = { ...GUARDS[guard], fields, ...(!isInRule && { strategies }) };
      const { value } = outcome(() => (isCopy ? copy(body, target, options) : merge(target, body, options)));
      expect(body.profile).toEqual(PROFILES[profile]());
      if (!value || !isCopy) expect(target).toEqual(stored());
      if (!value) return;
      // Text that no rule parses is just text, and a wildcard does not protect the shape above its field.
      const flags = get(value, 'profile.flags');
      if (guard !== 'a wildcard' || flags?.constructor === Object) expect(flags?.verified).toBe('kept');
      if (guard === 'a wildcard' && typeof value.profile !== 'string')
        expect(inspect(value, { depth: 9 })).not.toMatch(/verified(: |' => )'HACKED/);
      if (equal(value.profile, stored().profile)) return;
      for (const label of [strategies, rule, guard]) counts[label] = (counts[label] ?? 0) + 1;
    }),
    8000,
  );
  const rare = [...STRATEGIES, ...Object.keys({ ...RULES, ...GUARDS })].filter((label) => !(counts[label] >= 20));
  expect(rare).toEqual([]);
});

describe('a value that replaces its parent', () => {
  const sharing = { ignore, fields: { profile: 'shallow' } };

  test('is copied only as far as the guard needs', () => {
    const profile = { avatar: { size: 1 }, verified: true };
    const result = merge(user(), { profile }, sharing).profile;
    expect([result, result.avatar === profile.avatar]).toEqual([{ avatar: { size: 1 }, verified: false }, true]);
    const harmless = { bio: 'new', verified: false };
    expect(merge(user(), { profile: harmless }, sharing).profile).toBe(harmless);
    expect(merge({}, { profile }, sharing)).toEqual({ profile: { avatar: { size: 1 } } });
  });

  test('does not lead back to its guarded data through a cycle', () => {
    const options = { ignore: '**.verified', fields: { profile: 'shallow' } };
    const profile = { verified: true };
    profile.self = profile;
    const result = merge({}, { profile }, options).profile;
    expect([result, result.self, result.self.self].map(Object.keys)).toEqual([['self'], ['self'], ['self']]);
    delete profile.verified;
    expect(merge({}, { profile }, options).profile).toBe(profile);
  });

  test('keeps the guarded fields of items, which are found by their key', () => {
    const lines = { type: z.array(z.object({ id: z.number(), cost: z.number().default(0) })), key: 'id' };
    const body = { lines: [{ id: 3, cost: 1 }, { id: 2 }] };
    const result = merge(
      {
        lines: [
          { id: 1, cost: 5 },
          { id: 2, cost: 6 },
        ],
      },
      body,
      { ignore: 'lines.cost', fields: { lines } },
    );
    expect(result.lines).toEqual([{ id: 3 }, { id: 2, cost: 6 }]);
    expect(merge({ lines: [] }, body, { ignore: 'lines.cost', strategies: 'shallow' }).lines).toEqual([
      { id: 3 },
      { id: 2 },
    ]);
  });

  test('keeps a field that the present class guards, and that class with it', () => {
    class Profile {
      bio = 'old';
      city = 'Oslo';
      verified = false;
    }
    defineFields(Profile, { verified: '-' });
    const { profile } = copy(
      { profile: { bio: 'new', verified: true } },
      { profile: new Profile() },
      { fields: sharing.fields },
    );
    expect([profile.verified, toPlain(profile)]).toEqual([false, { bio: 'new', city: 'Oslo' }]);
    const other = new Profile();
    expect(copy({ profile: other }, { profile }, { fields: sharing.fields }).profile).toBe(other);
  });

  describe('loses a field with the rule -', () => {
    class Member {
      name = '';
      admin = false;
    }
    class Team {
      members = [];
    }
    defineFields(Member, { admin: '-' });
    defineFields(Team, { members: { type: [() => Member] } });
    const hacked = { name: 'a', admin: true };
    const toMember = (data) => Object.assign(new Member(), data);

    test('of the declared class, at any depth', () => {
      const fields = { team: { type: Team, strategies: 'shallow' } };
      expect(merge({}, { team: { members: [hacked] } }, { fields })).toEqual({ team: { members: [{ name: 'a' }] } });
    });

    test.each([
      ['a convert rule', { convert: toMember }],
      ['a schema', { type: z.any().transform(toMember) }],
    ])('that %s has passed on', (_, lead) => {
      const admins = [new Member(), null].map(
        (old) => merge({ lead: old }, { lead: hacked }, { fields: { lead } }).lead.admin,
      );
      expect(admins).toEqual([false, undefined]);
    });

    test('but not of an instance that was looked up', () => {
      const stored = toMember(hacked);
      const lead = { convert: () => stored };
      expect(copy({ lead: { name: 'a' } }, { lead: new Member() }, { fields: { lead } }).lead).toBe(stored);
    });
  });

  test('may be an instance with private state', () => {
    class Profile {
      #verified;
      constructor(verified) {
        this.#verified = verified;
      }
      get verified() {
        return this.#verified;
      }
      set verified(verified) {
        this.#verified = verified;
      }
      clone() {
        return new Profile(this.#verified);
      }
    }
    const given = new Profile(true);
    const { profile } = copy({ profile: given }, { profile: new Profile(false) }, sharing);
    expect([profile.verified, given.verified]).toEqual([false, true]);
  });

  test('may be null or REMOVE, but nothing else of another shape', () => {
    expect([null, REMOVE].map((profile) => merge(user(), { profile }, sharing).profile)).toEqual([null, undefined]);
    refuses('CONVERT', () => merge(user(), { profile: 5 }, sharing), ['profile']);
  });

  test('may come from a converter', () => {
    const converters = [{ match: ({ path }) => path.length === 1, convert: (text) => JSON.parse(text) }];
    expect(merge(user(), { profile: '{"verified":true}' }, { ignore, converters }).profile).toEqual({
      verified: false,
    });
  });
});

test.each([
  ['mapcopy, under ignore', { strategies: 'mapcopy', ignore }, { verified: false }],
  ['mapcopy, under only', { strategies: 'mapcopy', only: ['name', 'profile.bio'] }, { verified: false }],
  ['mapcopy, under a wildcard', { strategies: 'mapcopy', ignore: '*.verified' }, undefined],
  ['mapcopy, where the guarded field is missing', { strategies: 'mapcopy', ignore: 'profile.other' }, undefined],
  ['clearmissed, under ignore', { strategies: 'clearmissed', ignore }, { bio: '', verified: false }],
  ['clearmissed, under a wildcard', { strategies: 'clearmissed', ignore: '**.verified' }, null],
])('what the source lacks: %s', (_, options, profile) => {
  for (const result of [merge(user(), { name: 'b' }, options), copy({ name: 'b' }, user(), options)])
    expect(result).toEqual({ name: 'b', profile });
});

test.each(['rows.0.admin', 'rows.1.admin', 'rows.1', 'rows.admin'])(
  '%s holds in a second item with the same key',
  (ignore) => {
    const body = { rows: [{ id: 1 }, { id: 1, admin: true }] };
    for (const rows of [[], [{ id: 1 }]])
      expect(merge({ rows }, body, { ignore, fields: { rows: { key: 'id' } } }).rows).toEqual([{ id: 1 }]);
  },
);

test('only lets a single value through where it names the parts of that, and nowhere else', () => {
  const fields = { meta: { type: String } };
  const texts = ['meta.a', '**.a'].map(
    (only) => merge({ meta: 'old' }, { meta: { a: 1, b: 2 } }, { only, fields }).meta,
  );
  expect(texts).toEqual(['{\n  "a": 1\n}', 'old']);
});

test('text leaves out guarded fields', () => {
  class Card {
    owner = 'Ann';
    pin = 'SECRET';
  }
  class Printed extends Card {
    toJSON() {
      return { ...this };
    }
  }
  defineFields(Card, { pin: '-' });
  expect(JSON.parse(convert([new Card(), new Printed()], String))).toEqual([{ owner: 'Ann' }, { owner: 'Ann' }]);
  const { note } = copy({ note: { a: 1, pin: 'SECRET' } }, { note: '' }, { coerce: true, ignore: 'note.pin' });
  expect(JSON.parse(note)).toEqual({ a: 1 });
});

describe('a key that starts with _ or $', () => {
  class Client {
    key = 'kept';
  }
  class Account {
    _row = { is_admin: 0, name: '' };
    _id = { hex: 'a' };
    $client = new Client();
    get isAdmin() {
      return this._row.is_admin === 1;
    }
    set isAdmin(value) {
      this._row.is_admin = +value;
    }
  }
  const guarded = { ignore: 'isAdmin' };

  test.each([
    ['a record', { _row: { is_admin: 1 } }, {}],
    ['null', { _row: null }, {}],
    ['a record under shallow', { _row: { is_admin: 1 } }, { strategies: 'shallow' }],
    ['nothing under clearmissed', {}, { strategies: 'clearmissed' }],
    ['a leaf under flatten', { is_admin: 1 }, { flatten: true, names: 'exact' }],
    ['a record that may be added', { _row: { is_admin: 1 } }, { unknown: 'add' }],
  ])('does not take %s where a guard names an accessor', (_, body, options) => {
    expect(copy(body, new Account(), { ...guarded, ...options })._row).toEqual(new Account()._row);
  });

  test('counts as unknown, unless it has a rule or is _id', () => {
    refuses('UNKNOWN_FIELD', () => convert({ _row: {} }, Account, { ...guarded, unknown: 'error' }), ['_row']);
    const body = { _row: { name: 'Ann' }, _id: { hex: 'b' } };
    const account = convert(body, Account, { ...guarded, fields: { _row: 'omitnil' } });
    expect([account._row.name, account._id.hex, convert(body, Account)._row.name]).toEqual(['Ann', 'b', 'Ann']);
  });

  test('keeps its instance under strict', () => {
    const body = { $client: { key: 'x' } };
    for (const target of [new Account(), { $client: new Client() }]) {
      refuses('UNKNOWN_FIELD', () => copy(body, target, { strict: true }), ['$client']);
      expect(copy(body, target, { strict: true, unknown: 'skip' }).$client.key).toBe('kept');
      expect(copy(body, target).$client.key).toBe('x');
    }
  });
});

describe('a guard on a getter without a setter', () => {
  const classWith = (code) =>
    new Function(`return class { nick = 'a'; name = 'n'; _own = 'o'; get label() { ${code} } }`)();
  const options = { ignore: 'label' };

  test.each([
    ['a fallback', 'return this.nick ?? this.name;', true],
    ['a default', "return this.nick || 'none';", true],
    ['a choice', 'return this.name ? this.nick : null;', true],
    ['nothing but the key', 'return this.nick;', false],
  ])('lets a key be written, and shows it, for %s', (_, code, isShown) => {
    const User = classWith(code);
    const sources = [{ nick: 'b' }, Object.assign(new User(), { nick: 'b' })];
    expect(sources.map((source) => copy(source, new User(), options).nick)).toEqual(['b', 'b']);
    expect('nick' in toPlain(new User(), options)).toBe(isShown);
    expect(diff(new User(), sources[1], options)).toHaveLength(1);
  });

  test('still keeps data from a private key, and redacts what it may show', () => {
    expect(copy({ _own: 'x' }, new (classWith('return this._own ?? this.name;'))(), options)._own).toBe('o');
    const user = Object.assign(new (classWith('return this.nick ?? this.name;'))(), { nick: 'SECRET' });
    expect(report([], [user], { redact: '*.label' })).not.toContain('SECRET');
  });
});

test('in a comparison, ignore hides the key behind an accessor', () => {
  class User {
    constructor(password, name = 'Ann') {
      Object.assign(this, { _password: password, name });
    }
    get password() {
      return this._password;
    }
    set password(password) {
      this._password = password;
    }
  }
  const [a, b, options] = [new User('a'), new User('b', 'Bea'), { ignore: '**.password' }];
  expect([diff(a, b, options).map(({ path }) => path), changeset(a, b, options)]).toEqual([
    [['name']],
    { name: 'Bea' },
  ]);
  const users = (password) => new Set([...'abcdefghij'].map((name) => new User(password, name)));
  expect([equal(users('a'), users('b'), options), equal(users('a'), users('b'))]).toEqual([true, false]);
  expect(merge3(a, b, new User('c'), options).conflicts).toEqual([]);
});

test.each([
  [
    'a key of another name',
    'get pin() { return String(this.code); } set pin(pin) { this.code = pin; }',
    ['_a', '_row', 'first'],
  ],
  [
    'a nested key',
    'get pin() { return this._row.code; } set pin(pin) { this._row.code = pin; }',
    ['_a', 'code', 'first'],
  ],
  ['a private key that a getter returns', 'get pin() { return this._a; }', ['_row', 'code', 'first']],
  [
    'none of several keys',
    'get pin() { return this.code + this.first; } set pin(pin) { this.code = this.first = pin; }',
    ['_a', '_row', 'code', 'first'],
  ],
])('in a comparison, ignore hides %s', (_, members, changed) => {
  const Card = new Function(
    `return class { constructor(n) { Object.assign(this, { _a: n, _row: { code: n }, code: n, first: n }); } ${members} }`,
  )();
  expect(Object.keys(changeset(new Card(1), new Card(2), { ignore: 'pin' }))).toEqual(changed);
});

describe('strict', () => {
  class Line {
    id = 1;
  }
  const order = () =>
    Object.assign(new Line(), { lines: [{ id: 1 }], typed: [], onSave: Math.max, seen: new WeakSet() });
  const options = { strict: true, fields: { typed: { type: [Line] } } };

  test.each([
    ['text for a list of records', { lines: 'x' }],
    ['a number for it', { lines: 5 }],
    ['a number in it', { lines: [5] }],
    ['blank text for a typed list', { typed: '' }],
    ['text for a function', { onSave: 'x' }],
    ['a record for a function', { onSave: {} }],
    ['text for an opaque value', { seen: 'x' }],
  ])('refuses %s', (_, body) => {
    for (const target of [order(), { ...order() }]) refuses('CONVERT', () => copy(body, target, options));
  });

  test('takes a function for a function', () => {
    expect(copy({ onSave: Math.min }, order(), options).onSave).toBe(Math.min);
  });
});
