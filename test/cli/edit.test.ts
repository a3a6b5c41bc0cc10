import { applyMergePatch, equal } from 'deepsmith';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Document, parse as parseYaml, visit } from 'yaml';
import { readSpelt } from '../../src/cli/data/numbers.ts';
import { edit } from '../../src/cli/edit/edit.ts';
import { parseFile } from '../../src/cli/files/read.ts';
import { json } from '../../src/cli/formats/json.ts';
import { jsonLines } from '../../src/cli/formats/json-lines.ts';
import { yaml } from '../../src/cli/formats/yaml.ts';
import { check, related } from '../support/arbitraries.ts';

const open = (format, text) => parseFile({ name: 'file', text }, format, { number: readSpelt });

/** The text after a merge patch, which is written in YAML. */
function patched(format, text, change, key?) {
  const file = open(format, text);
  return edit(file, applyMergePatch(file.root.value, open(yaml, change).root.value), key).text;
}

test.each([
  [
    'a value, among comments',
    '{\n  // a\n  "a": 1.0, /* b */\n  "b": 2 // c\n}',
    'b: 3.10',
    '{\n  // a\n  "a": 1.0, /* b */\n  "b": 3.10 // c\n}',
  ],
  [
    'a last key, behind a comment',
    '{\n\t"a": 1 // one\n}\n',
    'b: {c: [1]}',
    '{\n\t"a": 1, // one\n\t"b": {\n\t\t"c": [\n\t\t\t1\n\t\t]\n\t}\n}\n',
  ],
  ['a key, with trailing commas and CRLF', '{\r\n  "a": 1,\r\n}', 'b: 2', '{\r\n  "a": 1,\r\n  "b": 2,\r\n}'],
  ['the removal of a last key', '{\n  "a": 1, // a\n  "b": 2 // b\n}', 'b: null', '{\n  "a": 1 // a\n}'],
  ['the removal of every key', '{\n  "a": 1\n}', 'a: null', '{}'],
  ['compact text', '{"a":[1,2,3]}', '{a: [0, 1, 3], b: {c: 1}}', '{"a":[0,1,3],"b":{"c":1}}'],
  ['a list on one line', '{\n  "a": ["x"]\n}', 'a: [x, y]', '{\n  "a": ["x", "y"]\n}'],
  ['a row among rows', '[\n  { "a": 1 }\n]', '[{a: 1}, {b: 2}]', '[\n  { "a": 1 },\n  { "b": 2 }\n]'],
  ['an object that holds only a comment', '{\n  // none\n}', 'a: 1', '{\n  // none\n  "a": 1\n}'],
  ['keys that are numbers', '{"b": 1, "2": 1, "a": 1}', '{"1": 0, c: 0}', '{"b": 1, "2": 1, "a": 1, "c": 0, "1": 0}'],
])('JSON: %s', (_, text, change, expected) => {
  expect(patched(json, text, change)).toBe(expected);
});

test.each([
  ['a value keeps its quotes and comment', "a:   'x'  # c\nb: 0x1F\n", 'a: y', "a:   'y'  # c\nb: 0x1F\n"],
  ['text that would be misread gets quotes', 'a: x\nb: x', "{a: 'no', b: '1.0'}", 'a: "no"\nb: "1.0"'],
  [
    'a new branch follows the indentation',
    'a:\n    b:\n    - 1\n\n# end\n',
    'a: {c: {d: [2]}}',
    'a:\n    b:\n    - 1\n    c:\n        d:\n        - 2\n\n# end\n',
  ],
  ['the first key of an item goes', '- a: 1\n  b: 2\n  c: 3\n', '[{b: 2, c: 3}]', '- b: 2\n  c: 3\n'],
  ['an empty value is filled', 'a: # c\nb:\n', '{a: [1], b: 2}', 'a: # c\n  - 1\nb: 2\n'],
  ['a block becomes empty', 'a: # c\n  b: 1\nz: 1\n', 'a: {b: null}', 'a: {} # c\nz: 1\n'],
  ['text of several lines', 'a: x # c\n', 'a: "1\\n2\\n"', 'a: | # c\n  1\n  2\n'],
  ['a key behind text that ends in blank lines', 'a: |+\n  x\n\n', 'b: 1', 'a: |+\n  x\n\nb: 1\n'],
  ['a flow list', 'a: [x, y] # c\n', 'a: [x, "p,q"]', 'a: [x, "p,q"] # c\n'],
  [
    'a tag',
    'a: !Ref X\nb: !If\n  - p # c\n  - q\n',
    '{a: !Sub X, b: !If [p, r]}',
    'a: !Sub X\nb: !If\n  - p # c\n  - r\n',
  ],
  ['an alias is written out', 'a: &x {n: 1}\nb: *x\n', 'b: {n: 2}', 'a: &x {n: 1}\nb:\n  "n": 2\n'],
  [
    'an inherited key is overridden',
    'a: &x\n  k: 1\n  m: 1\nb:\n  <<: *x\n',
    'b: {k: 2}',
    'a: &x\n  k: 1\n  m: 1\nb:\n  <<: *x\n  k: 2\n',
  ],
  [
    'aliases follow an anchor where they should',
    'a: &x\n  k: 1\nb: *x\nc:\n  <<: *x\n',
    '{a: {k: 2}, b: {k: 2}, c: {k: 2}}',
    'a: &x\n  k: 2\nb: *x\nc:\n  <<: *x\n',
  ],
  ['an item moves with its comment', '- a # 1\n- b\n- c\n', '[b, c, a]', '- b\n- c\n- a # 1\n'],
  [
    'documents',
    '# top\na: 1\n---\nb: 2\n---\nc: 3\n',
    '[{z: 0}, {a: 1}, {c: 3}, {d: 4}]',
    '# top\nz: 0\n---\na: 1\n---\nc: 3\n---\nd: 4\n',
  ],
  ['a file of comments', '# none\n', 'a: 1', '# none\na: 1\n'],
])('YAML: %s', (_, text, change, expected) => {
  expect(patched(yaml, text, change)).toBe(expected);
});

test.each([
  ['an anchor that others share', 'a: &x {k: 1}\nb: *x\n', 'a: {k: 2}', /b\.k would not/],
  ['the removal of an inherited key', 'a: &x {k: 1}\nb: {<<: *x, m: 1}\n', 'b: {k: null}', /b\.k would not/],
  ['the removal of an anchor in use', 'a: &x 1\nb: *x\n', 'a: null', /anchor/],
])('YAML refuses %s', (_, text, change, message) => {
  expect(() => patched(yaml, text, change)).toThrow(message);
});

test('JSON Lines keeps its other lines', () => {
  expect(patched(jsonLines, '{"a":1.0}\n\n{"a":2,"b":2}', '[{a: 1}, {a: 3, b: 2}, [4]]')).toBe(
    '{"a":1.0}\n\n{"a":3,"b":2}\n[4]',
  );
});

const leaf = fc.constantFrom(
  0,
  1,
  2.5,
  null,
  true,
  '',
  'a',
  'no',
  '1',
  'a: b',
  'x\ny\n',
  'x\n\n',
  ' x\ny',
  '- #',
  "it's",
  '*a,b',
  '\u0085',
  ...['on', 'y', '0644', '22:22', '1_000', '2024-01-01', '=', '<<', '::1', 'a?', '1e3'],
  1e-7,
  1e21,
);
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    leaf,
    fc.array(tie('data'), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom('a', 'b', 'c', '1', 'a b', 'on', '__proto__', ''), tie('data'), {
      noNullPrototype: true,
    }),
  ),
}));

const FOR_BOTH = { aliasDuplicateObjects: false, compat: 'yaml-1.1' };

function commentedYaml(value, options?) {
  const document = new Document(value, FOR_BOTH);
  visit(document, {
    Scalar: (role, node) => void (role !== 'key' && Object.assign(node, { comment: ' c' })),
    Pair: (_, { key }) => void Object.assign(key, { commentBefore: ' k' }),
  });
  return document.toString(options);
}

const toLines = (value) => value.map((item) => JSON.stringify(item)).join('\n');
const plainYaml = (options) => (value) => new Document(value, FOR_BOTH).toString(options);

/** The data of a YAML text, which both versions must read alike. */
function readYaml(text) {
  const [old, now] = ['1.1', '1.2'].map((version) => parseYaml(text, { version, logLevel: 'error' }));
  expect(old, text).toEqual(now);
  return now;
}

const readJsonc = (text) => JSON.parse(text.replace(/\/\/ c/g, '').replace(/,(\s*\n\s*[\]}])/g, '$1'));

test.each([
  ['compact JSON', json, JSON.stringify, JSON.parse],
  ['indented JSON', json, (value) => JSON.stringify(value, null, 3).replaceAll('\n', '\r\n'), JSON.parse],
  [
    'JSON with comments and commas',
    json,
    (value) =>
      JSON.stringify(value, null, 1)
        .replace(/([^[{,])\n/g, '$1,\n')
        .replaceAll('\n', ' // c\n'),
    readJsonc,
  ],
  ['JSON Lines', jsonLines, toLines, (text) => text.split('\n').map((line) => JSON.parse(line))],
  ['block YAML', yaml, plainYaml({}), readYaml],
  [
    'YAML with comments and CRLF',
    yaml,
    (value) => commentedYaml(value, { indent: 4, indentSeq: false }).replaceAll('\n', '\r\n'),
    readYaml,
  ],
  ['flow YAML', yaml, plainYaml({ collectionStyle: 'flow', lineWidth: 20 }), readYaml],
])('%s gets the intended value, and keeps the text around the edit', (_, format, print, read) => {
  const around = (middle) => ['first', { head: 'before', middle, tail: 'after' }, 'last'];
  check(
    fc.property(fc.oneof(related(data), fc.tuple(data, data)), ([before, after]) => {
      const text = print(around(before));
      const edited = edit(open(format, text), open(json, JSON.stringify(around(after))).root.value).text;
      expect(equal(read(edited), around(after)), edited).toBe(true);
      expect(edited.slice(0, edited.indexOf('middle'))).toBe(text.slice(0, text.indexOf('middle')));
      expect(edited.slice(edited.indexOf('tail'))).toBe(text.slice(text.indexOf('tail')));
    }),
  );
});
