import { type } from 'arktype';
import { assertEqual, equal, report } from 'deepsmith';
import { matchers } from 'deepsmith/testing';
import { DataTypes, Sequelize } from 'sequelize';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { refuses } from '../support/refuses.ts';

expect.extend(matchers);

/** The error of an assertion that must fail. The matcher must fail too. */
function failure(actual, expected, options = {}) {
  expect(actual).not.toDeepEqual(expected, options);
  try {
    assertEqual(actual, expected, { color: false, ...options });
  } catch (error) {
    expect(error.name, error.message).toBe('AssertionError');
    return error;
  }
  expect.unreachable('it has passed');
}

function passes(actual, expected, options = {}) {
  assertEqual(actual, expected, options);
  expect(actual).toDeepEqual(expected, options);
}

const changedLines = ({ message }) =>
  message
    .split('\n')
    .slice(4)
    .filter((line) => /^[-+~]/.test(line))
    .map((line) => line.replace(/ +/g, ' '));

describe.each([
  ['zod', z.number(), 'expected number'],
  ['valibot', v.number(), 'Expected number'],
  ['arktype', type('number'), 'must be a number'],
])('a schema of %s', (vendor, aNumber, words) => {
  class Box {
    constructor(public value: unknown) {}
  }

  test.each([
    ['the root', (value) => value],
    ['an item', (value) => [0, { a: [value] }]],
    ['a field of an instance', (value) => new Box(value)],
    ['a member of a Set', (value) => new Set([{ value }, 'b'])],
    ['the cause of an Error', (cause) => new Error('no', { cause })],
  ])('stands for %s', (_, holding) => {
    passes(holding(1), holding(aNumber));
    expect(failure(holding('a'), holding(aNumber)).message).toContain(`<${vendor} schema>`);
  });

  test('says what it wanted, also of a key that is missing', () => {
    for (const actual of [{ id: 'a' }, {}]) expect(failure(actual, { id: aNumber }).message).toContain(words);
  });

  test('is itself in the actual value, and outside assertions', () => {
    passes({ aNumber }, { aNumber });
    failure({ aNumber }, { aNumber: z.any() });
    failure({ id: aNumber }, { id: 1 });
    expect([equal({ id: aNumber }, { id: 1 }), report({ id: aNumber }, { id: 1 }).includes(words)]).toEqual([
      false,
      false,
    ]);
  });

  test('quotes no secret', () => {
    for (const redact of ['card', 'card.pin', '**.pin']) {
      const { message } = failure({ card: { pin: 'SECRET' } }, { card: v.object({ pin: v.number() }) }, { redact });
      expect(message).not.toContain('SECRET');
    }
    expect(failure({ id: 'a' }, { id: aNumber }, { redact: '**.pin' }).message).toContain(words);
  });
});

describe('placeholders', () => {
  const [id, text] = [z.number(), z.string()];

  test.each([
    ['by position', {}],
    ['by a key that is a placeholder', { key: 'id' }],
    ['in part', { partial: true }],
  ])('one that matches is no difference, with items paired %s', (_, options) => {
    const rows = (...names) => names.map((name, index) => ({ id: index, at: 'now', name }));
    const expected = rows('a', 'b').map((row) => ({ ...row, id: z.number(), at: text }));
    const error = failure(rows('a', 'c'), expected, options);
    expect(changedLines(error)).toEqual(['- name: "b"', '+ name: "c"']);
    expect(error.changes).toEqual([{ kind: 'modified', path: [1, 'name'], value: 'c', oldValue: 'b' }]);
  });

  test('in an unordered list, each takes one item', () => {
    passes([2, 1], [id, 2], { arrays: 'unordered' });
    failure([2, 'a'], [id, 2], { arrays: 'unordered' });
  });

  test('the key must be there, unless a missing one counts as undefined', () => {
    failure({}, { nick: text.optional() });
    for (const options of [{ undefinedAsMissing: true }, { blankAsMissing: true }]) {
      passes({}, { nick: text.optional() }, options);
      failure({}, { nick: text }, options);
    }
  });

  test("a caller's comparer never sees one", () => {
    const anyCase = {
      match: (_a, _b, path) => path.length === 1,
      equal: (a, b) => a.toLowerCase() === b.toLowerCase(),
    };
    passes({ a: 'x', b: 'Y' }, { a: text, b: 'y' }, { comparers: [anyCase] });
  });

  test('many issues are counted, and each has its path', () => {
    const [line] = changedLines(failure({ ids: [...'abcde'] }, { ids: z.array(z.number('no\u001b')) }));
    expect(line).toBe('- ids: <zod schema> // [0]: no\\u001b; [1]: no\\u001b; [2]: no\\u001b; … 2 more issues');
  });

  test('an asynchronous schema neither passes nor fails', () => {
    const expected = { id: id.refine(async () => true) };
    refuses('CONVERT', () => assertEqual({ id: 1 }, expected), ['id']);
    refuses('CONVERT', () => expect({ id: 1 }).not.toDeepEqual(expected), ['id']);
  });

  test('a matcher without keys is not taken for an empty object', () => {
    class Never {
      asymmetricMatch() {
        return false;
      }
    }
    failure({ a: {} }, { a: new Never() }, { fields: { a: { prototypes: false } } });
  });

  test('data with the key ~standard is data', () => {
    failure({ a: 1 }, { '~standard': 1 });
  });
});

describe('a part of any object', () => {
  const anyObject = { partial: true, prototypes: false };
  const User = new Sequelize({ dialect: 'postgres' }).define('user', { name: DataTypes.TEXT });
  class Circle {
    radius = 1;
    get width() {
      return this.radius * 2;
    }
  }

  test.each([
    [
      'an Error',
      Object.assign(new TypeError('no'), { code: 'E1' }),
      { code: 'E1', message: 'no', name: 'TypeError' },
      'code',
    ],
    ['a Response', new Response(null, { status: 404 }), { status: 404, ok: false }, 'status'],
    ['a getter', new Circle(), { radius: 1, width: 2 }, 'width'],
    ['a URL', new URL('https://a.test/b'), { pathname: '/b' }, 'pathname'],
    ['a Map', new Map([[1, 1]]), { size: 1 }, 'size'],
    ['an array', [1, 2], { length: 2 }, 'length'],
    ['a model', User.build({ name: 'a' }), { name: 'a', isNewRecord: true }, 'isNewRecord'],
    ['a Proxy', new Proxy({}, { get: (_, key) => (key === 'id' ? 1 : undefined) }), { id: 1 }, 'id'],
  ])('%s', (_, object, part, key) => {
    passes(object, part, anyObject);
    passes({ list: [object] }, { list: [{ [key]: z.any() }] }, { fields: { list: anyObject } });
    const error = failure([object], [{ ...part, [key]: 'other' }], anyObject);
    expect(error.changes).toEqual([{ kind: 'modified', path: [0, key], value: part[key], oldValue: 'other' }]);
    expect(error.message).toContain(`${key}: ${JSON.stringify(part[key])}`);
    failure(object, { absent: undefined }, anyObject);
    failure(object, part, { partial: true });
    expect(equal(object, part, anyObject)).toBe(false);
  });

  test('at any depth, and round a cycle', () => {
    const error = new Error('outer', { cause: new Response(null, { status: 500 }) });
    passes(error, { cause: { status: 500 } }, anyObject);
    const [loop, expected] = [new Error('a'), { message: 'b' }];
    [loop.cause, expected.cause] = [loop, expected];
    expect(failure(loop, expected, anyObject).changes).toHaveLength(1);
  });

  test('what is no object has no parts', () => {
    for (const actual of [null, 'ab', undefined]) failure({ actual }, { actual: { length: 2 } }, anyObject);
  });
});

describe('message', () => {
  test('stands first, also after .not', () => {
    expect(failure(1, 2, { message: 'the total' }).message).toMatch(/^the total\nExpected/);
    expect(() => expect(1).not.toDeepEqual(1, { message: 'the total' })).toThrow(/^the total\nExpected/);
  });

  test('stays text in HTML', () => {
    expect(failure(1, 2, { message: '<b>', style: 'html' }).message).not.toContain('<b>');
  });

  test('is text, and only for assertions', () => {
    refuses('OPTIONS', () => assertEqual(1, 1, { message: 1 }));
    refuses('OPTIONS', () => report(1, 1, { message: 'a' }));
  });
});

describe('an only that matches nothing', () => {
  const order = (total) => ({ id: 1, total, lines: [{ price: total }], byCode: new Map([['first', total]]) });

  test.each([
    ['totl', 'total'],
    ['toatl', 'total'],
    ['TOTAL', 'total'],
    ['totalss', 'total'],
    ['line.*.price', 'lines'],
    ['lines.*.prise', 'price'],
    ['lines.prise', 'price'],
    ['**.prise', 'price'],
    ['byCode.frist', 'first'],
    [['gone', 'totl'], 'total'],
  ])('%j is a slip for %s', (only, key) => {
    for (const call of [
      () => assertEqual(order(1), order(2), { only }),
      () => expect(order(1)).toDeepEqual(order(2), { only }),
      () => expect(order(1)).not.toDeepEqual(order(2), { only }),
    ])
      expect(refuses('OPTIONS', call).message).toContain(`did you mean "${key}"?`);
  });

  test('so is one in a rule', () => {
    refuses('OPTIONS', () => assertEqual(order(1), order(1), { fields: { lines: { only: '*.prise' } } }));
  });

  test.each([
    ['no key is near', 'discount'],
    ['two short names share nothing', 'at'],
    ['it is an index', 'lines.1'],
    ['another pattern matches', ['id', 'totl']],
  ])('it passes when %s', (_, only) => {
    passes(order(1), order(2), { only });
  });

  test('a match on one side is enough, and equal takes any', () => {
    failure({ total: 1 }, { total: 1, totl: 1 }, { only: 'totl' });
    passes({ line: {}, lines: [] }, { line: {} }, { only: 'line.price' });
    expect(equal(order(1), order(2), { only: 'totl' })).toBe(true);
  });
});

describe("the manual's table of the runner's matchers", () => {
  class Point {
    x = 1;
  }
  const OPTIONS = {
    toStrictEqual: {},
    toEqual: { undefinedAsMissing: true, prototypes: false },
    toMatchObject: { partial: true, prototypes: false },
  };

  function succeeds(assertion) {
    try {
      assertion();
      return true;
    } catch {
      return false;
    }
  }

  test.each([
    ['an undefined key', { a: undefined }, {}, []],
    ['a missing key', {}, { a: undefined }, []],
    ['a surplus key', { a: 1, b: 1 }, { a: 1 }, []],
    ['an instance', new Point(), { x: 1 }, []],
    ['a longer list', [1, 2], [1], []],
    ['the code of an Error', Object.assign(new Error('no'), { code: 1 }), { code: 1 }, []],
    ['-0', -0, 0, ['toStrictEqual', 'toEqual', 'toMatchObject']],
    ['a hole', Array(1), [undefined], ['toStrictEqual']],
  ])('%s', (_, actual, expected, disagreeing) => {
    const found = Object.entries(OPTIONS).filter(
      ([name, options]) =>
        succeeds(() => expect({ value: actual })[name]({ value: expected })) !==
        succeeds(() => assertEqual({ value: actual }, { value: expected }, options)),
    );
    expect(found.map(([name]) => name)).toEqual(disagreeing);
  });
});
