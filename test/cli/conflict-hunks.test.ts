import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { check } from '../support/arbitraries.ts';
import { marked, merged } from '../support/merging.ts';

const step = (name, ...more) =>
  [`- name: ${name}`, ...more.map((line) => `  ${line}`)].map((line) => `  ${line}\n`).join('');
const steps = (...items) => `steps:\n${step('first', 'shell: bash')}${items.join('')}z: 1\n`;
const [lint, unit] = ['lint', 'unit'].map((name) => step(name, 'shell: bash', `run: ${name}`, 'if: always'));
const record = (name) => `  {\n    "shell": "bash",\n    "run": "${name}",\n    "if": true\n  },\n`;
const job = (name) => `  a: ${name}\n  shell: bash\n  b: ${name}\n  if: always\n`;
const text = (name) => `b: |\n  ${name}\n  same\n  ${name}\n`;
const document = (name) => `---\nkind: A\nname: ${name}\nshell: bash\n`;
const keepingBoth = (result) => result.replace(/^\|{7}.*?(?=^={7})/gms, '').replace(/^[<=>]{7}.*\n/gm, '');

afterEach(() => {
  process.env.GIT_CONFIG_VALUE_0 = 'merge';
});

test.each([
  ['two new items', 'yaml', steps, '', lint, unit],
  ['two new items each', 'yaml', steps, '', lint + lint.replaceAll('lint', 'a'), unit + unit.replaceAll('unit', 'b')],
  ['two new items of JSON', 'json', (items) => `[\n${items}  1\n]\n`, '', record('lint'), record('unit')],
  ['two new documents', 'yaml', (more) => `a: 1\n---\nb: 1\n${more}`, '', document('lint'), document('unit')],
  ['one new key with two texts', 'yaml', (more) => `a: 1\n${more}`, '', text('lint'), text('unit')],
  ['an edit and a removal', 'yaml', steps, lint, lint.replace('always', 'never'), ''],
  [
    'two fields of one item',
    'yaml',
    steps,
    lint,
    lint.replace('bash', 'sh').replace('always', 'a'),
    lint.replace('bash', 'zsh').replace('always', 'b'),
  ],
])('a conflict of %s is one hunk', (_, type, file, base, ours, theirs) => {
  expect(
    merged(
      type,
      [base, ours, theirs].map((part) => file(part)),
    ).text,
  ).toBe(file(marked(ours, theirs)));
});

test('a new key with two objects is one hunk below that key', () => {
  const texts = ['', `job:\n${job('lint')}`, `job:\n${job('unit')}`].map((more) => `a: 1\n${more}`);
  expect(merged('yaml', texts).text).toBe(`a: 1\njob:\n${marked(job('lint'), job('unit'))}`);
});

test('conflicts in different entries, items and documents stay small and apart', () => {
  const file = (value) => {
    const item = (name) => `  - name: ${name}\n    k: 1\n${value('    v')}`;
    return `name: c\n${value('a')}m: 1\n${value('b')}l:\n${item('p')}${item('q')}---\nname: d\nk: 1\n${value('c')}m: 1\n${value('d')}`;
  };
  const texts = [1, 2, 3].map((n) => file((key) => `${key}: ${n}\n`));
  expect(merged('yaml', texts, ['name']).text).toBe(file((key) => marked(`${key}: 2\n`, `${key}: 3\n`)));
});

test('a document that both sides edit is not one hunk, though nothing names it', () => {
  const file = (value) => `k: 1\n${value('a')}m: 1\n${value('b')}---\nk: 1\n`;
  const texts = [1, 2, 3].map((n) => file((key) => `${key}: ${n}\n`));
  expect(merged('yaml', texts).text).toBe(file((key) => marked(`${key}: 2\n`, `${key}: 3\n`)));
});

describe.each(['merge', 'diff3', 'zdiff3'])('in the style %s', (style) => {
  const lines = fc.shuffledSubarray([
    'shell: bash',
    'if: always',
    'env:\n      CI: 1',
    'run: |\n      make\n      test',
  ]);
  const added = (side) =>
    fc.array(lines, { minLength: 1, maxLength: 2 }).map((all) => all.map((more, n) => step(side + n, ...more)));

  test('keeping both sides gives every new item whole', () => {
    process.env.GIT_CONFIG_VALUE_0 = style;
    let sharing = 0;
    check(
      fc.property(added('a'), added('b'), fc.boolean(), (ours, theirs, isAtEnd) => {
        const file = (items) => steps(...items, isAtEnd ? '' : unit);
        const { text: result } = merged('yaml', [[], ours, theirs].map(file));
        expect(result.match(/^<{7}/gm)).toHaveLength(1);
        expect(parse(keepingBoth(result))).toEqual(parse(file([...ours, ...theirs])));
        if ([ours, theirs].every((items) => items.join().includes('bash'))) sharing++;
      }),
      60,
    );
    expect(sharing).toBeGreaterThan(12);
  });
});
