// Objects of other libraries that stand in records. Firestore's are made offline, and nothing connects.
import { PGlite } from '@electric-sql/pglite';
import { deleteApp, initializeApp } from '@firebase/app';
import {
  arrayUnion,
  doc,
  GeoPoint,
  getFirestore,
  increment,
  refEqual,
  serverTimestamp,
  Timestamp,
  writeBatch,
} from '@firebase/firestore';
import { changeset, clone, diff, merge, report, track } from 'deepsmith';
import { sql } from 'drizzle-orm';
import { integer, jsonb, pgTable } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/pglite';
import { afterAll, describe, expect, test } from 'vitest';

const whole = { instances: 'whole' };

describe('Firestore', () => {
  const app = initializeApp({ projectId: 'demo-offline', apiKey: 'SECRET' });
  const db = getFirestore(app);
  afterAll(() => deleteApp(app));
  const stored = () => ({
    owner: doc(db, 'users/ann'),
    at: new Timestamp(1, 5),
    place: new GeoPoint(1, 2),
    visits: 1,
    tags: ['a'],
  });

  test('an untouched document is clean, and equals a second reading', () => {
    expect([track(stored(), whole).dirty, diff(stored(), clone(stored(), whole), whole)]).toEqual([false, []]);
  });

  test('references, times and sentinels reach the change set as they are', () => {
    const edit = { owner: doc(db, 'users/bob'), at: serverTimestamp(), visits: increment(1), tags: arrayUnion('b') };
    const fields = changeset(stored(), merge(stored(), edit, whole), whole);
    expect(Object.keys(fields).filter((key) => fields[key] === edit[key])).toEqual(Object.keys(edit));
    expect([fields.place, refEqual(fields.owner, doc(db, 'users/bob'))]).toEqual([undefined, true]);
    // A batch checks its data at once, and sends nothing until it is committed.
    expect(() => writeBatch(db).update(doc(db, 'posts/1'), fields)).not.toThrow();
  });

  test('a report shows nothing of the client', () => {
    const text = report(stored(), { ...stored(), owner: doc(db, 'users/bob'), at: serverTimestamp() }, whole);
    expect([text.includes('users/bob'), /SECRET|demo-offline/.test(text)]).toEqual([true, false]);
  });
});

test("Drizzle's sql reaches PostgreSQL as SQL", async () => {
  const client = new PGlite();
  await client.exec(`create table rows (n integer, j jsonb); insert into rows values (1, '{"a":1}')`);
  const rows = pgTable('rows', { n: integer(), j: jsonb() });
  const db = drizzle(client);
  const [row] = await db.select().from(rows);
  const edited = merge(row, { n: sql`${rows.n} + 1`, j: sql`${rows.j} || '{"b":2}'::jsonb` }, whole);
  const saved = await db
    .update(rows)
    .set(changeset(row, edited, whole))
    .returning();
  await client.close();
  expect(saved).toEqual([{ n: 2, j: { a: 1, b: 2 } }]);
});
