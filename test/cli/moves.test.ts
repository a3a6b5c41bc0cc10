import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSpelt } from '../../src/cli/data/numbers.ts';
import { parseFile } from '../../src/cli/files/read.ts';
import { json } from '../../src/cli/formats/json.ts';
import { yaml } from '../../src/cli/formats/yaml.ts';
import { withJsonPatch } from '../../src/cli/patches/standard.ts';
import { check } from '../support/arbitraries.ts';
import { entriesIn, fileShape, modelOf, textOf } from '../support/edited-files.ts';
import { throughChanges } from '../support/files.ts';

const open = (format, text) => parseFile({ name: 'file', text }, format, { number: readSpelt, keepsBare: true });
const patched = (format, text, operations) =>
  withJsonPatch(open(format, text), open(json, JSON.stringify(operations)), false).text;
const move = (from, path) => ({ op: 'move', from, path });

test.each([
  [
    'a rename',
    '# top\nold: # beside\n  # why\n  a: no\nz: 1\n',
    [move('/old', '/new')],
    '# top\nnew: # beside\n  # why\n  a: no\nz: 1\n',
  ],
  ['a rename of a flag', 'a: true # why\nz: 1\n', [move('/a', '/b')], 'b: true # why\nz: 1\n'],
  [
    'a rename and an edit',
    'old:\n  # why\n  a: 1\n',
    [move('/old', '/new'), { op: 'replace', path: '/new/a', value: 2 }],
    'new:\n  # why\n  a: 2\n',
  ],
  [
    'a move into another object',
    'a:\n  x: 1\n# above\nb: # beside\n  # why\n  k: |\n    text\n  # below\nz: 1\n',
    [move('/b', '/a/b')],
    'a:\n  x: 1\n  # above\n  b: # beside\n    # why\n    k: |\n      text\n    # below\nz: 1\n',
  ],
  [
    'a move into a new object',
    'z: 1\nm: 0644 # octal\n',
    [{ op: 'add', path: '/n', value: {} }, move('/m', '/n/m')],
    'z: 1\n"n":\n  m: 0644 # octal\n',
  ],
  ['a move over another value', "a: 1 # old\nb: 'x' # new\n", [move('/b', '/a')], "a: 'x' # new\n"],
  ['a move into a list', 'l:\n- x\nb:\n  k: 1 # c\n  m: 2\n', [move('/b', '/l/-')], 'l:\n- x\n- k: 1 # c\n  m: 2\n'],
  [
    'a move to the top of a list',
    '# a\n- a\n# b\n- b\n# c\n- c # 3\n',
    [move('/2', '/0')],
    '# c\n- c # 3\n# a\n- a\n# b\n- b\n',
  ],
  ['a swap', '# a\n- a\n# b\n- b\n', [move('/1', '/0')], '# b\n- b\n# a\n- a\n'],
  ['a move away from a heading', '# heading\n- a\n- b\n- c\n', [move('/0', '/2')], '# heading\n- b\n- c\n- a\n'],
  [
    'a move of a document',
    'a: 1 # c\n---\nb: 1\n---\nc: 1\n',
    [move('/0', '/2')],
    '---\nb: 1\n---\nc: 1\n---\na: 1 # c\n',
  ],
])('YAML keeps its comments through %s', (_, text, operations, expected) => {
  expect(patched(yaml, text, operations)).toBe(expected);
});

test('JSON keeps its comments through a move', () => {
  const text = '{\n  /* above\n   */\n  "a": { // in\n    "k": 1.0\n  }, // beside\n  "b": {\n    "x": 1\n  }\n}';
  expect(patched(json, text, [move('/a', '/b/a')])).toBe(
    '{\n  "b": {\n    "x": 1,\n    /* above\n     */\n    "a": { // in\n      "k": 1.0\n    } // beside\n  }\n}',
  );
});

test.each([
  ['a renamed key', 'old:\n  # why\n  a: 1\nz: 1\n', 'new:\n  # why\n  a: 1\nz: 1\n'],
  ['a branch that goes under another key', 'z: 1\na:\n  # why\n  k: 1\n', 'z: 1\nb:\n  a:\n    # why\n    k: 1\n'],
  [
    'an item that moves and changes',
    'l:\n# 1\n- id: 1 # one\n  k: 1\n- id: 2\n- id: 3\n',
    'l:\n- id: 2\n- id: 3\n# 1\n- id: 1 # one\n  k: 2\n',
  ],
])('stored changes keep the comments of %s', (_, before, after) => {
  expect(throughChanges(before, after, '--key id')).toEqual([after, before]);
});

test('one flag in place of another is no rename', () => {
  expect(throughChanges('z: 1\ndebug: true # for now\n', 'z: 1\ncache: true\n')[0]).toBe('z: 1\ncache: true\n');
});

test('two keys that held the new value lend it no comment', () => {
  expect(throughChanges('z: 1\na: 80 # http\nb: 80 # proxy\n', 'z: 1\nc: 80\n')[0]).toBe('z: 1\nc: 80\n');
});

function pointerTo(model, wanted) {
  const { entry, parent } = entriesIn(model).find(({ entry }) => entry === wanted);
  const above = parent === model ? '' : pointerTo(model, parent);
  return parent.isList ? `${above}/${parent.entries.indexOf(entry)}/v` : `${above}/${entry.id}`;
}

test.each([
  ['YAML', 'yaml', yaml],
  ['JSON', 'json', json],
])('%s: any key that moves to another object takes all its comments along', (_, type, format) => {
  let withComments = 0;
  check(
    fc.property(fileShape, fc.nat(), fc.nat(), (form, from, to) => {
      const model = modelOf(form);
      // A comment at the very top is about the file.
      model.entries[0].above = [];
      const sources = entriesIn(model).filter(({ parent }) => !parent.isList && parent.entries.length > 1);
      const { entry, parent } = sources[from % sources.length];
      const isOutside = ({ id }) => !id.startsWith(entry.id);
      const objects = entriesIn(model)
        .map((each) => each.entry)
        .filter((each) => each.entries && !each.isList && isOutside(each));
      const targets = [model, ...objects].filter((each) => each !== parent);
      if (!targets.length) return;
      const target = targets[to % targets.length];
      const text = textOf(model, type);
      const operation = move(
        pointerTo(model, entry),
        `${target === model ? '' : pointerTo(model, target)}/${entry.id}`,
      );
      target.entries.push(...parent.entries.splice(parent.entries.indexOf(entry), 1));
      withComments += Number(
        [entry, ...entriesIn(entry).map((each) => each.entry)].some(({ above, tail }) => above.at(-1) || tail),
      );
      const withoutBlanks = (each) => each.replace(/^\n/gm, '');
      expect(withoutBlanks(patched(format, text, [operation])), text).toBe(withoutBlanks(textOf(model, type)));
    }),
  );
  expect(withComments).toBeGreaterThan(60);
});
