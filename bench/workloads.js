import * as deepsmith from 'deepsmith';
import { cloneDeep, cloneDeepWith, isEqual } from 'deepsmith/compat';
import { matchers } from 'deepsmith/testing';
import { BODIES } from './bodies.js';
import { record, records, shuffled } from './documents.js';
import { Editable } from './rows.js';

const { clone, convert, copy, diff, equal, merge, patch } = deepsmith;

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const chain = (length, wrap = (next) => ({ next }), end = null) => times(length, Number).reduce(wrap, end);
const nested = (size) => times(size, (n) => ({ a: { b: { c: { n } } } }));
const byId = (rows) => Object.fromEntries(rows.map((row) => [`id${row.id}`, row]));

/** Records, and the same with every tenth one edited. */
function versions(size) {
  return [records(size), records(size).map((row) => (row.id % 10 ? row : { ...row, name: 'edited' }))];
}

/** A workload whose arguments are made before the clock starts. */
const calling = (run, prepare, size = 10_000) => ({ size, run, prepare });

const refused =
  (run) =>
  (...parameters) => {
    try {
      return run(...parameters);
    } catch (error) {
      if (error instanceof deepsmith.DeepError || error.name === 'AssertionError') return error;
      throw error;
    }
  };

const one = (size) => [records(size)];
const twins = (size) => [records(size), records(size)];
const dictionaries = (size) => versions(size).map(byId);
const changes = (size) => [diff(...versions(size))];
const KEYED = { fields: { '': { key: 'id' } } };

class Row {
  id = 0;
  name = '';
  score = '';
}

const FUNCTIONS = {
  clone: calling(clone, one),
  'patch, keyed edits on a shuffled list': calling(
    patch,
    (size) => {
      const rows = times(size, (id) => ({ id, done: false }));
      const edited = rows.map(({ id }) => ({ id, done: true }));
      return [shuffled(rows), diff(rows, edited, { key: 'id', keyedPaths: true })];
    },
    5000,
  ),
  stringifyChanges: calling(deepsmith.stringifyChanges, (size) => [diff([], records(size))]),
  parseChanges: calling(deepsmith.parseChanges, (size) => [deepsmith.stringifyChanges(diff([], records(size)))]),
  'merge3, mergeArrays': calling(deepsmith.merge3, (size) => [
    ...versions(size),
    [{}, ...records(size)],
    { mergeArrays: true },
  ]),
  createClone: calling(deepsmith.createClone({ sample: [record(0)] }), one),
  'copy, keyed': calling((a, b) => copy(b, a, KEYED), versions),
  'merge, many items with one key': calling(
    (rows) => merge([], rows, KEYED),
    (size) => [times(size, (n) => ({ id: 1, list: [n] }))],
  ),
  'merge with schema, keyed items': calling(merge, (size) => [
    { ...record(1), orders: times(size, (id) => ({ id, total: 1, paid: false })) },
    { orders: shuffled(times(size, (id) => ({ id, paid: true }))) },
    { schema: Editable, fields: { orders: { key: 'id' } } },
  ]),
  diffRows: calling(deepsmith.diffRows, (size) => [...versions(size), { key: 'id' }]),
  'diffRows, keys of two columns': calling(deepsmith.diffRows, (size) => [
    ...versions(size),
    { key: ({ id }) => [id % 100, Math.floor(id / 100)] },
  ]),
  'share, keyed and shuffled': calling(deepsmith.share, (size) => [
    records(size),
    shuffled(records(size)),
    { key: 'id' },
  ]),
  changedPaths: calling(deepsmith.changedPaths, dictionaries),
  redactChanges: calling(deepsmith.redactChanges, (size) => [diff([], records(size)), '**.email']),
  createCopy: calling(deepsmith.createCopy(), dictionaries),
  merge: calling(merge, dictionaries),
  createMerge: calling(deepsmith.createMerge(deepsmith.presets.replace), dictionaries),
  mergeAll: calling(deepsmith.mergeAll, (size) => [times(size, (n) => ({ [`k${n}`]: n }))]),
  convert: calling(convert, (size) => [records(size), [Row]]),
  createConvert: calling(deepsmith.createConvert([Row]), (size) => [records(size)]),
  'convert, every row bad': calling(refused(convert), (size) => [times(size, () => ({ id: 'x' })), [Row]]),
  get: calling(deepsmith.get, (size) => [chain(size), times(size, () => 'next').join('.')]),
  'setOf, mapOf, recordOf': calling(convert, (size) => [
    times(size, (n) => ({ a: { b: `${n}` } })),
    deepsmith.setOf(deepsmith.mapOf(deepsmith.recordOf(Number))),
  ]),
  formatDuration: calling(
    (list) => list.map(deepsmith.formatDuration),
    (size) => [times(size, (n) => n * 1001)],
  ),
  'field, defineFields': calling(
    (rules) => [Object.values(rules).map((rule) => deepsmith.field(rule)), deepsmith.defineFields(class {}, rules)],
    (size) => [Object.fromEntries(times(size, (n) => [`f${n}`, `c${n},omitempty`]))],
    1000,
  ),
  register: calling(
    (size) => times(size, () => deepsmith.register({})()),
    (size) => [size],
  ),
  equal: calling(equal, twins),
  'createEqual, byMethod': calling(deepsmith.createEqual({ comparers: [deepsmith.byMethod('equals')] }), twins),
  diff: calling(diff, versions),
  createDiff: calling(deepsmith.createDiff({ ignore: '**.zip' }), versions),
  patch: calling(patch, (size) => [records(size), ...changes(size)]),
  invert: calling(deepsmith.invert, changes),
  toJsonPatch: calling(deepsmith.toJsonPatch, changes),
  applyJsonPatch: calling(deepsmith.applyJsonPatch, (size) => [records(size), deepsmith.toJsonPatch(...changes(size))]),
  toMergePatch: calling(deepsmith.toMergePatch, dictionaries),
  applyMergePatch: calling(deepsmith.applyMergePatch, dictionaries),
  'merge3, keyed': calling(deepsmith.merge3, (size) => [...versions(size), shuffled(records(size)), { key: 'id' }]),
  changeset: calling(deepsmith.changeset, dictionaries),
  track: calling(
    (row) => deepsmith.track(row).changes(),
    (size) => [{ rows: records(size) }],
  ),
  format: calling(deepsmith.format, changes),
  report: calling(deepsmith.report, versions),
  assertEqual: calling(refused(deepsmith.assertEqual), versions),
  toDeepEqual: calling(matchers.toDeepEqual, twins),
  'cloneDeep, cloneDeepWith': calling((rows) => [cloneDeep(rows), cloneDeepWith(rows, () => undefined)], one),
  isEqual: calling(isEqual, twins),
};

const MODES = {
  index: {},
  align: { arrays: 'align' },
  unordered: { arrays: 'unordered' },
  key: { key: 'id' },
  'unordered with a tolerance': { arrays: 'unordered', tolerance: 0.1 },
};
const items = (size, from = 0) => times(size, (n) => ({ id: from + n, name: `item ${from + n}` }));
const LISTS = {
  'a few edits': (size) =>
    items(size)
      .toSpliced(size >> 1, 1)
      .toSpliced(9, 0, { id: -1 })
      .with(-9, { id: -2 }),
  shuffled: (size) => shuffled(items(size)),
  unrelated: (size) => items(size, size),
};
const ARRAYS = Object.entries(MODES).flatMap(([mode, options]) =>
  Object.entries(LISTS).map(([name, make]) => [
    `diff, ${mode}, ${name}`,
    calling(diff, (size) => [items(size), make(size), options]),
  ]),
);

const HARD = {
  'equal, Sets that differ in a nested field': calling(
    equal,
    (size) => [new Set(nested(size)), new Set(shuffled(nested(size)))],
    5000,
  ),
  'slicemerge of two such lists': calling(merge, (size) => [nested(size), shuffled(nested(size))], 5000),
  'diff and patch, keyed shuffle': calling(
    (a, b) => patch(a, diff(a, b, { key: 'id' })),
    (size) => [items(size), shuffled(items(size))],
    5000,
  ),
  'clone, a chain': calling(clone, (size) => [chain(size)], 100_000),
  'equal, a chain': calling(equal, (size) => [chain(size), chain(size)], 100_000),
};

const parsing = (parse, piece, end = '!') => calling(refused(parse), (size) => [piece.repeat(size) + end]);
const PARSERS = {
  'parsing a tag': parsing((text) => deepsmith.field(text), ',must'),
  'parsing a pattern': parsing((ignore) => clone({}, { ignore }), 'a*.'),
  'matching many `*`': parsing((key) => clone({ [key]: 1 }, { ignore: `${'*a'.repeat(50)}*b` }), 'a'),
  'parsing a pointer': parsing((path) => deepsmith.applyJsonPatch({}, [{ op: 'remove', path }]), '/~0'),
  'parsing a date': parsing((text) => convert(text, Date), '1 '),
  'parsing a duration': parsing((text) => convert(text, 'duration'), '1.5h '),
  'parsing a number': parsing((text) => convert(text, Number), '1'),
  'parsing a list': parsing((text) => convert(text, [String]), '"a,b", '),
};

const doubling = (levels, end = 1) => chain(levels, (next) => ({ left: next, right: next }), end);
const SHARED = {
  'clone, equal, diff and merge, levels that point twice at the next': calling(
    (a, b) => [clone(a), equal(a, b), diff(a, b), merge(a, b)],
    (size) => [doubling(size), doubling(size)],
    40,
  ),
  'refusing those as a tree': calling(refused(clone), (size) => [doubling(size), { references: 'tree' }], 40),
  'refusing their changes': calling(refused(diff), (size) => [doubling(size), doubling(size, 2)], 40),
  'refusing to merge them as a tree': calling(
    refused(merge),
    (size) => [{}, doubling(size), { references: 'tree', ignore: '**.x' }],
    40,
  ),
};

export const WORKLOADS = { ...FUNCTIONS, ...Object.fromEntries(ARRAYS), ...HARD, ...SHARED, ...PARSERS, ...BODIES };
