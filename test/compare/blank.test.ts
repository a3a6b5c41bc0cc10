import {
  assertEqual,
  changedPaths,
  changeset,
  createEqual,
  diff,
  diffRows,
  equal,
  merge3,
  patch,
  report,
  track,
} from 'deepsmith';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const blank = { blankAsMissing: true };
const BLANKS = [undefined, null, ''];

class Form {
  name = 'a';
}

describe.each([
  ['a field', (value) => ({ name: 'a', note: value }), { name: 'a' }],
  ['a field of an instance', (note) => Object.assign(new Form(), { note }), new Form()],
  ['an entry of a Map', (value) => new Map([['note', value]]), new Map()],
  ['a field of a member of a Set', (note) => new Set([{ id: 1, note }]), new Set([{ id: 1 }])],
  ['an item', (value) => [value], Array(1)],
  ['a member of a Set', (value) => new Set([value]), new Set([undefined])],
  ['the root', (value) => value, undefined],
])('%s', (_, holding, lacking) => {
  test('is the same when missing, undefined, null or empty', () => {
    const forms = [lacking, ...BLANKS.map(holding)];
    for (const a of forms) {
      for (const b of forms) {
        expect([equal(a, b, blank), diff(a, b, blank), report(a, b, blank)]).toEqual([true, [], '']);
        assertEqual(a, b, blank);
      }
    }
  });

  test.each([[0], [false], [' '], [Number.NaN], [[]], [{}]])('differs when it is %j', (value) => {
    for (const other of [lacking, holding('')]) {
      expect([equal(other, holding(value), blank), diff(holding(value), other, blank).length > 0]).toEqual([
        false,
        true,
      ]);
    }
  });
});

test('a list keeps its length', () => {
  expect(equal([''], [], blank)).toBe(false);
});

test('it can hold for one field', () => {
  const options = { fields: { note: blank } };
  expect(diff({}, { note: '', name: '' }, options)).toEqual([{ kind: 'added', path: ['name'], value: '' }]);
});

test('a form is dirty only where it has been edited', () => {
  const saved = { id: 1, name: 'Ann', phone: null, home: { city: 'Oslo' } };
  const form = { id: 1, name: '', phone: '', nick: '', home: { city: 'Oslo', flat: '' } };
  for (const more of [{}, { nested: true }, { partial: true }]) {
    expect(changeset(saved, form, { ...blank, ...more })).toEqual({ name: '' });
    expect(changedPaths(saved, form, { ...blank, ...more })).toEqual({ set: { name: '' }, unset: [] });
    expect(diffRows([saved], [form], { ...blank, ...more, key: 'id' }).changed[0].fields).toEqual({ name: '' });
  }
  expect(createEqual({ ...blank, sample: saved })(saved, { ...form, name: 'Ann' })).toBe(true);
  const tracker = track(saved, blank);
  saved.phone = '';
  expect(tracker.dirty).toBe(false);
});

test('in merge3, one blank for another is no edit', () => {
  expect(merge3({ a: null, b: 'x' }, { a: '', b: '', c: '' }, { a: 'y', c: 'z' }, blank)).toEqual({
    value: { a: 'y', b: '', c: 'z' },
    conflicts: [],
  });
});

test('it is equality once the blanks are taken out, however lists are paired', () => {
  const leaf = fc.constantFrom(...BLANKS, ...BLANKS, 0);
  const record = fc.record({ a: leaf, b: fc.oneof(leaf, fc.array(leaf, { maxLength: 1 })) }, { requiredKeys: [] });
  const list = fc.array(fc.oneof(record, record, leaf), { maxLength: 2 });
  const cleaned = (value) => {
    if (Array.isArray(value)) return value.map(cleaned);
    if (BLANKS.includes(value) || value === 0) return value === 0 ? 0 : null;
    const entries = Object.entries(value).filter(([, part]) => !BLANKS.includes(part));
    return Object.fromEntries(entries.map(([key, part]) => [key, cleaned(part)]));
  };
  let onlyBlanksDiffer = 0;
  const property = fc.property(list, list, fc.constantFrom('index', 'align', 'unordered'), (a, b, arrays) => {
    const options = { ...blank, arrays };
    const areEqual = equal(cleaned(a), cleaned(b), { arrays });
    const changes = diff(a, b, options);
    expect([equal(a, b, options), !changes.length, equal(patch(a, changes), b, options)]).toEqual([
      areEqual,
      areEqual,
      true,
    ]);
    if (areEqual && !equal(a, b)) onlyBlanksDiffer++;
  });
  fc.assert(property, { seed: 35, numRuns: 3000 });
  expect(onlyBlanksDiffer).toBeGreaterThan(50);
});
