import { expect, test } from 'vitest';
import { folderWith } from '../support/command.ts';
import { manifest, runOn, stream, throughChanges } from '../support/files.ts';

const SHAPES = [
  ['a second document', '', '---\nb: 1\n'],
  ['two documents each', '---\nb: 1\n', '---\nb: 1\n'],
  ['a closing ---', '---\n', ''],
  ['one document each', '', ''],
];

test.each(SHAPES)('patterns hold with %s', (_, first, second) => {
  const { run } = folderWith({ 'a.yaml': `data: SECRET1\n${first}`, 'b.yaml': `data: SECRET2\n${second}` });
  const shown = ['report -', 'lines -', 'html -', 'review -', 'review *.', 'report 0.'].map((each) =>
    run(`diff a.yaml b.yaml -f ${each.replace(' -', ' ').replace(' ', ' --redact ')}data`),
  );
  expect(shown).toEqual(
    shown.map(() => expect.objectContaining({ status: 1, out: expect.not.stringContaining('SECRET') })),
  );
  expect(run('diff a.yaml b.yaml --only data').status).toBe(1);
  expect(run('diff a.yaml b.yaml --ignore data -f changes').out).not.toContain('SECRET');
});

test('a secret stays one between JSON and several documents', () => {
  const files = { 'a.json': '{"data": "SECRET1"}', 'b.yaml': 'data: SECRET2\n---\nb: 1\n' };
  expect(runOn(files, 'diff a.json b.yaml --redact data -f lines').out).toBe(
    'modified: [0].data = [redacted] (was [redacted])\nadded: [1] = { b: 1 }\n',
  );
});

test('an empty last document is none, and a null that is written out is one', () => {
  const { run } = folderWith({
    'a.yaml': 'a: 1\n',
    'b.yaml': '---\na: 1\n---\n# end\n',
    'c.yaml': 'a: 1\n---\nnull\n',
    'l.json': '{"b": 1}',
  });
  expect([run('diff a.yaml b.yaml').status, run('diff a.yaml c.yaml').status]).toEqual([0, 1]);
  expect(run('merge b.yaml l.json').out).toBe('---\na: 1\nb: 1\n---\n# end\n');
});

test.each([
  ['an object', 'a: 1 # c\n', 'a: 2 # c\n---\nb: 1\n'],
  ['a list', '- a\n', '- a\n---\n- b\n'],
  ['a file with a closing ---', '- a\n---\n', '- a\n- b\n---\n'],
  ['several before a closing ---', 'a: 1\n---\n', 'a: 1\n---\nb: 1\n---\n'],
])('changes take %s there and back', (_, before, after) => {
  expect(throughChanges(before, after)).toEqual([after, before]);
});

test('the standard patches see one document as its value, and several as a list', () => {
  const { run } = folderWith({ 'a.yaml': 'a: 1\nx: 1\n', 'b.yaml': 'a: 2\nx: 2\n---\nb: 1\n' });
  expect(JSON.parse(run('diff a.yaml b.yaml -f json-patch --ignore x').out)).toEqual([
    { op: 'replace', path: '', value: [{ a: 2, x: 1 }, { b: 1 }] },
  ]);
});

test.each([
  ['an edit', [{ kind: 'modified', path: [0, 'a'], value: 2, oldValue: 1 }], 'a: 2\n---\n'],
  [
    'a document for the empty one',
    [{ kind: 'modified', path: [1], value: { b: 1 }, oldValue: null }],
    'a: 1\n---\nb: 1\n',
  ],
  [
    'the removal of the empty one',
    [{ kind: 'modified', path: [], value: { a: 1 }, oldValue: [{ a: 1 }, null] }],
    'a: 1\n',
  ],
])('changes that counted an empty last document still apply: %s', (_, changes, text) => {
  expect(runOn({ 'a.yaml': 'a: 1\n---\n' }, 'patch a.yaml -', JSON.stringify({ version: 2, changes })).out).toBe(text);
});

const [deployment, service] = [manifest('Deployment', 'web', 'replicas: 1'), manifest('Service', 'web', 'port: 1')];
const layer = manifest('Service', 'web', 'port: 2');

test.each([
  ['by a key of two fields', stream(deployment, service), layer, '--key kind,metadata.name', stream(deployment, layer)],
  ['by kind and name', stream(deployment, service), layer, '', stream(deployment, layer)],
  [
    'as a new one',
    stream(deployment, deployment.replace('web', 'db')),
    layer,
    '',
    stream(deployment, deployment.replace('web', 'db'), layer),
  ],
  ['into each, if it names none', 'a: 1\n---\nb: 1\n', 'c: no\n', '', 'a: 1\nc: no\n---\nb: 1\nc: no\n'],
  ['and several into one', service, stream(layer, deployment), '--key kind', stream(layer, deployment)],
])('one document merges into several %s', (_, base, given, flags, text) => {
  expect(runOn({ 'a.yaml': base, 'b.yaml': given }, `merge a.yaml b.yaml ${flags}`)).toMatchObject({
    status: 0,
    out: text,
  });
});

test.each([
  [
    'documents of the base',
    stream(deployment, service),
    layer,
    '--key metadata.name',
    '[0] and [1] of the base share metadata.name "web"',
  ],
  [
    'items of the layer',
    'l: [{id: 1}]',
    'l: [{id: 2, a: 1}, {id: 2, b: 1}]',
    '--key id',
    'l[0] and l[1] of the layer share id 2',
  ],
  ['a kind alone', stream(deployment, service), 'kind: Service\n', '', 'cannot tell which document'],
  ['twin manifests', stream(service, service), layer, '', '[0] and [1] both fit'],
])('merge does not choose between %s', (_, base, given, flags, message) => {
  expect(runOn({ 'a.yaml': base, 'b.yaml': given }, `merge a.yaml b.yaml ${flags}`)).toMatchObject({
    status: 2,
    out: '',
    err: expect.stringContaining(message),
  });
});

const job = manifest('Job', 'j', 'args: [a]');
const scaled = manifest('Deployment', 'web', 'replicas: 3');

test.each([
  '',
  '--arrays replace',
  '--arrays append',
  '--arrays union',
  '--key name',
  '--key kind',
  '--key kind --arrays replace',
])('a layer of several manifests merges as they would one by one: %s', (flags) => {
  const edits = [manifest('Job', 'j', 'args: [b]'), scaled, manifest('Secret', 's', 'a: 1')];
  const { run } = folderWith({
    'base.yaml': stream(deployment, service, job),
    'all.yaml': stream(...edits),
    ...Object.fromEntries(edits.map((text, index) => [`${index}.yaml`, text])),
  });
  const args = /append|union/.test(flags) ? 'args: [a, b]' : 'args: [b]';
  const out = stream(scaled, service, manifest('Job', 'j', args), edits[2]);
  for (const layers of ['all.yaml', '0.yaml 1.yaml 2.yaml'])
    expect(run(`merge base.yaml ${layers} ${flags}`)).toMatchObject({ status: 0, out });
});

test.each([
  ['a JSON list', 'l.json', '[{"kind": "Deployment", "metadata": {"name": "web"}, "spec": {"replicas": 3}}]'],
  ['JSON Lines', 'l.jsonl', '{"kind": "Deployment", "metadata": {"name": "web"}, "spec": {"replicas": 3}}\n'],
])('manifests in %s drop no document', (_, name, text) => {
  const files = { 'base.yaml': stream(deployment, service), [name]: text };
  expect(runOn(files, `merge base.yaml ${name}`).out).toBe(stream(scaled, service));
});

const [plain, others] = [stream('a: 1\n', 'b: 1\n'), stream('c: 1\n', 'd: 1\n')];

test.each([
  ['are refused', plain, others, '', ''],
  ['replace on request', plain, others, '--arrays replace', others],
  ['are appended on request', plain, others, '--arrays append', stream(plain, others)],
  ['never replace a manifest', stream(service, 'a: 1\n'), others, '--arrays replace', ''],
  [
    'are appended beside a manifest that merges',
    stream(service, job),
    stream(layer, others),
    '--arrays append',
    stream(layer, job, others),
  ],
])('several documents without a name %s', (_, base, given, flags, out) => {
  const result = runOn({ 'a.yaml': base, 'b.yaml': given }, `merge a.yaml b.yaml ${flags}`);
  expect(result).toMatchObject({
    status: out ? 0 : 2,
    out,
    err: out ? '' : expect.stringContaining('--arrays append'),
  });
});

test('a shared key that the layer does not use is no trouble', () => {
  const files = { 'a.yaml': '[{id: 1}, {id: 1}, {id: 2}]', 'b.yaml': '[{id: 2, a: 1}]' };
  expect(runOn(files, 'merge a.yaml b.yaml --key id').out).toBe('[{id: 1}, {id: 1}, {id: 2, a: 1}]');
});

test('a key of several fields serves diff, patch and merge3', () => {
  const edited = `${layer}  host: h\n`;
  const { run } = folderWith({
    'a.yaml': stream(deployment, service),
    'b.yaml': stream(deployment, edited),
    'c.yaml': stream(service, deployment),
  });
  const key = '--key kind,metadata.name';
  expect(run('patch c.yaml -', run(`diff a.yaml b.yaml -f changes ${key}`).out).out).toBe(stream(edited, deployment));
  expect(run(`merge3 a.yaml b.yaml c.yaml ${key}`)).toMatchObject({ status: 0, out: stream(edited, deployment) });
  expect(run(`diff a.yaml b.yaml -f lines ${key} --redact metadata.name`).out).not.toContain('web');
});

test('a key of several fields leaves no trace in an item that a patch adds', () => {
  const [before, after] = [stream(deployment, service), stream(deployment, service, manifest('Job', 'j', 'a: 1'))];
  expect(throughChanges(before, after, '--key kind,metadata.name')).toEqual([after, before]);
});

test.each([
  ['JSON', '{\n  "a": 1\n}\n', '{\n  "a": 1,\n  "b": "x"\n}\n'],
  ['JSON with a comment', '// c\n{"a": 1}', '// c\n{"a": 1, "b": "x"}'],
  ['YAML', 'a: 1\n', 'a: 1\nb: x\n'],
  ['YAML in braces', '{a: 1}', '{a: 1, b: x}'],
])('an unknown extension and standard input have the format of their content: %s', (_, text, merged) => {
  const { run } = folderWith({ 'app.lock': text, 'b.yaml': 'b: x\n', 'b.json': '{"b": "x"}' });
  expect([run('merge app.lock b.yaml').out, run('merge - b.json', text).out]).toEqual([merged, merged]);
});

test('JSON Lines are told by their content, and broken JSON is not taken for YAML', () => {
  const { run } = folderWith({ log: '{"a":1}\n{"a":2}\n', one: '{"a":1}\n', broken: '{"a": tru}' });
  expect(run('diff one log -f lines').out).toBe('added: [1] = { a: 2 }\n');
  expect(run('diff one broken')).toMatchObject({ status: 2, err: expect.stringContaining('broken:1:7') });
});
