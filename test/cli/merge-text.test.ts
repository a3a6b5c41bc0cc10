import { describe, expect, test } from 'vitest';
import { once } from '../../src/cli/merge/merging.ts';
import { folderWith, MAIN } from '../support/command.ts';
import { marked, merged } from '../support/merging.ts';

// Our edit is on the line before theirs, so that git alone has a conflict.
test.each([
  ['a bare no', 'facts: true\n', 'facts: no\n'],
  ['an octal mode', 'mode: 644\n', 'mode: 0644\n'],
  ['quotes', 'ports: [22:22]\n', 'ports: ["22:22"]\n'],
  ['a key in quotes', 'on: push\n', '"on": push\n'],
  ['a number as a key', 'k: 1\n', '201: x\nk: 1\n'],
  ['folded text behind a blank line', 'k: 1\n', '\nd: >-\n  one two\n  three\nk: 1\n'],
  ['comments under a renamed key', 'old:\n  # why\n  k: 1 # so\n', 'new:\n  # why\n  k: 1 # so\n'],
  ['comments under a moved key', 'a:\n  # why\n  k: 1\n', 'b:\n  a:\n    # why\n    k: 1\n'],
  ['sorted keys, with their comments', '# c\nc: 1\n# b\nb: 1\n', '# b\nb: 1\n# c\nc: 1\n'],
  ['a list as a block', 'l: [a, b]\n', 'l:\n- a\n- b\n'],
  ['an anchor and a merge key', 'a:\n  k: 1\nb:\n  k: 1\n', 'a: &a\n  k: 1\nb:\n  <<: *a\n'],
  ['a key that is commented out', 'a: 1\nb: 1\n', '# a: 1\nb: 1\n'],
  ['no last line end', 'a: 1\n', 'a: 1'],
])('their edit arrives as they wrote it: %s', (_, base, theirs) => {
  const texts = [`z: 1\n${base}`, `z: 2\n${base}`, `z: 1\n${theirs}`];
  expect(merged('yaml', texts)).toEqual({ text: `z: 2\n${theirs}`, conflicts: [] });
});

const script = (...lines) => `run: |\n${lines.map((line) => `  ${line}\n`).join('')}`;

test.each([
  [
    'keys of a sorted object',
    'a: 1\nz: 1\n',
    'a: 1\nc: 1\nz: 1\n',
    'a: 1\nb: 1\nd: 1\nz: 1\n',
    'a: 1\nb: 1\nc: 1\nd: 1\nz: 1\n',
  ],
  [
    'keys sorted without regard to case',
    'a: 1\nZ: 1\n',
    'a: 1\nC: 1\nZ: 1\n',
    'a: 1\nb: 1\nZ: 1\n',
    'a: 1\nb: 1\nC: 1\nZ: 1\n',
  ],
  ['keys of an object in no order', 'z: 1\n', 'z: 1\nc: 1\n', 'z: 1\nb: 1\n', 'z: 1\nc: 1\nb: 1\n'],
  ['a new key, and their sorting', 'c: 1\na: 1\n', 'c: 1\na: 1\nb: 1\n', 'a: 1\nc: 1\n', 'a: 1\nb: 1\nc: 1\n'],
  [
    'a heading, and their sorting',
    '# top\n\nc: 1\na: 1\n',
    '# top\n\nc: 2\n# a\na: 1\n',
    '# top\n\na: 1\nc: 1\n',
    '# top\n\n# a\na: 1\nc: 2\n',
  ],
  ['two sections', 'z: 1\n', 'z: 1\n\n# x\nx: 1\n', 'z: 1\n\n# w\nw: 1\n', 'z: 1\n\n# x\nx: 1\n\n# w\nw: 1\n'],
  [
    'a comment, and a key before its entry',
    'z: 1\nb: 1\n',
    'z: 1\n# b\nb: 1\n',
    'z: 1\ny: 1\nb: 1\n',
    'z: 1\ny: 1\n# b\nb: 1\n',
  ],
  ['a comment above a key that they rename', 'old: 1\n', '# why\nold: 1\n', 'new: 1\n', '# why\nnew: 1\n'],
  [
    'one key at two places',
    'b: 1\nc: 1\nd: 1\n',
    'x: 1\nb: 1\nc: 1\nd: 1\n',
    'b: 1\nc: 1\nd: 1\n# x\nx: 1\n',
    '# x\nx: 1\nb: 1\nc: 1\nd: 1\n',
  ],
  ['a value, and its comment', 'a: 1 # x\n', 'a: 2 # x\n', 'a: 1 # y\n', 'a: 2 # y\n'],
  ['a value, and its quotes', "a: 'x'\n", "a: 'y'\n", 'a: "x"\n', 'a: "y"\n'],
  ['a value, and its null left out', 'a: ~\n', 'a: [1]\n', 'a:\n', 'a: [1]\n'],
  [
    'a branch, and their indentation',
    'a:\n  b: 1\n',
    'a:\n  b: 1\n  c: |\n    x\n',
    'a:\n    b: 1\n',
    'a:\n    b: 1\n    c: |\n      x\n',
  ],
  [
    'an item, and their block style',
    'a: [x, no]\n',
    'a: [x, no, z]\n',
    'a:\n  - x # first\n  - no\n',
    'a:\n  - x # first\n  - no\n  - z\n',
  ],
  ['two keys for an empty object', 'a: {}\n', 'a:\n  c: 1\n', 'a:\n  b: 1\n', 'a:\n  b: 1\n  c: 1\n'],
  ['the removal of every key', 'a:\n  b: 1\n  c: 1\n', 'a:\n  b: 1\n', 'a:\n  c: 1\n', 'a: {}\n'],
  [
    'the first key of an item',
    '- a: x\n  b: 1\n',
    '- a: x\n  b: 2\n',
    '- if: no\n  a: x\n  b: 1\n',
    '- if: no\n  a: x\n  b: 2\n',
  ],
  ['a document before the first', 'a: 1\n', 'a: 2\n', 'b: 1\n---\na: 1\n', 'b: 1\n---\na: 2\n'],
  [
    'an anchor that others share',
    'a: &x\n  k: 1\n  m: 1\nb: *x\n',
    'a: &x\n  k: 2\n  m: 1\nb: *x\n',
    'a: &x\n  k: 1\n  m: 2\nb: *x\n',
    'a: &x\n  k: 2\n  m: 2\nb: *x\n',
  ],
  ['their line ends', 'a: 1\n', 'a: 2\n', 'a: 1\r\n', 'a: 2\r\n'],
  ['a file that both add', '', '# top\na: 1\nc: 1\n', '# top\na: 1\nb: no\n', '# top\na: 1\nb: no\nc: 1\n'],
  [
    'far lines of one text',
    `a: 1\nb: 1\n${script(1, 2, 3)}`,
    `a: 2\nb: 1\n${script('x', 2, 3)}`,
    `a: 1\nb: 2\n${script(1, 2, 'y')}`,
    `a: 2\nb: 2\n${script('x', 2, 'y')}`,
  ],
])('YAML joins %s', (_, base, ours, theirs, text) => {
  expect(merged('yaml', [base, ours, theirs])).toEqual({ text, conflicts: [] });
});

test.each([
  ['one line', 'json', '{"a":[1],"b":1}', '{"a":[0,1],"b":1}', '{"a":[1,2.0],"c":1}', '{"a":[0,1,2.0],"c":1}'],
  [
    'a last key each',
    'json',
    '{\n\t"z": 1\n}',
    '{\n\t"z": 1,\n\t"b": 1 // b\n}',
    '{\n\t"z": 1,\n\t"a": "\\u00e9"\n}',
    '{\n\t"z": 1,\n\t"b": 1, // b\n\t"a": "\\u00e9"\n}',
  ],
  ['their lines and commas', 'json', '[1, 2]', '[0, 1, 2]', '[\n  1,\n  2,\n]', '[\n  0,\n  1,\n  2,\n]'],
  ['the removal of every key', 'json', '{\n  "a": 1,\n  "b": 1\n}', '{\n  "a": 1\n}', '{\n  "b": 1\n}', '{}'],
  ['a file that both add', 'json', '', '{\n  "b": 1\n}\n', '{\n  "a": 1\n}\n', '{\n  "a": 1,\n  "b": 1\n}\n'],
  [
    'neighbouring records',
    'jsonl',
    '{"id":1}\n{"id":2}\n',
    '{"id":1,"a":1}\n{"id":2}\n',
    '{"id":1}\n{"id": 2, "b": 1.0}\n',
    '{"id":1,"a":1}\n{"id": 2, "b": 1.0}\n',
  ],
])('JSON joins %s', (_, type, base, ours, theirs, text) => {
  expect(merged(type, [base, ours, theirs])).toEqual({ text, conflicts: [] });
});

test('an item that they move by its key has their comment and our edit', () => {
  const texts = [
    '- id: 1\n  k: 1\n- id: 2\n- id: 3\n',
    '- id: 1\n  k: no\n- id: 2\n- id: 3\n',
    '- id: 2\n- id: 3\n# last\n- id: 1 # one\n  k: 1\n',
  ];
  expect(merged('yaml', texts, ['id'])).toEqual({
    text: '- id: 2\n- id: 3\n# last\n- id: 1 # one\n  k: no\n',
    conflicts: [],
  });
});

test.each([
  ['their spelling and comment', 'a: 1\n', 'a: 2\n', 'a: no # why\n', marked('a: 2\n', 'a: no # why\n')],
  [
    'another reading of a value that we change',
    'mode: 644\n',
    'mode: 755\n',
    'mode: 0644\n',
    marked('mode: 755\n', 'mode: 0644\n'),
  ],
  [
    'a comment in what we remove',
    'a: 1\nb: 1\n',
    'b: 1\n',
    'a: 1 # keep\nb: 1\n',
    `${marked('', 'a: 1 # keep\n')}b: 1\n`,
  ],
  [
    'a comment on an item that we remove',
    '- a\n- b\n',
    '- b\n',
    '- a # keep\n- b\n',
    `${marked('', '- a # keep\n')}- b\n`,
  ],
  [
    'an edit of what we remove with its comment',
    '# a\na: 1\nb: 1\n',
    'b: 1\n',
    '# a\na: 2\nb: 1\n',
    `${marked('', '# a\na: 2\n')}b: 1\n`,
  ],
  [
    'one new key with two comments',
    'a: 1\n',
    'a: 1\n# x\nb: 1\n',
    'a: 1\n# y\nb: 1\n',
    `a: 1\n${marked('# x\n', '# y\n')}b: 1\n`,
  ],
  [
    'one new key with two objects',
    'a: 1\n',
    'a: 1\nb:\n  x: 1\n',
    'a: 1\nb:\n  z: 1\n',
    `a: 1\nb:\n${marked('  x: 1\n', '  z: 1\n')}`,
  ],
  [
    'one new key with two values, far apart',
    'b: 1\nc: 1\n',
    'x: 1\nb: 1\nc: 1\n',
    'b: 1\nc: 1\nx: 2\n',
    `${marked('x: 1\n', 'x: 2\n')}b: 1\nc: 1\n`,
  ],
  [
    'neighbouring lines of one text',
    script(1, 2, 3, 4),
    script('x', 2, 3, 4),
    script(1, 'y', 3, 'z'),
    `run: |\n${marked('  x\n  2\n', '  1\n  y\n')}  3\n  z\n`,
  ],
  [
    'an edit, and a successor',
    '- login: ann\n  admin: false\n',
    '- login: ann\n  admin: true\n',
    '- login: bob\n  admin: false\n',
    marked('- login: ann\n  admin: true\n', '- login: bob\n  admin: false\n'),
  ],
])('a conflict shows %s', (_, base, ours, theirs, text) => {
  expect(merged('yaml', [base, ours, theirs])).toEqual({ text, conflicts: [expect.any(String)] });
});

test('two different orders of the keys are a conflict', () => {
  expect(merged('json', ['{"a":1,"b":1,"c":1}', '{"b":1,"a":1,"c":1}', '{"b":1,"c":1,"a":1}']).conflicts).toEqual([
    'the root',
  ]);
});

test("text that cannot be joined to the merged data gets git's markers", () => {
  const texts = ['a: &x 1\n', 'a: &x 2\n', 'a: &x 1\nb: *x\n'];
  expect(merged('yaml', texts)).toEqual({
    text: marked('a: &x 2\n', 'a: &x 1\nb: *x\n'),
    conflicts: ['lines that cannot be joined safely'],
  });
});

describe.each([
  ['a scalar', 'a: &x 1\n', 'a: &x 2\n', 'b: *x\n'],
  ['a scalar in a list', 'a: &x 1\n', 'a: &x 2\n', 'b: [1, *x, 2, *x]\n'],
  ['an object that gains a key', 'a: &x\n  k: 1\n', 'a: &x\n  j: 1\n  k: 1\n', 'b: *x\n'],
  ['a list that loses an item', 'a: &x [1, 2]\n', 'a: &x [2]\n', 'b:\n  - c: *x\n'],
  ['an object behind <<', 'a: &x {j: 1, k: {n: 1}}\n', 'a: &x {k: {n: 2}, l: 1}\n', 'b:\n  <<: *x\n  m: 1\n'],
  ['an anchor inside an anchor', 'a: &x 1\nc: &y [*x]\n', 'a: &x 2\nc: &y [*x]\n', 'b: *y\n'],
  ['a name that each document has', 'c: &x 0\n---\na: &x 1\n', 'c: &x 0\n---\na: &x 2\n', 'b: *x\n'],
  ['a name that was there twice', 'c: &x 0\na: &x 1\n', 'c: &x 0\na: &x 2\n', 'b: *x\n'],
])('an edit to %s, and a new alias of it', (_, before, after, alias) => {
  const sides = [`${after}z: 0\n`, `${before}z: 0\n${alias}`];
  test.each([
    ['theirs', sides],
    ['ours', sides.toReversed()],
  ])('merge as by lines where the alias is %s', (_, [ours, theirs]) => {
    expect(merged('yaml', [`${before}z: 0\n`, ours, theirs])).toEqual({
      text: `${after}z: 0\n${alias}`,
      conflicts: [],
    });
  });
});

test('a new alias that would find a new anchor of its name is a conflict', () => {
  const file = (middle, last) => `a: &x 1\n${middle}z: 0\n${last}`;
  expect(merged('yaml', [file('', ''), file('c: &x 2\n', ''), file('', 'b: *x\n')]).conflicts).toEqual(['b']);
});

test('a conflict that both ways of joining would write alike still gets markers', () => {
  const { text, conflicts } = merged('json', ['[0, [2, 2, 0]]\n', '[[], 0]\n', '[[]]\n']);
  expect(text).toBe(marked('[[], 0]\n', '[[]]\n'));
  expect(conflicts).not.toEqual([]);
});

const rows = (...ids) => ids.map((id) => `- id: ${id}\n`).join('');

test('a clean merge by lines gives way only to a key, or to other data', () => {
  const addsTwice = [rows(1, 2), rows(9, 1, 2), rows(1, 2, 9)];
  expect(merged('yaml', addsTwice)).toEqual({ text: rows(9, 1, 2, 9), conflicts: [] });
  expect(merged('yaml', addsTwice, ['id']).text).toBe(
    `${rows(9, 1, 2)}<<<<<<< merged by data\n=======\n${rows(9)}>>>>>>> merged by lines\n`,
  );
  const addsApart = [rows(1, 2), `${rows(9)}  k: 1\n${rows(1, 2)}`, `${rows(1, 2, 9)}  k: 2\n`];
  expect(merged('yaml', addsApart, ['id']).text).toBe(`${rows(9)}${marked('  k: 1\n', '  k: 2\n')}${rows(1, 2)}`);
  const inText = (first, last) => `- id: 1\n  ${script(first, 2, last).replaceAll('\n  ', '\n    ')}`;
  expect(merged('yaml', [inText(1, 3), inText('x', 3), inText(1, 'y')], ['id'])).toEqual({
    text: inText('x', 'y'),
    conflicts: [],
  });
});

test('a key that lines put into JSON twice stands only if it has one value', () => {
  const file = (first, last) => `{\n${first}"a": 1,\n"b": 1,\n${last}"c": 1\n}\n`;
  const texts = (value) => [file('', ''), file('"x": 1,\n', ''), file('', `"x": ${value},\n`)];
  expect(merged('json', texts(1))).toEqual({
    text: file('"x": 1,\n', '"x": 1,\n'),
    conflicts: [],
    warning: expect.stringContaining('twice'),
  });
  expect(merged('json', texts(2)).conflicts).toEqual(['x']);
});

test('a side that mends a broken file merges', () => {
  const file = (first, last) => `[\n${first}\n2,\n${last}\n]\n`;
  expect(merged('json', [file('1', 3), file('1,', 3), file('1', 4)])).toEqual({ text: file('1,', 4), conflicts: [] });
});

test('their encoding arrives, formats may be mixed, and git need not be there', () => {
  const { run, spawn } = folderWith({
    'b.yaml': 'a: 1\nb: 1\n',
    'o.yaml': 'a: 2 # c\nb: 1\n',
    't.yaml': '\ufeffa: 1\nb: no\n',
    't.json': '{"a": 1, "b": "no"}',
  });
  expect(run('merge3 b.yaml o.yaml t.yaml').out).toBe('\ufeffa: 2 # c\nb: no\n');
  expect(run('merge3 b.yaml o.yaml t.json').out).toBe('a: 2 # c\nb: "no"\n');
  const words = ['PATH=', process.execPath, MAIN, 'merge3', 'b.yaml', 'o.yaml', 'b.yaml'];
  expect(spawn('env', words)).toMatchObject({ status: 0, out: 'a: 2 # c\nb: 1\n' });
});

test('the passes of a merge share work only on the same three versions', () => {
  const merging = { memory: new Map() };
  expect(once(merging, ['base', 'ours', 'theirs'], () => 'first')).toBe('first');
  expect(once(merging, ['base', 'ours', 'theirs'], () => 'again')).toBe('first');
  expect(once(merging, ['base', 'ours', 'another'], () => 'anew')).toBe('anew');
});
