import { createRequire } from 'node:module';
import { Emitter } from '@adonisjs/core/events';
import { AppFactory } from '@adonisjs/core/factories/app';
import { LoggerFactory } from '@adonisjs/core/factories/logger';
import { Database } from '@adonisjs/lucid/database';
import { BaseModel, belongsTo, column, hasMany } from '@adonisjs/lucid/orm';
import {
  changeset,
  clone,
  convert,
  copy,
  defineFields,
  diff,
  equal,
  merge,
  patch,
  report,
  toPlain,
  track,
} from 'deepsmith';
import Libsql from 'libsql';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

// libsql has the interface of better-sqlite3, and needs no compiler to install.
const fromLucid = createRequire(createRequire(import.meta.url).resolve('@adonisjs/lucid'));
fromLucid('knex/lib/dialects/better-sqlite3').prototype._driver = () => Libsql;

const app = new AppFactory().create(new URL('./', import.meta.url), () => {});
const connections = {
  main: { client: 'better-sqlite3', connection: { filename: ':memory:' }, useNullAsDefault: true },
};
const db = new Database({ connection: 'main', connections }, new LoggerFactory().create(), new Emitter(app));
BaseModel.useAdapter(db.modelAdapter());
afterAll(() => db.manager.closeAll());

class User extends BaseModel {}
class Post extends BaseModel {}
for (const Model of [User, Post]) column({ isPrimary: true })(Model.prototype, 'id');
for (const name of ['name', 'role', 'age']) column()(User.prototype, name);
column({ serializeAs: null })(User.prototype, 'password');
column({ prepare: JSON.stringify, consume: JSON.parse })(User.prototype, 'prefs');
for (const name of ['title', 'userId']) column()(Post.prototype, name);
hasMany(() => Post)(User.prototype, 'posts');
belongsTo(() => User)(Post.prototype, 'user');

await db.rawQuery(
  'create table users (id integer primary key, name text, role text, age integer, password text, prefs text)',
);
await db.rawQuery('create table posts (id integer primary key, title text, user_id integer)');

const ROW = { id: 1, name: 'Ann', role: 'member', age: 30, password: 'hunter2', prefs: { mail: { news: true } } };
const POSTS = [{ id: 1, title: 'First', userId: 1 }];
const load = () => User.query().preload('posts').firstOrFail();
const stored = async (id = 1) => (await User.findOrFail(id)).$attributes;

beforeEach(async () => {
  for (const table of ['users', 'posts']) await db.rawQuery(`delete from ${table}`);
  await User.create(ROW);
  await Post.createMany(POSTS);
});

test.each(['skip', 'add'])('a body is saved, less what is ignored, when unknown is %s', async (unknown) => {
  const inner = { $attributes: { role: 'admin' }, $original: { name: 'Bea' }, $isPersisted: false, forceUpdate: true };
  const body = { Name: 'Bea', age: '31', role: 'admin', prefs: { mail: { news: 'no' } }, ...inner };
  const user = copy(body, await load(), { ignore: 'role', unknown, coerce: true });
  expect(user.forceUpdate).toBe(false);
  await user.save();
  expect(await stored()).toEqual({ ...ROW, name: 'Bea', age: 31, prefs: { mail: { news: false } } });
});

test('a new row takes its columns, and no other key', async () => {
  const user = convert({ name: 'Cy', prefs: {}, role: 'admin', $attributes: { role: 'admin' }, other: 1 }, User, {
    ignore: 'role',
  });
  expect(await stored((await user.save()).id)).toMatchObject({ name: 'Cy', role: null });
  refuses('UNKNOWN_FIELD', () => copy({ other: 1 }, new User(), { unknown: 'error' }), ['other']);
});

test('a refused body leaves no mark', async () => {
  const user = await load();
  refuses('CONVERT', () => copy({ name: 'Bea', age: 'old' }, user), ['age']);
  expect(user.$dirty).toEqual({});
});

test('a merge gives a row of its own, which has a change set and can be saved', async () => {
  const user = await load();
  const edited = merge(
    user,
    { name: 'Bea', posts: [{ id: 1, title: 'Edited' }] },
    { fields: { posts: { key: 'id' } } },
  );
  expect(changeset(user, edited, { ignore: 'posts' })).toEqual({ name: 'Bea' });
  expect([user.$dirty, user.posts[0].title, edited.posts[0].$dirty]).toEqual([{}, 'First', { title: 'Edited' }]);
  expect(equal(patch(user, diff(user, edited)), edited)).toBe(true);
  await edited.save();
  expect(await stored()).toEqual({ ...ROW, name: 'Bea' });
});

test('a rollback restores the row and its relation in place, and can be saved', async () => {
  const user = await load();
  const [post] = user.posts;
  const tracker = track(user);
  expect(tracker.dirty).toBe(false);
  await user.merge({ name: 'Bea' }).save();
  user.prefs.mail.news = false;
  post.title = 'Edited';
  expect(Object.keys(tracker.changeset()).sort()).toEqual(['name', 'posts', 'prefs']);
  tracker.rollback();
  expect([tracker.dirty, user.posts[0] === post, post.title]).toEqual([false, true, 'First']);
  await user.save();
  expect(await stored()).toEqual(ROW);
});

test('toPlain, a clone and a report have the fields, less what is guarded', async () => {
  const user = await load();
  expect(toPlain(user, { ignore: 'password' })).toEqual({ ...ROW, password: undefined, posts: POSTS });
  expect(JSON.stringify({ ...clone(user, { ignore: 'password' }) })).not.toContain('hunter');
  const text = report(user, merge(user, { name: 'Bea', password: 'hunter3' }), { redact: 'password' });
  expect([text.includes('Bea'), /hunter|\$/.test(text)]).toEqual([true, false]);
});

test('listed fields are read through the Proxy', async () => {
  class Listed extends User {
    static table = 'users';
  }
  Listed.boot();
  defineFields(Listed, { name: '' }, { only: true });
  const [a, b] = [await Listed.firstOrFail(), await Listed.firstOrFail()];
  b.age = 1;
  expect([equal(a, b), equal(a, copy({ name: 'Bea' }, b)), b.$dirty.name]).toEqual([true, false, 'Bea']);
});
