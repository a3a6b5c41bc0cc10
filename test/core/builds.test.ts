import { createRequire } from 'node:module';
import { changeset, clone, copy, diff, equal, merge, patch, report, toPlain, track } from 'deepsmith';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { BUILDS, built, wrapMembers } from '../support/builds.ts';
import { outcome, refuses } from '../support/refuses.ts';

const builds = Object.keys(BUILDS);

const PRIVATE = [
  ['a getter', '#n; constructor(n) { this.#n = n; } get n() { return this.#n; }', true],
  ['a getter beside a key', "unit = 'EUR'; #n; constructor(n) { this.#n = n; } get n() { return this.#n; }", true],
  [
    'a getter that starts with a key',
    "unit = 'a'; #n; constructor(n) { this.#n = n; } get n() { return this.unit + this.#n; }",
    true,
  ],
  ['toJSON', 'id = 1; #n; constructor(n) { this.#n = n; } toJSON() { return { n: this.#n }; }', true],
  ['equals', 'id = 1; #n; constructor(n) { this.#n = n; } equals(other) { return this.#n === other.#n; }', true],
  [
    'a private method',
    'id = 1; #n; constructor(n) { this.#n = n; } #read() { return this.#n; } get n() { return this.#read(); }',
    true,
  ],
  ['keys, beside a private method', 'constructor(n) { this.n = this.#twice(n); } #twice(n) { return 2 * n; }', true],
  ['nothing', 'id = 1; #n; constructor(n) { this.#n = n; } read() { return this.#n; }', false],
];

const ORDINARY = [
  [
    'hands itself to helpers',
    'constructor(n) { this.n = n; init(this, rates); } get total() { return sum(this, rates); }',
  ],
  ['uses one helper twice', 'constructor(n) { this.n = n; sum(this, rates); } check() { return sum(this, rates); }'],
  ['hands on its parameters', 'constructor(n) { this.n = n; init(this, n); } add(n) { return sum(this, n); }'],
  ['reads itself with care', 'constructor(n) { this.n = n; } get safe() { return attempt(this); } set safe(n) {}'],
  ['wraps itself', 'constructor(n) { this.n = n; } get query() { return new Query(this); }'],
  ['keeps a cache', 'constructor(n) { this.n = n; } get double() { return cache.get(this) ?? this.n * 2; }'],
];
const HELPERS = `const rates = [1], cache = new WeakMap(); class Query { constructor(of) { this.of = of; } }
  function init(row, list) { out.seen = [row.n, list]; } function sum(row, list) { return row.n + out.keep.length + list; }
  function attempt(row) { try { return row.n; } catch {} }
  out.keep = [attempt, init, sum, rates, cache];`;

describe.each(builds)('%s', (build) => {
  test.each(PRIVATE)('private state is compared by %s, and never cloned', (_, members, isRevealed) => {
    const { A, B } = built(build, `class A { ${members} } out.A = A; out.B = class extends A {};`)();
    for (const Class of [A, B]) {
      expect([equal(new Class(1), new Class(1)), equal(new Class(1), new Class(2))]).toEqual([isRevealed, false]);
      refuses('PRIVATE_STATE', () => clone([new Class(1)]), [0]);
    }
  });

  // Compiled by TypeScript to ES5, a class cannot extend a built-in at all.
  test.skipIf(build.startsWith('ES5'))('a subclass of a built-in has private state only if it declares some', () => {
    const code = `out.Day = class extends Date { toJSON() { return Date.prototype.toISOString.call(this); } };
      out.Capped = class extends Map { #limit; constructor(limit) { super(); this.#limit = limit; } get limit() { return this.#limit; } };`;
    const { Day, Capped } = built(build, code)();
    expect(clone(new Day(5)).toJSON()).toBe(new Day(5).toJSON());
    refuses('PRIVATE_STATE', () => clone(new Capped(1)));
  });

  test.each(ORDINARY)('a class that %s stays a record', (_, members) => {
    const { A } = built(build, `${HELPERS} out.A = class { ${members} };`)();
    expect([equal(clone(new A(1)), new A(1)), diff(new A(1), new A(2))[0].path]).toEqual([true, ['n']]);
  });
});

const pair = (name, read, write) => `get ${name}() { return ${read}; } set ${name}(value) { ${write}; }`;
const both = (make) => ['role', 'pin'].map(make).join(' ');

/** Classes that take their fields in the constructor, with the key of their store. */
const MODELS = [
  [
    'a plain store',
    'props',
    `constructor(values) { this.props = values; } ${both((name) => pair(name, `this.props?.${name}`, `this.props.${name} = value`))}`,
  ],
  [
    'a Map',
    '_map',
    `constructor(values) { this._map = new Map(Object.entries(values ?? {})); }
     ${both((name) => pair(name, `this._map.get('${name}')`, `this._map.set('${name}', value)`))}`,
  ],
  [
    'get and set behind accessors',
    'data',
    `constructor(values) { this.data = values ?? {}; } get(name) { return this.data[name]; } set(name, value) { this.data[name] = value; }
     ${both((name) => pair(name, `this.get('${name}')`, `this.set('${name}', value)`))}`,
  ],
  [
    'a Proxy',
    'fields',
    `constructor(values) {
       this.fields = values ?? {};
       return new Proxy(this, {
         get: (own, key) => (key in own ? own[key] : own.fields[key]),
         set: (own, key, value) => Reflect.set(key === 'fields' ? own : own.fields, key, value),
       });
     }`,
  ],
];

const FIRSTS = {
  loaded: { role: 'a', pin: 'b' },
  unloaded: null,
  empty: {},
  wider: { role: 'a', pin: 'b', a: 1, b: 2, c: 3, d: 4 },
};

describe.each(MODELS)('a model over %s', (_, store, members) => {
  const cases = builds.flatMap((build) => [false, true].map((isWrapped) => [build, isWrapped]));
  test.each(cases)('gives the same answers in any order: %s, wrapped: %s', (build, isWrapped) => {
    const load = built(build, `out.User = class { ${members} };`);
    for (const first of Object.values(FIRSTS)) {
      const { User } = load();
      if (isWrapped) wrapMembers(User);
      equal([new User(first)], [new User(first)]);
      const user = (more?) => new User({ role: 'member', pin: 'SECRET', ...more });
      const edited = copy({ pin: 'new', role: 'admin', [store]: { role: 'admin' } }, user(), { ignore: 'role' });
      expect([edited.role, changeset(user(), edited)]).toEqual(['member', { pin: 'new' }]);
      expect([toPlain(user(), { ignore: 'pin' }), merge(user(), { role: 'guest' }).role]).toEqual([
        { role: 'member' },
        'guest',
      ]);
      expect(report(user(), edited, { redact: 'pin' })).toMatch(/^(?!.*SECRET).*pin/s);
      const tracker = track(edited);
      edited.role = 'guest';
      expect(tracker.changeset()).toEqual({ role: 'guest' });
      tracker.rollback();
      expect(edited.role).toBe('member');
      const wide = (d) => new User({ ...FIRSTS.wider, d });
      expect([equal(wide(4), wide(5)), equal(clone(wide(4)), wide(4))]).toEqual([false, true]);
      expect(equal(patch(user(), diff(user(), wide(4))), wide(4))).toBe(true);
    }
  });
});

test.each([
  ['an id', { id: 1 }],
  ['an object', { id: 1, name: 'a' }],
  ['nothing', {}],
])('each instance is read by its own JSON, though the first gave %s', (_, first) => {
  class Ref {
    constructor(fields) {
      Object.assign(this, { id: undefined, name: undefined }, fields);
    }
    toJSON() {
      return this.name ? { ...this } : this.id;
    }
  }
  clone([new Ref(first)]);
  const refs = [new Ref({ id: 1 }), new Ref({ id: 2, name: 'b' })];
  expect(toPlain(refs)).toEqual([1, { id: 2, name: 'b' }]);
  expect(copy({ ref: { name: 'c' } }, { ref: refs[1] }).ref.name).toBe('c');
});

test('recognition runs no getter that could load a relation', () => {
  let loads = 0;
  const load = (owner) => owner.id && loads++;
  class Author {
    id = 1;
    meta = { posts: 1 };
    get books() {
      return load(this);
    }
    get posts() {
      return this.id && loads++;
    }
    set posts(_) {}
  }
  expect([equal(clone(new Author()), new Author()), copy({ id: 2 }, new Author()).id, loads]).toEqual([true, 2, 0]);
});

/** The table of kinds, with the libraries that it uses, as an application would bundle it. */
const bundle = buildSync({
  entryPoints: ['test/support/kinds.ts'],
  bundle: true,
  format: 'cjs',
  platform: 'node',
  external: ['happy-dom'],
  write: false,
}).outputFiles[0].text;

test.each(['esbuild, minified for ES2017', 'TypeScript, then terser'])(
  'the table of kinds gives the same answers under %s',
  (build) => {
    const answers = (name) => {
      const module = { exports: {} };
      new Function('host', 'require', BUILDS[name](`(function (module, require) {${bundle}\n})(host, require);`))(
        module,
        createRequire(import.meta.url),
      );
      // Lowered, an async generator is a plain object.
      const { 'async generator': _, ...kinds } = Object.assign({}, ...Object.values(module.exports.KINDS));
      const rows = Object.entries(kinds);
      return rows.map(([kind, make]) => {
        const value = make(1);
        const copied = outcome(() => clone(value));
        const paths = diff([value], [make(2)]).map(({ path }) => path.length);
        return [
          kind,
          equal(value, make(1)),
          paths,
          copied.code ?? [copied.value === value, equal(copied.value, value)],
        ];
      });
    };
    expect(answers(build)).toEqual(answers('as written'));
  },
);
