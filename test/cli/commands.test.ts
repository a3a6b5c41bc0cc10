import {
  chmodSync,
  chownSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import { parseChanges, patch } from 'deepsmith';
import fastJsonPatch from 'fast-json-patch';
import { expect, test } from 'vitest';
import { folderWith, MAIN } from '../support/command.ts';

const OLD = '{\n  "id": 9007199254740993,\n  "rate": 1.0,\n  "rows": [{ "id": 1, "n": 1 }, { "id": 2, "n": 1 }]\n}\n';
const NEW = OLD.replace('993', '995').replace('2, "n": 1', '2, "n": 1.50');
const versions = () => folderWith({ 'a.json': OLD, 'b.json': NEW });

test('diff compares numbers by their exact value, across formats', () => {
  const { run } = folderWith({ 'a.json': '[1.0, 1e2, 0.10000000000000000001, 31]', 'b.yaml': '[1, 100, 0.1, 0x1F]' });
  expect(run('diff a.json b.yaml -f lines')).toMatchObject({
    status: 1,
    out: 'modified: [2] = 0.1 (was 0.10000000000000000001)\n',
  });
  expect(run('diff a.json b.yaml --ignore 2')).toMatchObject({ status: 0, out: '' });
});

test('diff takes its options, each as often as wanted', () => {
  const { run } = versions();
  expect(run('diff a.json b.json -f lines --key name --key id --redact id').out).toBe(
    'modified: id = [redacted] (was [redacted])\nmodified: rows[id=2].n = 1.50 (was 1)\n',
  );
  expect(run('diff a.json b.json --only rows --only rate --tolerance 0.5').status).toBe(0);
  expect(run('diff a.json b.json --color').out).toContain('\u001b[31m');
  expect(run('diff a.json b.json --color --no-color').out).toMatch(/^- +id: 9007199254740993/m);
});

test.each(['changes', 'changes --key id', 'json-patch --key id', 'merge-patch'])(
  'a diff as %s patches the file byte for byte',
  (format) => {
    const { run } = versions();
    expect(run('patch a.json -', run(`diff a.json b.json --format ${format}`).out)).toMatchObject({
      status: 0,
      out: NEW,
    });
  },
);

test('changes reverse and conflict, and other programs read the patches', () => {
  const { run, read } = folderWith({
    'a.yaml': 'a: 1\nt: !Ref X\n',
    'b.yaml': 'a: 2.50\nt: !Sub X\n',
    'c.yaml': 'a: 7\nt: !Ref X\n',
  });
  run('diff a.yaml b.yaml -f changes -o p.json');
  expect(run('patch b.yaml p.json --reverse').out).toBe(read('a.yaml'));
  expect(run('patch c.yaml p.json -i')).toMatchObject({
    status: 1,
    err: expect.stringMatching(/--force\nmodified: a = 2.50 \(was 1\)/),
  });
  expect(run('patch c.yaml -', '[{"op":"test","path":"/a","value":1}]').status).toBe(1);
  expect(run('patch c.yaml p.json --force').out).toBe(read('b.yaml'));
  expect(
    run('patch a.yaml -', '[{"kind":"modified","path":["a"],"value":18446744073709551617,"oldValue":1.0}]').out,
  ).toMatch('a: 18446744073709551617');
  expect(patch({ a: 1 }, parseChanges(run('diff a.yaml b.yaml -f changes --only a').out))).toEqual({ a: 2.5 });
  expect(
    fastJsonPatch.applyPatch({ a: 1 }, JSON.parse(run('diff a.yaml b.yaml -f json-patch --only a').out)).newDocument,
  ).toEqual({ a: 2.5 });
});

test.each([
  ['', 'tags: [b, c]\nrows:\n- id: 2\n  x: 2\n'],
  ['--arrays union', 'tags: [a, b, c]\nrows:\n- id: 1\n- id: 2 # two\n- id: 2\n  x: 2\n'],
  ['--arrays append --key id', 'tags: [a, b, b, c]\nrows:\n- id: 1\n- id: 2 # two\n  x: 2\n'],
  ['--key id', 'tags: [b, c]\nrows:\n- id: 1\n- id: 2 # two\n  x: 2\n'],
  ['--key id --arrays replace', 'tags: [b, c]\nrows:\n- id: 2 # two\n  x: 2\n'],
])('merge %s', (flags, expected) => {
  const { run } = folderWith({
    'a.yaml': 'tags: [a, b]\nrows:\n- id: 1\n- id: 2 # two\n',
    'b.json': '{"tags": ["b", "c"], "rows": [{"id": 2, "x": 2}]}',
    'c.yml': '# none',
  });
  expect(run(`merge a.yaml b.json c.yml ${flags}`).out.replace(flags ? '' : ' # two', '')).toBe(expected);
});

test('merge replaces a value by one of another kind, and writes through no alias', () => {
  const { run } = folderWith({
    'a.yaml': 'a: 1\nb: {k: 1}\nc: !Ref X\nd: &d {k: 1}\ne: *d\n',
    'b.yaml': '{a: {k: 1}, b: 1, c: {k: 1}, e: {k: 2}}',
  });
  expect(run('merge a.yaml b.yaml').out).toBe('a:\n  k: 1\nb: 1\nc:\n  k: 1\nd: &d {k: 1}\ne:\n  k: 2\n');
});

const marked = (ours, theirs) => `<<<<<<< ours\n${ours}=======\n${theirs}>>>>>>> theirs\n`;

test.each([
  ['neighbouring lines', 'a: 1\nb: 1\n', 'a: 2\nb: 1\n', 'a: 1\nb: 2.0\n', 'a: 2\nb: 2.0\n'],
  ['a new key at its place', 'a: 1\nc: 1\n', 'a: 2\nc: 1\nd: 1\n', 'a: 1\nb: 1\nc: 1\n', 'a: 2\nb: 1\nc: 1\nd: 1\n'],
  [
    'their comments',
    'a: 1\nb: 1\n',
    'a: 2\nb: 1\n',
    'a: 1 # why\n# new\nc: 1\nb: 1\n',
    'a: 2 # why\n# new\nc: 1\nb: 1\n',
  ],
  ['their alias', 'a: &x [1]\nb: 1\n', 'a: &x [1]\nb: 2\n', 'a: &x [1]\nb: 1\nc: *x\n', 'a: &x [1]\nb: 2\nc: *x\n'],
  ['a second document', 'a: 1\n', 'a: 2\n', 'a: 1\n---\nb: 1\n', 'a: 2\n---\nb: 1\n'],
  [
    'a conflict',
    'a: 1\nb: 1\nc: 1\n',
    'a: 1\nb: 2\nc: 1\n',
    'a: 1\nb: 3\nc: 4\n',
    `a: 1\n${marked('b: 2\n', 'b: 3\n')}c: 4\n`,
  ],
  [
    'an edit of a removed item',
    '- id: 1\n- id: 2\n',
    '- id: 2\n',
    '- id: 1\n  x: 1\n- id: 2\n',
    `${marked('', '- id: 1\n  x: 1\n')}- id: 2\n`,
  ],
  [
    'two insertions at one place',
    '- a\n- b\n',
    '- x\n- a\n- b\n',
    '- z\n- a\n- b\n- c\n',
    `${marked('- x\n', '- z\n')}- a\n- b\n- c\n`,
  ],
  ['two edits of a comment', '# 1\na: 1\n', '# 2\na: 1\n', '# 3\na: 1\n', `${marked('# 2\n', '# 3\n')}a: 1\n`],
])('merge3: %s', (_, base, ours, theirs, out) => {
  const { run } = folderWith({ 'base.yml': base, 'ours.yml': ours, 'theirs.yml': theirs });
  expect(run('merge3 base.yml ours.yml theirs.yml --key id')).toMatchObject({
    out,
    status: Number(out.includes('<<<')),
  });
});

const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16 with a mark and CRLF', (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['big-endian UTF-16 without a mark', (text) => utf16(text).swap16()],
  ['no last line end', (text) => Buffer.from(text.trimEnd())],
])('%s reads as clean text, and is kept', (_, save) => {
  const { run } = folderWith({
    'a.yaml': save('å: |-\n  x\n  y\n'),
    'clean.json': '{"å": "x\\ny"}',
    'b.json': '{"b": "ø"}',
  });
  expect(run('diff a.yaml clean.json').status).toBe(0);
  expect(run('merge a.yaml b.json').bytes).toEqual(save('å: |-\n  x\n  y\nb: ø\n'));
});

test('a file is replaced whole or not at all, with its mode and behind its link', () => {
  const { run, read, cwd } = folderWith({ 'real.json': '{"a": 1}', 'b.yaml': 'a: 2', 'c.yaml': 'a: .inf' });
  chmodSync(`${cwd}/real.json`, 0o640);
  symlinkSync('real.json', `${cwd}/a.json`);
  expect([
    run('merge a.json c.yaml -i').status,
    run('merge a.json b.yaml -i --no-in-place').out,
    read('a.json'),
  ]).toEqual([2, '{"a": 2}', '{"a": 1}']);
  expect([run('merge a.json b.yaml -i').out, read('real.json')]).toEqual(['', '{"a": 2}']);
  expect([
    lstatSync(`${cwd}/a.json`).isSymbolicLink(),
    statSync(`${cwd}/a.json`).mode & 0o777,
    readdirSync(cwd).length,
  ]).toEqual([true, 0o640, 4]);
});

const LAUGHS = Array.from({ length: 30 }, (_, n) => `k${n + 1}: &k${n + 1} [*k${n}, *k${n}]`).join('\n');

test.each([
  ['a syntax error', 'x.json', '{\n  "a" 1\n}', /x\.json:2:7: colon expected/],
  ['a duplicate key', 'x.json', '{"a": 1,\n "a": 2}', /x\.json:2:2: duplicate key "a"/],
  ['a bad line', 'x.jsonl', '1\n2 3\n', /x\.jsonl:2:3: /],
  ['an empty file', 'x.json', '', /x\.json:1:1: value expected/],
  ['a YAML error', 'x.yaml', 'a: 1\n\tb: 2', /x\.yaml:\d:\d: /],
  ['a duplicate YAML key', 'x.yaml', '1: a\n"1": b', /x\.yaml:2:1: duplicate key/],
  ['an old code page', 'x.json', Buffer.from('["å"]', 'latin1'), /x\.json:1:3: .*UTF-8/],
  ['deep JSON', 'x.json', '['.repeat(1e6), /nested deeper/],
  ['a large YAML file', 'x.yaml', '#'.repeat(25e6), /24 MB/],
  ['deep YAML', 'x.yaml', '- '.repeat(1e6), /nested deeper/],
  ['aliases that multiply', 'x.yaml', `k0: &k0 a\n${LAUGHS}`, /aliases repeat/],
  ['an alias inside its anchor', 'x.yaml', '&a [*a]', /x\.yaml:1:5: /],
  ['an unknown format', 'x.txt', 'a = 1', /--input/],
])('%s is trouble', (_, name, content, message) => {
  const { status, out, err } = folderWith({ [name]: content }).run(`diff ${name} ${name}`);
  expect([status, out, err]).toEqual([2, '', expect.stringMatching(message)]);
  expect(err.split('\n')).toHaveLength(2);
});

test.each([
  ['a mistyped command', 'dif a.json b.json', /Did you mean diff/],
  ['a mistyped flag', 'diff a.json b.json --ignor x', /Did you mean --ignore/],
  ['no command', '', /Usage/],
  ['a missing file', 'diff a.json no.json', /cannot read no\.json: no such file/],
  ['a file that is too large', 'diff a.json large.json', /larger than 64 MB/],
  ['standard input twice', 'diff - -', /only one/],
  ['a malformed pattern', 'diff a.json b.json --ignore a[', /malformed path/],
  ['redaction of a patch', 'diff a.json b.json --redact id -f changes', /--ignore/],
  ['the reverse of a merge patch', 'patch a.json b.json --reverse', /only changes/],
  ['changes that hold holes', 'patch a.json holes.json', /holes/],
  ['a list for an object', 'merge a.json list.json', /only one of a\.json and list\.json/],
  ['a folder that is not there', 'merge a.json b.json -o no/x.json', /cannot write/],
])('%s is told without a stack trace', (_, line, message) => {
  const { run, write, cwd } = versions();
  write({ 'large.json': '', 'list.json': '[]' });
  const value = { $type: 'sparse', length: 4e9, value: [] };
  write({ 'holes.json': JSON.stringify({ version: 2, changes: [{ kind: 'added', path: ['a'], value }] }) });
  truncateSync(`${cwd}/large.json`, 65e6);
  const { status, err } = run(line);
  expect([status, err]).toEqual([2, expect.stringMatching(message)]);
  expect(err).not.toMatch(/^ +at /m);
});

test('help has examples, and there is a version, standard input and --', () => {
  const { run } = folderWith({ '-a': 'k: 1' });
  for (const name of ['diff', 'merge', 'patch', 'merge3', 'git-setup'])
    expect(run(`${name} --help`).out).toContain(`  deepsmith ${name} `);
  expect(run('--version')).toMatchObject({ status: 0, out: expect.stringMatching(/^\d+\.\d+\.\d+\n$/) });
  expect(run('diff --input yaml -- -a -', '{k: 1.0}').status).toBe(0);
});

test.each(['report', 'lines', 'html', 'changes', 'json-patch'])(
  'text from a file stays text in the format %s',
  (format) => {
    const { out } = folderWith({ 'a.json': '{}', 'b.json': '{"\\u001b[2J": "<script>\\u009b\\u202e"}' }).run(
      `diff a.json b.json -f ${format}`,
    );
    expect(out).toContain('script');
    expect(out).not.toMatch(format === 'html' ? /<script/ : /(?!\n)\p{C}/u);
  },
);

test('a closed pipe is no error, and JSON loads no YAML parser', () => {
  const { spawn } = folderWith({
    'a.json': '[]',
    'b.json': JSON.stringify(Array.from({ length: 30_000 }, (_, n) => n)),
    'c.yaml': '[]',
  });
  expect(
    spawn('sh', ['-c', '"$0" "$1" diff a.json b.json -f lines | head -n 1', process.execPath, MAIN]),
  ).toMatchObject({ out: 'added: [0] = 0\n', err: '' });
  const loadsYaml = (name) =>
    /node_modules\/yaml/.test(spawn('env', ['NODE_DEBUG=esm,module', process.execPath, MAIN, 'diff', name, name]).err);
  expect([loadsYaml('a.json'), loadsYaml('c.yaml')]).toEqual([false, true]);
});

test("the README's example prints what it shows", () => {
  const lines = /```console\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'))[1].split(/(?<=\n)/);
  const script = lines.flatMap((line) => (line[0] === '$' ? line.slice(2).replace('npx deepsmith', '"$0" "$1"') : []));
  const { out } = folderWith().spawn('sh', ['-c', script.join(''), process.execPath, MAIN]);
  expect(out).toBe(lines.filter((line) => line[0] !== '$').join(''));
});

test.each(['LOG_STREAM', 'LOG_TOKENS'])("the variable %s does not switch on the YAML parser's debug output", (name) => {
  const { spawn, run } = folderWith({ 'a.yaml': 'token: secret\nn: 1\n', 'b.yaml': 'token: secret\nn: 2\n' });
  const { out } = spawn('env', [`${name}=stdout`, process.execPath, MAIN, 'merge', 'a.yaml', 'b.yaml']);
  expect(out).toBe(run('merge a.yaml b.yaml').out);
});

test('a pipe is read to its end, and one without an end is refused', () => {
  const { spawn } = folderWith({ 'a.json': '{"n": 1}' });
  const diffWith = (feed) => spawn('sh', ['-c', `${feed} | "$0" "$1" diff a.json /dev/stdin`, process.execPath, MAIN]);
  expect(diffWith('cat a.json').status).toBe(0);
  expect(diffWith('yes')).toMatchObject({ status: 2, err: expect.stringMatching(/larger than 64 MB/) });
});

test.each([
  ['fifteen digits', '999999999999999', '999999999999998', 1],
  ['sixteen digits that round to one number', '9007199254740993', '9007199254740992', 1],
  ['their negatives', '-9007199254740993', '-9007199254740992', 1],
  ['an exponent', '10e1', '100', 0],
  ['a leading zero', '01', '1', 2],
])('whole numbers in JSON are read exactly: %s', (_, before, after, status) => {
  expect(folderWith({ 'a.json': `[${before}]`, 'b.json': `[${after}]` }).run('diff a.json b.json').status).toBe(status);
});

test.runIf(process.getuid?.() === 0)('root leaves an edited file to its owner', () => {
  const { run, read, cwd } = folderWith({ 'a.json': '{"a": 1}', 'b.json': '{"a": 2}' });
  chownSync(`${cwd}/a.json`, 1234, 5678);
  chmodSync(`${cwd}/a.json`, 0o2750);
  run('merge a.json b.json --in-place');
  const { uid, gid, mode } = statSync(`${cwd}/a.json`);
  expect([read('a.json'), uid, gid, mode & 0o7777]).toEqual(['{"a": 2}', 1234, 5678, 0o2750]);
});
