import { copy, createCopy, createMerge, merge, mergeAll, presets } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

/** What `merge` gives, once `copy` is known to give the same. */
function merged(base, update, options) {
  const settings = typeof options === 'string' ? { strategies: options } : options;
  const result = createMerge(settings)(base, update);
  expect(createCopy(settings)(update, structuredClone(base))).toStrictEqual(result);
  return result;
}

const LADDER = {
  nil: null,
  zero: 0,
  big: 0n,
  text: '',
  no: false,
  list: [],
  set: new Set(),
  map: new Map(),
  bytes: new Uint8Array(),
  object: {},
  nan: Number.NaN,
  full: 1,
};
const names = Object.keys(LADDER);
const all = (value) => Object.fromEntries(names.map((name) => [name, value]));

describe.each([
  ['noomit', 0],
  ['omitnil', 1],
  ['omitzero', 5],
  ['omitempty', 10],
])('%s', (word, covered) => {
  test('keeps the target where the source is such', () => {
    const result = merged(all('old'), LADDER, word);
    expect(names.filter((name) => result[name] === 'old')).toEqual(names.slice(0, covered));
  });

  test(`${word}target leaves such a target unwritten`, () => {
    const result = merged(LADDER, all('new'), `${word}target`);
    expect(names.filter((name) => result[name] !== 'new')).toEqual(names.slice(0, covered));
  });
});

test.each([
  ['byname matches keys in any order', 'byname', { a: 0, b: 0 }, { b: 1, a: 2 }, { a: 2, b: 1 }],
  [
    'byordinal matches nested fields by position',
    'byordinal',
    { a: 0, n: { b: 0 }, c: 0 },
    { x: 1, y: { z: 2 } },
    { a: 1, n: { b: 2 }, c: 0 },
  ],
  ['byordinal takes an array, and skips what is left over', 'byordinal', { a: 0, b: 0 }, [1, 2, 3], { a: 1, b: 2 }],
  ['omitniltarget adds no missing key', 'omitniltarget', {}, { a: { b: 1 } }, {}],
  [
    'omitempty looks into a new object, but not into a new item',
    'omitempty',
    {},
    { a: { b: '', c: 1 }, rows: [{ n: 0 }] },
    { a: { c: 1 }, rows: [{ n: 0 }] },
  ],
  ['slicemerge adds what is missing', 'slicemerge', [3, 7], [2, 3], [3, 7, 2]],
  ["slicemerge keeps the source's duplicates", 'slicemerge', [], [1, 1, 2], [1, 1, 2]],
  ['slicemerge counts duplicates', 'slicemerge', [1, 1, { a: 1 }], [1, 1, 1, { a: 1 }], [1, 1, { a: 1 }, 1]],
  [
    'slicemerge compares the members of Sets deeply',
    'slicemerge',
    new Set([{ a: 1 }]),
    new Set([{ a: 1 }, 2]),
    new Set([{ a: 1 }, 2]),
  ],
  [
    'slicecopy replaces arrays and Sets',
    'slicecopy',
    { a: [1], s: new Set([1]) },
    { a: [], s: new Set([2]) },
    { a: [], s: new Set([2]) },
  ],
  ['slicecopyappend adds every item', 'slicecopyappend', [1, 2], [2], [1, 2, 2]],
  [
    'sliceindex merges by position, and passes over undefined',
    'sliceindex',
    [{ a: 1 }, 2, 3],
    [{ b: 1 }, undefined, 4, 5],
    [{ a: 1, b: 1 }, 2, 4, 5],
  ],
  ['sliceindex takes a Set by position too', 'sliceindex', new Set([1]), new Set([2, 3]), new Set([2, 3])],
  [
    "mapmerge finds a Map's object keys by equality",
    'mapmerge',
    new Map([[{ k: 1 }, { a: 1 }]]),
    new Map([
      [{ k: 1 }, { b: 1 }],
      [{ k: 2 }, 2],
    ]),
    new Map([
      [{ k: 1 }, { a: 1, b: 1 }],
      [{ k: 2 }, 2],
    ]),
  ],
  [
    'mapcopy removes what the source lacks, but not what it leaves undefined',
    'mapcopy',
    { a: 1, m: new Map([[1, 1]]), n: { b: 1 }, u: 1 },
    { m: new Map([[2, 2]]), n: {}, u: undefined },
    { m: new Map([[2, 2]]), n: {}, u: 1 },
  ],
  [
    'cleareq gives each equal value the zero of its type',
    'cleareq',
    { s: 'a', n: 1, g: 1n, b: true, l: [1], t: new Set([1]), d: new Date(1), o: { x: 1, y: 1 } },
    { s: 'a', n: 1, g: 1n, b: true, l: [1], t: new Set([1]), d: new Date(1), o: { x: 1, y: 2 } },
    { s: '', n: 0, g: 0n, b: false, l: [], t: new Set(), d: null, o: { x: 0, y: 2 } },
  ],
  [
    'keepneq keeps all that differs',
    'keepneq',
    { a: 1, l: [1], o: { b: 1 } },
    { a: 2, l: [2], o: { b: 2 }, c: 3 },
    { a: 1, l: [1], o: { b: 1 } },
  ],
  [
    'clearinvalid clears NaN and invalid Dates that would stay',
    'clearinvalid',
    { a: Number.NaN, d: new Date(Number.NaN), c: Number.NaN },
    { c: 1 },
    { a: 0, d: null, c: 1 },
  ],
  [
    'clearmissed clears what the source lacks, at every depth',
    'clearmissed',
    { a: 1, b: 'x', o: { c: true, d: 1 }, p: {} },
    { a: 2, o: { d: 2 } },
    { a: 2, b: '', o: { c: false, d: 2 }, p: null },
  ],
  ['must takes a zero', 'must', { a: 1 }, { a: 0 }, { a: 0 }],
  ['- ignores every field', '-', { a: 1 }, { a: 2, b: 2 }, { a: 1 }],
  ['words may have spaces around them', ' omitzero , slicecopy ', { a: 1, l: [1] }, { a: 0, l: [2] }, { a: 1, l: [2] }],
  ['omitzero comes before cleareq', 'omitzero,cleareq', { a: null }, { a: null }, { a: null }],
  [
    'omitzerotarget comes before cleareq and keepneq',
    'omitzerotarget,cleareq,keepneq',
    { a: 1, b: 1, c: null },
    { a: 1, b: 2, c: 3 },
    { a: 0, b: 1, c: null },
  ],
])('%s', (_, strategies, base, update, expected) => {
  expect(merged(base, update, strategies)).toStrictEqual(expected);
});

test('clearinvalid zeroes what cannot be converted', () => {
  const fields = {
    b: { type: 'int64' },
    c: { type: [Number] },
    d: { type: Boolean },
    e: { type: Date },
    f: { type: [Number] },
  };
  const update = { a: 'x', b: 'x', c: '1,x', d: 'x', e: 'x', f: '[' };
  expect(merged({ a: 5 }, update, { strategies: ['clearinvalid'], coerce: true, fields })).toEqual({
    a: 0,
    b: 0n,
    c: [1, 0],
    d: false,
    e: null,
    f: [],
  });
});

test('must refuses a missing or nil source, before omitnil can pass it', () => {
  const error = refuses('REQUIRED', () =>
    merge({ a: 1, b: 1, c: 1 }, { a: null, c: 1 }, { strategies: 'must,omitnil' }),
  );
  expect(error.issues.map(({ path }) => path)).toEqual([['a'], ['b']]);
});

test.each([[{}], [{ address: {} }], [{ address: null }], [{ address: { city: null } }], [undefined]])(
  'a must of the call holds for %j',
  (update) => {
    for (const base of [{}, { address: { city: 'Oslo' } }]) {
      refuses('REQUIRED', () => merge(base, update, { fields: { 'address.city': 'must' } }), ['address', 'city']);
    }
  },
);

test('shallow assigns the reference', () => {
  const source = { a: { b: 1 }, list: [{}] };
  const result = merge({ a: { c: 1 }, list: [] }, source, { fields: { a: 'shallow', 'list.*': 'shallow' } });
  expect([result.a === source.a, result.list === source.list, result.list[0] === source.list[0]]).toEqual([
    true,
    false,
    true,
  ]);
});

test('a rule overrides its own group, for all below it, and std returns to the defaults', () => {
  const part = { l: [1], n: 1 };
  const update = { l: [2], n: 0 };
  const options = { strategies: 'omitzero,slicecopy', fields: { a: 'slicecopyappend', b: 'std', c: 'omitzero,std' } };
  expect(
    merged(
      { a: { ...part, l: [1] }, b: { ...part, l: [1] }, c: { ...part, l: [1] } },
      { a: update, b: update, c: update },
      options,
    ),
  ).toEqual({
    a: { l: [1, 2], n: 1 },
    b: { l: [1, 2], n: 0 },
    c: { l: [1, 2], n: 1 },
  });
  expect(merged({ a: 1, b: 1 }, { a: 2, b: 2 }, { fields: { b: 'std', '*': '-' } })).toEqual({ a: 1, b: 2 });
});

test('items with one key are merged, and the others are a union', () => {
  const base = [{ id: 1, a: 1 }, { x: 1 }];
  const update = [{ id: 2, a: 1 }, { id: 1, b: 1 }, { id: 2, b: 1 }, { x: 1 }, 5];
  for (const key of ['id', (item) => item.id && [item.id]]) {
    expect(merged(base, update, { fields: { '': { key } } })).toEqual([
      { id: 1, a: 1, b: 1 },
      { x: 1 },
      { id: 2, a: 1, b: 1 },
      5,
    ]);
  }
});

test('presets', () => {
  expect(merged({ a: 1, b: 2, c: Number.NaN }, { a: 1, b: 3, c: 1 }, presets.ormDiff)).toEqual({ a: 0, b: 2, c: 0 });
  expect(merged({ a: [1] }, { a: [] }, presets.omitEmpty)).toEqual({ a: [1] });
  expect(merged({ a: [1], b: 1 }, { a: [2] }, presets.replace)).toEqual({ a: [2] });
  expect(merged({ a: 1 }, { b: 2 }, presets.byOrdinal)).toEqual({ a: 2 });
});

test('nothing carries over from one call to the next', () => {
  copy({ a: [] }, { a: [1] }, presets.replace);
  expect(mergeAll([{ a: [1] }, undefined, { a: [2] }, null, { b: 1 }])).toEqual({ a: [1, 2], b: 1 });
});

test.each([
  [
    'sliceindex leaves out the ignored positions',
    [1, 2],
    [3, 4, 5, 6],
    { strategies: 'sliceindex', ignore: ['0', '3'] },
    [1, 4, 5],
  ],
  [
    'must after ** requires nothing of an empty source',
    {},
    {},
    { fields: { '**.id': 'must', 'a.*.id': 'omitnil' } },
    {},
  ],
  [
    'must after ** goes with a rule for all fields',
    { id: 1 },
    { id: 2 },
    { fields: { '**.id': 'must', '**': 'omitnil' } },
    { id: 2 },
  ],
  ['must below * requires nothing of an empty object', { a: {} }, {}, { fields: { 'a.*.id': 'must' } }, { a: {} }],
  [
    'cleareq says nothing of a new object, whose types still apply',
    {},
    { a: { x: 1 } },
    { strategies: 'cleareq', fields: { 'a.x': { type: String } } },
    { a: { x: '1' } },
  ],
  [
    'clearinvalid gives a missing field the zero of its type',
    {},
    { a: Uint8Array.of(255) },
    { strategies: 'clearinvalid', fields: { a: { type: String } } },
    { a: '' },
  ],
])('%s', (_, base, update, options, expected) => {
  expect(merge(base, update, options)).toEqual(expected);
});

test('merge does not clone a shallow field of its base', () => {
  const base = { pool: { size: 1 }, list: [{}], other: {} };
  const result = merge(base, {}, { fields: { pool: 'shallow', 'list.*': 'shallow' } });
  expect([result.pool === base.pool, result.list[0] === base.list[0], result.other === base.other]).toEqual([
    true,
    true,
    false,
  ]);
});
