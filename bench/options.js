// Calls that take an option or a callback, and the smaller functions, each against the package that it replaces.

import { isDeepStrictEqual } from 'node:util';
import { record, records } from './documents.js';
import { FRONT_CONTENDERS, FRONT_JOBS } from './front.js';
import { ROW_CONTENDERS, ROW_JOBS } from './rows.js';

const parsed = (value) => JSON.parse(JSON.stringify(value));
const from = (name, pick) => async () => pick(await import(name));

const seenRecords = (seenAt) => parsed(records(1000).map((row) => ({ ...row, seenAt })));

/** A job of comparing two lists that differ only in what the contender is told to pass over. */
function comparing(a, b) {
  const other = b.with(999, { ...b[999], name: 'edited' });
  return [[a, b], (equal) => equal(a, b) && !equal(a, other)];
}

class Address {
  constructor(fields) {
    Object.assign(this, fields);
  }

  toJSON() {
    return { ...this };
  }
}

class Customer {
  constructor(fields) {
    Object.assign(this, fields, { address: new Address(fields.address) });
  }

  get city() {
    return this.address.city;
  }

  set city(city) {
    this.address.city = city;
  }
}

/** A `toJSON` and an accessor may each hide a store, so every one of these instances is examined. */
const customers = () => parsed(records(1000)).map((fields) => new Customer(fields));

const OPERATIONS = [
  { op: 'replace', path: '/name', value: 'Bea' },
  { op: 'add', path: '/tags/-', value: 'new' },
  { op: 'remove', path: '/address/zip' },
];

export const OPTION_JOBS = {
  ...ROW_JOBS,
  ...FRONT_JOBS,
  ignoring: { '1,000 records': () => comparing(seenRecords(1), seenRecords(2)) },
  comparer: {
    'small record': () => {
      const [a, b] = ['NOW', 'now'].map((seenAt) => parsed({ ...record(1), seenAt }));
      return [[a, b], (equal) => equal(a, b) && !equal(a, { ...b, name: 'edited' })];
    },
    '1,000 records': () => comparing(seenRecords('NOW'), seenRecords('now')),
  },
  cloningInstances: {
    '1,000 records': () => {
      const rows = customers();
      return [[rows], (clone) => isDeepStrictEqual(clone(rows), rows) && clone(rows)[0].address !== rows[0].address];
    },
  },
  comparingInstances: { '1,000 records': () => comparing(customers(), customers()) },
  customized: {
    '1,000 records': () => {
      const rows = seenRecords(1);
      const expected = rows.map((row) => ({ ...row, email: '***' }));
      return [[rows], (clone) => isDeepStrictEqual(clone(rows), expected)];
    },
  },
  changeset: {
    'small record': () => {
      const [before, after] = parsed([record(1), { ...record(1), name: 'Bea', score: 0 }]);
      return [
        [before, after],
        (changes) => isDeepStrictEqual({ ...changes(before, after) }, { name: 'Bea', score: 0 }),
      ];
    },
  },
  jsonPatch: {
    'small record': () => {
      const document = parsed(record(1));
      const { zip: _, ...address } = document.address;
      const expected = { ...document, name: 'Bea', tags: [...document.tags, 'new'], address };
      const isRight = (apply) => isDeepStrictEqual([apply(document, OPERATIONS), document], [expected, record(1)]);
      return [[document, OPERATIONS], isRight];
    },
  },
};

const areTexts = (a, b) => typeof a === 'string' && typeof b === 'string';
const areAlike = (a, b) => a === b || a.toLowerCase() === b.toLowerCase();
const hideEmail = (_, key) => (key === 'email' ? '***' : undefined);

export const OPTION_CONTENDERS = {
  ...ROW_CONTENDERS,
  ...FRONT_CONTENDERS,
  ignoring: {
    ours: from(
      'deepsmith',
      ({ equal }) =>
        (a, b) =>
          equal(a, b, { ignore: '**.seenAt' }),
    ),
    'lodash isEqualWith': from(
      'lodash.isequalwith',
      ({ default: equal }) =>
        (a, b) =>
          equal(a, b, (_x, _y, key) => key === 'seenAt' || undefined),
    ),
  },
  comparer: {
    ours: from(
      'deepsmith',
      ({ equal }) =>
        (a, b) =>
          equal(a, b, { comparers: [{ match: areTexts, equal: areAlike }] }),
    ),
    'lodash isEqualWith': from(
      'lodash.isequalwith',
      ({ default: equal }) =>
        (a, b) =>
          equal(a, b, (x, y) => (areTexts(x, y) ? areAlike(x, y) : undefined)),
    ),
  },
  cloningInstances: {
    ours: from('deepsmith', ({ clone }) => clone),
    'fast-copy': from('fast-copy', ({ copy }) => copy),
    'es-toolkit': from('es-toolkit', ({ cloneDeep }) => cloneDeep),
  },
  comparingInstances: {
    ours: from('deepsmith', ({ equal }) => equal),
    'fast-equals circular': from('fast-equals', ({ circularDeepEqual }) => circularDeepEqual),
    isDeepStrictEqual: async () => isDeepStrictEqual,
  },
  customized: {
    ours: from(
      'deepsmith/compat',
      ({ cloneDeepWith }) =>
        (rows) =>
          cloneDeepWith(rows, hideEmail),
    ),
    'lodash.clonedeepwith': from(
      'lodash.clonedeepwith',
      ({ default: clone }) =>
        (rows) =>
          clone(rows, hideEmail),
    ),
  },
  changeset: {
    ours: from('deepsmith', ({ changeset }) => changeset),
    'deep-object-diff': from('deep-object-diff', ({ diff }) => diff),
  },
  jsonPatch: {
    ours: from('deepsmith', ({ applyJsonPatch }) => applyJsonPatch),
    'immutable-json-patch': from('immutable-json-patch', ({ immutableJSONPatch }) => immutableJSONPatch),
    'fast-json-patch': from(
      'fast-json-patch',
      ({ default: { applyPatch } }) =>
        (document, operations) =>
          applyPatch(document, operations, false, false).newDocument,
    ),
  },
};

export const OPTION_ROWS = [
  ["`equal` with `ignore: '**.seenAt'`", 'ignoring'],
  ['`equal` with a comparer, inline', 'comparer'],
  ['`clone` of instances with `toJSON` and accessors', 'cloningInstances'],
  ['`equal` of the same', 'comparingInstances'],
  ['`compat.cloneDeepWith`', 'customized'],
  ['`changeset`', 'changeset'],
  ['`diffRows`', 'diffRows'],
  ['`merge` with `schema`', 'schema'],
  ['`applyJsonPatch`, three operations', 'jsonPatch'],
  ['`share`', 'share'],
  ["`share` with `key: 'id'`", 'shareByKey'],
  ['lite `patch`, three changes', 'litePatch'],
]
  .map(([title, job]) => ({ title, job, ours: 'ours', peers: Object.keys(OPTION_CONTENDERS[job]).slice(1) }))
  .concat({ title: "`diff` with `key: 'id'`", job: 'keyed', ours: 'ours', peers: ['jsondiffpatch'] });
