import { Buffer } from 'node:buffer';
import { createSecretKey } from 'node:crypto';
import { isDeepStrictEqual as same } from 'node:util';
import * as d from 'deepsmith';
import * as compat from 'deepsmith/compat';
import * as lite from 'deepsmith/lite';
import * as testing from 'deepsmith/testing';
import { runCases } from './run-cases.js';

function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

const edit = d.diff({ n: 1 }, { n: 2 });
const rich = () => ({ at: new Date(0), tags: new Set([1n]), bytes: Buffer.from('hi'), url: new URL('https://a.test') });
const isCopy = (copy, original) => same(copy, original) && copy.at !== original.at;

class User {
  name = '';
}
class Code {
  #text;
  constructor(text) {
    this.#text = text;
  }
  read() {
    return this.#text;
  }
}

const CASES = {
  DeepError: () => thrown(() => d.convert('x', Number)) instanceof d.DeepError,
  FALLBACK: () => same(d.copy({ n: 1 }, {}, { set: () => d.FALLBACK }), { n: 1 }),
  REMOVE: () => same(d.update({ n: 1 }, { n: d.REMOVE }), {}),
  applyJsonPatch: () => same(d.applyJsonPatch([], [{ op: 'add', path: '/-', value: 1 }]), [1]),
  applyMergePatch: () => same(d.applyMergePatch({ n: 1 }, { n: null }), {}),
  assertEqual: () => thrown(() => d.assertEqual({ n: 2 }, { n: 1 })).message.includes('n: 2'),
  byMethod: () => d.equal(new Code('a'), new Code('b'), { comparers: [d.byMethod('read')] }),
  changedPaths: () =>
    same(d.changedPaths({ a: { n: 1, m: 1 } }, { a: { n: 2 } }), { set: { 'a.n': 2 }, unset: ['a.m'] }),
  changeset: () => same(d.changeset({ n: 1, m: 1 }, { n: 0, m: 1 }), { n: 0 }),
  clone: () => {
    const error = new Error('x');
    const keepsStack = [false, true].every((descriptors) => d.clone(error, { descriptors }).stack === error.stack);
    return keepsStack && same(d.clone(rich()), rich());
  },
  cloneDeep: () => same(compat.cloneDeep(rich()), rich()),
  cloneDeepWith: () =>
    same(
      compat.cloneDeepWith({ n: 1 }, (_, key) => key && 2),
      { n: 2 },
    ),
  convert: () => d.convert('hi', Buffer).toString() === 'hi' && d.convert(Buffer.from('hi'), String) === 'hi',
  copy: () => d.copy({ NAME: 1 }, new User()).name === '1',
  createClone: () => [rich()].every((value) => isCopy(d.createClone({ sample: value })(value), value)),
  createConvert: () => d.createConvert([User])(Array.from({ length: 40 }, () => ({ NAME: 1 })))[39].name === '1',
  createCopy: () => same(d.createCopy({ ignore: 'n' })({ n: 1, m: 1 }, {}), { m: 1 }),
  createDiff: () => same(d.createDiff()({ n: 1 }, { n: 2 }), edit),
  createEqual: () => d.createEqual({ sample: rich() })(rich(), rich()),
  createMerge: () => same(d.createMerge({ strategies: 'slicecopy' })([1], [2]), [2]),
  defineFields: () => {
    d.defineFields(User, { name: 'nm' }, { tag: 'db' });
    return d.convert({ nm: 'a' }, User, { tag: 'db' }).name === 'a';
  },
  defineModel: () => {
    class Bag {
      values = new Map([['n', 1]]);
    }
    d.defineModel(Bag, { keys: (bag) => bag.values.keys(), get: (bag, key) => bag.values.get(key) });
    return d.toPlain(new Bag()).n === 1;
  },
  defineValue: () => {
    d.defineValue(Code, { encode: (code) => code.read(), decode: (text) => new Code(text) });
    return d.clone(new Code('a')).read() === 'a';
  },
  diff: () => same(edit, [{ kind: 'modified', path: ['n'], value: 2, oldValue: 1 }]),
  diffRows: () => same(d.diffRows([{ id: 1 }], [{ id: 1, n: 0 }], { key: 'id' }).changed[0].fields, { n: 0 }),
  equal: () => d.equal(rich(), rich()) && !d.equal(...['a', 'b'].map((text) => createSecretKey(Buffer.from(text)))),
  field: () => {
    d.field('-', { tag: 'out' })(User.prototype, 'name');
    return same(d.toPlain(new User(), { tag: 'out' }), {});
  },
  format: () => d.format(edit).includes('n = 2 (was 1)'),
  formatDuration: () => d.formatDuration(90_000) === '1m30s',
  get: () => d.get({ a: ['1'] }, 'a[0]', Number) === 1,
  invert: () => d.invert(edit)[0].value === 1,
  isEqual: () => compat.isEqual(rich(), rich()) && !compat.isEqual(new Set([1]), new Set([2])),
  mapOf: () => same(d.convert('a=1', d.mapOf(Number)), new Map([['a', 1]])),
  matchers: () => testing.matchers.toDeepEqual(1, 2).message().includes('expected'),
  merge: () => same(d.merge(rich(), { tags: new Set([2n]) }), { ...rich(), tags: new Set([1n, 2n]) }),
  merge3: () => same(d.merge3({}, { a: 1 }, { b: 1 }).value, { a: 1, b: 1 }),
  mergeAll: () => same(d.mergeAll([{ a: 1 }, { b: 1 }]), { a: 1, b: 1 }),
  parseChanges: () =>
    same(d.patch({}, d.parseChanges(d.stringifyChanges(d.diff({}, rich())))), rich()) &&
    thrown(() => d.parseChanges('[')).code === 'PATCH',
  patch: () => same(d.patch({ n: 1 }, edit), { n: 2 }),
  paths: () => same(d.paths()('a', 'b'), ['a', 'b']),
  presets: () => same(d.merge({ a: 'x' }, { a: '' }, d.presets.omitEmpty), { a: 'x' }),
  recordOf: () => same(d.convert('a=1', d.recordOf(Number)), { a: 1 }),
  redactChanges: () => d.redactChanges(edit, 'n')[0].value === '[redacted]',
  register: () => {
    const unregister = d.register({ comparers: [{ match: () => true, equal: () => true }] });
    const verdict = d.equal(1, 2);
    unregister();
    return verdict && !d.equal(1, 2);
  },
  replace: () => same(d.update({ a: { n: 1 } }, { a: d.replace({}) }), { a: {} }),
  report: () => d.report(rich(), { ...rich(), bytes: Buffer.from('ho') }).includes('6f'),
  setOf: () => same(d.convert('1,1', d.setOf(Number)), new Set([1])),
  share: () => d.share === lite.share,
  stringifyChanges: () => JSON.parse(d.stringifyChanges(edit)).version === 2,
  toJsonPatch: () => same(d.toJsonPatch(edit), [{ op: 'replace', path: '/n', value: 2 }]),
  toMergePatch: () => same(d.toMergePatch({ n: 1 }, {}), { n: null }),
  toPlain: () => same(d.toPlain([new User()]), [{ name: '' }]),
  track: () => {
    const row = rich();
    const tracker = d.track(row);
    row.tags.clear();
    tracker.rollback();
    return same(row, rich());
  },
  update: () => same(d.update({ a: { n: 1, m: 1 } }, { a: { n: 2 } }), { a: { n: 2, m: 1 } }),
};

const LITE_CASES = {
  DeepError: () => thrown(() => lite.clone(new User())) instanceof lite.DeepError,
  REMOVE: () => same(lite.update({ n: 1 }, { n: lite.REMOVE }), {}),
  clone: () => [rich()].every((value) => isCopy(lite.clone(value), value)),
  diff: () => same(lite.diff({ ...rich(), n: 1 }, { ...rich(), n: 2 }), edit),
  equal: () => lite.equal(rich(), rich()) && !lite.equal(new URL('https://a.test'), new URL('https://b.test')),
  invert: () => same(lite.invert(edit), d.invert(edit)),
  patch: () => same(lite.patch({ n: 1 }, edit), { n: 2 }),
  replace: () => lite.replace === d.replace,
  share: () => [rich()].every((value) => lite.share(value, rich()) === value),
  update: () => lite.update === d.update,
};

// An export without a case fails.
runCases([
  ...Object.keys({ ...d, ...compat, ...testing }).map((name) => [name, CASES[name]]),
  ...Object.keys(lite).map((name) => [`lite ${name}`, LITE_CASES[name]]),
]);
