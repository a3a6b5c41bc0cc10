import { Collection, EntitySchema, MikroORM } from '@mikro-orm/libsql';
import { changeset, clone, copy, diff, equal, merge, patch, report, toPlain, track } from 'deepsmith';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

class User {
  posts = new Collection(this);
  tags = new Collection(this);
}
class Post {}
class Tag {}
const id = { type: 'number', primary: true };
const text = { type: 'string', nullable: true };
const entities = [
  new EntitySchema({
    class: User,
    properties: {
      id,
      name: text,
      role: text,
      password: { ...text, hidden: true },
      prefs: { type: 'json' },
      posts: { kind: '1:m', entity: () => Post, mappedBy: 'user', orphanRemoval: true },
      tags: { kind: 'm:n', entity: () => Tag },
      badge: { kind: 'm:1', entity: () => Tag, ref: true, nullable: true },
    },
  }),
  new EntitySchema({
    class: Post,
    properties: { id, title: text, user: { kind: 'm:1', entity: () => User, inversedBy: 'posts' } },
  }),
  new EntitySchema({ class: Tag, properties: { id, label: text } }),
];
const orm = await MikroORM.init({ entities, dbName: ':memory:' });
afterAll(() => orm.close());

const ROW = { id: 1, name: 'Ann', role: 'member', password: 'hunter2', prefs: { mail: { news: true } } };
const POSTS = [
  { id: 1, title: 'First' },
  { id: 2, title: 'Second' },
];
const STORED = { ...ROW, posts: POSTS, tags: [{ id: 1, label: 'a' }], badge: { id: 2, label: 'b' } };
const byId = { fields: { posts: { key: 'id' } } };
let em: typeof orm.em;
const load = (populate = ['posts', 'tags', 'badge'], from = em) => from.findOneOrFail(User, 1, { populate });

async function flushed() {
  await em.flush();
  return toPlain(await load(undefined, orm.em.fork()), { ignore: 'posts.*.user' });
}

beforeEach(async () => {
  await orm.schema.refreshDatabase();
  em = orm.em.fork();
  em.create(User, structuredClone(STORED));
  await em.flush();
  em.clear();
});

test('a body is saved, less what is ignored', async () => {
  const inner = { __helper: { __data: { role: 'admin' } }, __meta: {} };
  const body = {
    Name: 'Bea',
    role: 'admin',
    prefs: { mail: { news: false } },
    posts: [{ id: 2, title: 'Edited' }],
    ...inner,
  };
  copy(body, await load(), { ...byId, ignore: 'role', unknown: 'add' });
  const posts = [POSTS[0], { id: 2, title: 'Edited' }];
  expect(await flushed()).toEqual({ ...STORED, name: 'Bea', prefs: body.prefs, posts });
});

test('a collection is edited through its methods', async () => {
  const fields = { posts: { key: 'id', type: [Post], strategies: 'slicesync' } };
  const user = copy({ posts: [{ id: 2 }, { id: 3, title: 'New' }] }, await load(), { fields });
  copy({ tags: [await em.findOneOrFail(Tag, 2)], badge: user.tags[0] }, user);
  const [a, b] = [STORED.tags[0], STORED.badge];
  expect(await flushed()).toEqual({ ...STORED, posts: [POSTS[1], { id: 3, title: 'New' }], tags: [a, b], badge: a });
});

test.each([
  ['an item that is no entity', ['posts'], { posts: [{ title: 'New' }] }],
  ['its own keys', ['posts'], { posts: { owner: { role: 'admin' }, initialized: false } }],
  ['null', ['posts'], { posts: null }],
  ['anything while it is not loaded', [], { posts: [{ id: 1, title: 'Edited' }] }],
])('a collection refuses %s, and nothing changes', async (_, populate, body) => {
  const user = await load(populate);
  refuses('CONVERT', () => copy({ name: 'Bea', ...body }, user, byId), ['posts']);
  expect([user.posts.isInitialized(), await flushed()]).toEqual([populate.length > 0, STORED]);
});

test('one changed column is one change', async () => {
  const user = await load();
  const tracker = track(user);
  const edited = merge(user, { name: 'Bea' });
  expect([tracker.dirty, changeset(user, edited), diff(user, edited).length]).toEqual([false, { name: 'Bea' }, 1]);
  expect(equal(patch(user, diff(user, edited)), edited)).toBe(true);
  user.name = 'Bea';
  expect([tracker.changeset(), tracker.changes().length]).toEqual([{ name: 'Bea' }, 1]);
});

test.each([
  ['a column', (user) => Object.assign(user, { name: 'Bea' })],
  ['a JSON column', (user) => Object.assign(user.prefs.mail, { news: false })],
  ['a related row', (user) => Object.assign(user.posts[0], { title: 'Edited' })],
  ['a removal', (user) => user.posts.remove(user.posts[0])],
  ['an addition', (user) => user.posts.add(Object.assign(new Post(), { title: 'New' }))],
  ['a pivot row', (user) => user.tags.removeAll()],
  ['a reference', (user) => Object.assign(user, { badge: null })],
])('a rollback of %s restores the entities in place, and flushes nothing', async (_, edit) => {
  const user = await load();
  const [{ posts }, [first], badge] = [user, user.posts, user.badge.unwrap()];
  const tracker = track(user);
  edit(user);
  expect(tracker.dirty).toBe(true);
  tracker.rollback();
  expect([tracker.dirty, user.posts === posts, posts[0] === first, user.badge.unwrap() === badge]).toEqual([
    false,
    true,
    true,
    true,
  ]);
  expect(await flushed()).toEqual(STORED);
});

test('what is not loaded is left out, and a rollback does not unload it', async () => {
  const user = await load([]);
  const tracker = track(user);
  expect([toPlain(user), toPlain(clone(user)), user.posts.isInitialized()]).toEqual([
    ...new Array(2).fill({ ...ROW, badge: { id: 2 } }),
    false,
  ]);
  await em.populate(user, ['posts', 'badge']);
  tracker.rollback();
  expect([user.posts.length, user.badge.unwrap().label, await flushed()]).toEqual([2, 'b', STORED]);
});

test('a clone has collections and references of its own', async () => {
  const user = await load();
  const twin = clone(user);
  twin.posts[0].title = 'Edited';
  twin.tags.removeAll();
  twin.badge.unwrap().label = 'c';
  expect([twin.posts.getItems()[0].user === twin, await flushed()]).toEqual([true, STORED]);
});

test('a collection by itself is the list of its items', async () => {
  const { tags } = await load();
  expect([equal(tags, tags.getItems()), equal(tags, []), equal(clone({ tags }), { tags })]).toEqual([
    true,
    false,
    true,
  ]);
  expect([toPlain(tags), toPlain(copy({ tags }, { tags: [] }).tags)]).toEqual([STORED.tags, STORED.tags]);
  refuses('CONVERT', () => copy([], tags));
});

test('a report redacts, and shows nothing of the ORM', async () => {
  const user = await load();
  const edited = merge(user, { name: 'Bea', password: 'hunter3' });
  for (const text of [report(user, edited, { redact: 'password' }), report([], [edited], { redact: '*.password' })]) {
    expect([text.includes('Bea'), /hunter|owner|snapshot|__/.test(text)]).toEqual([true, false]);
  }
});
