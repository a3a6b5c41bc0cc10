import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import {
  applyJsonPatch,
  applyMergePatch,
  changeset,
  clone,
  convert,
  copy,
  diff,
  equal,
  format,
  get,
  merge,
  merge3,
  patch,
  report,
  toMergePatch,
  track,
} from 'deepsmith';
import { isEqual } from 'deepsmith/compat';
import { DataTypes, Model, Sequelize } from 'sequelize';
import { afterAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { wrapMembers } from '../support/builds.ts';
import { outcome, refuses } from '../support/refuses.ts';

const db = await PGlite.create();
const server = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0 });
await server.start();
const sequelize = new Sequelize(`postgres://postgres@${server.getServerConn()}/postgres`, {
  logging: false,
  pool: { max: 1 },
  define: { timestamps: false },
});
afterAll(async () => {
  await sequelize.close();
  await server.stop();
  await db.close();
});

const User = sequelize.define('User', {
  name: { type: DataTypes.STRING },
  role: { type: DataTypes.STRING },
  age: { type: DataTypes.INTEGER },
  prefs: { type: DataTypes.JSONB },
  password: {
    type: DataTypes.STRING,
    set(text) {
      this.setDataValue('password', `hashed ${text}`);
    },
  },
  pin: { type: DataTypes.STRING, get: () => '****' },
  checked: {
    type: DataTypes.VIRTUAL,
    set(value) {
      if (value) throw new Error('refused');
    },
  },
});
const Post = sequelize.define('Post', { title: DataTypes.STRING });
User.hasMany(Post, { as: 'posts' });
await sequelize.sync();

const prefs = () => ({ mail: { news: true, offers: true }, pages: [{ id: 1, open: false }] });
const load = (options?) => User.findByPk(1, options);
const stored = () => load({ raw: true });
const withPosts = () => load({ include: 'posts' });

beforeEach(async () => {
  await db.exec('truncate "Users", "Posts" restart identity');
  await User.create({ name: 'Ann', role: 'member', age: 30, prefs: prefs(), password: 'hunter2', pin: '1234' });
  await Post.create({ title: 'First', UserId: 1 });
});

describe('a request body', () => {
  test('is saved, less what is ignored', async () => {
    await copy({ Name: 'Bea', age: '31', role: 'admin', password: 'new' }, await load(), { ignore: 'role' }).save();
    expect(await stored()).toMatchObject({ name: 'Bea', age: 31, role: 'member', password: 'hashed new' });
  });

  const bodies = [
    { dataValues: { role: 'admin' }, _changed: ['role'] },
    { data_values: { role: 'admin' }, changed: ['role'], DATAVALUES: '{"role":"admin"}' },
    {
      _previousDataValues: { role: 'admin' },
      _options: { raw: true },
      isNewRecord: true,
      is_new_record: true,
      uniqno: 2,
    },
  ];
  test.each([
    ['the defaults', {}],
    ['unknown keys added', { unknown: 'add' }],
    ['flatten', { flatten: true }],
    ['hidden keys', { nonEnumerable: true, unknown: 'add' }],
    ['a declared type', { fields: { dataValues: { type: Object }, isNewRecord: { type: Boolean } } }],
  ])('does not reach the store or the bookkeeping under %s', async (_, options) => {
    for (const body of bodies) {
      const [user, untouched] = [await load(), await load()];
      copy(body, user, { ...options, ignore: ['role', '**.role'] });
      for (const key of Object.keys(untouched)) expect(user[key]).toEqual(untouched[key]);
    }
  });

  test.each([
    ['two levels down', { mail: { news: false } }, {}, { mail: { news: false, offers: true } }],
    [
      'in a keyed item',
      { pages: [{ id: 1, open: true }] },
      { fields: { 'prefs.pages': { key: 'id' } } },
      { pages: [{ id: 1, open: true }] },
    ],
    ['by a removal', { mail: { news: true } }, { fields: { 'prefs.mail': 'mapcopy' } }, { mail: { news: true } }],
  ])('edits a JSON column %s', async (_, edit, options, expected) => {
    const user = await load();
    const old = user.prefs;
    await copy({ prefs: edit }, user, options).save();
    expect([(await stored()).prefs, old]).toEqual([{ ...prefs(), ...expected }, prefs()]);
  });

  test('edits a JSON column under flatten', async () => {
    await copy({ news: false, offers: false }, await load(), { flatten: true }).save();
    expect((await stored()).prefs.mail).toEqual({ news: false, offers: false });
  });

  test('that is refused leaves no mark on the model', async () => {
    const [user, untouched] = [await load(), await load()];
    refuses('CONVERT', () => copy({ name: 'Bea', age: 'old' }, user), ['age']);
    const body = { name: 'Bea', password: 'new', prefs: { mail: { news: false } }, checked: true };
    refuses('CALLBACK', () => copy(body, user), ['checked']);
    expect({ ...user }).toEqual({ ...untouched });
  });

  test('makes a new model', async () => {
    await convert({ name: 'Cy', dataValues: { role: 'admin' } }, User).save();
    expect(await User.findByPk(2, { raw: true })).toMatchObject({ name: 'Cy', role: null });
  });

  test('edits a loaded relation through its own setters', async () => {
    const user = await withPosts();
    copy({ posts: [{ id: 1, title: 'Edited' }] }, user, { fields: { posts: { key: 'id' } } });
    await user.posts[0].save();
    expect((await withPosts()).posts.map(({ title }) => title)).toEqual(['Edited']);
  });
});

test('a change set names the fields, and updates the row', async () => {
  const user = await withPosts();
  const fields = changeset(user, merge(user, { name: 'Bea', prefs: { mail: { news: false } } }));
  expect([Object.keys(fields), user.changed()]).toEqual([['name', 'prefs'], false]);
  await User.update(fields, { where: { id: 1 } });
  expect(await stored()).toMatchObject({ name: 'Bea', prefs: { mail: { news: false, offers: true } } });
});

test('rows are compared by their fields alone', async () => {
  const [a, b] = [await load(), await load({ attributes: { exclude: [] } })];
  b.changed('name', true);
  expect([equal(a, b), isEqual(a, b), equal(a, a.toJSON(), { prototypes: false })]).toEqual([true, true, true]);
  b.name = 'Bea';
  expect([equal(a, b, { only: 'name' }), equal(a, b, { ignore: 'name' }), isEqual(a, b)]).toEqual([false, true, false]);
  expect(equal(new Set([a, b]), new Set([clone(b), clone(a)]))).toBe(true);
});

test('what a getter masks, and what only the store holds, still counts', async () => {
  const scored = (score) => load({ attributes: { include: [[sequelize.literal(score), 'score']] } });
  const [a, b] = [await scored('1'), await scored('2')];
  b.pin = '9999';
  expect([changeset(a, b), get(b, 'score'), copy(b, {}).score]).toEqual([{ pin: '9999', score: 2 }, 2, 2]);
  expect([copy({ score: 5 }, a, { unknown: 'add' }).get('score'), copy(b, a).get('score')]).toEqual([1, 2]);
});

test('a rollback restores the row and its relation, and can be saved', async () => {
  const user = await withPosts();
  const [post] = user.posts;
  const [row, json] = [await stored(), user.toJSON()];
  const tracker = track(user);
  expect(tracker.dirty).toBe(false);
  await user.update({ name: 'Bea', password: 'new', pin: '9999' });
  user.prefs.mail.news = false;
  post.title = 'Edited';
  user.posts.push(Post.build());
  expect(Object.keys(tracker.changeset()).sort()).toEqual(['name', 'password', 'pin', 'posts', 'prefs']);
  tracker.rollback();
  expect([tracker.dirty, user.toJSON(), user.posts[0] === post]).toEqual([false, json, true]);
  await user.save();
  expect(await stored()).toEqual(row);
});

test('a report names and redacts fields, and shows no bookkeeping', async () => {
  const user = await withPosts();
  const edited = merge(user, { name: 'Bea', password: 'hunter3' });
  const redact = '**.password';
  for (const text of [
    report(user, edited, { redact }),
    report([], [edited], { redact }),
    format(diff({}, { edited }), { redact }),
  ]) {
    expect(text).toContain('Bea');
    expect(text).not.toMatch(/hunter|dataValues|_changed|uniqno/i);
  }
});

test('a clone shares the schema, and patterns leave a field out of it wholly', async () => {
  const user = await withPosts();
  const twin = clone(user, { ignore: 'password' });
  expect([twin.password, twin.previous('password'), twin.name]).toEqual([undefined, undefined, 'Ann']);
  expect(twin._options.include[0].association).toBe(user._options.include[0].association);
  expect([twin.posts === user.posts, twin.posts === twin.get('posts')]).toEqual([false, true]);
});

describe('patches', () => {
  const edit = { name: 'Bea', prefs: { mail: { news: false } } };
  test.each([
    ['patch', (user) => patch(user, diff(user, merge(user, edit)))],
    ['applyMergePatch', (user) => applyMergePatch(user, toMergePatch(user, merge(user, edit)))],
    ['merge3', (user) => merge3(user, merge(user, { name: 'Bea' }), merge(user, { prefs: edit.prefs })).value],
  ])('%s gives a model that saves its changes', async (_, apply) => {
    const user = await load();
    await apply(user).save();
    expect([await stored(), user.name]).toMatchObject([{ ...edit, password: 'hashed hunter2' }, 'Ann']);
  });

  test('keep a hash that diff found, and hash a password from outside', async () => {
    const user = await load();
    const patched = [
      patch(user, diff(user, merge(user, { password: 'new' }))),
      applyMergePatch(user, { password: 'new' }),
    ];
    expect(patched.map(({ password }) => password)).toEqual(['hashed new', 'hashed new']);
  });

  test('from outside do not reach the store', async () => {
    const user = await load();
    const attempts = [
      () => applyJsonPatch(user, [{ op: 'replace', path: '/dataValues/role', value: 'admin' }]),
      () => applyJsonPatch(user, [{ op: 'add', path: '/dataValues', value: { role: 'admin' } }]),
      () => applyMergePatch(user, { dataValues: { role: 'admin' } }),
    ];
    expect(attempts.map((attempt) => outcome(attempt).code)).toEqual(['PATCH', 'PATCH', 'PATCH']);
  });

  test('that were stored with paths into the store still apply', async () => {
    const changes = [
      { kind: 'modified', path: ['dataValues', 'name'], value: 'Bea', oldValue: 'Ann' },
      { kind: 'added', path: ['_changed', 'name'], value: 'name' },
      { kind: 'modified', path: ['uniqno'], value: 2, oldValue: 1 },
    ];
    const patched = patch(await load(), changes);
    expect([patched.name, patched.changed()]).toEqual(['Bea', ['name']]);
  });
});

test.each([
  [
    'overridden',
    (Class) =>
      Object.assign(Class.prototype, {
        set: function set(...all) {
          return Model.prototype.set.apply(this, all);
        },
      }),
  ],
  ['spied on', (Class) => ['get', 'set'].map((name) => vi.spyOn(Class.prototype, name))],
  ['wrapped, accessors and all', wrapMembers],
])('a class whose members are %s is still a model', async (_, alter) => {
  const Altered = sequelize.define(
    'Altered',
    { name: DataTypes.STRING, role: DataTypes.STRING },
    { tableName: 'Users' },
  );
  alter(Altered);
  equal(Altered.build({}, { raw: true }), Altered.build());
  const user = copy({ name: 'Bea', dataValues: { role: 'admin' } }, await Altered.findByPk(1), { ignore: 'role' });
  expect(changeset(await Altered.findByPk(1), user)).toEqual({ name: 'Bea' });
  await user.save();
  expect(await stored()).toMatchObject({ name: 'Bea', role: 'member' });
});
