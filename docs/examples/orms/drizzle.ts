// A body goes into a row of Drizzle, under the schema of its table.
import { PGlite } from '@electric-sql/pglite';
import { changeset, merge } from 'deepsmith';
import { eq } from 'drizzle-orm';
import { integer, pgTable } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/pglite';
import { createSelectSchema } from 'drizzle-zod';

const users = pgTable('users', { id: integer().primaryKey(), age: integer() });
const client = new PGlite();
await client.exec('create table users (id integer primary key, age integer); insert into users values (1, 30)');
const db = drizzle(client);

const schema = createSelectSchema(users).omit({ id: true });
const body: unknown = { age: 31 };
const [row] = await db.select().from(users).where(eq(users.id, 1));
const fields = changeset(row, merge(row, body, { schema }));
const saved = await db.update(users).set(fields).where(eq(users.id, 1)).returning();
saved[0]; // => { id: 1, age: 31 }
await client.close();
