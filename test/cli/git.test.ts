import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.ts';

/** A repository with the drivers, in which the branch `theirs` is merged into ours. */
function merging(name, base, ours, theirs) {
  const folder = folderWith();
  const { git, run, write } = folder;
  const commit = (content) => {
    write({ [name]: content });
    git('add -A');
    git('commit -m edit');
  };
  git('init -b ours');
  run('git-setup --diff');
  commit(base);
  git('checkout -b theirs');
  commit(theirs);
  git('checkout ours');
  commit(ours);
  return { ...folder, status: git('merge theirs -m merged').status, text: folder.read(name) };
}

const file = (a, b) => `{\n  "a": ${a},\n  "b": ${b},\n  "id": 12345678901234567890\n}\n`;

test.each([
  ['JSON', "it's a.json", file],
  ['YAML', '-a.yaml', (a, b) => `# top\na: ${a}\nb: ${b}\n`],
])('edits on neighbouring lines of %s merge cleanly', (_, name, make) => {
  expect(merging(name, make(1, 1), make(2, 1), make(1, 3))).toMatchObject({ status: 0, text: make(2, 3) });
});

test('a true conflict leaves markers', () => {
  const { status, text, git } = merging('a.json', file(1, 1), file(2, 1), file(3, 4));
  expect([status, text]).toEqual([
    1,
    file(2, 4).replace('  "a": 2,\n', '<<<<<<< ours\n$&=======\n  "a": 3,\n>>>>>>> theirs\n'),
  ]);
  expect(git('diff --cached')).toMatchObject({ status: 0, out: expect.stringContaining('Unmerged path a.json') });
});

test('a file that does not parse is merged by lines', () => {
  const template = (a, b) => `{{ ${a}\n\n\n\n${b}\n`;
  expect(merging('a.json', template(1, 1), template(2, 1), template(1, 3))).toMatchObject({
    status: 0,
    text: template(2, 3),
  });
  expect(merging('a.json', template(1, 1), template(2, 1), template(3, 1))).toMatchObject({
    status: 1,
    text: expect.stringContaining('<<<<<<< ours'),
  });
});

test('git diff shows changed, renamed, new and broken files, and a changed comment', () => {
  const { git, write } = merging('a.json', file(1, 1), file(2, 1), file(1, 3));
  write({ 'a.json': `// why\n${file(2, 3)}` });
  expect(git('diff').out).toContain('+// why');
  git('mv a.json b.json');
  write({ 'b.json': file(5, 3), 'new.yaml': 'k: 1\n' });
  git('add -A');
  const { status, out } = git('diff --cached -M');
  expect([status, out]).toEqual([
    0,
    expect.stringMatching(/a\/a\.json b\/b\.json\n.*\n- +a: 2\n\+ +a: 5\n[\s\S]*\+k: 1/),
  ]);
  write({ 'b.json': '{ broken\n' });
  expect(git('diff')).toMatchObject({ status: 0, out: expect.stringContaining('+{ broken') });
});

test('git-setup changes only its repository, and twice is the same as once', () => {
  const attributes = '* text=auto\npackage-lock.json -diff';
  const { git, run, read, cwd } = folderWith({ '.gitattributes': attributes });
  const state = () => [read('.gitattributes'), read('.git/config')];
  expect(run('git-setup').status).toBe(2);
  git('init');
  const untouched = state();
  expect([run('git-setup --dry-run').out, state()]).toEqual([
    expect.stringContaining('merge.deepsmith.driver'),
    untouched,
  ]);
  run('git-setup --diff');
  const once = state();
  run('git-setup --diff');
  expect([state(), existsSync(`${cwd}/.gitconfig`)]).toEqual([once, false]);
  expect(git('check-attr diff a.yml package-lock.json').out).toBe(
    'a.yml: diff: deepsmith\npackage-lock.json: diff: unset\n',
  );
});
