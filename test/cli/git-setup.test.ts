import { chmodSync, cpSync, existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, MAIN } from '../support/command.ts';

/** A repository, and a way to give one file a base and two branches. Ours stays checked out. */
function repository(files = {}) {
  const folder = folderWith(files);
  const { git, write } = folder;
  git('init -b ours');
  const commit = (contents) => {
    write(contents);
    git('add -A');
    git('commit --allow-empty -m edit');
  };
  const branch = (name, base, ours, theirs) => {
    commit(base === undefined ? {} : { [name]: base });
    git('checkout -b theirs');
    commit({ [name]: theirs });
    git('checkout ours');
    commit({ [name]: ours });
  };
  return { ...folder, commit, branch };
}

test('a rebase keeps a commit that only sorts keys', () => {
  const { run, git, branch, read } = repository();
  run('git-setup');
  branch('a.yaml', 'b: 1\na: 1\n', 'a: 1\nb: 1\n', 'b: 2\na: 1\n');
  expect([git('rebase theirs').status, read('a.yaml'), git('rev-list --count theirs..ours').out]).toEqual([
    0,
    'a: 1\nb: 2\n',
    '1\n',
  ]);
});

test('a file that both sides add is merged', () => {
  const { run, git, branch, read } = repository();
  run('git-setup');
  branch('a.json', undefined, '{ "a": 1 }\n', '{ "b": 1 }\n');
  expect([git('merge theirs -m merged').status, read('a.json')]).toEqual([0, '{ "a": 1, "b": 1 }\n']);
});

test.each([
  ['merge', 'a: 2\nb: |\n<<<<<<< ours\n  2\n=======\n  3\n>>>>>>> theirs\n  x\nc: 2\n'],
  ['diff3', 'a: 2\nb: |\n<<<<<<< ours\n  2\n  x\n||||||| base\n  1\n=======\n  3\n  x\n>>>>>>> theirs\nc: 2\n'],
  ['zdiff3', 'a: 2\nb: |\n<<<<<<< ours\n  2\n||||||| base\n  1\n=======\n  3\n>>>>>>> theirs\n  x\nc: 2\n'],
])('the conflict style %s is followed', (style, text) => {
  const { run, git, branch, read } = repository();
  run('git-setup');
  git(`config merge.conflictStyle ${style}`);
  branch('a.yaml', 'a: 1\nb: |\n  1\nc: 1\n', 'a: 2\nb: |\n  2\n  x\nc: 1\n', 'a: 1\nb: |\n  3\n  x\nc: 2\n');
  expect([git('merge theirs').status, read('a.yaml')]).toEqual([1, text]);
});

test('all that the repository says already wins, and --remove gives back its bytes', () => {
  const attributes =
    '\ufeffenv/** merge=ours\r\n*.ndjson filter=lfs diff=lfs merge=lfs -text\r\nsecret* diff=git-crypt';
  const { run, git, read } = repository({ '.gitattributes': attributes });
  const config = read('.git/config');
  run('git-setup --diff --key id');
  expect(git('check-attr merge diff -- env/a.json a.ndjson secret.yml').out.match(/\S+$/gm)).toEqual([
    ...['ours', 'deepsmith'],
    ...['lfs', 'lfs'],
    ...['deepsmith', 'git-crypt'],
  ]);
  expect([run('git-setup --remove --dry-run').out, read('.git/config')]).toEqual([
    expect.stringContaining('would remove'),
    expect.stringContaining('deepsmith'),
  ]);
  expect([run('git-setup --remove').status, read('.gitattributes'), read('.git/config')]).toEqual([
    0,
    attributes,
    config,
  ]);
});

test('--remove takes away the file that the set-up made, and takes no other flag', () => {
  const { run, cwd } = repository();
  run('git-setup');
  expect(['--remove --diff', '--remove', '--remove'].map((flags) => run(`git-setup ${flags}`).status)).toEqual([
    2, 0, 0,
  ]);
  expect(existsSync(`${cwd}/.gitattributes`)).toBe(false);
});

test('running it again keeps the keys, until others are given or it is removed', () => {
  const { run, spawn, git } = repository();
  const setUp = (...words) => {
    spawn(process.execPath, [MAIN, 'git-setup', ...words]);
    return git('config --get-regexp deepsmith').out;
  };
  const keys = ['id', 'kind,metadata.name', "it's 100%", '%%A --key=x'].flatMap((key) => ['--key', key]);
  const first = setUp('--diff', ...keys);
  expect(first).toContain('kind,metadata.name');
  expect(setUp('--diff')).toBe(first);
  expect(setUp('--key', 'name').match(/--key=\w+/g)).toEqual(['--key=name']);
  run('git-setup --remove');
  expect(setUp()).not.toContain('--key');
});

test.each(['merge', 'rebase', 'cherry-pick'])('the way round -X theirs that it prints serves git %s', (command) => {
  const { run, git, spawn, branch, read } = repository();
  const [line] = /git -c .*/.exec(run('git-setup').out);
  expect(readFileSync('docs/command.md', 'utf8')).toContain(line);
  git('config user.name test');
  git('config user.email test@example.com');
  branch('a.yaml', 'a: 1\nm: 1\nz: 1\n', 'a: 2\nm: 1\nz: 2\n', 'a: 3\nm: 1\nz: 1\n');
  expect([git(`${command} -X theirs theirs`).status, git(`${command} --abort`).status]).toEqual([1, 0]);
  const { status } = spawn('sh', ['-c', line.replace(' merge -X', ` ${command} -X`).replace('BRANCH', 'theirs')]);
  // In a rebase, theirs is the commit that is replayed.
  expect([status, read('a.yaml')]).toEqual([0, `a: ${command === 'rebase' ? 2 : 3}\nm: 1\nz: 2\n`]);
});

const withoutItsFiles = (link) => rmSync(link);
function withoutItsDependencies(link) {
  rmSync(link);
  cpSync(dirname(MAIN), link, { recursive: true });
}

test.each([
  ['its files', withoutItsFiles],
  ['its dependencies', withoutItsDependencies],
])('when the package has lost %s, git merges and diffs by lines', (_, spoil) => {
  const { cwd, spawn, git, branch, read } = repository({ '.gitignore': '/100*\n' });
  const link = `${cwd}/100% 'odd`;
  symlinkSync(dirname(MAIN), link);
  spawn(process.execPath, [`${link}/main.js`, 'git-setup', '--diff']);
  branch('a.yaml', 'a: 1\nm: 1\nz: 1\n', 'a: 2\nm: 1\nz: 1\n', 'a: 3\nm: 1\nz: 2\n');
  expect(git('diff ours theirs').out).toContain('deepsmith diff');
  spoil(link);
  expect(git('diff ours theirs')).toMatchObject({ status: 0, out: expect.stringContaining('\n+z: 2\n') });
  expect([git('merge theirs').status, read('a.yaml')]).toEqual([
    1,
    '<<<<<<< ours\na: 2\n=======\na: 3\n>>>>>>> theirs\nm: 1\nz: 2\n',
  ]);
});

test('the set-up of an earlier release keeps working, and running it again mends it', () => {
  const lines = ['json', 'jsonc', 'jsonl', 'ndjson', 'yaml', 'yml'].map(
    (each) => `*.${each} merge=deepsmith diff=deepsmith\n`,
  );
  const { run, git, spawn, branch, read, write } = repository({
    '.gitattributes': `env/** merge=ours\n${lines.join('')}`,
  });
  spawn('git', ['config', 'merge.deepsmith.driver', `${process.execPath} ${MAIN} git-merge -- %O %A %B %L %P`]);
  spawn('git', ['config', 'diff.deepsmith.command', `${process.execPath} ${MAIN} git-diff --`]);
  branch('a.yaml', 'a: 1\nb: 1\n', 'a: 2\nb: 1\n', 'a: 1\nb: 2\n');
  expect([git('merge theirs -m merged').status, read('a.yaml')]).toEqual([0, 'a: 2\nb: 2\n']);
  write({ 'a.yaml': 'a: 3\n' });
  expect(git('diff').out).toContain('deepsmith diff');

  run('git-setup');
  expect(git('check-attr merge -- env/a.json').out).toContain(': ours');
  const { out } = git('diff a.yaml');
  git('checkout a.yaml');
  spawn('git', ['apply'], out);
  expect([read('a.yaml'), read('.git/config').includes('[diff')]).toEqual(['a: 3\n', false]);
});

const many = (value) => Array.from({ length: 400 }, (_, n) => `k${n}: ${value}${n}\n`).join('');

test.each([
  ['the last of many changes', many('a'), many('b'), '+k399: b399'],
  ['the end of a long text', `a: ${'x'.repeat(300)}\n`, `a: 1\nb: ${'x'.repeat(300)}end\n`, 'xend'],
  ['a comment beside a change of data', 'a: 1\nb: 1\n', 'a: 2\nb: 1 # why\n', '+b: 1 # why'],
  ['another spelling', 'a: 1\nmode: 644\n', 'a: 2\nmode: 0644\n', '0644'],
  ['only the report, where that tells all', 'a: 1\n', 'a: 2\n', /a: 2\n {2}\}\n$/],
])('the diff driver shows %s', (_, before, after, shown) => {
  const { run, git, commit, write } = repository();
  run('git-setup --diff');
  commit({ 'a.yaml': before });
  write({ 'a.yaml': after });
  expect(git('diff').out).toMatch(shown);
});

test('the diff driver shows a change of mode', () => {
  const { run, git, commit, cwd } = repository();
  run('git-setup --diff');
  commit({ 'a.json': '{}' });
  chmodSync(`${cwd}/a.json`, 0o755);
  expect(git('diff').out).toBe('deepsmith diff a/a.json b/a.json\nold mode 100644\nnew mode 100755\n');
});
