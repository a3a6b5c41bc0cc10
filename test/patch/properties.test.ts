import {
  applyJsonPatch,
  applyMergePatch,
  clone,
  diff,
  equal,
  format,
  invert,
  merge3,
  patch,
  report,
  toJsonPatch,
  toMergePatch,
} from 'deepsmith';
import fc from 'fast-check';
import fastJsonPatch from 'fast-json-patch';
import { describe, expect, test } from 'vitest';
import { anything, buildGraph, check, graph, json, related } from '../support/arbitraries.ts';
import { outcome } from '../support/refuses.ts';

const MODES = {
  index: {},
  align: { arrays: 'align' },
  unordered: { arrays: 'unordered' },
  key: { key: 'id' },
  'unordered key': { arrays: 'unordered', key: 'id' },
};
const LENIENT = {
  tolerance: { tolerance: 1, timeTolerance: 1 },
  ignore: { ignore: ['**.a', '*.0'] },
  only: { only: ['**.a', '*.id'] },
  undefinedAsMissing: { undefinedAsMissing: true },
  prototypes: { prototypes: false },
  comparers: { comparers: [{ match: (a, b) => typeof a === 'string' && typeof b === 'string', equal: () => true }] },
  fields: { fields: { '*.a': { arrays: 'unordered', tolerance: 1 }, b: { ignore: 'id' } } },
};
const viaJson = (value) => JSON.parse(JSON.stringify(value));

function roundTrip(a, b, options) {
  const pristine = clone([a, b]);
  const changes = diff(a, b, options);
  expect(equal(a, b, options)).toBe(changes.length === 0);
  expect(equal(b, a, options)).toBe(changes.length === 0);
  const patched = patch(a, changes);
  expect(diff(patched, b, options)).toEqual([]);
  expect(diff(patch(patched, invert(changes)), a)).toEqual([]);
  expect(equal([a, b], pristine)).toBe(true);
  return changes;
}

describe.each(Object.entries(MODES))('arrays by %s', (name, mode) => {
  test('patch and invert round-trip values of every kind, and a clone of them', () => {
    check(
      fc.property(related(anything), ([a, b]) => {
        const changes = roundTrip(a, b, mode);
        expect(equal(patch(clone(a), changes), b, mode)).toBe(true);
        if (!name.startsWith('unordered')) expect(equal(patch(b, invert(changes)), a)).toBe(true);
      }),
    );
  });

  test.each(Object.entries(LENIENT))('and with %s', (_, lenient) => {
    check(
      fc.property(related(anything), ([a, b]) => void roundTrip(a, b, { ...mode, ...lenient })),
      100,
    );
  });

  test('and graphs with cycles', () => {
    check(
      fc.property(graph, fc.nat(5), graph, (first, nth, second) => {
        const tweaked = first.map(([kind, n, edges], index) => [kind, index === nth % first.length ? 2 : n, edges]);
        for (const other of [first, tweaked, second]) roundTrip(buildGraph(first), buildGraph(other), mode);
      }),
      100,
    );
  });

  test('changes to JSON survive storage, and fast-json-patch applies their export', () => {
    check(
      fc.property(related(json), ([a, b]) => {
        const changes = viaJson(diff(a, b, mode));
        const patched = patch(a, changes);
        expect(equal(patched, b, mode)).toBe(true);
        expect(fastJsonPatch.applyPatch(viaJson(a), toJsonPatch(changes)).newDocument).toEqual(patched);
        expect(applyJsonPatch(a, toJsonPatch(changes))).toEqual(patched);
      }),
    );
  });

  test('a report and a formatted list show something exactly when there is a change', () => {
    check(
      fc.property(related(anything), ([a, b]) => {
        const changes = diff(a, b, mode);
        const text = report(a, b, { ...mode, color: false });
        expect(/^[-+~]/m.test(text)).toBe(changes.length > 0);
        if (text.split('\n').length < 250) expect(text).not.toContain('more change');
        expect(format(changes, { color: false }).split('\n').filter(Boolean)).toHaveLength(changes.length);
      }),
      100,
    );
  });

  test('merge3 takes the edits of the only side that has any', () => {
    check(
      fc.property(related(anything), ([base, edited]) => {
        for (const sides of [
          [clone(base), edited],
          [edited, clone(base)],
          [edited, clone(edited)],
        ]) {
          const { value, conflicts } = merge3(base, ...sides, mode);
          expect(conflicts).toEqual([]);
          expect(diff(value, edited, mode)).toEqual([]);
        }
      }),
      100,
    );
  });
});

test('we apply the patches of fast-json-patch', () => {
  check(
    fc.property(related(json), ([a, b]) => {
      expect(applyJsonPatch({ a }, fastJsonPatch.compare({ a }, { a: b }))).toEqual({ a: b });
    }),
  );
});

test('a merge patch round-trips JSON that has no null', () => {
  const withoutNull = (value) => JSON.parse(JSON.stringify(value).replaceAll('null', '9'));
  check(
    fc.property(related(json), (pair) => {
      const [a, b] = withoutNull(pair);
      expect(applyMergePatch(a, viaJson(toMergePatch(a, b)))).toEqual(b);
    }),
  );
});

test('the lane of applyJsonPatch gives what the general code gives, and changes no input', () => {
  const step = fc.constantFrom('a', 'b', 'id', '0', '1', '01', '-', '', 'length', '__proto__', 'toString');
  const path = fc.array(step, { minLength: 1, maxLength: 2 }).map((steps) => `/${steps.join('/')}`);
  const operation = fc.record({ op: fc.constantFrom('add', 'add', 'replace', 'remove'), path, value: json });
  check(
    fc.property(json, fc.array(operation, { maxLength: 3 }), (document, operations) => {
      const before = viaJson([document, operations]);
      // The lane does not serve `test`.
      const general = outcome(() =>
        applyJsonPatch(document, [{ op: 'test', path: '', value: document }, ...operations]),
      );
      expect(outcome(() => applyJsonPatch(document, operations))).toEqual(general);
      expect([document, operations]).toEqual(before);
    }),
    3000,
  );
});
