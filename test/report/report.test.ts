import { stripVTControlCharacters } from 'node:util';
import { assertEqual, diff, format, report } from 'deepsmith';
import { matchers } from 'deepsmith/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { FAILURES } from '../support/failures.ts';
import { element, Stack } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';
import { chain, looped, sparse, times } from '../support/shapes.ts';

const plain = (before, after, options = {}) => report(before, after, { ...options, color: false });
const formatted = (before, after, options = {}) => format(diff(before, after), { ...options, color: false });

afterEach(() => vi.unstubAllEnvs());

describe('golden files', () => {
  test.each(Object.entries(FAILURES))('%s', async (name, failure) => {
    await expect(`${plain(...failure)}\n`).toMatchFileSnapshot(`golden/${name}.txt`);
  });

  test.each([
    ['order.ansi', { color: true }],
    ['order.html', { style: 'html' }],
  ])('%s', async (name, style) => {
    const [before, after, options] = FAILURES.order;
    await expect(`${report(before, after, { ...options, ...style })}\n`).toMatchFileSnapshot(`golden/${name}`);
  });
});

test('equal values give an empty report', () => {
  expect([plain({ a: 1 }, { a: 1 }), format([])]).toEqual(['', '']);
  expect(report(1, 1, { style: 'html' })).toContain('no differences');
});

test('format prints a line for each change', () => {
  const changes = [
    { kind: 'added', path: [2], value: 0 },
    { kind: 'modified', path: ['user', 'age'], value: 25, oldValue: 24 },
    { kind: 'removed', path: ['tags', 1], oldValue: 'x' },
    { kind: 'moved', path: ['rows', 0], from: ['rows', 3] },
  ];
  const text = 'added: [2] = 0\nmodified: user.age = 25 (was 24)\nremoved: tags[1] = "x"\nmoved: rows[3] -> rows[0]';
  expect([format(changes, { color: false }), stripVTControlCharacters(format(changes, { color: true }))]).toEqual([
    text,
    text,
  ]);
  expect(format(changes, { style: 'html' })).toContain('<ins>added: [2] = 0</ins>');
});

test.each([
  ['negative zero', -0, '-0'],
  ['an invalid Date', new Date(Number.NaN), 'Date(invalid)'],
  ['a RegExp', /a/g, 'RegExp(/a/g)'],
  ['a boxed number', Object(1), 'Number(1)'],
  ['a Headers object', new Headers({ a: '1' }), 'Headers { a: "1" }'],
  [
    'an Array subclass with own keys',
    Object.assign(Stack.of(1), { 'a b': 2, [Symbol('s')]: 3 }),
    'Stack [1, "a b": 2, [Symbol(s)]: 3]',
  ],
  ['a long byte array', new Uint8Array(25), `Uint8Array(25) <${'00 '.repeat(24)}…>`],
  ['a React element', element(1), 'Element { type: "b", key: null, props: { n: 1 } }'],
  [
    'an instance with private state',
    new (class Vault {
      #n = 1;
      read() {
        return this.#n;
      }
    })(),
    'Vault #private {}',
  ],
  [
    'a Date subclass with own keys',
    Object.assign(new (class Day extends Date {})(0), { zone: 'x' }),
    'Day(1970-01-01T00:00:00.000Z) { zone: "x" }',
  ],
  ['a cycle', looped({}), '{ self: [Circular: a] }'],
])('%s is printed', (_, a, text) => {
  expect(formatted({}, { a })).toBe(`added: a = ${text}`);
});

test.each([
  ['long texts that differ at the end', `${'a'.repeat(500)}x`, `${'a'.repeat(500)}y`],
  ['emoji that differ in their second half', `${'a'.repeat(30)}😀`, `${'a'.repeat(30)}😁`],
  ['letters that look alike', 'a', '\u0430'],
  ['line ends', 'a\r\nb', 'a\nb'],
  ['long URLs', new URL(`https://a.test/${'a'.repeat(300)}1`), new URL(`https://a.test/${'a'.repeat(300)}2`)],
  [
    'Errors that differ deep in their cause',
    new Error('x', { cause: chain(100, undefined, 1) }),
    new Error('x', { cause: chain(100, undefined, 2) }),
  ],
  ['one byte in many', new Uint8Array(100_000), new Uint8Array(100_000).fill(1, 50_000, 50_001)],
  ['an Error with a long cause, and one without', new Error('x'), new Error('x', { cause: times(500, Number) })],
  ['deep objects', chain(30, undefined, 1), chain(30, undefined, 2)],
])('two different values never print alike: %s', (_, before, after) => {
  const text = plain(before, after);
  const [removed, added] = ['-', '+'].map((mark) =>
    text
      .split('\n')
      .filter((line) => line[0] === mark)
      .map((line) => line.slice(1)),
  );
  expect([removed.length > 0, added.length > 0, text.isWellFormed(), text.length < 3000]).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(removed).not.toEqual(added);
  const [, now, was] = /= (.*) \(was (.*)\)$/.exec(formatted(before, after)) ?? [0, 'has', 'a remark'];
  expect(now).not.toBe(was);
});

describe('a removed and an added entry that print alike', () => {
  const long = (end) => `${'k'.repeat(150)}${end}`;
  const rows = (end) => ({ rows: [...times(60, Number), end] });
  const remarks = (make, options?) => plain(make('x'), make('y'), options).match(/(?<=^\+.*\/\/ ).*/gm);

  test.each([
    ['long members of a Set', (end) => new Set([long(end)]), 'ky" (was …"kkkkkkkkkkkkkkkkkkkkx"); first difference'],
    ['long keys', (end) => ({ [long(end)]: 1 }), 'first difference at index 150'],
    ['large members of a Set', (end) => new Set([rows(end)]), 'modified: rows[60] = "y" (was "x")'],
    ['large keys of a Map', (end) => new Map([[rows(end), 1]]), 'modified: rows[60] = "y" (was "x")'],
    ['items at two places', (end) => (end === 'x' ? [long(end), 1, 2] : [1, 2, long(end)]), 'at index 150'],
    ['symbol keys', () => ({ [Symbol('k')]: 1 }), 'is another one'],
    ['members far down', (end) => chain(14, undefined, new Set([rows(end)])), 'rows[60] = "y"'],
    ['members too deep for a diff', (end) => new Set([chain(1100, undefined, end)]), 'not shown'],
    ['an accent', (end) => new Set([end === 'x' ? '\u00e9' : 'e\u0301']), '"e\\u0301" (was "\u00e9")'],
    ['a selector', (end) => new Set([end === 'x' ? '1' : '1\ufe0f']), '"1\\ufe0f" (was "1")'],
  ])('are told apart: %s', (_, make, remark) => {
    expect(remarks(make)).toEqual([expect.stringContaining(remark)]);
  });

  test('get no remark when they are equal', () => {
    expect(remarks((end) => (end === 'x' ? [{ a: 1 }, 1, 2] : [1, 2, { a: 1 }]))).toBeNull();
    expect(remarks((end) => ({ x: {}, y: {}, [end]: { a: 1 } }))).toBeNull();
  });

  test.each([
    ['*', (end) => new Set([`secret ${end}`])],
    ['**.token', (end) => new Set([{ token: `secret ${end}` }])],
    ['**.token', (end) => new Map([[{ token: `secret ${end}` }, 1]])],
  ])('keep what %s redacts out of the remark', (redact, make) => {
    expect(remarks(make, { redact })).toEqual([expect.not.stringContaining('secret')]);
  });
});

test('a character without a shape is spelt out where it is the only difference', () => {
  expect(plain('1', '1\ufe0f')).toBe('- "1"\n+ "1\\ufe0f"');
  expect(formatted({ a: '\u00e9' }, { a: 'e\u0301' })).toContain('a = "e\\u0301" (was "\u00e9")');
  expect(plain(new Error('\u00e9'), new Error('e\u0301'))).toContain('// differs in a part');
});

test('an item that follows holes shows its index', () => {
  expect(plain(sparse(1), sparse(2))).toContain('-   1  // [3000000000]');
});

test('output has a limit, and says what it left out', () => {
  const numbers = (from) => times(5000, (n) => from + n);
  const text = plain(numbers(0), numbers(0.5), { arrays: 'index' });
  expect(text.split('\n').at(-1)).toBe(
    `  … ${5000 - text.match(/^-/gm).length} more changes not shown; diff returns them all`,
  );
  expect(text.split('\n').length).toBeLessThan(260);
  expect(plain({}, { a: numbers(0) })).toMatch(/… 49\d\d more parts not shown/);
  expect(plain(numbers(0).join('\n'), numbers(0.5).join('\n'))).toMatch(/… 49\d\d more lines not shown/);
  expect(plain(chain(20, undefined, numbers(0)), chain(20, undefined, numbers(0.5)))).toContain(
    'more changes not shown',
  );
});

test('no one value or name can outgrow the limit', () => {
  const name = 'n'.repeat(100_000);
  const Named = Object.defineProperty(class {}, 'name', { value: name });
  for (const value of [10n ** 100_000n, Symbol(name), { [Symbol(name)]: 1 }, new Named()]) {
    for (const text of [plain(1, value), formatted(1, value)]) {
      expect([text.length < 2200, text.includes('…')]).toEqual([true, true]);
    }
  }
});

test('a change far down is labelled with its path', () => {
  const deep = (ids) =>
    chain(
      14,
      undefined,
      ids.map((id) => ({ id })),
    );
  expect(plain(deep([1, 2, 3]), deep([2, 1, 4]), { key: 'id' })).toMatch(
    /^-.*next\.next\[2\]: \{ id: 3 \}\n~.*moved from \[1\]\n\+.*\[2\]: \{ id: 4 \}$/m,
  );
});

test('what a comparer reports is shown or counted, wherever it points', () => {
  const reporting = (...changes) => ({
    comparers: [{ match: () => true, equal: (_a, _b, { report: add }) => !changes.map(add) }],
  });
  expect(plain(new Date(0), new Date(0), reporting({ kind: 'modified', path: ['zone'], value: 1, oldValue: 2 }))).toBe(
    '- zone: 2\n+ zone: 1',
  );
  expect(plain([], [], reporting({ kind: 'removed', path: [7], oldValue: 1 }))).toContain('1 more change');
});

describe('redact', () => {
  class Login {
    #password;
    constructor(password) {
      this.#password = password;
    }
    toJSON() {
      return { password: this.#password };
    }
  }
  const holders = {
    object: (password) => ({ password }),
    branch: (secret) => ({ password: { [secret]: [secret] } }),
    text: (secret) => ({ password: `a\n${secret}` }),
    Map: (password) => new Map([['password', password]]),
    'Map key': (password) => new Map([[{ password }, 1]]),
    Set: (password) => new Set([{ password }]),
    'Set of secrets': (secret) => ({ password: new Set([secret]) }),
    Headers: (password) => new Headers({ password }),
    URLSearchParams: (password) => new URLSearchParams({ password }),
    Error: (password) => new Error('x', { cause: { password } }),
    'private state': (password) => new Login(password),
    'deep path': (secret) => chain(20, undefined, { password: { [secret]: 1 } }),
  };

  test.each(Object.entries(holders))('holds in a changed, added, removed or unchanged %s', (_, hold) => {
    const pairs = [
      [{ a: hold('SECRET1') }, { a: hold('SECRET2') }],
      [{}, { a: [hold('SECRET')] }],
      [{ a: hold('SECRET') }, {}],
      [
        [hold('SECRET'), 1],
        [hold('SECRET'), 2],
      ],
    ];
    for (const [before, after] of pairs) {
      const redact = '**.password';
      for (const text of [
        plain(before, after, { redact }),
        report(before, after, { redact, style: 'html' }),
        formatted(before, after, { redact }),
      ]) {
        expect(text).not.toContain('SECRET');
      }
    }
    expect(plain(...pairs[0], { redact: '**.password' })).toContain('redacted');
    expect(plain(...pairs[0])).toContain('SECRET');
  });

  test('holds for the members of a Set, for an item that has shifted, and for a whole path', () => {
    expect(formatted({ a: new Set(['SECRET']) }, { a: new Set() }, { redact: 'a.*' })).toBe(
      'removed: a[redacted] = [redacted]',
    );
    expect(plain(['SECRET'], ['new', 'SECRET'], { redact: '0' })).not.toContain('SECRET');
    expect(plain({ user: new Login('SECRET') }, {}, { redact: 'user.password' })).not.toContain('SECRET');
  });
});

test("a user's text stays text", () => {
  const hostile = '<img src=x onerror="a(\'&\')">\u001b[2J\u009b\u202e\u{e0041}';
  const Named = Object.defineProperty(class {}, 'name', { value: hostile });
  const after = {
    [hostile]: hostile,
    symbol: Symbol(hostile),
    error: new Error(hostile),
    instance: new Named(),
    Named,
    pattern: /<b>/,
  };
  for (const text of [plain({}, after), formatted({}, after)]) expect(text).not.toMatch(/(?!\n)\p{C}/u);
  for (const html of [report({}, after, { style: 'html' }), format(diff({}, after), { style: 'html' })]) {
    expect(new Set(html.match(/<\w+/g))).toEqual(new Set(['<div', '<style', '<pre', '<ins']));
  }
});

test.each([
  [{}, false, false],
  [{}, true, true],
  [{ NO_COLOR: '1' }, true, false],
  [{ TERM: 'dumb' }, true, false],
  [{ FORCE_COLOR: '1' }, false, true],
  [{ FORCE_COLOR: '' }, false, true],
  [{ FORCE_COLOR: '0' }, true, false],
])('colour under %j, on a terminal: %s', (environment, isTTY, coloured) => {
  for (const name of ['NO_COLOR', 'FORCE_COLOR', 'TERM']) vi.stubEnv(name, environment[name]);
  const before = process.stdout.isTTY;
  process.stdout.isTTY = isTTY;
  const text = report(1, 2);
  process.stdout.isTTY = before;
  expect(text.includes('\u001b[31m')).toBe(coloured);
});

test('assertEqual throws an AssertionError with the values, the changes and the report', () => {
  const [actual, expected] = [
    { n: 2, at: 1 },
    { n: 1, at: 2 },
  ];
  expect(assertEqual(actual, expected, { tolerance: 1 })).toBeUndefined();
  expect(() => assertEqual(actual, expected, { ignore: 'at', color: false })).toThrow(
    expect.objectContaining({
      name: 'AssertionError',
      actual,
      expected,
      changes: [{ kind: 'modified', path: ['n'], value: 2, oldValue: 1 }],
      message: expect.stringContaining('- expected\n+ actual\n\n  {\n-   n: 1\n+   n: 2'),
    }),
  );
});

test('toDeepEqual takes options and asymmetric matchers', () => {
  expect.extend(matchers);
  expect({ id: 7, tags: new Set(['ab', 'b']) }).toDeepEqual({
    id: expect.any(Number),
    tags: new Set([expect.any(String), expect.stringMatching('a')]),
  });
  expect([1, 2]).not.toDeepEqual([2, 1]);
  expect(expect.any(Number)).toDeepEqual(1);
  expect(() => expect([1, 2]).not.toDeepEqual([2, 1], { arrays: 'unordered' })).toThrow('both equal [1, 2]');
  expect(() => expect({ id: 'x' }).toDeepEqual({ id: expect.any(Number) }, { color: false })).toThrow(
    '-   id: Any<Number>\n+   id: "x"',
  );
});

test('the part that differs is marked in whole characters, also in HTML', () => {
  const [before, after] = ['😀', '🈀'].map((character) => `${'a'.repeat(30)}${character}`);
  expect(report(before, after, { style: 'html' })).toContain('<mark>🈀</mark>');
});

test('a line that is only added or removed stands alone', () => {
  expect(plain('a\nb\nc\n', 'b\nc\nd\n').split('\n').slice(1)).toEqual([
    '-   "a\\n"',
    '    "b\\n"',
    '    "c\\n"',
    '+   "d\\n"',
  ]);
});

test('an error while reporting is not taken for a failed assertion', () => {
  const key = () => JSON.parse('');
  expect(() => assertEqual([{ a: 1 }], [{ a: 2 }], { key })).toThrow(expect.objectContaining({ code: 'CALLBACK' }));
});

test('a getter that throws while it is printed is reported with the path of its object', () => {
  const broken = Object.defineProperty({}, 'x', { enumerable: true, get: () => JSON.parse('') });
  for (const print of [plain, formatted]) {
    refuses('CALLBACK', () => print({ a: {} }, { a: { b: [broken] } }), ['a', 'b', 0]);
  }
});

test.each([
  ['日', 60],
  ['✅', 60],
  ['😀', 60],
  ['e\u0301', 30],
])('carets stand under the difference after %s', (letter, columns) => {
  const [before, after] = ['山', '川'].map((end) => letter.repeat(30) + end);
  expect(plain(before, after).split('\n').at(-1)).toBe(`${' '.repeat(3 + columns)}^^`);
});
