import 'reflect-metadata';
import Decimal from 'decimal.js';
import { changeset, copy, merge, report, track } from 'deepsmith';
import * as typeorm from 'typeorm';
import ts from 'typescript';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';

const ENTITIES = `
  const { BaseEntity, Column, Entity, ManyToOne, OneToMany, PrimaryColumn } = typeorm;
  const transformer = { to: (value) => value?.toString(), from: (text) => new Decimal(text) };
  @Entity() class User extends BaseEntity {
    @PrimaryColumn() id: number;
    @Column() name: string;
    @Column() role: string;
    @Column() password: string;
    @Column('simple-json') prefs: object;
    @Column('text', { transformer }) balance: Decimal;
    @OneToMany(() => Post, (post) => post.user, { cascade: true }) posts: Post[];
  }
  @Entity() class Post {
    @PrimaryColumn() id: number;
    @Column() title: string;
    @ManyToOne(() => User, (user) => user.posts) user: object;
  }
  return { User, Post };`;

describe.each([true, false])('with useDefineForClassFields: %s', async (useDefineForClassFields) => {
  const settings = { target: ts.ScriptTarget.ES2022, experimentalDecorators: true, emitDecoratorMetadata: true };
  const code = ts.transpile(ENTITIES, { ...settings, useDefineForClassFields });
  const { User, Post } = new Function('typeorm', 'Decimal', code)(typeorm, Decimal);
  const source = await new typeorm.DataSource({ type: 'sqljs', entities: [User, Post] }).initialize();
  const users = source.getRepository(User);
  afterAll(() => source.destroy());

  beforeEach(async () => {
    await source.synchronize(true);
    const row = { id: 1, name: 'Ann', role: 'member', password: 'hunter2', balance: new Decimal('1.5') };
    await users.save({ ...row, prefs: { mail: { news: true, offers: true } }, posts: [{ id: 1, title: 'First' }] });
  });

  /** The user, with posts that refer back to it. */
  async function load() {
    const user = await users.findOne({ where: { id: 1 }, relations: { posts: true } });
    for (const post of user.posts) post.user = user;
    return user;
  }

  const body = { name: 'Bea', role: 'admin', balance: '2.50', prefs: { mail: { news: false } } };
  const saved = {
    name: 'Bea',
    role: 'member',
    balance: new Decimal('2.5'),
    prefs: { mail: { news: false, offers: true } },
  };

  test('a request body is saved, less what is ignored', async () => {
    const options = { ignore: 'role', fields: { posts: { key: 'id' } } };
    await users.save(copy({ ...body, posts: [{ id: 1, title: 'Edited' }] }, await load(), options));
    expect(await load()).toMatchObject({ ...saved, posts: [{ title: 'Edited' }] });
  });

  test('a change set has no relation that only refers back, and updates the row', async () => {
    const user = await load();
    const fields = changeset(user, merge(user, body, { ignore: 'role' }));
    expect(Object.keys(fields)).toEqual(['name', 'prefs', 'balance']);
    await users.update(1, fields);
    expect(await load()).toMatchObject(saved);
  });

  test('a rollback restores the entity, and keeps its unchanged relations', async () => {
    const user = await load();
    const { posts } = user;
    const tracker = track(user);
    await users.save(copy(body, user));
    expect(Object.keys(tracker.changeset())).toEqual(['name', 'role', 'prefs', 'balance']);
    tracker.rollback();
    expect([tracker.dirty, user.posts === posts]).toEqual([false, true]);
    await users.save(user);
    expect(await load()).toMatchObject({ name: 'Ann', balance: new Decimal('1.5'), prefs: { mail: { news: true } } });
  });

  test('a report redacts the password, and prints the decimal', async () => {
    const user = await load();
    const text = report(user, merge(user, { ...body, password: 'hunter3' }), { redact: '**.password' });
    expect(text).toContain('Decimal("2.5")');
    expect(text).not.toContain('hunter');
  });
});
