import { parseChanges, patch } from 'deepsmith';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.ts';
import { runOn, throughChanges } from '../support/files.ts';

const BARE = 'a: no\nb: 0644\nc: 22:22\nd: 2024-01-01\ne: 1e3\nf: 0o17\ng: 1_000\nh: =\n201: x\non: x\n"off": x\n';
const nested = (text) => `new:\n${text.replace(/^(?=.)/gm, '  ')}`;

test.each([
  ['a layer', 'merge a.yaml b.yaml'],
  ['a layer behind one of JSON', 'merge a.yaml same.json b.yaml same.json'],
  ['a merge patch', 'patch a.yaml b.yaml'],
])('what the YAML versions read differently goes through %s as it was written', (_, line) => {
  const files = { 'a.yaml': 'z: 1\n', 'b.yaml': BARE + nested(BARE), 'same.json': '{"z": 1}' };
  const sorted = (text) => text.split('\n').sort();
  expect(sorted(runOn(files, line).out)).toEqual(sorted(`z: 1\n${BARE}${nested(BARE)}`));
});

test.each([
  ['a mode', 'mode: 0644\n', 'mode: 0755\n'],
  ['a mode that gains its zero', 'mode: 644\n', 'mode: 0644\n'],
  ['quotes that come', 'a: no\n', 'a: "no"\n'],
  ['a branch', 'z: 1\n', 'z: 1\nnew:\n  201: 22:22\n  on:\n    - no\n'],
  ['a bare key', 'a:\n  z: 1\n', 'a:\n  z: 1\n  201: x\n'],
  ['a key in quotes beside bare ones', '200: a\n', '200: a\n"201": b\n'],
  ['a key that gets quotes', 'a:\n  on: # when\n    - push\n', 'a:\n  "on": # when\n    - push\n'],
  ['a scalar in a tag', 'a: !If [x, no]\n', 'a: !If [x, off]\n'],
  ['an item that a bare key names', '- id: no\n  k: 1\n- id: b\n', '- id: no\n  k: 2\n- id: b\n'],
])('stored changes keep %s, in both directions', (_, before, after) => {
  expect(throughChanges(before, after, '--key id')).toEqual([after, before]);
});

test('stored changes hold what YAML 1.2 reads, for JSON and for the library', () => {
  const { run } = folderWith({ 'a.yaml': 'm: 0644\n', 'b.yaml': 'm: 0755\non: no\n', 'a.json': '{"m": 644}' });
  const changes = run('diff a.yaml b.yaml -f changes').out;
  expect(run('patch a.json -', changes).out).toBe('{"m": 755, "on": "no"}');
  expect(patch({ m: 644 }, parseChanges(changes))).toEqual({ m: 755, on: 'no' });
  expect(run('patch a.yaml -', changes.replace('"value":755', '"value":600')).out).toBe('m: 600\non: no\n');
});

test('changes that know no spellings apply to what YAML 1.2 reads', () => {
  const changes = [
    { kind: 'modified', path: ['mode'], value: 755, oldValue: 644 },
    { kind: 'moved', path: ['l', { index: 0, where: { id: 'no' } }], from: ['l', { index: 1, where: { id: 'no' } }] },
    { kind: 'added', path: ['l', { index: 0, where: { id: 'no' } }, 'k'], value: 'off' },
  ];
  const files = { 'a.yaml': 'mode: 0644\nl:\n- id: a\n- id: no\n  on: 22:22\n' };
  expect(runOn(files, 'patch a.yaml -', JSON.stringify({ version: 2, changes })).out).toBe(
    'mode: 755\nl:\n- id: no\n  on: 22:22\n  k: "off"\n- id: a\n',
  );
});

test.each([
  ['no', '"no"', 1],
  ['no', 'false', 1],
  ['0644', '644', 1],
  ['0o17', '15', 1],
  ['1e3', '1000', 1],
  ['22:22', "'22:22'", 1],
  ['{201: a}', '{"201": a}', 1],
  ['{on: a}', '{"on": a}', 1],
  ["{'on': a}", '{"on": a}', 0],
  ['[{on: a}, {"on": a}]', '[{on: a}, {"on": a}]', 0],
  ['0644', '00644', 0],
  ['007', '7', 0],
  ['1.0e+3', '1000', 0],
  ['!!str no', '"no"', 0],
  ['word', '"word"', 0],
])('between YAML files, %s against %s has the status %i', (a, b, status) => {
  const { run } = folderWith({ 'a.yaml': `k: ${a}`, 'b.yaml': `k: ${b}` });
  expect(['report', 'changes'].map((format) => run(`diff a.yaml b.yaml -f ${format}`).status)).toEqual([
    status,
    status,
  ]);
});

test('against JSON, 1.2 holds', () => {
  const text = 'a: no\nb: [0644, x]\non: 1\n';
  const { run } = folderWith({ 'a.yaml': text, 'a.json': '{"a": "no", "b": [644, "x"], "on": 1}', 'e.json': '{}' });
  expect(
    ['diff a.yaml a.json', 'merge a.yaml a.json --arrays union', 'patch a.yaml a.json'].map((line) => run(line).out),
  ).toEqual(['', text, text]);
  expect(JSON.parse(run('merge e.json a.yaml').out)).toEqual({ a: 'no', b: [644, 'x'], on: 1 });
  const operations = '[{"op":"test","path":"/a","value":"no"},{"op":"copy","from":"/b/0","path":"/c"}]';
  expect(run('patch a.yaml -', operations).out).toBe(`${text}c: 0644\n`);
  expect(run('patch a.yaml -', operations.replace('"no"', 'false')).status).toBe(1);
});

test('new text reads the same under both versions', () => {
  const layer = '{"l": ["x", ":8080", "a?", "a:b"], "a": "=", "b": 1e-5, "c": 1.5E3, "d": "1_0", "on": "y"}';
  expect(runOn({ 'a.yaml': 'l: [x]\n', 'b.json': layer }, 'merge a.yaml b.json').out).toBe(
    'l: [x, ":8080", "a?", a:b]\na: "="\nb: 1.0e-5\nc: 1.5E+3\nd: "1_0"\n"on": "y"\n',
  );
});

test("a layer's key meets the base's however it is spelt, and an alias is written out as it was", () => {
  const files = { 'a.yaml': '"200": a\nx: &x {on: no}\nz: *x\n', 'b.yaml': '200: b\nz: {k: 1}\n' };
  expect(runOn(files, 'merge a.yaml b.yaml').out).toBe('"200": b\nx: &x {on: no}\nz:\n  on: no\n  k: 1\n');
});

test.each([
  ['at the margin', 'a: "x\ny"\nb: 1\n', '2:1'],
  ['under its key', "a:\n  b: 'x\n  y'\n", '3:3'],
  ['after a blank line', 'a:\n  - "x\n\n  y: z"\n', '4:3'],
  ['after an escaped quote', 'a:\n  b: "x\\"\n  y"\n', '3:3'],
  ['after a doubled quote', "a:\n  b: 'x''\r\n  y'\r\n", '3:3'],
  ['in a later document', 'a: "x"\n---\nb: ["x\n  y\nz"]\n', '5:1'],
])('a quoted text that goes on %s is told which line to indent', (_, text, place) => {
  const { run, write } = folderWith({ 'a.yaml': text });
  expect(run('diff a.yaml a.yaml').err).toContain(`a.yaml:${place}: a quoted text goes on here; indent this line`);
  write({
    'a.yaml': text
      .split('\n')
      .map((line, index) => (index + 1 === Number.parseInt(place, 10) ? `    ${line}` : line))
      .join('\n'),
  });
  expect(run('diff a.yaml a.yaml').status).toBe(0);
});

test.each([
  ['is never closed', 'a: "x\nb: 1\n'],
  ['comes after another fault', 'a: @\nb: "x\ny"\n'],
])('a quoted text that %s is not blamed on an indent', (_, text) => {
  expect(runOn({ 'a.yaml': text }, 'diff a.yaml a.yaml')).toMatchObject({
    status: 2,
    err: expect.not.stringContaining('indent'),
  });
});

test('U+FFFE and U+FFFF are written as escapes, in keys and values', () => {
  const files = { 'a.yaml': "a: 'x'\n", 'b.json': JSON.stringify({ a: '\ufffe', '\uffff': 'b\n\uffff\n' }) };
  expect(runOn(files, 'merge a.yaml b.json').out).toBe('a: "\\ufffe"\n"\\uffff": "b\\n\\uffff\\n"\n');
});
