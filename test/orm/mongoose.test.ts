import { changeset, clone, convert, copy, defineFields, diff, equal, merge, patch, report, track } from 'deepsmith';
import mongoose from 'mongoose';
import { describe, expect, test, vi } from 'vitest';
import { refuses } from '../support/refuses.ts';

const { Schema, Types } = mongoose;
const schema = new Schema({
  name: String,
  role: String,
  age: Number,
  auth: { password: { type: String, set: (text) => `hashed ${text}` }, tries: Number },
  prefs: { mail: { news: Boolean, offers: Boolean } },
  extra: Schema.Types.Mixed,
  tags: [String],
  posts: [new Schema({ _id: Number, title: String })],
  home: new Schema({ city: String, zip: String }, { _id: false }),
  scores: { type: Map, of: Number },
  balance: Schema.Types.Decimal128,
  friend: { type: Schema.Types.ObjectId, ref: 'User' },
});
schema.virtual('greeting').get(function () {
  return `Hello, ${this.name}`;
});
const User = mongoose.model('User', schema);

const load = (id = 'a') =>
  User.hydrate({
    _id: new Types.ObjectId(id.repeat(24)),
    name: 'Ann',
    role: 'member',
    auth: { password: 'hunter2', tries: 0 },
    prefs: { mail: { news: true, offers: true } },
    extra: { a: { b: 1 } },
    tags: ['a'],
    posts: [{ _id: 1, title: 'First' }],
    home: { city: 'Oslo', zip: '0150' },
    scores: { chess: 1 },
    balance: Types.Decimal128.fromString('1.5'),
  });

const options = { ignore: 'role', fields: { posts: { key: '_id' } } };

/** A request body, and what Mongoose then has to set. */
const EDITS = [
  ['a field', { Name: 'Bea', role: 'admin' }, { name: 'Bea' }],
  ['a field that was not set', { age: '30' }, { age: 30 }],
  ['a nested path', { prefs: { mail: { news: 'no' } } }, { 'prefs.mail.news': false }],
  ['the neighbour of a hashed path', { auth: { tries: 1 } }, { 'auth.tries': 1 }],
  ['mixed data, two levels down', { extra: { a: { b: 2 } } }, { extra: { a: { b: 2 } } }],
  ['a list', { tags: ['b'] }, { tags: ['a', 'b'] }],
  ['a subdocument in a list', { posts: [{ _id: 1, title: 'Edited' }] }, { 'posts.0.title': 'Edited' }],
  ['a subdocument', { home: { city: 'Bergen' } }, { 'home.city': 'Bergen' }],
  ['a Map', { scores: { go: 2 } }, { 'scores.go': 2 }],
  ['a decimal', { balance: '2.5' }, { balance: Types.Decimal128.fromString('2.5') }],
];

test.each(EDITS)('a request body changes %s', (_, body, expected) => {
  const user = load();
  // Reading a nested path makes the document cache a view of it.
  expect(user.prefs.mail.news).toBe(true);
  for (const edited of [merge(user, body, options), copy(body, load(), options)]) {
    expect(edited.getChanges().$set).toEqual(expected);
    expect(Object.keys(changeset(user, edited))).toEqual([Object.keys(expected)[0].split('.')[0]]);
    expect(equal(patch(user, diff(user, edited)), edited)).toBe(true);
  }
  expect([user.getChanges(), user.toObject()]).toEqual([{}, load().toObject()]);
});

test.each(EDITS)('a rollback undoes the change of %s', (_, body) => {
  const user = load();
  const tracker = track(user);
  expect(tracker.dirty).toBe(false);
  copy(body, user, options);
  const again = load().set(tracker.changeset());
  expect([tracker.dirty, equal(again, user, { ignore: 'auth.password' })]).toEqual([true, true]);
  tracker.rollback();
  expect([tracker.dirty, user.toObject()]).toEqual([false, load().toObject()]);
});

test.each(['skip', 'add'])('no key reaches the store or the bookkeeping when unknown is %s', (unknown) => {
  const inner = {
    _doc: { role: 'admin' },
    doc: { role: 'admin' },
    $__: { strictMode: false },
    $isNew: true,
    isNew: true,
    errors: { a: 1 },
    $locals: { a: 1 },
    $op: 'x',
  };
  const user = copy({ ...inner, prefs: inner, home: inner }, load(), { ignore: 'role', unknown });
  for (const part of [user, user.home])
    expect([part.isNew, part.errors, part.$locals, part.$op]).toEqual([false, undefined, {}, null]);
  expect([user.toObject(), user.getChanges(), user.$__.strictMode]).toEqual([load().toObject(), {}, true]);
});

test('a refused copy leaves no mark on the document', () => {
  const user = load();
  const body = Object.assign({}, ...EDITS.map(([, each]) => each), { auth: { password: 'new' } });
  const copiers = [{ match: ({ path }) => path[0] === 'balance', copy: () => JSON.parse('') }];
  refuses('CALLBACK', () => copy(body, user, { ...options, copiers }), ['balance']);
  expect([user.toObject(), user.getChanges()]).toEqual([load().toObject(), {}]);
});

test('documents are compared by their fields, without virtuals', () => {
  expect([equal(load(), load()), equal(load(), load('b')), equal(load(), load('b'), { ignore: '_id' })]).toEqual([
    true,
    false,
    true,
  ]);
  expect(equal(load(), load().set({ name: 'Bea' }), { only: 'name' })).toBe(false);
  expect(Object.keys(convert(load(), Object)).sort()).toEqual(Object.keys(load().toObject()).sort());
});

test('a report names and redacts fields, and shows no bookkeeping', () => {
  const edited = merge(load(), { name: 'Bea', auth: { password: 'hunter3' } });
  for (const text of [
    report(load(), edited, { redact: '**.password' }),
    report([], [edited], { redact: '**.password' }),
  ]) {
    expect(text).toContain('Bea');
    expect(text).not.toMatch(/hunter|_doc|\$__|isNew/);
  }
});

test('a clone notes its own changes, and not in the original', () => {
  const user = load();
  const twin = clone(user);
  twin.tags.push('b');
  twin.posts[0].title = 'Edited';
  expect([twin.modifiedPaths(), user.modifiedPaths()]).toEqual([expect.arrayContaining(['tags', 'posts']), []]);
  expect(clone(user, { ignore: 'auth.password' }).toObject().auth).toEqual({ tries: 0 });
});

test('populated documents that refer to each other put no relation into a change set', () => {
  const [ann, bea] = [load(), load('b')];
  ann.friend = bea;
  bea.friend = ann;
  const tracker = track(ann);
  ann.name = 'Anne';
  expect([tracker.changeset(), changeset(ann, merge(ann, { age: 1 }))]).toEqual([{ name: 'Anne' }, { age: 1 }]);
  tracker.rollback();
  expect([ann.name, ann.friend === bea, bea.friend === ann]).toEqual(['Ann', true, true]);
});

test('a snapshot reads its own fields, though a view has tied the bookkeeping to the original', () => {
  const user = load();
  expect(user.prefs.mail.news).toBe(true);
  const tracker = track(user);
  user.age = 1;
  expect(tracker.changes()).toEqual([{ kind: 'added', path: ['age'], value: 1 }]);
  const twin = clone(user, { ignore: 'role' });
  twin.name = 'Bea';
  expect([twin.name, user.name]).toEqual(['Bea', 'Ann']);
});

describe.each([
  ['a clone', (cart) => clone(cart)],
  ['a clone under ignore', (cart) => clone(cart, { ignore: 'note' })],
])('the subdocuments of %s', (_, duplicate) => {
  const part = new Schema({ n: Number }, { _id: false });
  const shape = { note: String, rows: [{ n: Number, parts: [part] }], home: part, byName: { type: Map, of: part } };
  const Cart = mongoose.models.Cart ?? mongoose.model('Cart', new Schema(shape));
  test.each([
    ['rows.0.n', (cart) => cart.rows[0]],
    ['rows.0.parts.0.n', (cart) => cart.rows[0].parts[0]],
    ['home.n', (cart) => cart.home],
    ['byName.a.n', (cart) => cart.byName.get('a')],
  ])('record a write to %s in the clone alone', (path, find) => {
    const rows = [{ _id: 'b'.repeat(24), n: 1, parts: [{ n: 1 }] }];
    const cart = Cart.hydrate({ _id: 'a'.repeat(24), rows, home: { n: 1 }, byName: { a: { n: 1 } } });
    // This makes the subdocument cache its owner.
    expect(find(cart).ownerDocument()).toBe(cart);
    const twin = duplicate(cart);
    find(twin).n = 2;
    expect([twin.getChanges(), cart.getChanges(), find(cart).n]).toEqual([{ $set: { [path]: 2 } }, {}, 1]);
  });
});

test('a document with a spy on get and set is still a model', () => {
  const Spied = mongoose.model('Spied', new Schema({ name: String, role: String }));
  for (const name of ['get', 'set', '$set']) vi.spyOn(Spied.prototype, name);
  const user = copy({ name: 'Bea', _doc: { role: 'admin' } }, Spied.hydrate({ _id: 'a'.repeat(24) }), {
    ignore: 'role',
  });
  expect([user.getChanges(), user.role]).toEqual([{ $set: { name: 'Bea' } }, undefined]);
});

test('the clone of a document whose class has rules follows them, and records edits of its arrays', () => {
  const Ruled = mongoose.model('Ruled', schema.clone());
  defineFields(Ruled, { role: '-', extra: 'shallow' });
  const original = Ruled.hydrate(load().toObject());
  const twin = clone(original);
  twin.posts[0].title = 'Edited';
  twin.tags.push('b');
  expect([twin.role, twin.extra === original.extra]).toEqual([undefined, true]);
  expect(twin.directModifiedPaths().sort()).toEqual(['posts.0.title', 'tags']);
  expect([original.modifiedPaths(), original.posts[0].title, original.role]).toEqual([[], 'First', 'member']);
  expect(merge(original, { name: 'Bea' }).role).toBe('member');
});
