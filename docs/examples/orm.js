// Writes only the changed columns, with Drizzle on an embedded PostgreSQL. Run it with `node docs/examples/orm.js`.
import { PGlite } from '@electric-sql/pglite';
import { changeset, merge } from 'deepsmith';
import { eq } from 'drizzle-orm';
import { boolean, integer, jsonb, pgTable, text, timestamp } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/pglite';

const users = pgTable('users', {
  id: integer().primaryKey(),
  name: text(),
  bio: text(),
  credits: integer(),
  active: boolean(),
  seen: timestamp({ withTimezone: true }),
  settings: jsonb(),
  tags: text().array(),
});

const client = new PGlite();
await client.exec(`
  create table users (id integer primary key, name text, bio text, credits integer, active boolean,
    seen timestamptz, settings jsonb, tags text[]);
  insert into users values (1, 'Ann', 'Hello', 5, true, '2024-03-05 14:30+00', '{"theme": "dark", "size": 12}', '{a,b}');
`);
const logQuery = (sql, parameters) => sql.startsWith('update') && console.log(`  ${sql} ${JSON.stringify(parameters)}`);
const db = drizzle(client, { logger: { logQuery } });

async function save(id, update) {
  console.log(`save ${JSON.stringify(update)}`);
  const [loaded] = await db.select().from(users).where(eq(users.id, id));
  const edited = merge(loaded, update, { coerce: true, unknown: 'error', ignore: 'id', fields: { tags: 'slicecopy' } });
  const fields = changeset(loaded, edited);
  if (Object.keys(fields).length > 0) await db.update(users).set(fields).where(eq(users.id, id));
}

await save(1, { name: 'Ann', bio: '', credits: '0', active: 'false' });
await save(1, { seen: '2024-03-06 09:00:00+01', settings: { size: 14 }, tags: ['b'] });
await save(1, { id: 2, credits: 0, seen: '2024-03-06T08:00:00Z', settings: { theme: 'dark' }, tags: ['b'] });
console.log(JSON.stringify(await db.select().from(users)));
await client.close();
