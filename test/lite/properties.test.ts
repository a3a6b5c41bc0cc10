import * as main from 'deepsmith';
import { clone, diff, equal } from 'deepsmith/lite';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anything, check, json, related } from '../support/arbitraries.ts';
import { outcome } from '../support/refuses.ts';

const AS_LITE = { symbols: false, references: 'tree' };
const isAccepted = (value) => 'value' in outcome(() => clone(value));

test('clone gives what the main entry gives, or names it', () => {
  const counts = { cloned: 0, refused: 0 };
  check(
    fc.property(anything, (value) => {
      const { value: twin, code } = outcome(() => clone(value));
      if (code) expect(code).toBe('CONVERT');
      else expect(main.diff(twin, main.clone(value, AS_LITE))).toEqual([]);
      if (Object(value) === value) counts[code ? 'refused' : 'cloned']++;
    }),
    1500,
  );
  expect(counts.cloned).toBeGreaterThan(500);
  expect(counts.refused).toBeGreaterThan(300);
});

test('equal agrees with the main entry on all that clone accepts', () => {
  const counts = { true: 0, false: 0 };
  check(
    fc.property(related(anything), ([a, b]) => {
      if (!isAccepted([a, b])) return;
      const other = main.clone(b);
      const verdict = main.equal(a, other, { symbols: false });
      expect([equal(a, other), equal(other, a), diff(a, other).length === 0]).toEqual([verdict, verdict, verdict]);
      if (Object(a) === a) counts[verdict]++;
    }),
    2000,
  );
  expect(counts.true).toBeGreaterThan(200);
  expect(counts.false).toBeGreaterThan(200);
});

test('diff gives the list of the main entry on JSON data', () => {
  let several = 0;
  check(
    fc.property(related(json), ([a, b]) => {
      const changes = diff(a, b);
      expect(JSON.stringify(changes)).toBe(JSON.stringify(main.diff(a, b)));
      if (changes.length > 1) several++;
    }),
    1500,
  );
  expect(several).toBeGreaterThan(400);
});

test('patch applies whatever diff gives', () => {
  let inside = 0;
  check(
    fc.property(related(anything), ([a, b]) => {
      const changes = diff(a, b);
      expect(main.diff(main.patch(a, changes), b, { symbols: false })).toEqual([]);
      if (changes.some(({ path }) => path.length > 0)) inside++;
    }),
    1500,
  );
  expect(inside).toBeGreaterThan(250);
});
