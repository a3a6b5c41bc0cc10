import { readFileSync } from 'node:fs';
import { applyJsonPatch, applyMergePatch, diff, invert, parseChanges, patch } from 'deepsmith';
import { expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

const pair = (name, read, write = `${read} = value`) =>
  `get ${name}() { return ${read}; } set ${name}(value) { ${write}; }`;
const classOf = (fields, ...members) =>
  new Function(`return class { constructor(v) { ${fields} } ${members.join(' ')} }`)();
const email = pair('email', 'this._email');

const CLASSES = {
  'a record behind an accessor': classOf('this._email = { email: v };', email),
  'a record that is handed out as a copy': classOf(
    'this._email = { email: v };',
    pair('email', '{ ...this._email }', 'this._email = { ...value }'),
  ),
  'text that an accessor parses': classOf(
    'this._email = { email: v }; this._json = JSON.stringify({ k: v });',
    email,
    pair('json', 'JSON.parse(this._json)', 'this._json = JSON.stringify(value)'),
  ),
  'an accessor into a nested object': classOf(
    'this._email = { email: v }; this.state = { auth: { role: v }, role: 1 };',
    email,
    pair('role', 'this.state.auth.role'),
  ),
  'a key beside a store': classOf('this.title = v; this.props = { p: v };', pair('p', 'this.props.p')),
  'a store named $attrs': classOf(
    'this.$attrs = { a: v, b: { c: v } };',
    pair('a', 'this.$attrs.a'),
    pair('b', 'this.$attrs.b'),
  ),
  'a store named $values': classOf(
    'this.$values = { values: v, v: [v] };',
    pair('values', 'this.$values.values'),
    pair('v', 'this.$values.v'),
  ),
};

/** What each release stored for an instance made with `'a'` that became one made with `'b'`. */
const STORED = readFileSync('test/fixtures/stored/accessors.txt', 'utf8')
  .split('\n\n')
  .map((entry) => /^# (.+?), as (\w+) stored it\n(.*)$/s.exec(entry).slice(1));

test.each(STORED)('%s, as %s stored it, applies and inverts', (name, _, text) => {
  const [Class, changes] = [CLASSES[name], parseChanges(text)];
  const before = new Class('a');
  const after = patch(before, changes);
  expect([before, after, patch(after, invert(changes))]).toStrictEqual([
    new Class('a'),
    new Class('b'),
    new Class('a'),
  ]);
});

test.each(Object.entries(CLASSES))('%s takes its own changes', (_, Class) => {
  expect(patch(new Class('a'), diff(new Class('a'), new Class('b')))).toStrictEqual(new Class('b'));
});

test.each(['isAdmin', 'save', 'email', 'toString'])('an RFC patch does not hide %s behind a new key', (key) => {
  const User = classOf('this._email = v;', email, 'get isAdmin() { return false; } save() {}');
  const document = { user: new User('a') };
  refuses('READONLY', () => applyMergePatch(document, { user: { [key]: true } }), ['user', key]);
  refuses('READONLY', () => applyJsonPatch(document, [{ op: 'add', path: `/user/${key}`, value: true }]), [
    'user',
    key,
  ]);
  refuses('READONLY', () => applyJsonPatch(document, [{ op: 'copy', from: '/user/_email', path: `/user/${key}` }]));
  expect(applyMergePatch({}, { [key]: true })).toEqual({ [key]: true });
});
