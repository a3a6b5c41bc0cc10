import { expect, test } from 'vitest';
import { folderWith } from '../support/command.ts';
import { runOn } from '../support/files.ts';

const FORMATS = ['review', 'report', 'lines', 'html'];

test.each([
  ['each record', 'jsonl', '{"pin": "SECRET", "n": "SHOWN"}\n{"pin": "SECRET"}\n', 'pin'],
  ['a new object of JSON', 'json', '{"SHOWN": {"pin": "SECRET", "n": 1}}', '*.pin'],
  ['an alias of it', 'yaml', 'pin: &p SECRET\ncopy: *p\nn: SHOWN\n', 'pin'],
  ['its anchor', 'yaml', 'first: &p SECRET\npin: *p\nn: SHOWN\n', 'pin'],
  ['an alias of its holder', 'yaml', 'db: &d {pin: SECRET, n: SHOWN}\nspare: *d\n', 'db.pin'],
  ['the object that << takes it from', 'yaml', 'base: &b {pin: SECRET, n: SHOWN}\nprod: {<<: *b}\n', 'prod.pin'],
  ['a chain of <<', 'yaml', 'a: &a {pin: SECRET}\nb: &b {<<: *a, n: SHOWN}\nc: {<<: [*b]}\nd: *b\n', 'c.pin'],
  ['an alias inside it', 'yaml', 'x: &x SECRET\nvault: {k: [*x]}\nn: SHOWN\n', 'vault'],
  ['an item, under an odd key', 'yaml', 'pin: &p SECRET\n\'a."*\\\': [{v: *p}, {w: SHOWN}]\n"": *p\n', 'pin'],
  ['a tag', 'yaml', 'a: !T {pin: &p SECRET}\nb: !U [*p, SHOWN]\n', 'a.pin'],
  ['a later document', 'yaml', 'n: SHOWN\n---\npin: &p SECRET\ncopy: *p\n', 'pin'],
])('a secret is hidden in %s', (_, type, text, pattern) => {
  const version = (n) => text.replace(/SECRET|SHOWN/g, `$&${n}`);
  const { run } = folderWith({ [`a.${type}`]: version(1), [`b.${type}`]: version(2) });
  for (const format of FORMATS) {
    const { status, out, err } = run(`diff a.${type} b.${type} -f ${format} --redact ${pattern}`);
    expect([format, status, out.includes('SECRET'), out.includes('SHOWN'), err]).toEqual([format, 1, false, true, '']);
  }
});

test('an alias of a secret is hidden in an item that has shifted', () => {
  const { run } = folderWith({
    'a.yaml': 'pin: &p SECRET\nl: [{id: 1}, {id: 2}, {id: 3, v: *p}]\n',
    'b.yaml': 'pin: &p SECRET\nl: [{id: 3, v: other}]\n',
  });
  for (const format of FORMATS)
    expect(run(`diff a.yaml b.yaml -k id -f ${format} --redact pin`)).toMatchObject({
      status: 1,
      out: expect.not.stringContaining('SECRET'),
    });
});

test.each([
  ['an alias without an anchor', 'b.yaml', 'pin: *SECRET\n', '1:6: this alias needs an anchor'],
  ['a key twice', 'b.yaml', 'SECRET: 1\nSECRET: 2\n', '2:1: duplicate key;'],
  ['a block header', 'b.yaml', 'pin: |SECRET\n', 'this is not YAML'],
  ['a tag', 'b.yaml', 'pin: !SECRET!x 1\n', 'this is not YAML'],
  ['a bare word', 'b.json', '{"pin": SECRET}', '1:9: invalid symbol'],
  ['a record', 'b.jsonl', '{}\n{"pin": 1 "SECRET"}\n', '2:11: comma expected'],
])('an error about %s quotes the file only without --redact', (_, name, text, message) => {
  const { run } = folderWith({ 'a.json': '{"pin": 1}', [name]: text });
  expect(run(`diff a.json ${name}`).err).toContain('SECRET');
  const { status, err } = run(`diff a.json ${name} --redact pin`);
  expect([status, err.includes('SECRET'), err]).toEqual([2, false, expect.stringContaining(message)]);
});

test('too many aliases of a secret are refused, until a pattern matches them', () => {
  const { run } = folderWith({ 'a.yaml': `pin: &p SECRET\nl: [${'*p,'.repeat(1001)}]\n`, 'b.yaml': 'l: []\n' });
  expect([run('diff a.yaml b.yaml --redact pin'), run('diff a.yaml b.yaml --redact pin --redact l.*')]).toMatchObject([
    { status: 2, out: '', err: expect.stringContaining('add a --redact') },
    { status: 1, out: expect.not.stringContaining('SECRET') },
  ]);
});

test('a path of a review is refused as a pattern, whether or not the files differ', () => {
  const { run } = folderWith({ 'a.yaml': 'env: [{name: PW, value: SECRET}]\n', 'b.yaml': 'env: []\n' });
  for (const other of ['a.yaml', 'b.yaml'])
    expect(run(`diff a.yaml ${other} -f review --redact env[name=PW].value`)).toMatchObject({
      status: 2,
      out: '',
      err: expect.stringContaining('use * or an index'),
    });
});

test.each([
  ['a slip', '--redact pni --redact pin', ['--redact "pni"']],
  ['a slip in --only', '--only pin --only l.nam', ['--only "l.nam"']],
  [
    'keys of one file alone, an item, and a null',
    '--redact old --only new --redact l.0 --only l.name --redact nil',
    [],
  ],
  ['--ignore', '--ignore pni', []],
])('patterns that match nothing get a warning: %s', (_, flags, named) => {
  const files = { 'a.yaml': 'pin: 1\nold: 1\nnil: ~\nl: [{name: a}]\n', 'b.yaml': 'pin: 2\nnew: 1\n---\nz: 1\n' };
  expect(runOn(files, `diff a.yaml b.yaml ${flags}`)).toMatchObject({
    status: 1,
    err: named.map((each) => `deepsmith: ${each} matches nothing in either file\n`).join(''),
  });
});
