import * as deepsmith from 'deepsmith';
import * as compat from 'deepsmith/compat';
import * as testing from 'deepsmith/testing';
import { expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

const { byMethod, clone, convert, copy, createClone, DeepError, diff, equal, format, merge, patch, register, report } =
  deepsmith;

test('the exports are these, and no others', () => {
  const names = `DeepError FALLBACK REMOVE applyJsonPatch applyMergePatch assertEqual byMethod changedPaths changeset
    clone convert copy createClone createConvert createCopy createDiff createEqual createMerge
    defineFields defineModel defineValue diff diffRows equal field format formatDuration get invert mapOf
    merge merge3 mergeAll parseChanges patch paths presets recordOf redactChanges register replace report
    setOf share stringifyChanges toJsonPatch toMergePatch toPlain track update`;
  expect(Object.keys(deepsmith).sort()).toEqual(names.split(/\s+/));
  expect(Object.keys(compat).sort()).toEqual(['cloneDeep', 'cloneDeepWith', 'isEqual']);
  expect(Object.keys(testing)).toEqual(['matchers']);
});

test.each([
  ['a misspelt name', () => clone(1, { refrences: 'tree' }), 'did you mean "references"'],
  ['a misspelt word', () => clone(1, { references: 'tre' }), 'did you mean "tree"'],
  ['a number for a word', () => clone(1, { references: 1 }), 'one of preserve, tree'],
  ['an option of another function', () => clone(1, { sample: {} }), 'unknown option "sample"'],
  ['options that are no object', () => clone(1, 0), 'an object of options'],
  ['a cloner without clone', () => createClone({ cloners: [{ match() {} }] }), '{ match, clone }'],
  ['a negative tolerance', () => equal(1, 1, { tolerance: -1 }), 'a number from 0 up'],
  ['a misspelt bound of a tolerance', () => equal(1, 1, { tolerance: { relativ: 1 } }), '"relative"'],
  ['a number for a pattern', () => equal(1, 1, { ignore: [1] }), 'array of strings'],
  ['a misspelt name in fields', () => diff(1, 1, { fields: { a: { array: 'align' } } }), '"arrays"'],
  ['an array for fields', () => diff(1, 1, { fields: [] }), 'an object'],
  ['a number for key', () => diff(1, 1, { key: 1 }), 'property name or a function'],
  ['a misspelt strategy', () => merge({}, {}, { strategies: 'omitemtpy' }), '"omitempty"'],
  [
    'a misspelt key of a rule',
    () => merge({}, {}, { fields: { a: { form: 'b' } } }),
    'a: unknown option "form"; did you mean "from"',
  ],
  ['a misspelt word for names', () => copy({}, {}, { names: 'lose' }), '"loose"'],
  ['text for a flag', () => copy({}, {}, { coerce: 'yes' }), 'true or false'],
  ['a misspelt type', () => convert(1, 'unit8'), 'uint8'],
  ["the text 'number' for a type", () => convert(1, 'number'), 'did you mean Number'],
  ['a list of two types', () => convert(1, [Number, String]), 'one item type'],
  ['an object for a type', () => convert(1, {}), 'a class'],
  ['a misspelt option of patch', () => patch(1, [], { forse: true }), '"force"'],
  ['a misspelt option of format', () => format([], { colour: true }), '"color"'],
  ['a misspelt style', () => report(1, 1, { style: 'htm' }), '"html"'],
  ['a misspelt list in register', () => register({ cloner: [] }), '"cloners"'],
  ['byMethod without a name', () => byMethod(), 'the name of a method'],
])('a bad option is named: %s', (_, action, words) => {
  expect(refuses('OPTIONS', action).message).toContain(words);
});

test('an option that is undefined is not given', () => {
  expect(merge({ a: [1] }, { a: [2] }, { strategies: undefined, fields: { a: undefined } })).toEqual({ a: [1, 2] });
});

test('a DeepError has the code and path of its first issue, and lists them all', () => {
  const error = refuses('CONVERT', () => convert({ a: 'x', 'b c': 'y' }, deepsmith.recordOf(Number)), ['a']);
  expect(error.name).toBe('DeepError');
  expect(error.issues.map(({ message }) => message)).toEqual([
    'a: found "x", wanted a number; write it like 1234.5',
    '["b c"]: found "y", wanted a number; write it like 1234.5',
  ]);
  class Mine extends DeepError {}
  expect([error instanceof Mine, new Mine(error.issues) instanceof Mine, new Error() instanceof DeepError]).toEqual([
    false,
    true,
    false,
  ]);
});

test('a message makes control characters visible', () => {
  expect(refuses('CONVERT', () => convert('\u001b[2J\u009b\u202e', Number)).message).toContain(
    '\\u001b[2J\\u009b\\u202e',
  );
});

test('registered extensions serve after those of the call, newest first, until removed', () => {
  const cloner = (result) => ({ match: (value) => value instanceof Date, clone: () => result });
  const prepared = createClone({ sample: [new Date()] });
  const removeOlder = register({ cloners: [cloner('older')], stringify: () => 'text' });
  const removeNewer = register({
    cloners: [cloner('newer')],
    comparers: [{ match: (a) => a === 'any', equal: () => true }],
    converters: [{ match: ({ value }) => value === 'one', convert: () => 1 }],
    copiers: [{ match: ({ target }) => target instanceof Set, copy: (_, target) => target.add('copied') }],
  });
  const observe = () => [
    prepared([new Date(0)])[0],
    equal(['any'], [2]),
    merge({}, { a: { b: 'one' } }).a.b,
    [...merge(new Set(), [])],
  ];
  const during = [
    ...observe(),
    clone(new Date(), { cloners: [cloner('own')] }),
    convert({}, String),
    compat.isEqual('any', 2),
  ];
  const lines = report({ text: 'any\nb' }, { text: 'c\nd' }, { color: false });
  removeNewer();
  removeNewer();
  const between = clone(new Date());
  removeOlder();
  expect(during).toEqual(['newer', true, 1, ['copied'], 'own', 'text', false]);
  expect(lines).toContain('"c\\n"');
  expect(between).toBe('older');
  expect(observe()).toEqual([new Date(0), false, 'one', []]);
});

test.each([
  ['arrays in merge', () => merge({}, {}, { arrays: 'replace' }), /slicecopy/],
  ['key in merge', () => merge({}, {}, { key: 'id' }), /fields: /],
  ['the strategy replace', () => merge({}, {}, { strategies: 'replace' }), /slicecopy.*mapcopy/],
  ['an option like no other', () => clone(1, { deep: true }), /use one of .*references/],
  ['a value like no other', () => clone(1, { references: 'all' }), /one of preserve, tree$/],
  ['a type like no other', () => convert(1, 'money'), /uint8/],
  ['a field like no other', () => merge({ name: '' }, { role: '' }, { unknown: 'error' }), /use one of "name"/],
])('%s gets no far-fetched guess', (_, action, hint) => {
  expect(action).toThrow(hint);
  expect(action).not.toThrow('did you mean');
});
