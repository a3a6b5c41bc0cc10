import { clone, convert, copy, diff, equal, format, merge, report, toPlain } from 'deepsmith';
import { describe, expect, test } from 'vitest';

function formData(entries) {
  const form = new FormData();
  for (const entry of Object.entries(entries)) form.append(...entry);
  return form;
}
const MAKERS = {
  Headers: (entries) => new Headers(entries),
  URLSearchParams: (entries) => new URLSearchParams(entries),
  FormData: formData,
};

describe.each(Object.entries(MAKERS))('a pattern that reaches into %s', (name, make) => {
  const value = (token = 'SECRET') => ({ sent: make({ Token: token, page: '1' }) });
  const GUARDS = [{ ignore: 'sent.Token' }, { ignore: '**.Tok*' }, { only: 'sent.page' }];

  test.each(
    Object.entries({
      clone: (given, { ignore = 'sent.Token' }) => clone(given, { ignore }),
      toPlain,
      merge: (given, options) => merge({}, given, options),
      'a merge further down': (given, { ignore, only }) =>
        merge({}, { in: given }, ignore ? { ignore: `in.${ignore}` } : { only: `in.${only}` }).in,
      'a shallow copy': (given, options) => copy(given, {}, { ...options, strategies: 'shallow' }),
    }),
  )('is applied by %s', (_, call) => {
    for (const options of GUARDS) {
      const given = value();
      expect([[...call(given, options).sent], [...given.sent].length]).toEqual([[['page', '1']], 2]);
    }
  });

  test('keeps the present entry', () => {
    expect(merge(value('kept'), value(), { ignore: 'sent.Token' }).sent.get('Token')).toBe('kept');
  });

  test('holds in a record that is made of it', () => {
    expect(convert(value().sent, Object, { ignore: 'Token' })).toEqual({ page: '1' });
  });

  test('is applied by reports', () => {
    for (const text of [
      report({}, value(), { redact: 'sent.Token' }),
      format(diff(value(), value('SECRET2')), { redact: '**.Token' }),
    ])
      expect(text).not.toContain('SECRET');
  });

  // FormData is compared by identity.
  if (name === 'FormData') return;
  test('is applied by comparisons', () => {
    expect(GUARDS.map((options) => diff(value(), value('other'), options))).toEqual([[], [], []]);
    const sets = ['a', 'b'].map((token) => new Set([value(token), { sent: make({ Token: token, page: '2' }) }]));
    expect([equal(...sets, { ignore: '**.Token' }), equal(...sets, { ignore: '**.page' })]).toEqual([true, false]);
  });
});

test('only header names match in any case', () => {
  const left = (make) => [...clone([make({ Token: 'x' })], { ignore: '0.TOKEN' })[0]].length;
  expect(Object.values(MAKERS).map(left)).toEqual([0, 1, 1]);
});
