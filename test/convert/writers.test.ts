import { convert } from 'deepsmith';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { refuses } from '../support/refuses.ts';

test.each([
  ['bare days before a clock', '1 02:00:00', 26],
  ['a clock with its own sign', '1 day -02:00:00', 22],
  ['a sign on each part', '-1 days +02:00:00', -22],
  ['one sign for all', '-1 days 02:00:00', -26],
  ['signed ISO parts', 'PT-1H-30M', -1.5],
  ['a sign before and inside ISO', '-PT-1H30M', 0.5],
  ['zero years and months', 'P0Y0M1D', 24],
  ['zero years and months in words', '0 years 0 mons -1 days 0 hours -30 mins 0.0 secs', -24.5],
  ['a bigint', 3_600_000n, 1],
])('a duration with %s', (_, value, hours) => {
  expect(convert(value, 'duration')).toBe(hours * 3_600_000);
});

test.each([
  ['a minus before bare days', '-1 02:00:00'],
  ['a range', '1h-2h'],
  ['a range with a space', '1h -2h'],
  ['a part whose sign is unclear', '-1d 2h -3m'],
  ['a month', 'P0Y1M1D'],
  ['no part', 'P'],
  ['more digits than a number holds', 2n ** 60n],
])('a duration with %s is refused', (_, value) => {
  refuses('CONVERT', () => convert(value, 'duration'));
});

test.each([
  ['a leap second', '2016-12-31T23:59:60Z', '2017-01-01T00:00:00.000Z'],
  ['a leap second in a zone', '2017-01-01T05:29:60.5+05:30', '2017-01-01T00:00:00.500Z'],
  ['a week without hyphens', '2024W102', '2024-03-05T00:00:00.000Z'],
  ['a fraction of a minute', '2024-03-05T14:30.5Z', '2024-03-05T14:30:30.000Z'],
  ['a fraction of a minute without colons', '20240305T1430,05+01', '2024-03-05T13:30:03.000Z'],
  ['the order of asctime', 'Tue Mar  5 14:30:00 2024\n', '2024-03-05T14:30:00.000Z'],
  ['a zone before the year', 'Tue Mar  5 14:30:00 EST 2024', '2024-03-05T19:30:00.000Z'],
  ['a zone after the year', 'Tue Mar 5 14:30:00 2024 +0100', '2024-03-05T13:30:00.000Z'],
])('a date with %s', (_, text, iso) => {
  expect(convert(text, Date).toISOString()).toBe(iso);
});

test.each(['2024-03-05T12:30:60Z', 'Mon Mar  5 14:30:00 2024', 'Tue Mar 5 14:30:00 CET 2024'])(
  '%s is refused',
  (text) => {
    refuses('CONVERT', () => convert(text, Date));
  },
);

test.each([
  ['Zod', z],
  ['Zod 3', z3],
])('a check of %s that throws is not called asynchronous', (_, zod) => {
  const cause = new Error('no database');
  const schema = zod.string().refine(() => {
    throw cause;
  });
  expect(refuses('CALLBACK', () => convert('a', schema)).cause).toBe(cause);
  expect(
    refuses('CONVERT', () =>
      convert(
        'a',
        zod.string().refine(async () => true),
      ),
    ).message,
  ).toContain('asynchronously');
});
