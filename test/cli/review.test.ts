import { expect, test } from 'vitest';
import { folderWith, MAIN } from '../support/command.ts';
import { manifest, runOn, stream } from '../support/files.ts';

const shown = (type, before, after, flags = '') =>
  runOn({ [`old.${type}`]: before, [`new.${type}`]: after }, `diff old.${type} new.${type} -f review ${flags}`).out;

const service = (port) =>
  manifest('Service', 'web\n  namespace: default', `ports:\n    - name: dns\n    - name: http\n      port: ${port}`);
const deployment = manifest('Deployment', 'web', 'replicas: 1');

test('manifests are paired and named by kind, namespace and name, in any order', () => {
  expect(shown('yaml', stream(deployment, service(80)), stream(service(8080), '# empty\n', deployment))).toBe(
    'Service default/web  spec.ports[name=http].port  (new.yaml:9)\n  - 80\n  + 8080\n',
  );
  const files = { 'a.yaml': stream(deployment, service(80)), 'b.yaml': stream(service(80), deployment) };
  expect(runOn(files, 'diff a.yaml b.yaml -f review')).toMatchObject({ status: 0, out: '' });
});

test('a manifest that goes is shown whole, at its old place', () => {
  expect(shown('yaml', stream(service(80), deployment), service(80))).toBe(
    `Deployment web  (old.yaml:11)\n${deployment.replace(/^(?=.)/gm, '  - ')}`,
  );
});

test.each([
  [
    'JSON in its own syntax',
    'json',
    '{\n  "a.b": 1.0\n}',
    '{\n  "a.b": {\n    "c": "x"\n  }\n}',
    '["a.b"]  (new.json:2)\n  - 1.0\n  + {\n  +   "c": "x"\n  + }\n',
  ],
  [
    'an item among others that shift',
    'yaml',
    '- a\n- b\n- {k: x, v: 1}\n',
    '- b\n- {k: x, v: 2}\n',
    '[0]  (old.yaml:1)\n  - a\n\n[1].v  (new.yaml:2)\n  - 1\n  + 2\n',
  ],
  [
    'a new block with its tag',
    'yaml',
    'a: 1\n',
    'a: 1\nb: !If\n  - x # c\n  - no\n',
    'b  (new.yaml:2)\n  + !If\n  + - x # c\n  + - no\n',
  ],
  ['a new text', 'yaml', 'a:\n  z: 1\n', 'a:\n  z: 1\n  b: |\n    x\n', 'a.b  (new.yaml:3)\n  + |\n  +   x\n'],
  [
    'the changed line of a text',
    'yaml',
    'a: |\n  1\n  2\n  3\n',
    'a: |\n  1\n  x\n  3\n',
    'a  (new.yaml:1)\n    line 2 of the text\n  - 2\n  + x\n',
  ],
  [
    'a value behind an alias',
    'yaml',
    'a: &x {k: 1}\nb: {k: 0}\n',
    'a: &x {k: 1}\nb: *x\n',
    'b.k  (new.yaml:2)\n  - 0\n  + 1\n',
  ],
  ['a key that gets quotes', 'yaml', 'on: x\n', '"on": x\n', 'on  (new.yaml:1)\n  - on:\n  + "on":\n'],
  ['a record', 'jsonl', '1\n\n{"a":1}\n', '1\n\n{"a":2}\n', '[1].a  (new.jsonl:3)\n  - 1\n  + 2\n'],
  ['what cannot be seen', 'json', '"a b"', '"a\u00a0b"', 'the whole file  (new.json:1)\n  - "a b"\n  + "a\\u{a0}b"\n'],
])('a review shows %s', (_, type, before, after, text) => {
  expect(shown(type, before, after)).toBe(text);
});

const rows = (...ids) => ids.map((id) => `- id: ${id}\n`).join('');

test('a move says from where to where', () => {
  const { run } = folderWith({ 'a.yaml': rows(1, 2, 3, 4), 'b.yaml': rows(5, 4, 2, 3) });
  expect(run('diff a.yaml b.yaml -k id -f review').out).toContain(
    '[id=4]  (b.yaml:2)\n  ~ moved from [3] (a.yaml:4) to [1]\n',
  );
  expect(run('diff a.yaml b.yaml -k id -f lines').out).toContain('moved: [3] -> [1]\n');
});

test('an item of an unordered list is found in the new file', () => {
  expect(shown('yaml', `${rows(1)}  k: 1\n${rows(2)}`, `${rows(2, 1)}  k: 2\n`, '-k id --arrays unordered')).toBe(
    '[id=1].k  (new.yaml:3)\n  - 1\n  + 2\n',
  );
});

test.each([
  ['in a new branch', 'a: 1\n', 'a: 1\nb:\n  token: SECRET # SECRET\n  k: 1\n', 'b.token'],
  ['as a key inside one', 'a: {SECRET: 1}\n', 'a: {SECRET: 2, SECRET2: 1}\n', 'a'],
  ['as the key of an item', '- {id: SECRET, k: 1}\n', '- {id: SECRET, k: 2}\n', '*.id'],
  ['in a tag', 'a: !vault {token: SECRET1}\n', 'a: !vault {token: SECRET2}\nb: !vault {token: SECRET}\n', '*.token'],
  ['under its old index', '- {id: 1}\n- {id: 2, k: SECRET}\n', '- {id: 2, k: x}\n', '1.k'],
  ['as the name of a manifest', manifest('A', 'SECRET', 'k: 1'), manifest('A', 'SECRET', 'k: 2'), 'metadata'],
])('no format shows a secret %s', (_, before, after, pattern) => {
  const { run } = folderWith({ 'a.yaml': before, 'b.yaml': after });
  for (const format of ['review', 'report'])
    expect(run(`diff a.yaml b.yaml -k id -f ${format} --redact ${pattern}`)).toMatchObject({
      status: 1,
      out: expect.not.stringContaining('SECRET'),
    });
});

test('an item whose key is a secret goes by its index', () => {
  const list = (n) => `l:\n  - id: SECRET\n    n: ${n}\n`;
  expect(shown('yaml', list(1), list(2), '-k id --redact l.*.id')).toBe('l[0].n  (new.yaml:3)\n  - 1\n  + 2\n');
});

test('patterns reach into a tag, also for a patch', () => {
  const { run } = folderWith({ 'a.yaml': 'a: !If {p: 1, q: 1}\n', 'b.yaml': 'a: !If {p: 2, q: 2}\n' });
  expect(run('diff a.yaml b.yaml --ignore a.p --ignore a.q').status).toBe(0);
  expect(run('patch a.yaml -', run('diff a.yaml b.yaml --ignore a.p -f changes').out).out).toBe(
    'a: !If {p: 1, q: 2}\n',
  );
});

test('numbers and tags are printed as the file has them', () => {
  const files = {
    'a.yaml': 'a: 1.10\nb: !Ref X\nc: 1\n',
    'b.yaml': 'a: 0x1F\nb: !If [on, 12345678901234567890]\nc: 1.0\nd: {201: x}\n',
  };
  expect(runOn(files, 'diff a.yaml b.yaml -f lines').out).toBe(
    'modified: a = 0x1F (was 1.10)\nmodified: b = !If [on, 12345678901234567890] (was !Ref X)\nadded: d = { "201": "x" }\n',
  );
});

test.each([
  ['a number that looks like a mark', '["\\u00001.0", 1.0]', 1],
  ['a comment that looks like a number', '[1, 1] // -E', 0],
  ['a number as a key', '{1.0: 1}', 2],
])('JSON is read rightly with %s', (_, text, status) => {
  expect(runOn({ 'a.json': text, 'b.json': '[1.00, 1]' }, 'diff a.json b.json').status).toBe(status);
});

test('what is cut short names the flag that shows the rest', () => {
  const many = (text) => JSON.stringify(Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`k${n}`, text])));
  const { run } = folderWith({ 'a.json': many('a…'), 'b.json': many(`${'b'.repeat(200)}end`), 'c.json': many('c…') });
  for (const format of ['report', 'lines', 'html']) {
    const { out } = run(`diff a.json b.json -f ${format}`);
    expect([out.includes('--format review'), out.includes('diff returns')]).toEqual([true, false]);
  }
  expect(run('diff a.json c.json -f lines').out).not.toContain('--format');
  expect(run('diff a.json b.json -f review').out.match(/end"/g)).toHaveLength(300);
});

const numbers = (count) => Array.from({ length: count }, (_, n) => n);

test.each([
  ['an ellipsis in a text', { a: 'wait…' }, { a: 'go…' }, false],
  ['markup and quotes around an ellipsis', { a: '</pre>"…' }, { a: '<pre>"…' }, false],
  ['unchanged items, more than a fold holds', [...numbers(900), 'a'], [...numbers(900), 'b'], false],
  [
    'a long text that is unchanged and folded',
    ['x'.repeat(3000), ...numbers(20), 'a'],
    ['x'.repeat(3000), ...numbers(20), 'b'],
    false,
  ],
  ['a long new list', {}, { a: numbers(900) }, true],
  ['a change far into a text', { a: `${'x'.repeat(300)}a` }, { a: `${'x'.repeat(300)}b` }, true],
])('a page says that it is cut short where a report does: %s', (_, before, after, isCut) => {
  const { run } = folderWith({ 'a.json': JSON.stringify(before), 'b.json': JSON.stringify(after) });
  const hints = ['report', 'html'].map((format) => run(`diff a.json b.json -f ${format}`).out.includes('cut short'));
  expect(hints).toEqual([isCut, isCut]);
});

test('text from a file stays text, in colour too', () => {
  const out = shown('yaml', 'a: 1\n', '"\\e[2J\\n": "\u009b\u202e"\n', '--color');
  expect(out).toContain('\u001b[32m+ ');
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the review's own colours
  expect(out.replace(/\u001b\[\d+m/g, '')).not.toMatch(/(?!\n)\p{C}/u);
});

test.each([
  ['FORCE_COLOR=', true],
  ['FORCE_COLOR= NO_COLOR=1', false],
  ['FORCE_COLOR=0', false],
  ['FORCE_COLOR=1', true],
])('a review and a report agree on colour under %s', (variables, isColored) => {
  const { spawn } = folderWith({ 'a.json': '[1]', 'b.json': '[2]' });
  const outputOf = (format) =>
    spawn('env', [...variables.split(' '), process.execPath, MAIN, 'diff', 'a.json', 'b.json', '-f', format]).out;
  expect(['review', 'report'].map((format) => outputOf(format).includes('\u001b['))).toEqual([isColored, isColored]);
});

test('a review is the default on a terminal, and a report elsewhere', () => {
  const { run, spawn } = folderWith({ 'a.json': '[1]', 'b.json': '[2]' });
  const onTerminal = ['--import', 'data:text/javascript,process.stdout.isTTY=true', MAIN, 'diff', 'a.json', 'b.json'];
  expect(spawn(process.execPath, onTerminal).out).toContain('\u001b[2m(b.json:1)');
  expect(run('diff a.json b.json').out).toBe(run('diff a.json b.json -f report').out);
});

test.each([
  ['another order', stream(manifest('A', 'b', 'k: 1'), manifest('A', 'a', 'k: 1')), '', 1, 'another order'],
  ['an edit', stream(manifest('A', 'a', 'k: 1'), manifest('A', 'b', 'k: 2')), '', 1, 'spec.k'],
  [
    'an ignored name',
    stream(manifest('A', 'a', 'k: 1'), manifest('A', 'c', 'k: 1')),
    '--ignore metadata.name',
    0,
    /^$/,
  ],
])('manifests with %s have one status on a terminal and in a pipe', (_, after, flags, status, out) => {
  const before = stream(manifest('A', 'a', 'k: 1'), manifest('A', 'b', 'k: 1'));
  const { run, spawn } = folderWith({ 'a.yaml': before, 'b.yaml': after });
  const line = `diff a.yaml b.yaml ${flags}`.trim();
  const onTerminal = ['--import', 'data:text/javascript,process.stdout.isTTY=true', MAIN, ...line.split(' ')];
  expect([run(line), spawn(process.execPath, onTerminal)]).toMatchObject([
    { status },
    { status, out: expect.stringMatching(out) },
  ]);
});

test.each([
  [
    'diff a.json null.json -f merge-patch',
    'a: a merge patch reads null as a removal, so it cannot set one; drop the key, or use --format json-patch',
  ],
  ['merge a.json one.json', 'found a number, wanted an object'],
  ['patch a.json money.json', 'changes[0].value: a file cannot hold a value of the class "Money"'],
  [
    'patch a.json far.json --force',
    'x.y: the file has no such place; apply the changes to the file that they were made for',
  ],
])('%s speaks of files', (line, message) => {
  const adding = (path, value) => JSON.stringify({ version: 2, changes: [{ kind: 'added', path, value }] });
  const money = adding(['m'], { $type: 'value', name: 'Money', value: '1' });
  const files = {
    'a.json': '{"a": 1}',
    'null.json': '{"a": null}',
    'one.json': '1',
    'money.json': money,
    'far.json': adding(['x', 'y'], 1),
  };
  expect(runOn(files, line).err).toBe(`deepsmith: ${message}\n`);
});

test.each([
  ['the same data', 'a: [1]\n', 'a:\n  - 1\n', '', 0],
  ['other data', 'a: 1\n', 'a: 2\n', '', 1],
  ['an ignored change', 'a: 1\n', 'a: 2\n', '--ignore a', 0],
  ['a secret change', 'a: 1\n', 'a: 2\n', '--redact a', 1],
  ['a text that reads like its remark', 'a: 1\n', 'no differences\n', '', 1],
  ['a respelt key', 'on: 1\n', '"on": 1\n', '', 1],
])('a page has the status for %s', (_, before, after, flags, status) => {
  expect(runOn({ 'a.yaml': before, 'b.yaml': after }, `diff a.yaml b.yaml -f html ${flags}`).status).toBe(status);
});
